// Reports the window's size, and the secrets by which the server knows this tab and this browser.

import { loadFonts, loadPlotly } from "./assets.js";
import { runs } from "./runs.js";

const KEY = "balanced-labeling-id";

export function secret() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

// Reads, or with a value writes. A browser may forbid both.
function stored(storage, value) {
  try {
    if (value) window[storage].setItem(KEY, value);
    return window[storage].getItem(KEY);
  } catch {
    return value;
  }
}

const identity = { new: !stored("sessionStorage") };
identity.tab = stored("sessionStorage") ?? stored("sessionStorage", secret());
identity.visitor = stored("localStorage") ?? stored("localStorage", secret());
let send;
let timer;

function report() {
  send("report", { width: innerWidth, height: innerHeight, ...identity });
}

export const tabId = () => identity.tab;

// The server gives a duplicated tab an id of its own. Streamlit resends the report when it reconnects.
export function rememberTab(tab) {
  if (tab === identity.tab) return;
  identity.tab = stored("sessionStorage", tab);
  report();
}

addEventListener("resize", () => {
  clearTimeout(timer);
  timer = setTimeout(report, 200);
});

export default function ({ setStateValue }) {
  const first = !send;
  send = setStateValue;
  runs.connect(setStateValue); // This component comes first, so even a new session's first run knows the number.
  if (first) report();
  // These load while the server solves. The map's scripts would otherwise be found one import at a time, afterwards.
  loadFonts(["FiraGO"]);
  import("./map.js");
  loadPlotly().catch(() => {}); // The map tries again, and reports a failure.
}
