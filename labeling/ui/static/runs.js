// Runs of Streamlit's script, which draws the toolbar and the panels, and carries out what their widgets report.
//
// The page numbers the runs that it asks for. The script sends the number back twice: with its snapshot, when it has
// carried out all that the widgets had reported, and at its end.

const OWN_CONTROLS = ".bl-map, .bl-tools, .bl-places, .bl-mix, .bl-previews, .bl-file-field, .bl-download";
const HEAD_START_MS = 150; // A new run stops the last, and with it the callback of a button that was just pressed.

const reached = { snapshot: 0, end: 0 };
let asked = 0;
let waiting = [];
let touchedAt = null;
let send;

export const runs = {
  // Whether a widget may have reported a change that the server has not carried out yet.
  get areWidgetsAhead() {
    return touchedAt !== null;
  },

  connect(setStateValue) {
    send = setStateValue;
  },

  // Resolves once this run, or a later one, has reached the stage.
  async ask(stage) {
    const touched = touchedAt;
    if (touched !== null) await new Promise((later) => setTimeout(later, Math.max(touched + HEAD_START_MS - performance.now(), 20)));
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

function noteTouch({ target }) {
  if (target !== document.body && !target.closest?.(OWN_CONTROLS)) touchedAt = performance.now();
}

for (const type of ["click", "input", "keydown"]) addEventListener(type, noteTouch, true);
addEventListener("focusout", (event) => event.target.matches?.("input, textarea") && noteTouch(event), true);

export default function ({ data }) {
  runs.note("end", data.run);
}
