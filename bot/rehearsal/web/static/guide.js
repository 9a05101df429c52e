// The line that says what to do next, or what the bot is busy with.

import { byId, setText } from "./dom.js";
import { word } from "./props.js";
import { say } from "./server.js";
import { bringForward } from "./tabs.js";

let current;

export function showGuide({ activity, step }) {
  const brief = activity === "working" && current; // not worth taking the advice away for
  if (brief) return;
  const waiting = !["idle", "working"].includes(activity);
  setText(byId("step"), word(waiting ? `activity.${activity}` : `step.${step.name}`));
  suggest(waiting ? {} : step);
  if (waiting) return;
  for (const act of byId("acts").children) {
    act.ariaCurrent = act.dataset.act === step.act ? "step" : null;
  }
  for (const node of document.querySelectorAll("[data-role]")) {
    node.classList.toggle("next", node.dataset.role === step.phone);
  }
  if (!current && step.phone) bringForward(step.phone);
  current = document.body.dataset.step = step.name;
}

function suggest({ phone, suggestion }) {
  const offer = byId("suggestion");
  offer.hidden = !suggestion;
  if (!suggestion) return;
  setText(offer, `${word("page.type")} ${suggestion}`);
  offer.onclick = () => {
    bringForward(phone);
    say(phone, suggestion);
  };
}
