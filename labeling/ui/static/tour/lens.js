// The tour's map, and its frame unrolling into a row of intervals under it.

import { element } from "../dom.js";
import { mark, painted, stack, svg } from "../drawing.js";

const [BENT_ROW, FLAT_ROW] = [8, 14]; // page pixels from one level of intervals to the next
const EDGE = 12;
const SECONDS = 1.8;

export class Lens {
  constructor(lens, withIntervals) {
    this.lens = lens;
    this.candidates = lens.candidates.map((candidate) => ({ ...candidate }));
    const rows = stack([...this.candidates].sort((one, other) => one.start - other.start));
    const [width, height] = lens.size;
    // Only the part of the page that can hold labels is shown, which keeps them legible on a phone.
    const edge = (side, outermost) => outermost(...lens.candidates.map(({ box }) => box[side]));
    const [left, top] = [0, 1].map((side) => Math.min(edge(side, Math.min), lens.middle[side] - lens.radius) - 4);
    const [right, bottom] = [0, 1].map((side) => Math.max(edge(side + 2, Math.max), lens.middle[side] + lens.radius) + 4);
    const half = Math.max(lens.middle[0] - left, right - lens.middle[0]);
    const crop = { x: lens.middle[0] - half, y: top, width: 2 * half, height: bottom - top };
    this.baseline = bottom + (rows + 0.5) * FLAT_ROW;
    this.picture = svg("image", { width, height });
    const cropped = svg("svg", { ...crop, viewBox: Object.values(crop).join(" ") }, this.picture);
    this.frame = svg("path", { class: "bl-lens-frame" });
    this.link = svg("path", { class: "bl-lens-link" });
    this.labels = this.candidates.map((candidate) => this.label(candidate));
    this.arcs = this.candidates.map(({ color, name }) => painted(svg("path", { class: "bl-lens-arc" }, svg("title", {}, name)), color));
    this.pointed = svg("g", { class: "bl-lens-pointed" });
    const viewBox = `${crop.x} ${top} ${crop.width} ${(withIntervals ? this.baseline + EDGE : bottom) - top}`;
    const page = svg("svg", { viewBox, role: "img", "aria-label": "A round map of Helsinki" }, cropped, ...this.labels);
    if (withIntervals) page.append(this.frame, ...this.arcs, this.link);
    page.append(this.pointed);
    page.onpointermove = page.onpointerdown = (event) => this.point(this.nearest(event, withIntervals));
    page.onpointerleave = (event) => event.pointerType === "mouse" && this.point(-1);
    this.page = page;
    const key = Object.entries(lens.key).map(([name, color]) => painted(element("span", { className: "bl-tour-chip" }, name), color));
    const footer = element("p", {}, ...key, element("span", { className: "bl-hint" }, lens.credit));
    this.root = element("div", { className: "bl-lens" }, page, footer);
    new ResizeObserver(() => page.isConnected && this.bend(this.unrolled)).observe(page);
  }

  label({ box: [x0, y0, x1, y1], leader, lines, color, textColor }) {
    const pitch = (y1 - y0) / lines.length;
    const text = (line, row) =>
      svg("text", { x: (x0 + x1) / 2, y: y0 + (row + 0.5) * pitch, fill: textColor, "font-size": this.lens.fontSize }, line);
    const parts = [
      svg("path", { d: `M${leader.join("L")}` }),
      svg("circle", { cx: leader[0][0], cy: leader[0][1], r: 3.5 }),
      svg("rect", { x: x0, y: y0, width: x1 - x0, height: y1 - y0, rx: 2 }),
    ];
    return painted(svg("g", { class: "bl-lens-label" }, ...parts, ...lines.map(text)), color);
  }

  load() {}

  show(step) {
    this.step = step;
    this.picture.setAttribute("href", this.lens.maps[step.show.map]);
    this.root.classList.toggle("bl-every-label", Boolean(step.show.everyLabel));
    this.arcs.forEach((arc, index) => mark(arc, index, step));
    this.point(-1);
    const [from, to, began] = [this.unrolled, step.show.unrolled ? 1 : 0, performance.now()];
    const still = from === undefined || from === to || matchMedia("(prefers-reduced-motion)").matches;
    const draw = () => {
      const time = still ? 1 : Math.min((performance.now() - began) / 1000 / SECONDS, 1);
      this.bend(time < 1 ? from + (to - from) * time * time * (3 - 2 * time) : to);
      if (time < 1) this.animation = requestAnimationFrame(draw);
    };
    cancelAnimationFrame(this.animation);
    draw();
  }

  // The frame is cut at its top and bent open about its lowest point. Clockwise from the cut then runs from right to
  // left, as it does along the bottom of a clock, and every interval stays on its label's side of the page.
  position(along, inward) {
    const { radius, middle } = this.lens;
    const length = 2 * Math.PI * radius;
    const scale = 1 + this.unrolled * (this.room / length - 1);
    const bent = (radius * scale) / Math.max(1 - this.unrolled, 1e-4);
    const angle = ((length / 2 - along) * scale) / bent;
    const lowest = middle[1] + radius + this.unrolled * (this.baseline - middle[1] - radius);
    return [middle[0] + (bent - inward) * Math.sin(angle), lowest - bent + (bent - inward) * Math.cos(angle)];
  }

  curve(start, end, inward) {
    const pieces = Math.ceil((end - start) / 6) || 1;
    return Array.from({ length: pieces + 1 }, (_, piece) => this.position(start + ((end - start) * piece) / pieces, inward));
  }

  bend(unrolled) {
    this.root.dataset.unrolled = this.unrolled = unrolled;
    this.room = this.page.clientWidth / this.page.getScreenCTM().a - 2 * EDGE;
    const pitch = BENT_ROW + unrolled * (FLAT_ROW - BENT_ROW);
    this.page.style.setProperty("--pitch", `${pitch}px`);
    this.frame.setAttribute("d", `M${this.curve(0, 2 * Math.PI * this.lens.radius, 0).join("L")}`);
    this.curves = this.candidates.map(({ start, end, row }) => this.curve(start, end, (row + 0.7) * pitch));
    this.arcs.forEach((arc, index) => arc.setAttribute("d", `M${this.curves[index].join("L")}`));
  }

  // The candidate whose visible label, place or interval is under the pointer, or -1.
  nearest(event, withIntervals) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.page.getScreenCTM().inverse());
    const isShown = (index) => this.step.show.everyLabel || this.lens.labeled[this.step.show.map].includes(index);
    const distances = this.candidates.map(({ box, leader }, index) => {
      if (isShown(index) && x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3]) return 0;
      const points = [leader[0], ...(withIntervals ? this.curves[index] : [])];
      return Math.min(...points.map((point) => Math.hypot(point[0] - x, point[1] - y)));
    });
    const least = Math.min(...distances);
    return least < 12 ? distances.indexOf(least) : -1;
  }

  point(index) {
    this.arcs.forEach((arc, other) => arc.classList.toggle("bl-ringed", other === index));
    this.pointed.replaceChildren(...(index < 0 ? [] : [this.labels[index].cloneNode(true)]));
    const curve = this.unrolled === 1 && this.curves[index];
    const middle = curve && [(curve[0][0] + curve.at(-1)[0]) / 2, curve[0][1]];
    this.link.setAttribute("d", curve ? `M${middle}L${this.candidates[index].leader[1]}` : "");
  }
}
