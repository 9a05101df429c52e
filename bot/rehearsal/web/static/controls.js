// The bar above the phones.

import { byId, el, setText } from "./dom.js";
import { props } from "./props.js";
import { post } from "./server.js";

const CONTROLS = ["fill", "cutoff", "morning", "later"];

export function setUpControls() {
  for (const name of CONTROLS) byId(name).onclick = () => use(name);
  const choice = byId("language");
  for (const [value, words] of Object.entries(props.words)) {
    choice.append(el("option", { value, lang: value }, words["page.language_name"]));
  }
  choice.onchange = () => post("/language", { language: choice.value });
}

export function showControls({ now, activity, step }) {
  setText(byId("day"), now.day);
  setText(byId("time"), now.time);
  for (const name of CONTROLS) {
    // Unlike `disabled`, this keeps the keyboard's focus.
    byId(name).ariaDisabled = activity !== "idle";
    byId(name).classList.toggle("primary", step.control === name);
  }
}

function use(name) {
  if (document.body.dataset.activity !== "idle") return; // a double click must not skip a day
  return name === "fill" ? post("/fill") : post("/clock", { to: name });
}
