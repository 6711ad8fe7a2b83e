// The web page of zoom levels. The map's units are the pixels of its first zoom, from the median of the places.
//
// Labels are SVG, and follow the camera at once. Ground and dots are painted on a canvas, which is only shifted until
// it is painted again.

import { byId, camera, clamp, content, drawLegend, drawMarker, explore, findNearest, frame, html, scaleToFit, svg, toFrame } from "./viewer.js";

const STEPS = 4; // to a pixel, in which a plate's points are stored
const OVERSCAN = 200; // pixels painted around the frame
const REPAINT = 120; // milliseconds between two paintings, at least
const CELL = 3; // pixels; the grid that notes what is taken
const REPEAT = 320; // pixels between two names that read alike
const HALO = 0.14; // ems
const BAR = 110; // pixels, at most
const KEPT_TILES = 400;

const { em, categories, type, tiles, middle } = content;
const [first, last] = content.zoom;
const world = 512 * 2 ** first;
const places = content.places.map(([x, y, code, title, minzoom = Infinity, box, lines, detail, emphasized]) => {
  return { x, y, category: categories[code], title, minzoom, box, lines, detail, emphasized };
});
const canvas = document.querySelector("canvas");
const pen = canvas.getContext("2d");
const shown = new Map(); // the labeled places in sight, and their elements
const plates = content.plates.map(([step, box, packed]) => ({ scale: 2 ** step, box, packed }));
const pictures = new Map();
let dots = []; // the places that were painted as dots
let painted = { ...camera };
let room; // the frame's size, which is too slow to ask the browser for with each place
let timer;

const zoomNow = () => first + Math.log2(camera.scale) + 1e-9;
const findMiddle = () => [(frame.clientWidth / 2 - camera.x) / camera.scale, (frame.clientHeight / 2 - camera.y) / camera.scale];
const toDegrees = (x, y) => [(((middle[0] + x / world + 1.5) % 1) - 0.5) * 360, Math.atan(Math.sinh(-2 * Math.PI * (middle[1] + y / world))) * (180 / Math.PI)];
const isInSight = ([x, y], margin) => x > -margin && y > -margin && x < room[0] + margin && y < room[1] + margin;

function fromDegrees(lon, lat) {
  const east = lon / 360 - middle[0];
  const turns = Math.round(east - (content.box[0] + content.box[2]) / 2 / world);
  return [(east - turns) * world, (-Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI) - middle[1]) * world];
}

// Each line is flush with the side that faces the place, and keeps its own direction.
function drawLabel({ category, box: [x0, y0, x1, y1], lines, detail, emphasized }) {
  const size = em * (emphasized ? type.emphasis : 1);
  const [x, anchor] = x0 >= 0 ? [x0, "start"] : x1 <= 0 ? [x1, "end"] : [(x0 + x1) / 2, "middle"];
  const baseline = (y0 + y1 - (lines.length + detail.length) * type.pitch * size) / 2 + type.ascent * size;
  const texts = [...lines, ...detail].map((line, row) => {
    const color = emphasized ? category.emphasized : category.color;
    const look = row < lines.length ? { fill: color, "font-size": size } : { fill: category.detail, "font-size": type.detail * size };
    const halo = { stroke: category.halo, "stroke-width": 2 * HALO * size };
    return svg("text", { x, y: baseline + row * type.pitch * size, "text-anchor": anchor, ...look, ...halo }, `\u2068${line}\u2069`);
  });
  return svg("g", emphasized ? { class: "emphasized" } : {}, ...drawMarker(category), ...texts);
}

function drawLabels() {
  const [zoom, stale] = [zoomNow(), new Set(shown.keys())];
  for (const place of places) {
    if (place.minzoom > zoom) break; // They are in the order of their zooms.
    if (!isInSight(toFrame(place.x, place.y), OVERSCAN + Math.max(place.box[2], -place.box[0]))) continue;
    if (!stale.delete(place)) shown.set(place, byId("labels").appendChild(drawLabel(place)));
    const position = `translate(${place.x * camera.scale} ${place.y * camera.scale})`;
    if (shown.get(place).getAttribute("transform") !== position) shown.get(place).setAttribute("transform", position);
  }
  for (const place of stale) {
    shown.get(place).remove();
    shown.delete(place);
  }
  byId("labels").setAttribute("transform", `translate(${camera.x} ${camera.y})`);
}

