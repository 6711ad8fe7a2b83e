// Runs of Streamlit's script, which draws the toolbar and the panels, and carries out what their widgets report.
//
// The page numbers the runs that it asks for. The script sends the number back twice: with its snapshot, when it has
// carried out all that the widgets had reported, and at its end.

import { ask, pause } from "./queue.js";
import { typing } from "./typing.js";

// link.js keeps a change of screen in order, and the app's own controls use the queue.
const IN_ORDER_ANYWAY = ".st-key-bl-navigation, .bl-map, .bl-tools, .bl-places, .bl-review, .bl-mix, .bl-scenarios, .bl-previews, .bl-file-field, .bl-download";
const HEAD_START_MS = 150; // A new run stops the last, and with it the callback of a button that was just pressed.
const LOADING = "[data-testid=stSkeleton]"; // Streamlit fetches a widget's code when it first needs it.
const LOOK_AGAIN_MS = 50;

const reached = { snapshot: 0, end: 0 };
let asked = 0;
let waiting = [];
let touchedAt = null;
let hasInput = false;
let send;

export const runs = {
  // Whether a widget may have reported a change that the server has not carried out yet.
  get areWidgetsAhead() {
    return touchedAt !== null;
  },

  // Whether something has been entered in a widget that no run has followed. Asking forgets it.
  takeUnsentInput() {
    const had = hasInput;
    hasInput = false;
    return had;
  },

  // A run has begun, so all that was entered has arrived, but for what is still being typed.
  noteRun() {
    hasInput &&= Boolean(typing.field);
  },

  connect(setStateValue) {
    send = setStateValue;
  },

  // Resolves once this run, or a later one, has reached the stage.
  async ask(stage) {
    const touched = touchedAt;
    if (touched !== null) await pause(Math.max(touched + HEAD_START_MS - performance.now(), 20));
    if (touchedAt === touched) touchedAt = null;
    const number = (asked = Math.max(asked + 1, Date.now()));
    send("run", number);
    await new Promise((resolve) => waiting.push({ stage, number, resolve }));
  },

  note(stage, number) {
    reached[stage] = Math.max(reached[stage], number ?? 0);
    for (const each of waiting) if (each.number <= reached[each.stage]) each.resolve();
    waiting = waiting.filter((each) => each.number > reached[each.stage]);
  },
};

function noteTouch({ target, type }) {
  if (target === document.body || target.closest?.(IN_ORDER_ANYWAY)) return;
  touchedAt = performance.now();
  hasInput ||= type === "input";
}

for (const type of ["click", "input", "keydown"]) addEventListener(type, noteTouch, true);
addEventListener("focusout", (event) => event.target.matches?.("input, textarea") && noteTouch(event), true);

// Until it hears of this, the script sends a new widget's value with every run.
async function reportLoaded(stamp) {
  do await pause(LOOK_AGAIN_MS);
  while (document.querySelector(LOADING));
  await ask("loaded", { stamp }).catch(() => {}); // The next run brings another stamp.
}

export default function ({ data }) {
  if (data.loading) reportLoaded(data.loading);
  runs.note("end", data.run);
}
