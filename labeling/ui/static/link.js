// The page's one line to the server (labeling/ui/live/channel.py), and the latest snapshot, dots and ground that came over it.
//
// A snapshot comes with each run of Streamlit's script, or as the answer to an action. The highest revision wins.
//
// Actions, uploads and downloads wait in one queue, behind whatever was typed or chosen before them. Each leaves the
// queue only when the server has answered it, so a server that has gone gets them when it is back.

import { loadFonts, loadPlotly } from "./assets.js";
import { camera } from "./camera.js";
import { element } from "./dom.js";
import { runs } from "./runs.js";
import { typing } from "./typing.js";
import { rememberTab, secret } from "./window.js";

const PANEL_DELAY_MS = 150; // so that a panel's work does not hold up the next of several pans
const PING_MS = 2000;
const AHEAD_FROM = 120; // pixels from the view that the ground was drawn for
const QUIET = ["select", "dismiss", "look"]; // These change nothing that Streamlit shows.
const NO_SERVER = [404, 502, 503, 504]; // A restarted server does not know the tab yet, or a proxy answers in its place.

const listeners = new Set();
const queue = [];
let streamlit;
let lastRun;
let awaitedRuns = 0;
let lastPan;
let outages = 0;

class NoAnswer extends Error {}

export const link = {
  snapshot: null,
  plotly: null,
  dots: {},
  ground: { base: {}, names: {} },
  broken: false,
  failure: "", // why the server refused the last request
  steps: 0, // how often the user has undone or redone

  get acting() {
    return queue.length > 0;
  },

  // The changes that have not reached the server.
  get unsent() {
    return queue.filter(({ isChange }) => isChange).length;
  },

  watch(node, listener) {
    const call = () => (node.isConnected ? listener() : listeners.delete(call));
    listeners.add(call);
  },

  // Resolves when the map and the panels show the outcome. Only a later step of the same gesture replaces an action.
  async act(action) {
    const { kind } = action;
    if (kind === "undo" || kind === "redo") link.steps++;
    const isQuiet = QUIET.includes(kind);
    const message = { ...action, source: link.snapshot.source };
    const gesture = kind === "pan" ? kind : action.gesture;
    const send = async (ticket) => link.ask("act", { ...message, ticket });
    const snapshot = await enqueue({ send, gesture, isChange: !isQuiet, isUrgent: isQuiet || kind === "pan", isAction: true });
    if (snapshot && !isQuiet && (kind !== "pan" || !["Compare", "Map"].includes(snapshot.screen))) await updatePanels(kind);
  },

  // The script opens the files. What comes next in the queue waits for that, since it may need them.
  async upload(field, files) {
    const send = async (ticket) => {
      const form = new FormData();
      for (const entry of [["field", field], ["ticket", ticket], ...files.map((file) => ["files", file])]) form.append(...entry);
      // A folder, or a file that has changed on the disk, would fail as if the server had gone, and be sent for ever.
      for (const file of files) await file.slice(0, 1).arrayBuffer().catch(() => Promise.reject(new Error(`${file.name} could not be read. Choose files, not a folder.`)));
      const before = outages;
      await post("upload", form);
      await runs.ask("end");
      if (outages !== before) throw new NoAnswer();
    };
    if (files.length) await enqueue({ send, isChange: true });
  },

  download: (what) =>
    enqueue({
      async send() {
        const response = await post("download", JSON.stringify({ what }));
        const href = URL.createObjectURL(await response.blob());
        element("a", { href, download: decodeURIComponent(response.headers.get("X-File-Name")) }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      },
    }),

  // A question that changes nothing, and so does not wait in the queue.
  async ask(verb, message) {
    const response = await post(verb, JSON.stringify(message));
    return response.json().catch(() => Promise.reject(new NoAnswer()));
  },

  // Once the map is whole.
  async idle() {
    do await pause(PANEL_DELAY_MS);
    while (isWaiting() || camera.isMoving);
  },

  startAfresh: () => streamlit.setTriggerValue("afresh", Date.now()),
};

const isWaiting = () => link.acting || dots.loading || ground.loading || awaitedRuns > 0;
const pause = (milliseconds) => new Promise((later) => setTimeout(later, milliseconds));

function announce() {
  document.body.dataset.blWaiting = isWaiting();
  for (const listener of listeners) listener();
}

async function post(verb, body) {
  const request = { method: "POST", body, headers: { "X-Tab": link.snapshot.tab } };
  const response = await fetch(new URL(`channel/${verb}`, document.baseURI), request).catch(() => null);
  if (!response || NO_SERVER.includes(response.status)) throw Object.assign(new NoAnswer(), { isListening: response?.status === 404 });
  if (response.ok) return response;
  const { failure } = await response.json().catch(() => ({}));
  throw new Error(failure ?? `The server refused that (${response.status} ${response.statusText}).`);
}

function enqueue(request) {
  if (!request.isUrgent) typing.commit();
  return new Promise((resolve) => {
    if (request.gesture && queue.length > 1 && queue.at(-1).gesture === request.gesture) queue.pop().resolve();
    queue.push({ ...request, resolve, ticket: secret() }); // By its ticket the server knows a request that is sent again.
    if (queue.length === 1) drain();
    announce();
  });
}

async function drain() {
  while (queue.length) {
    const request = queue[0];
    const answer = await deliver(request);
    queue.shift();
    request.resolve(answer);
    // This follows what the request's sender does next, so that the page does not seem idle in between.
    queueMicrotask(() => take((request.isAction && answer) || link.snapshot));
  }
}

// The server's answer, however long it takes to come, or nothing if the server refuses.
async function deliver({ send, ticket, isUrgent, isChange }) {
  if (!isUrgent && runs.areWidgetsAhead) await runs.ask("snapshot");
  for (;;) {
    try {
      const answer = await send(ticket);
      if (isChange) link.failure = "";
      link.broken = false;
      return answer;
    } catch (error) {
      if (!(error instanceof NoAnswer)) return void (link.failure = error.message);
      noteOutage();
      await pause(PING_MS / 4);
    }
  }
}

function noteOutage() {
  outages++;
  link.broken = true;
  announce();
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
    await pause(link.broken ? PING_MS / 4 : PING_MS);
    try {
      const { connected, saved } = await link.ask("ping", {});
      if (!connected) runs.ask("end");
      if (!link.acting && (link.broken || saved !== link.snapshot.saved)) link.act({ kind: "look" });
    } catch (error) {
      if (error instanceof NoAnswer) noteOutage();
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
  if (!queue.some(({ gesture }) => gesture === "pan")) camera.adopt(link.snapshot.maps.main.view);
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

// Leaving the page would lose what is still being typed or waits in the queue.
addEventListener("beforeunload", (event) => {
  const isTyping = typing.field && typing.field.role !== "combobox";
  typing.commit();
  if (isTyping || link.unsent) event.preventDefault();
});

export default function (component) {
  if (!streamlit) watchServer();
  streamlit = component;
  runs.connect(component.setStateValue);
  if (component.data.snapshot !== lastRun) {
    link.broken = false;
    take(JSON.parse((lastRun = component.data.snapshot)));
  }
  runs.note("snapshot", component.data.run);
}
