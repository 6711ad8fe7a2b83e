// The page's one line to the server (labeling/ui/live/channel.py), and the latest snapshot, dots and ground that came over it.
//
// A snapshot comes with each run of Streamlit's script, or as the answer to an action. The highest revision wins.

import { loadFonts, loadPlotly } from "./assets.js";
import { camera } from "./camera.js";
import { rememberTab } from "./window.js";

const PANEL_DELAY_MS = 150; // so that a panel's work does not hold up the next of several pans
const AHEAD_FROM = 120; // pixels from the view that the ground was drawn for
const QUIET = ["select", "dismiss", "look"]; // These change nothing that Streamlit shows.

const listeners = new Set();
const queue = [];
let streamlit;
let lastRun;
let awaitedRun = 0;
let rerunTimer;

export const link = {
  snapshot: null,
  plotly: null,
  dots: {},
  ground: { base: {}, names: {} },
  broken: false,

  get acting() {
    return queue.length > 0;
  },

  watch(node, listener) {
    const call = () => (node.isConnected ? listener() : listeners.delete(call));
    listeners.add(call);
  },

  // Actions go one at a time, in order. Of several pans that wait, only the last is sent.
  act(action) {
    if (action.kind === "pan" && queue.length > 1 && queue.at(-1).kind === "pan") queue.pop();
    queue.push(action);
    if (queue.length === 1) drain();
    announce();
  },

  async ask(verb, message) {
    const body = JSON.stringify({ ...message, tab: link.snapshot.tab });
    const response = await fetch(new URL(`channel/${verb}`, document.baseURI), { method: "POST", body });
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  },

  // Once the map is whole.
  async idle() {
    do await new Promise((later) => setTimeout(later, PANEL_DELAY_MS));
    while (isWaiting() || camera.isMoving);
  },

  startAfresh: () => streamlit.setTriggerValue("afresh", Date.now()),
};

const isWaiting = () => link.acting || dots.loading || ground.loading || awaitedRun > 0;

function announce() {
  document.body.dataset.blWaiting = isWaiting();
  for (const listener of listeners) listener();
}

async function drain() {
  while (queue.length) {
    const snapshot = await link.ask("act", queue[0]).catch(() => null);
    const { kind } = queue.shift();
    link.broken = !snapshot;
    if (!snapshot) queue.length = 0;
    else if (!QUIET.includes(kind) && (kind !== "pan" || !["Compare", "Map"].includes(snapshot.screen))) {
      awaitedRun = snapshot.revision;
      clearTimeout(rerunTimer);
      rerunTimer = setTimeout(() => streamlit.setTriggerValue("rerun", awaitedRun), kind === "pan" ? PANEL_DELAY_MS : 0);
    }
    take(snapshot ?? link.snapshot);
  }
}

function take(snapshot) {
  if (!link.snapshot || snapshot.revision >= link.snapshot.revision) {
    const isNew = snapshot.layouts !== link.snapshot?.layouts;
    link.snapshot = snapshot;
    if (isNew) for (const feed of [dots, ground]) feed.renew();
    rememberTab(snapshot.tab);
  }
  if (!queue.some((action) => action.kind === "pan")) camera.adopt(link.snapshot.maps.main.view);
  announce();
}

// What is fetched once the labels are painted. Each has its own line, so that a slow ground does not hold up the dots.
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
      do await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      while (link.acting || camera.isMoving);
      this.wanted = false;
      await this.load().catch(() => {}); // The next action reports a server that has gone.
      announce();
    }
    this.loading = false;
    announce();
  }
}

async function askForFigures(verb, message) {
  const [answer, plotly] = await Promise.all([link.ask(verb, message), loadPlotly()]);
  link.plotly = plotly;
  return answer;
}

const dots = new Feed(async () => {
  const stamps = Object.values(link.snapshot.maps).map((map) => map.dots);
  const missing = stamps.filter((stamp) => !link.dots[stamp]);
  const known = { ...link.dots, ...(missing.length ? await askForFigures("dots", { stamps: missing }) : {}) };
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

const ground = new Feed(async () => {
  await ahead.request;
  link.ground = { ...link.ground, base: ahead.base ?? link.ground.base };
  ahead.base = null;
  const { source, view } = link.ground.base;
  const held = source ? { source, view } : null;
  const { stale, more, fonts, ...parts } = await askForFigures("ground", { held, insets: link.ground.insets?.stamp ?? "" });
  await loadFonts(fonts ?? []);
  link.ground = { ...link.ground, ...parts };
  if (more) ground.wanted = true;
  if (stale) link.act({ kind: "look" });
});

// Streamlit reconnects to a restarted server without running the script, which alone takes up the saved work.
function rerunOnReconnection() {
  const app = document.querySelector("[data-testid=stApp]");
  const rerun = () => app.dataset.testConnectionState === "CONNECTED" && streamlit.setTriggerValue("rerun", Date.now());
  new MutationObserver(rerun).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

export default function (component) {
  if (!streamlit) rerunOnReconnection();
  streamlit = component;
  if (component.data.snapshot === lastRun) return;
  const snapshot = JSON.parse((lastRun = component.data.snapshot));
  if (snapshot.revision > awaitedRun) awaitedRun = 0;
  link.broken = false;
  take(snapshot);
}
