// A narrow window shows one phone at a time. Alt+1, 2 and 3 reach each phone at any width.

import { button, byId } from "./dom.js";

export const ROLES = ["maker", "driver", "coordinator"];

export function setUpTabs() {
  for (const role of ROLES) {
    const tab = button("", () => choose(role));
    Object.assign(tab.dataset, { role, text: `role.${role}` });
    byId("tabs").append(tab);
  }
  bringForward("coordinator");
  document.addEventListener("keydown", (event) => {
    const role = ROLES.find((_, index) => event.code === `Digit${index + 1}`);
    // On a Mac, Alt with a digit types "@" or "#" in Spanish and Catalan layouts.
    const types = "|@#".includes(event.key);
    if (!role || !event.altKey || event.ctrlKey || types) return;
    event.preventDefault();
    choose(role);
  });
}

export function bringForward(role) {
  for (const node of document.querySelectorAll("[data-role]")) {
    node.classList.toggle("front", node.dataset.role === role);
  }
  for (const tab of byId("tabs").children) tab.ariaPressed = tab.dataset.role === role;
  tabOf(role).classList.remove("unread");
}

export function markUnread(role) {
  tabOf(role).classList.toggle("unread", !tabOf(role).matches(".front"));
}

function choose(role) {
  bringForward(role);
  byId(role).querySelector("textarea").focus();
}

const tabOf = (role) => byId("tabs").querySelector(`[data-role=${role}]`);
