// One phone: its header, chat, keyboard and composer.

import { Composer } from "./composer.js";
import { button, byId, el, redraw, setText } from "./dom.js";
import { messageParts } from "./message.js";
import { pickPin } from "./picker.js";
import { word } from "./props.js";
import { say } from "./server.js";
import { markUnread } from "./tabs.js";

const AVATARS = { maker: "🛠️", driver: "🚗", coordinator: "📋" };
const TOAST_MS = 4000;

export class Phone {
  constructor(role) {
    this.role = role;
    this.root = byId("phone").content.firstElementChild.cloneNode(true);
    this.root.id = this.root.dataset.role = role;
    this.log = this.part(".log");
    this.composer = new Composer(this);
    this.part(".avatar").textContent = AVATARS[role];
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  show(screen, { activity, language }) {
    const before = this.screen ?? screen;
    this.screen = screen;
    this.root.ariaLabel = screen.name;
    setText(this.part("h2"), screen.name);
    setText(this.part(".presence"), word(activity === "idle" ? "phone.with" : "activity.working"));
    this.showMessages(screen.messages, language);
    redraw(this.part(".keys"), screen.keys, () => screen.keys.map((key) => this.key(key)));
    if (screen.toasts.length > before.toasts.length) this.toast(screen.toasts.at(-1));
    if (screen.messages.length > before.messages.length) {
      markUnread(this.role);
      this.log.scrollTop = 0; // the log is laid out from the bottom up
    }
  }

  showMessages(messages, language) {
    const list = this.log.firstChild ?? this.log.appendChild(el("div"));
    this.part(".empty").hidden = messages.length > 0;
    messages.forEach((message, index) => {
      const row = list.children[index] ?? list.appendChild(el("div", { className: "row" }));
      const newDay = message.day !== messages[index - 1]?.day;
      const hadFocus = row.contains(document.activeElement);
      redraw(row, [message, language], () => [
        newDay && el("p", { className: "day" }, message.day),
        el("article", { className: message.mine ? "mine" : "theirs" }, ...messageParts(message, this)),
      ]);
      if (hadFocus && !row.contains(document.activeElement)) this.log.focus();
    });
  }

  key({ text, request_location }) {
    return button(text, () => (request_location ? pickPin(this.role) : say(this.role, text)));
  }

  toast(text) {
    const toast = Object.assign(this.part(".toast"), { textContent: text, hidden: false });
    clearTimeout(this.toastTimer);
    this.toastTimer = setTimeout(() => (toast.hidden = true), TOAST_MS);
  }
}
