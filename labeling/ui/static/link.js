// The page's one line to the server (labeling/ui/live/channel.py), and the latest snapshot, dots and ground that came over it.
//
// A snapshot comes with each run of Streamlit's script, or as the answer to an action. The highest revision wins.

import { loadFonts, loadPlotly } from "./assets.js";
import { camera } from "./camera.js";
import { ask, NoAnswer, pause, Queue, RETRY_MS } from "./queue.js";
import { runs } from "./runs.js";
import { typing } from "./typing.js";
import { rememberTab } from "./window.js";

const PANEL_DELAY_MS = 150; // so that a panel's work does not hold up the next of several pans
const PING_MS = 2000;
const AHEAD_FROM = 120; // pixels from the view that the ground was drawn for
const QUIET = ["select", "dismiss", "look"]; // These change nothing that Streamlit shows.

const listeners = new Set();
const queue = new Queue((snapshot) => take(snapshot ?? link.snapshot));
let streamlit;
let lastRun;
let awaitedRuns = 0;
let lastPan;

export const link = {
  queue,
  ask, // for a question that changes nothing, and so need not wait in the queue
  snapshot: null,
  plotly: null,
  dots: {},
  ground: { base: {}, names: {} },
  steps: 0, // how often the user has undone or redone

  get acting() {
    return queue.requests.length > 0;
  },

  // The changes that have not reached the server.
  get unsent() {
    return queue.requests.filter(({ isChange }) => isChange).length;
  },

  watch(node, listener) {
    const call = () => (node.isConnected ? listener() : listeners.delete(call));
    listeners.add(call);
  },

  // Resolves when the map and the panels show the outcome.
  async act(action) {
    const { kind } = action;
    if (kind === "undo" || kind === "redo") link.steps++;
    const isQuiet = QUIET.includes(kind);
    const message = { ...action, source: link.snapshot.source };
    const gesture = kind === "pan" ? kind : action.gesture;
    const send = (ticket) => ask("act", { ...message, ticket });
    const snapshot = await queue.add({ send, gesture, isChange: !isQuiet, isUrgent: isQuiet || kind === "pan" });
    if (snapshot && !isQuiet && (kind !== "pan" || !["Compare", "Map"].includes(snapshot.screen))) await updatePanels(kind);
  },

  // Once the map is whole.
  async idle() {
    do await pause(PANEL_DELAY_MS);
    while (isWaiting() || camera.isMoving);
  },

  // Unless the caller `isSure`, a dialog asks first.
  startAfresh: ({ isSure = false } = {}) => streamlit.setTriggerValue("afresh", { isSure, time: Date.now() }),
};

const isWaiting = () => link.acting || dots.loading || ground.loading || awaitedRuns > 0;

function announce() {
  document.body.dataset.blWaiting = isWaiting();
  for (const listener of listeners) listener();
}

async function updatePanels(kind) {
  awaitedRuns++;
  const pan = (lastPan = Symbol());
  if (kind === "pan") await pause(PANEL_DELAY_MS);
  if (kind !== "pan" || pan === lastPan) await runs.ask("end");
  awaitedRuns--;
  announce();
}

// Streamlit reconnects without running the script, which alone takes up a tab's saved work.
async function watchServer() {
  for (;;) {
    await pause(queue.isBroken ? RETRY_MS : PING_MS);
    try {
      const { connected, saved } = await link.ask("ping", {});
      if (!connected) runs.ask("end");
      if (!link.acting && (queue.isBroken || saved !== link.snapshot.saved)) link.act({ kind: "look" });
    } catch (error) {
      if (error instanceof NoAnswer) queue.noteOutage();
      if (error.isListening) runs.ask("end");
    }
  }
}

function take(snapshot) {
  if (!link.snapshot || snapshot.revision >= link.snapshot.revision) {
    const isNew = snapshot.layouts !== link.snapshot?.layouts;
    link.snapshot = snapshot;
    if (isNew) for (const feed of [dots, ground]) feed.renew();
    rememberTab(snapshot.tab);
  }
  if (!queue.requests.some(({ gesture }) => gesture === "pan")) camera.adopt(link.snapshot.maps.main.view);
  announce();
}

const nextPaint = () => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));

// What is fetched while the labels are painted, and drawn after them. Each has its own line, so that a slow ground does
// not hold up the dots. `load` gets the promise of that paint.
class Feed {
  constructor(load) {
    this.load = load;
    this.loading = false;
  }

  async renew() {
    this.wanted = true;
    if (this.loading) return;
    this.loading = true;
    while (this.wanted) {
      // It would be out of date at once, and would slow the server's next answer.
      while (link.acting || camera.isMoving) await nextPaint();
      this.wanted = false;
      await this.load(nextPaint()).catch(() => {}); // The next action reports a server that has gone.
      announce();
    }
    this.loading = false;
    announce();
  }
}

const dots = new Feed(async (painted) => {
  const stamps = Object.values(link.snapshot.maps).map((map) => map.dots);
  const missing = stamps.filter((stamp) => !link.dots[stamp]);
  const known = { ...link.dots, ...(missing.length ? await ask("dots", { stamps: missing }) : {}) };
  await painted;
  link.plotly = await loadPlotly();
  link.dots = Object.fromEntries(stamps.map((stamp) => [stamp, known[stamp]]));
});

// A drag that is about to leave the ground fetches more while the hand still moves. It is drawn after the labels.
const ahead = { base: null, request: null };

camera.watch(document.body, () => {
  const { view } = ahead.base ?? link.ground.base;
  const shift = view && camera.shiftFrom(view);
  if (ahead.request || shift?.factor !== 1 || Math.max(Math.abs(shift.dx), Math.abs(shift.dy)) < AHEAD_FROM) return;
  ahead.request = link
    .ask("ahead", camera.view)
    .catch(() => ({}))
    .then(({ base }) => Object.assign(ahead, { base, request: null }));
});

const ground = new Feed(async (painted) => {
  await ahead.request;
  const base = ahead.base ?? link.ground.base;
  const held = base.source ? { source: base.source, view: base.view } : null;
  const showAhead = () => {
    link.ground = { ...link.ground, base };
    if (ahead.base === base) ahead.base = null;
    announce();
  };
  const question = { held, insets: link.ground.insets?.stamp ?? "" };
  const [{ stale, more, fonts, ...parts }] = await Promise.all([ask("ground", question), painted.then(showAhead)]);
  await loadFonts(fonts ?? []);
  link.ground = { ...link.ground, ...parts };
  if (more) ground.wanted = true;
  if (stale) link.act({ kind: "look" });
});

// Streamlit hears of a click on a screen at once, so a request that is still on its way, such as that of a dropped
// file, could take the user elsewhere afterwards. The click is therefore repeated behind it.
function keepScreen({ target }) {
  const chosen = target.closest?.(".st-key-bl-navigation button");
  if (chosen && (link.acting || awaitedRuns > 0)) link.act({ kind: "open", screen: chosen.innerText.trim() });
}
addEventListener("click", keepScreen, true);

// Leaving the page would lose what is still being typed or waits in the queue.
addEventListener("beforeunload", (event) => {
  const isTyping = typing.field && typing.field.role !== "combobox";
  typing.commit();
  if (isTyping || link.unsent) event.preventDefault();
});

export default function (component) {
  if (!streamlit) watchServer();
  streamlit = component;
  if (component.data.snapshot !== lastRun) {
    queue.isBroken = false;
    runs.noteRun();
    take(JSON.parse((lastRun = component.data.snapshot)));
  }
  runs.note("snapshot", component.data.run);
}
