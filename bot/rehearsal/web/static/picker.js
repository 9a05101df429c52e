// Choosing a pin: a preset, a click on the sketch, or typed coordinates.

import { openSheet } from "./dialogs.js";
import { button, el } from "./dom.js";
import { props, word } from "./props.js";
import { act } from "./server.js";
import { movePin, overview, toPlace } from "./sketch.js";

export function pickPin(role) {
  const picker = new Picker();
  const dialog = openSheet(role, word("picker.title"), [picker.form]);
  picker.choose(likelyPlace(role));
  picker.send.focus();
  picker.form.onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
    act(role, { do: "pin", ...picker.place() });
  };
}

function likelyPlace(role) {
  if (role !== "coordinator") return "gracia";
  return document.body.dataset.step === "destination" ? "destination" : "origin";
}

class Picker {
  constructor() {
    this.map = overview();
    this.map.onclick = (event) => this.clicked(event);
    this.lat = this.degrees(90);
    this.lon = this.degrees(180);
    this.presets = new Map(
      props.places.map(([key]) => [key, button(word(`place.${key}`), () => this.choose(key))]),
    );
    this.send = el("button", { className: "primary" }, word("dialog.send"));
    const fields = [
      el("label", {}, word("picker.latitude"), this.lat),
      el("label", {}, word("picker.longitude"), this.lon),
    ];
    this.form = el(
      "form",
      { className: "picker" },
      this.map,
      el("div", { className: "presets" }, ...this.presets.values()),
      el("div", { className: "fields" }, ...fields, this.send),
    );
  }

  degrees(max) {
    const oninput = () => this.mark(null);
    return el("input", { type: "number", step: "any", required: true, min: -max, max, oninput });
  }

  choose(key) {
    [this.lat.value, this.lon.value] = new Map(props.places).get(key);
    this.mark(key);
  }

  clicked({ clientX, clientY }) {
    const point = new DOMPoint(clientX, clientY).matrixTransform(this.map.getScreenCTM().inverse());
    [this.lat.value, this.lon.value] = toPlace(point).map((degrees) => degrees.toFixed(4));
    this.mark(null);
  }

  mark(preset) {
    this.name = preset ? word(`place.${preset}`) : "";
    for (const [key, node] of this.presets) node.ariaPressed = key === preset;
    movePin(this.map, Number(this.lat.value), Number(this.lon.value));
  }

  place() {
    return { lat: this.lat.valueAsNumber, lon: this.lon.valueAsNumber, name: this.name };
  }
}
