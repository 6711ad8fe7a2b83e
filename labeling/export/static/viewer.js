// What both web pages share: a camera that mouse, fingers and keys move, a tooltip, and the categories' symbols.

const KEY_PAN = 60;
const REACH = { mouse: 8, pen: 12, touch: 18 }; // pixels within which a pointer finds a place
const TAP = 8; // pixels that a finger may slip

export const byId = (id) => document.getElementById(id);
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const content = JSON.parse(byId("content").textContent);
export const frame = byId("window");

// A point (x, y) of the map is seen at (x * scale + camera.x, y * scale + camera.y) in the frame.
export const camera = { x: 0, y: 0, scale: 1 };
export const toFrame = (x, y) => [x * camera.scale + camera.x, y * camera.scale + camera.y];
export const scaleToFit = ([x0, y0, x1, y1]) => Math.min(frame.clientWidth / (x1 - x0), frame.clientHeight / (y1 - y0));

function fill(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const drawMarker = (category) => category.marker.map((path) => svg("path", path));
export const drawSymbol = (category) => svg("svg", { class: "symbol", viewBox: "-9 -9 18 18" }, ...drawMarker(category));
export const drawLegend = (categories) =>
  html("div", { class: "legend" }, ...categories.map((category) => html("span", {}, drawSymbol(category), html("bdi", {}, category.name))));

// Returns the nearest of some things with an x and a y on the map, within `reach` pixels of a point of the frame.
export function findNearest(things, [x, y], reach) {
  let nearest;
  for (const thing of things) {
    const [left, upper] = toFrame(thing.x, thing.y);
    const distance = Math.hypot(left - x, upper - y);
    if (distance < reach) [nearest, reach] = [thing, distance];
  }
  return nearest;
}

export function showTooltip(lines, [x, y] = []) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !lines;
  if (!lines) return;
  tooltip.replaceChildren(...lines.map((line) => html("div", { dir: "auto" }, line)));
  const below = y + 16 + tooltip.offsetHeight < frame.clientHeight;
  tooltip.style.left = `${clamp(x + 12, 0, frame.clientWidth - tooltip.offsetWidth)}px`;
  tooltip.style.top = `${below ? y + 16 : y - 8 - tooltip.offsetHeight}px`;
}

// Lets the reader move the camera over a map, and returns `look(x, y, scale)`, which centers it on a point. The map has:
//   box()                   the part of it that can be seen
//   scales()                the least and the greatest scale
//   step                    the factor by which a button zooms
//   draw()                  shows it as the camera sees it
//   describe(point, reach)  the tooltip's lines for a point of the frame, if it has any
export function explore(map) {
  const pointers = new Map();
  const middle = () => [frame.clientWidth / 2, frame.clientHeight / 2];
  let lastMiddle = middle();
  let pressed;

  function pan(dx, dy) {
    const [x0, y0, x1, y1] = map.box().map((edge) => edge * camera.scale);
    const keep = (offset, least, most) => (least > most ? (least + most) / 2 : clamp(offset, least, most));
    camera.x = keep(camera.x + dx, frame.clientWidth - x1, -x0);
    camera.y = keep(camera.y + dy, frame.clientHeight - y1, -y0);
    lastMiddle = middle();
    showTooltip();
    map.draw();
  }

  function zoom(factor, [x, y] = middle(), [dx, dy] = [0, 0]) {
    const before = camera.scale;
    camera.scale = clamp(before * factor, ...map.scales());
    const growth = camera.scale / before - 1;
    pan((camera.x - x) * growth + dx, (camera.y - y) * growth + dy);
  }

  function look(x, y, scale) {
    camera.scale = clamp(scale, ...map.scales());
    const [left, upper] = toFrame(x, y);
    pan(middle()[0] - left, middle()[1] - upper);
  }

  function locate(event) {
    const corner = frame.getBoundingClientRect();
    return [event.clientX - corner.x, event.clientY - corner.y];
  }

  const point = (event) => showTooltip(map.describe(locate(event), REACH[event.pointerType] ?? REACH.mouse), locate(event));
  const distance = ([x0, y0], [x1, y1]) => Math.hypot(x1 - x0, y1 - y0);

  function drag(event) {
    const [from, to] = [pointers.get(event.pointerId), locate(event)];
    const other = [...pointers.values()].find((position) => position !== from);
    pointers.set(event.pointerId, to);
    if (!other) return pan(to[0] - from[0], to[1] - from[1]);
    // What lay between the two fingers stays between them.
    const between = from.map((value, axis) => (value + other[axis]) / 2);
    zoom((distance(to, other) || 1) / (distance(from, other) || 1), between, [(to[0] - from[0]) / 2, (to[1] - from[1]) / 2]);
  }

  frame.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pointers.set(event.pointerId, (pressed = locate(event)));
    frame.setPointerCapture(event.pointerId);
  });
  frame.addEventListener("pointermove", (event) => (pointers.has(event.pointerId) ? drag(event) : point(event)));
  frame.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !pointers.size && distance(pressed, locate(event)) < TAP) point(event);
  });
  frame.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  frame.addEventListener("mouseleave", () => showTooltip());
  frame.addEventListener("dblclick", (event) => zoom(map.step, locate(event)));
  frame.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), locate(event));
    },
    { passive: false },
  );
  addEventListener("resize", () => zoom(1, middle(), middle().map((value, axis) => value - lastMiddle[axis])));

  const keys = {
    "+": () => zoom(map.step),
    "=": () => zoom(map.step),
    "-": () => zoom(1 / map.step),
    0: map.fit ?? (() => zoom(0)),
    ArrowLeft: () => pan(KEY_PAN, 0),
    ArrowRight: () => pan(-KEY_PAN, 0),
    ArrowUp: () => pan(0, KEY_PAN),
    ArrowDown: () => pan(0, -KEY_PAN),
  };
  addEventListener("keydown", (event) => {
    const scrollsList = event.key.startsWith("Arrow") && event.target.closest("aside");
    if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey || scrollsList) return;
    event.preventDefault(); // A page around an embedded map must not scroll too.
    keys[event.key]();
  });
  byId("closer").onclick = keys["+"];
  byId("farther").onclick = keys["-"];
  byId("fit").onclick = keys[0];
  return look;
}