function drawScaleBar() {
  const [, lat] = toDegrees(...findMiddle());
  const most = (BAR * Math.cos((lat * Math.PI) / 180)) / (world * camera.scale);
  const [word, unit] = content.units.findLast(([, unit]) => unit <= most) ?? content.units[0];
  const power = 10 ** Math.floor(Math.log10(most / unit));
  const count = [5, 2, 1].map((digit) => digit * power).find((count) => count * unit <= most) ?? power;
  byId("scale").textContent = `${+count.toPrecision(1)} ${word}`;
  byId("scale").style.width = `${(BAR * count * unit) / most}px`;
}

// Turns a shape's steps into its lines or rings, each with its points and its box.
function listRuns({ counts, steps }) {
  const position = [0, 0];
  let next = 0;
  return counts.map((count) => {
    const [points, box] = [new Float32Array(2 * count), [Infinity, Infinity, -Infinity, -Infinity]];
    for (let at = 0; at < points.length; at++) {
      const axis = at % 2;
      points[at] = position[axis] += steps[next++] / STEPS;
      box[axis] = Math.min(box[axis], points[at]);
      box[axis + 2] = Math.max(box[axis + 2], points[at]);
    }
    return { points, box };
  });
}

async function unpackPlate({ scale, box, packed }) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const plate = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  const items = plate.items.map(({ counts, steps, ...item }) => (counts ? { ...item, runs: listRuns({ counts, steps }) } : item));
  return { ...plate, items, scale, isWorld: box[2] - box[0] > world * scale - 1 };
}

// Returns the finest plate that is not meant for a closer zoom, and that reaches the middle of the frame.
function findPlate() {
  const holdsMiddle = ({ scale, box }) => findMiddle().every((at, axis) => box[axis] <= at * scale && at * scale <= box[axis + 2]);
  const plate = plates.findLast((each) => each.scale <= camera.scale + 1e-9 && holdsMiddle(each)) ?? plates[0];
  return (plate.unpacked ??= unpackPlate(plate));
}

// Returns the picture if it has arrived. Else the canvas is painted again when it does.
function findPicture(url) {
  const picture = pictures.get(url) ?? Object.assign(new Image(), { onload: paintSoon, src: url });
  pictures.delete(url);
  pictures.set(url, picture);
  if (pictures.size > KEPT_TILES) pictures.delete(pictures.keys().next().value);
  return picture.complete && picture.naturalWidth ? picture : undefined;
}

// A plate of the whole world is also painted one `turn` to each side, so that no land ends at a straight edge.
function paintPlate(plate, turn) {
  const [growth, left] = [camera.scale / plate.scale, camera.x + turn * (world * camera.scale - 1)];
  const [x0, y0] = [left, camera.y].map((offset) => (-OVERSCAN - 30 - offset) / growth);
  const [x1, y1] = [frame.clientWidth - left, frame.clientHeight - camera.y].map((end) => (end + OVERSCAN + 30) / growth);
  pen.save();
  pen.transform(growth, 0, 0, growth, left, camera.y);
  for (const item of plate.items) {
    if (item.url) {
      const picture = findPicture(item.url);
      if (picture) pen.drawImage(picture, item.box[0], item.box[1], item.box[2] - item.box[0], item.box[3] - item.box[1]);
      continue;
    }
    pen.beginPath();
    for (const { points, box } of item.runs) {
      if (box[0] > x1 || box[2] < x0 || box[1] > y1 || box[3] < y0) continue;
      pen.moveTo(points[0], points[1]);
      for (let at = 2; at < points.length; at += 2) pen.lineTo(points[at], points[at + 1]);
    }
    Object.assign(pen, { fillStyle: item.fill, strokeStyle: item.stroke, lineWidth: item.width / Math.max(growth / 2, Math.sqrt(growth)) });
    pen.globalAlpha = item.opacity;
    if (item.fill) pen.fill();
    pen.globalAlpha = 1;
    if (item.stroke && item.width) pen.stroke();
  }
  pen.restore();
}

