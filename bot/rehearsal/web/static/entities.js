// Text and Telegram's entities as DOM nodes. Both Telegram and JavaScript count in UTF-16.

import { button, el } from "./dom.js";
import { link } from "./links.js";
import { say } from "./server.js";

const TAGS = {
  bold: "b",
  italic: "i",
  underline: "u",
  strikethrough: "s",
  code: "code",
  pre: "code",
  blockquote: "blockquote",
  expandable_blockquote: "blockquote",
};

export function formatted({ text, entities }, role) {
  const waiting = [...entities]; // sorted by start, the outer one first

  function between(start, end) {
    const nodes = [];
    while (waiting.length && waiting[0].offset < end) {
      const entity = waiting.shift();
      const from = Math.max(entity.offset, start);
      const to = Math.max(from, Math.min(entity.offset + entity.length, end));
      nodes.push(text.slice(start, from), wrap(entity, text.slice(from, to), between(from, to), role));
      start = to;
    }
    return [...nodes, text.slice(start, end)];
  }

  return between(0, text.length);
}

function wrap({ type, url }, covered, children, role) {
  if (type === "url" || type === "text_link") return link(url ?? covered, children, role);
  if (type === "bot_command") return button(covered, () => say(role, covered), "link");
  return el(TAGS[type] ?? "span", {}, ...children);
}
