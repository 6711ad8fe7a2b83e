// The web page of one map. Zooming magnifies the whole page, text included, so labels never collide.
//
// Where a small screen would make the type too small to read, the page gives way to its map alone, with a list of the
// labeled places. A number then stands for each name that is out of sight or too small.

import { byId, camera, clamp, content, drawLegend, drawSymbol, explore, findNearest, frame, html, scaleToFit, showTooltip, svg, toFrame } from "./viewer.js";

const MAX_SCALE = 16;
const SMALL_SCREEN = matchMedia("(max-width: 700px), (max-height: 500px)");
const LEAST_TYPE = 9.5; // pixels
const GOOD_TYPE = 12;
const BADGE = 18; // pixels
const BADGE_ROOM = 3 * BADGE ** 2; // With less of the map for each, badges would be pushed far from their places.

const { width, height, crop, em, categories, labels } = content;
const dots = content.dots.map(([x, y, ...tooltip]) => ({ x, y, tooltip }));
const flags = document.body.classList;
const box = () => (flags.contains("listed") ? crop : [0, 0, width, height]);
let badges = []; // each with its label, and its middle on the map

function drawBadge({ number, category }) {
  const badge = html("span", { class: "badge" }, number);
  Object.assign(badge.style, { background: categories[category].badge, color: categories[category].sign });
  return badge;
}

function goTo(label) {
  look(label.x, label.y, Math.max(camera.scale, content.namesOnMap ? GOOD_TYPE / em : 0));
  const { x, y } = badges.find((badge) => badge.label === label) ?? label;
  showTooltip(label.tooltip, toFrame(x, y));
}

function drawEntry(label) {
  const entry = html("button", {}, drawBadge(label), html("span", { dir: "auto" }, label.text, html("small", {}, label.detail)));
  entry.onclick = () => goTo(label);
  return html("li", {}, entry);
}

function drawList() {
  const sections = categories.flatMap((category, code) => {
    const entries = labels.filter((label) => label.category === code).map(drawEntry);
    const heading = categories.length > 1 ? html("h2", {}, drawSymbol(category), category.name) : "";
    return entries.length ? [heading, html("ul", {}, ...entries)] : [];
  });
  const legend = content.namesOnMap && categories.length > 1 ? drawLegend(categories) : "";
  document.querySelector("aside").append(legend, ...content.notes.map((note) => html("p", { dir: "auto" }, note)), ...sections);
}

// Sets each badge on its place or, along a spiral, at the nearest spot that is free and on the map.
function spreadBadges() {
  const size = BADGE / camera.scale;
  const measure = (label) => Math.max(1, 0.3 + 0.35 * label.number.length) * size;
  badges = [];
  for (const label of labels) {
    const isFree = (x, y) => badges.every((other) => Math.hypot(Math.max(Math.abs(other.x - x) - (measure(label) + measure(other.label)) / 2 + size, 0), other.y - y) >= size);
    for (let turn = 0; ; turn++) {
      const reach = 0.25 * size * Math.sqrt(turn);
      const x = clamp(label.x + reach * Math.cos(2.4 * turn), crop[0] + measure(label) / 2, crop[2] - measure(label) / 2);
      const y = clamp(label.y + reach * Math.sin(2.4 * turn), crop[1] + size / 2, crop[3] - size / 2);
      if (isFree(x, y) || turn > 500) {
        badges.push({ label, x, y, tooltip: label.tooltip });
        break;
      }
    }
  }
  const leaders = badges.flatMap(({ label, x, y }) => {
    const [from, to] = [[label.x, label.y], [x, y]].map((point) => point.map((value) => value * camera.scale));
    const stroke = categories[label.category].badge;
    return [svg("path", { d: `M${from}L${to}`, stroke }), svg("path", { d: `M${from}h0`, stroke, "stroke-width": 4 })];
  });
  const numbers = badges.map(({ label, x, y }) => {
    const badge = drawBadge(label);
    badge.style.transform = `translate(${x * camera.scale}px, ${y * camera.scale}px) translate(-50%, -50%)`;
    return badge;
  });
  byId("badges").replaceChildren(svg("svg", { class: "layer", overflow: "visible" }, ...leaders), ...numbers);
  badges.scale = camera.scale;
}

function draw() {
  const isTiny = camera.scale * em < LEAST_TYPE;
  flags.toggle("tiny", isTiny);
  if (!flags.toggle("numbered", flags.contains("listed") && (isTiny || !content.namesOnMap))) badges = [];
  else if (badges.scale !== camera.scale) spreadBadges();
  byId("badges").style.transform = `translate(${camera.x}px, ${camera.y}px)`;
  byId("page").style.transform = `translate(${camera.x}px, ${camera.y}px) scale(${camera.scale})`;
}

function describe(point, reach) {
  const [x, y] = [(point[0] - camera.x) / camera.scale, (point[1] - camera.y) / camera.scale];
  const label = flags.contains("numbered")
    ? findNearest(badges, point, Math.max(reach, BADGE / 2))
    : labels.find(({ box: [x0, y0, x1, y1] }) => x0 <= x && x <= x1 && y0 <= y && y <= y1);
  return (label ?? findNearest(dots, point, reach))?.tooltip;
}

function scales() {
  const area = (crop[2] - crop[0]) * (crop[3] - crop[1]);
  const least = Math.max(scaleToFit(box()), flags.contains("listed") ? Math.sqrt((labels.length * BADGE_ROOM) / area) : 0);
  return [least, Math.max(MAX_SCALE, least)];
}

// Names on the map open at a size that can be read, where most of them are in sight.
function showAs(isListed) {
  flags.toggle("listed", isListed);
  byId("switch").textContent = isListed ? "Page" : "List";
  const scale = isListed && content.namesOnMap ? GOOD_TYPE / em : scales()[0];
  const listNear = ({ x, y }) =>
    labels.filter((label) => Math.max(Math.abs(label.x - x) / frame.clientWidth, Math.abs(label.y - y) / frame.clientHeight) * scale < 0.5);
  const near = labels.map(listNear).reduce((most, some) => (some.length > most.length ? some : most), []);
  const mean = (axis) => near.reduce((sum, label) => sum + label[axis] / near.length, 0);
  look(mean("x"), mean("y"), scale);
}

function suitScreen() {
  const isSmall = SMALL_SCREEN.matches && Math.min(innerWidth / width, innerHeight / height) * em < Math.min(LEAST_TYPE, em);
  if (isSmall === flags.contains("small") && flags.contains("ready")) return;
  flags.add("ready");
  showAs(flags.toggle("small", isSmall));
}

const look = explore({ box, scales, step: 1.5, draw, describe });
const lengths = {
  width: `${width}px`,
  height: `${height}px`,
  depth: content.namesOnMap ? "100vh" : `${(100 * (crop[3] - crop[1])) / (crop[2] - crop[0])}vw`,
  crop: `inset(${crop[1]}px ${width - crop[2]}px ${height - crop[3]}px ${crop[0]}px)`,
};
for (const [key, value] of Object.entries(lengths)) document.body.style.setProperty(`--${key}`, value);
byId("page").after(html("div", { id: "badges", class: "layer", "aria-hidden": "true" }));
document.querySelector("nav").append(html("button", { id: "switch", title: "Show the whole page, or the map with a list" }));
byId("switch").onclick = () => showAs(!flags.contains("listed"));
addEventListener("resize", suitScreen);
drawList();
suitScreen();
document.body.dataset.ready = "";
