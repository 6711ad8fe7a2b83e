// Zooming magnifies the whole page, text included. Plotly's own zoom keeps text at one size, so labels would collide.

const MAX_SCALE = 16;
const STEP = 1.5;
const KEY_PAN = 60;

const byId = (id) => document.getElementById(id);
const content = JSON.parse(byId("content").textContent);
const { width, height } = content.figure.layout;
const tooltips = new Map(content.tooltips);
const [frame, page, tooltip] = ["window", "page", "tooltip"].map(byId);
const camera = { x: 0, y: 0, scale: 1 };
const pointers = new Map();
let hovered; // the place whose marker Plotly finds under the pointer
let pointer;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const fitting = () => Math.min(frame.clientWidth / width, frame.clientHeight / height);

function pan(dx, dy) {
  const keep = (offset, spare) => (spare > 0 ? spare / 2 : clamp(offset, spare, 0));
  camera.x = keep(camera.x + dx, frame.clientWidth - width * camera.scale);
  camera.y = keep(camera.y + dy, frame.clientHeight - height * camera.scale);
  page.style.transform = `translate(${camera.x}px, ${camera.y}px) scale(${camera.scale})`;
  tooltip.hidden = true;
}

function zoom(factor, x = frame.clientWidth / 2, y = frame.clientHeight / 2) {
  const before = camera.scale;
  camera.scale = clamp(before * factor, fitting(), Math.max(MAX_SCALE, fitting()));
  const growth = camera.scale / before - 1;
  pan((camera.x - x) * growth, (camera.y - y) * growth);
}

const fit = () => zoom(0);

function showTooltip() {
  if (!pointer) return;
  const [x, y] = [(pointer.x - camera.x) / camera.scale, (pointer.y - camera.y) / camera.scale];
  const label = content.labels.find(({ box: [x0, y0, x1, y1] }) => x0 <= x && x <= x1 && y0 <= y && y <= y1);
  const lines = tooltips.get(label?.id ?? hovered);
  tooltip.hidden = !lines;
  if (!lines) return;
  lines.forEach((line, row) => (tooltip.children[row].textContent = line));
  const below = pointer.y + 16 + tooltip.offsetHeight < frame.clientHeight;
  tooltip.style.left = `${clamp(pointer.x + 12, 0, frame.clientWidth - tooltip.offsetWidth)}px`;
  tooltip.style.top = `${below ? pointer.y + 16 : pointer.y - 8 - tooltip.offsetHeight}px`;
}

function drag(event) {
  const from = pointers.get(event.pointerId);
  const other = [...pointers.values()].find((position) => position !== from);
  pointers.set(event.pointerId, pointer);
  if (!other) return pan(pointer.x - from.x, pointer.y - from.y);
  const distance = ({ x, y }) => Math.hypot(x - other.x, y - other.y) || 1;
  zoom(distance(pointer) / distance(from), other.x, other.y);
}

frame.addEventListener("pointerdown", (event) => {
  pointer = { x: event.clientX, y: event.clientY };
  if (event.button === 0) pointers.set(event.pointerId, pointer);
  showTooltip();
});
addEventListener("pointermove", (event) => {
  pointer = { x: event.clientX, y: event.clientY };
  if (pointers.has(event.pointerId)) drag(event);
  else showTooltip();
});
for (const ending of ["pointerup", "pointercancel"]) {
  addEventListener(ending, (event) => pointers.delete(event.pointerId));
}
frame.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), event.clientX, event.clientY);
  },
  { passive: false },
);
addEventListener("resize", () => zoom(1));

const keys = {
  "+": () => zoom(STEP),
  "=": () => zoom(STEP),
  "-": () => zoom(1 / STEP),
  0: fit,
  ArrowLeft: () => pan(KEY_PAN, 0),
  ArrowRight: () => pan(-KEY_PAN, 0),
  ArrowUp: () => pan(0, KEY_PAN),
  ArrowDown: () => pan(0, -KEY_PAN),
};
addEventListener("keydown", (event) => event.ctrlKey || event.metaKey || event.altKey || keys[event.key]?.());
byId("closer").onclick = keys["+"];
byId("farther").onclick = keys["-"];
byId("fit").onclick = fit;

await Promise.all(content.fonts.map((family) => document.fonts.load(`12px "${family}"`)));
await Plotly.newPlot(page, content.figure);
page.on("plotly_hover", ({ points }) => {
  hovered = points[0].customdata;
  showTooltip();
});
page.on("plotly_unhover", () => {
  hovered = undefined;
  showTooltip();
});
fit();
document.body.dataset.ready = "";
