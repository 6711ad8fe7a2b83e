// Reports the window's size, and the tokens under which the server keeps this tab's work.

const STORAGE_KEY = "balanced-labeling-tokens";

// Several earlier tokens are kept, since a page that is reloaded at once may never have sent its own.
function renewTokens() {
  const fresh = crypto.getRandomValues(new Uint32Array(4)).join("-");
  try {
    const tokens = [fresh, ...JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "[]")].slice(0, 8);
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(tokens));
    return tokens;
  } catch {
    return [fresh]; // The browser forbids storage.
  }
}

const tokens = renewTokens();
let send;
let timer;

function report() {
  send("report", { width: innerWidth, height: innerHeight, tokens });
}

addEventListener("resize", () => {
  clearTimeout(timer);
  timer = setTimeout(report, 200);
});

export default function ({ setStateValue }) {
  const first = !send;
  send = setStateValue;
  if (first) report();
}