// Only tiles in the frame itself are asked for.
function paintTiles() {
  const z = Math.min(Math.round(zoomNow()) + 1 + tiles.offset, tiles.zooms[1]);
  if (z < tiles.zooms[0]) return;
  const [count, side] = [2 ** z, (world * camera.scale) / 2 ** z];
  const [left, upper] = toFrame((-0.5 - middle[0]) * world, (-0.5 - middle[1]) * world);
  for (let y = Math.max(Math.floor(-upper / side), 0); y < count && upper + y * side < frame.clientHeight; y++) {
    for (let column = Math.floor(-left / side); left + column * side < frame.clientWidth; column++) {
      const numbers = { z, x: ((column % count) + count) % count, y, "-y": count - 1 - y };
      const picture = findPicture(tiles.template.replace(/{(z|x|-?y)}/g, (_, key) => numbers[key]));
      if (picture) pen.drawImage(picture, left + column * side, upper + y * side, side + 0.5, side + 0.5);
    }
  }
}

// Returns a grid over the canvas, in which the labels and their markers have taken their room.
function makeGrid() {
  const [columns, rows] = [frame.clientWidth, frame.clientHeight].map((side) => Math.ceil((side + 2 * OVERSCAN) / CELL));
  const cells = new Uint8Array(columns * rows);
  const toCell = (value, count) => clamp(Math.floor((value + OVERSCAN) / CELL), 0, count - 1);
  function* listRows([x0, y0, x1, y1]) {
    for (let row = toCell(y0, rows); row <= toCell(y1, rows); row++) {
      yield cells.subarray(row * columns + toCell(x0, columns), row * columns + toCell(x1, columns) + 1);
    }
  }
  const grid = {
    isFree: (box) => [...listRows(box)].every((row) => !row.includes(1)),
    take: (box) => [...listRows(box)].forEach((row) => row.fill(1)),
    takePoint: ([x, y]) => !cells[toCell(y, rows) * columns + toCell(x, columns)] && ++cells[toCell(y, rows) * columns + toCell(x, columns)],
  };
  for (const { x, y, box, category } of shown.keys()) {
    const [left, upper] = toFrame(x, y);
    grid.take([left + box[0] - 2, upper + box[1], left + box[2] + 2, upper + box[3]]);
    grid.take([left - category.radius, upper - category.radius, left + category.radius, upper + category.radius]);
  }
  return grid;
}

// Sets the ground's names where they touch no label and no other name.
function paintNames(plate, grid) {
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", textRendering: "geometricPrecision" });
  const spotsOf = new Map();
  for (const word of plate.names) {
    const taken = spotsOf.get(word.text) ?? [];
    spotsOf.set(word.text, taken);
    for (const [east, south, angle] of word.spots) {
      const [x, y] = toFrame(east / plate.scale, south / plate.scale);
      if (!isInSight([x, y], OVERSCAN) || taken.some((spot) => Math.hypot(spot[0] - x, spot[1] - y) < REPEAT)) continue;
      const [count, half] = [Math.ceil(word.length / word.size), 0.7 * word.size];
      const squares = Array.from({ length: count + 1 }, (_, step) => {
        const along = (step / count - 0.5) * word.length;
        const [left, upper] = [x + along * Math.cos(angle), y + along * Math.sin(angle)];
        return [left - half, upper - half, left + half, upper + half];
      });
      if (!squares.every(grid.isFree)) continue;
      squares.forEach(grid.take);
      taken.push([x, y]);
      pen.save();
      pen.translate(x, y);
      pen.rotate(angle);
      const font = `${word.size}px ${word.italic ? content.fonts.italic : content.fonts.regular}`;
      Object.assign(pen, { font, fillStyle: word.color, strokeStyle: word.halo, lineWidth: 2 * HALO * word.size });
      if (word.halo) pen.strokeText(word.text, 0, 0);
      pen.fillText(word.text, 0, 0);
      pen.restore();
    }
  }
}

