// Requests to the rehearsal, and the polling that brings its state back.

import { byId, setText } from "./dom.js";
import { word } from "./props.js";

const BUSY_MS = 150;
const IDLE_MS = 1000;
const PROBLEM_MS = 8000;

let show, pollTimer, problemTimer;
let latest = 0;
let underWay = 0;

export function watch(listener) {
  show = listener;
  poll();
}

async function poll() {
  const ticket = ++latest;
  clearTimeout(pollTimer);
  const state = await fetch("/state").then((reply) => (reply.ok ? reply.json() : null)).catch(() => null);
  if (ticket !== latest) return; // an action has made this answer stale
  if (state?.activity === "idle" && underWay) state.activity = "working";
  pollTimer = setTimeout(poll, state && state.activity !== "idle" ? BUSY_MS : IDLE_MS);
  show(state);
}

// Resolves to whether the server accepted it.
export async function post(path, content = {}) {
  const body = content instanceof Blob ? content : JSON.stringify(content);
  byId("problem").hidden = true;
  document.body.dataset.activity = "working";
  underWay++;
  poll();
  try {
    const reply = await fetch(path, { method: "POST", body });
    if (!reply.ok) complain((await reply.json()).error);
    return reply.ok;
  } catch {
    complain(word("activity.stopped"));
    return false;
  } finally {
    underWay--;
    poll();
  }
}

export const act = (role, action) => post(`/phones/${role}`, action);

export const say = (role, text) => act(role, { do: "say", text });

export function complain(text) {
  const problem = byId("problem");
  problem.hidden = false;
  setText(problem, text);
  clearTimeout(problemTimer);
  problemTimer = setTimeout(() => (problem.hidden = true), PROBLEM_MS);
}
