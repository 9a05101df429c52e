// Links into Telegram stay on the page. Others open in a new tab, and only when clicked.

import { choose } from "./dialogs.js";
import { button, el } from "./dom.js";
import { word } from "./props.js";
import { say } from "./server.js";
import { ROLES, bringForward } from "./tabs.js";

const TELEGRAM = /(^|\.)(t\.me|telegram\.me|telegram\.dog)\.?$/;

export function link(address, children, role) {
  const label = el("span", {}, ...children);
  if (!URL.canParse(address)) return label;
  const url = new URL(address);
  if (url.protocol === "tg:" || TELEGRAM.test(url.hostname)) {
    return button(label, () => offerPhones(url.searchParams.get("start"), role), "link");
  }
  if (!["http:", "https:"].includes(url.protocol)) return label;
  return el("a", { href: url.href, target: "_blank", rel: "noreferrer noopener" }, label);
}

function offerPhones(code, from) {
  if (!code) return choose(from, word("link.telegram"), []);
  const open = (role) => {
    bringForward(role);
    say(role, `/start ${code}`);
  };
  const others = ROLES.filter((role) => role !== from);
  choose(from, word("link.where"), others.map((role) => [word(`link.${role}`), () => open(role)]));
}
