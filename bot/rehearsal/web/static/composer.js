// Typing, editing and the command menu.

import { attach } from "./attachments.js";
import { choose } from "./dialogs.js";
import { el } from "./dom.js";
import { word } from "./props.js";
import { act, say } from "./server.js";

export const isEditable = (m) => m.mine && !m.photo && !m.document && !m.location;

export class Composer {
  constructor(phone) {
    this.phone = phone;
    this.input = phone.part("textarea");
    this.input.onkeydown = (event) => this.pressed(event);
    this.input.oninput = () => this.write(this.input.value);
    phone.part(".editing button").onclick = () => this.edit(null);
    phone.part(".attach").onclick = () => attach(phone.role);
    phone.part(".menu").onclick = () => this.openMenu();
    phone.part("form").onsubmit = (event) => {
      event.preventDefault();
      this.send();
    };
  }

  pressed(event) {
    if (event.isComposing) return;
    if (event.key === "Enter" && !event.shiftKey) this.send();
    else if (event.key === "Escape" && this.editing) this.edit(null);
    else if (event.key === "ArrowUp" && !this.input.value) {
      this.edit(this.phone.screen.messages.findLast(isEditable));
    } else return;
    event.preventDefault();
  }

  // With no message, stops editing.
  edit(message) {
    this.editing = message;
    this.phone.part(".editing").hidden = !message;
    this.write(message?.text ?? "");
    this.input.focus();
  }

  write(text) {
    const { input } = this;
    if (input.value !== text) input.value = text;
    input.style.height = "";
    if (text) input.style.height = `${input.scrollHeight}px`;
  }

  async send() {
    const text = this.input.value;
    if (!text.trim()) return;
    const action = this.editing ? { do: "edit", message: this.editing.id } : { do: "say" };
    this.edit(null);
    const sent = await act(this.phone.role, { ...action, text });
    if (!sent && !this.input.value) this.write(text);
  }

  openMenu() {
    const { role, screen } = this.phone;
    const commands = screen.menu.length ? screen.menu : [["start", word("phone.start")]];
    const options = commands.map(([name, description]) => [
      el("span", {}, el("b", {}, `/${name}`), " ", description),
      () => say(role, `/${name}`),
    ]);
    choose(role, word("phone.menu"), options);
  }
}
