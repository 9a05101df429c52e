// One message: its bubble and the buttons under it.

import { isEditable } from "./composer.js";
import { openDialog } from "./dialogs.js";
import { button, el } from "./dom.js";
import { formatted } from "./entities.js";
import { link } from "./links.js";
import { word } from "./props.js";
import { act } from "./server.js";
import { closeUp } from "./sketch.js";

export function messageParts(message, phone) {
  const file = `/phones/${phone.role}/files/${message.id}`;
  const bubble = el(
    "div",
    { className: "bubble" },
    message.photo && picture(file, message.photo),
    message.document && download(file, message.document),
    message.location && place(message, phone.role),
    message.text && el("span", { className: "text" }, ...formatted(message, phone.role)),
    footer(message, phone),
  );
  const rows = message.buttons.map((row) =>
    el("div", { className: "buttons" }, ...row.map((spec) => inline(spec, message, phone.role))),
  );
  return [bubble, ...rows];
}

function inline({ text, url, data }, message, role) {
  if (url) return link(url, [text], role);
  return button(text, () => act(role, { do: "tap", message: message.id, data }));
}

function picture(src, size) {
  const image = () => el("img", { src, alt: word("phone.picture"), ...size });
  const enlarge = () => openDialog(word("phone.picture"), [image()], "enlarged");
  return button(image(), enlarge, "picture");
}

function download(href, { name, size }) {
  const kilobytes = el("small", {}, `${Math.ceil(size / 1024)} kB`);
  return el("a", { href, download: name, className: "file" }, el("b", {}, name), kilobytes);
}

function place({ location: [lat, lon], venue }, role) {
  const url = `https://www.openstreetmap.org/?mlat=${lat}&mlon=${lon}#map=16/${lat}/${lon}`;
  const label = link(url, [venue ?? `${lat.toFixed(4)}, ${lon.toFixed(4)}`], role);
  return el("span", { className: "place" }, closeUp(lat, lon), label);
}

function footer(message, phone) {
  const time = message.edited && message.mine ? `${word("phone.edited")} ${message.time}` : message.time;
  const node = el("span", { className: "time" }, time);
  if (isEditable(message)) {
    const pencil = button("✎", () => phone.composer.edit(message), "edit");
    pencil.ariaLabel = pencil.title = word("phone.edit");
    node.prepend(pencil);
  }
  return node;
}