// A dot in a label would pass for an accent, and one on another would not be seen. The fewer, the larger they are.
function paintDots(grid) {
  dots = places.filter((place) => {
    const point = toFrame(place.x, place.y);
    return !shown.has(place) && isInSight(point, OVERSCAN) && grid.takePoint(point);
  });
  const radius = em * clamp(0.21 - (dots.length * 12) / (frame.clientWidth * frame.clientHeight), 0.11, 0.21);
  pen.globalAlpha = 0.8;
  for (const { x, y, category } of dots) {
    pen.fillStyle = category.dot;
    pen.beginPath();
    pen.arc(...toFrame(x, y), radius, 0, 2 * Math.PI);
    pen.fill();
  }
}

function shiftCanvas() {
  const growth = camera.scale / painted.scale;
  const [x, y] = ["x", "y"].map((axis) => camera[axis] - (painted[axis] + OVERSCAN) * growth);
  canvas.style.transform = `translate(${x}px, ${y}px) scale(${growth})`;
}

async function paint() {
  const wanted = findPlate();
  const plate = await wanted;
  if (findPlate() !== wanted) return paint(); // The camera has moved on while it was unpacked.
  const [width, height] = [frame.clientWidth + 2 * OVERSCAN, frame.clientHeight + 2 * OVERSCAN];
  const density = Math.min(devicePixelRatio, 2);
  Object.assign(canvas, { width: width * density, height: height * density });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  frame.style.background = plate.color;
  pen.setTransform(density, 0, 0, density, OVERSCAN * density, OVERSCAN * density);
  Object.assign(pen, { lineJoin: "round", lineCap: "round" });
  const grid = makeGrid();
  for (const turn of plate.isWorld ? [-1, 1, 0] : [0]) paintPlate(plate, turn);
  if (tiles) paintTiles();
  paintNames(plate, grid);
  if (content.hasDots) paintDots(grid);
  painted = { ...camera };
  shiftCanvas();
  noteView();
}

function paintSoon() {
  timer ??= setTimeout(() => {
    timer = undefined;
    paint();
  }, REPAINT);
}

// The address ends in the view, as MapLibre writes it, so that a link leads to it. A page in a frame has no address.
function noteView() {
  const [lon, lat] = toDegrees(...findMiddle());
  const view = `#${Math.floor(100 * zoomNow()) / 100}/${lat.toFixed(6)}/${lon.toFixed(6)}`;
  if (window.top === window && location.hash !== view) history.replaceState(null, "", view);
}

function draw() {
  room = [frame.clientWidth, frame.clientHeight];
  if (content.units.length) drawScaleBar();
  drawLabels();
  shiftCanvas();
  paintSoon();
}

function describe(point, reach) {
  const isUnderPointer = ({ x, y, box }) => toFrame(x, y).every((at, axis) => at + box[axis] <= point[axis] && point[axis] <= at + box[axis + 2]);
  const place = [...shown.keys()].find(isUnderPointer) ?? findNearest([...shown.keys(), ...dots], point, reach);
  return place && [place.title, place.category.name];
}

// Any place can be brought to the middle of the frame.
function box() {
  const [across, down] = [frame.clientWidth, frame.clientHeight].map((side) => side / 2 / camera.scale);
  return [content.box[0] - across, content.box[1] - down, content.box[2] + across, content.box[3] + down];
}

// Shows all places or, if even the first zoom cannot, their median.
function fit() {
  const [x0, y0, x1, y1] = content.box;
  const scale = Math.min(0.9 * scaleToFit(content.box), 2 ** (last - first));
  const center = (low, high, side) => (high - low <= side ? (low + high) / 2 : clamp(0, low + side / 2, high - side / 2));
  look(center(x0, x1, frame.clientWidth), center(y0, y1, frame.clientHeight), scale);
}

function followAddress() {
  const [zoom, lat, lon] = location.hash.slice(1).split("/").map(parseFloat);
  if ([zoom, lat, lon].every(Number.isFinite) && Math.abs(lat) < 90) look(...fromDegrees(lon, lat), 2 ** (zoom - first));
  else fit();
}

if (content.hasLegend) document.querySelector("aside").append(drawLegend(categories));
if (content.logo) document.querySelector("footer").prepend(html("img", { src: content.logo, alt: "" }));
const look = explore({ box, scales: () => [1, 2 ** (last + 1 - first)], step: 2, draw, describe, fit });
await Promise.allSettled([...document.fonts].map((font) => font.load()));
addEventListener("hashchange", followAddress);
followAddress();
await paint();
document.body.dataset.ready = "";
