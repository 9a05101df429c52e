// The browser's own modal dialog, which traps the focus and closes on Escape.

import { button, byId, el } from "./dom.js";
import { word } from "./props.js";

export function openDialog(title, content, className) {
  const dialog = el("dialog", { className, ariaLabel: title, onclose: () => dialog.remove() });
  const close = button("✕", () => dialog.close(), "round close");
  close.ariaLabel = word("dialog.close");
  dialog.append(el("div", {}, el("h2", {}, title), ...content, close));
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

// Rises from the foot of one phone.
export function openSheet(role, title, content) {
  const { left, width, bottom } = byId(role).getBoundingClientRect();
  const dialog = openDialog(title, content, "sheet");
  const gap = Math.max(innerHeight - bottom, 0);
  Object.assign(dialog.style, { left: `${left}px`, width: `${width}px`, bottom: `${gap}px` });
  return dialog;
}

// Each option is a label and what choosing it does.
export function choose(role, title, options) {
  const buttons = options.map(([label, action]) =>
    button(label, () => {
      dialog.close();
      action();
    }),
  );
  const dialog = openSheet(role, title, [el("div", { className: "options" }, ...buttons)]);
}
