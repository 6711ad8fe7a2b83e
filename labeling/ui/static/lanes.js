// The chart of the Intervals screen: the chosen intervals in one row, and under it a lane for each category.

import { button, element } from "./dom.js";
import { painted, svg } from "./drawing.js";

const AROUND = 370; // pixels of the window that the toolbar and the screen's text take
const NEAR = 8; // pixels within which the pointer finds an interval
const DRAG = 6; // pixels

export class Lanes {
  // `onPoint` and `onClick` get an interval, or undefined.
  constructor({ onPoint, onClick, onZoom }) {
    this.onZoom = onZoom;
    this.sides = element("div", { className: "bl-lanes-sides" });
    this.names = element("div", { className: "bl-lanes-names" });
    this.shades = element("div");
    // What follows the pointer has a drawing of its own, so that thousands of lines need not be painted again.
    [this.lines, this.marks] = [0, 1].map(() => svg("svg", { preserveAspectRatio: "none" }));
    this.range = element("div", { className: "bl-lanes-range", hidden: true });
    this.field = element("div", { className: "bl-lanes-field", role: "img", ariaLabel: "The candidates as intervals" });
    this.field.append(this.shades, this.lines, this.marks, this.range);
    this.root = element("div", { className: "bl-lanes" }, this.sides, this.names, this.field);

    let origin = null;
    const span = (event) => [origin, this.along(event)].sort((one, other) => one - other);
    const release = () => ([origin, this.range.hidden] = [null, true]);
    this.field.onpointerdown = (event) => {
      if (event.button) return;
      origin = this.along(event);
      this.field.setPointerCapture(event.pointerId);
    };
    this.field.onpointermove = (event) => {
      if (origin === null) return onPoint(this.nearest(event));
      this.cover(this.range, span(event)).hidden = Math.abs(this.along(event) - origin) * this.scale < DRAG;
    };
    this.field.onpointerup = (event) => {
      if (!this.range.hidden) this.zoom(span(event));
      else if (origin !== null) onClick(this.nearest(event));
      release();
    };
    this.field.onpointercancel = release;
    this.field.onpointerleave = () => onPoint();
    this.field.ondblclick = () => this.zoom(null);
  }

  load({ lanes, stretches }, intervals) {
    Object.assign(this, { lanes, stretches, intervals });
    const pitch = Math.min(Math.max((innerHeight - AROUND) / (lanes.length + 1), 22), 80);
    const depths = lanes.map(() => 1);
    for (const { place, level } of intervals) depths[place.lane] = Math.max(depths[place.lane], level + 1);
    for (const each of intervals) each.y = each.place.lane + 1.14 + (0.72 * (each.level + 0.5)) / depths[each.place.lane];
    this.thin = depths.map((depth) => Math.min(Math.max((0.45 * pitch) / depth, 1), 3));
    this.root.style.setProperty("--pitch", `${pitch}px`);
    const name = (text) => element("bdi", { title: text }, text);
    this.names.replaceChildren(name("Chosen"), ...lanes.map((lane) => name(lane.name)));
    const ends = [...stretches.flatMap(([, range]) => range), ...intervals.flatMap(({ start, end }) => [start, end])];
    const whole = [Math.min, Math.max].map((outermost) => ends.reduce((one, other) => outermost(one, other)));
    const same = this.whole?.every((end, side) => Math.abs(end - whole[side]) < (whole[1] - whole[0]) / 20);
    this.whole = whole;
    this.zoom(same && this.zoomed ? this.view : null);
  }

  zoom(view) {
    [this.view, this.zoomed] = [view ?? this.whole, Boolean(view)];
    const [low, high] = this.view;
    for (const drawing of [this.lines, this.marks]) drawing.setAttribute("viewBox", `${low} 0 ${high - low} ${this.lanes.length + 1}`);
    const shown = this.stretches.filter(([, [start, end]]) => start < high && end > low);
    const side = ([name, range]) => button(name, () => this.zoom(range), { className: "", title: "Zoom in" });
    this.sides.replaceChildren(...shown.map((stretch) => this.cover(side(stretch), stretch[1])));
    this.shades.replaceChildren(...shown.map(([, range]) => this.cover(element("div", { className: "bl-lanes-shade" }), range)));
    this.onZoom();
  }

  cover(node, range) {
    const [low, high] = this.view;
    const [left, right] = range.map((end) => Math.min(Math.max((100 * (end - low)) / (high - low), 0), 100));
    Object.assign(node.style, { left: `${left}%`, width: `${right - left}%` });
    return node;
  }

  get scale() {
    return this.field.clientWidth / (this.view[1] - this.view[0]);
  }

  along({ clientX }) {
    const along = this.view[0] + (clientX - this.field.getBoundingClientRect().left) / this.scale;
    return Math.min(Math.max(along, this.view[0]), this.view[1]);
  }

  // A chosen interval wins over the thin ones that it covers.
  nearest(event) {
    const { top, height } = this.field.getBoundingClientRect();
    const [x, pitch, scale] = [this.along(event), height / (this.lanes.length + 1), this.scale];
    const y = (event.clientY - top) / pitch;
    let [nearest, least] = [undefined, NEAR];
    for (const each of y < 1 ? this.chosen : this.intervals) {
      const beside = Math.max(each.start - x, x - each.end, 0) * scale;
      const distance = y < 1 ? beside : Math.hypot(beside, (each.y - y) * pitch) - (this.chosen.has(each) ? 4 : 0);
      if (distance < least) [nearest, least] = [each, distance];
    }
    return nearest;
  }

  path(className, intervals, y) {
    return svg("path", { class: className, d: intervals.map((each) => `M${each.start},${y ?? each.y}H${each.end}`).join("") });
  }

  draw(chosen, faded = new Set()) {
    this.chosen = chosen;
    const groups = this.lanes.map(() => ({ faded: [], open: [], chosen: [] }));
    for (const each of this.intervals) groups[each.place.lane][chosen.has(each) ? "chosen" : faded.has(each) ? "faded" : "open"].push(each);
    const lanes = groups.map((group, lane) => {
      const paths = Object.entries(group).map(([state, intervals]) => this.path(`bl-${state}`, intervals));
      const node = svg("g", { "stroke-width": this.thin[lane] }, ...paths, this.path("bl-chosen bl-answer", group.chosen, 0.5));
      return painted(node, this.lanes[lane].color);
    });
    this.lines.replaceChildren(...lanes);
  }

  // Rings these intervals, and shades what the `lead` among them would shut out.
  mark(intervals, lead) {
    const band = lead ? [svg("rect", { x: lead.start, width: lead.end - lead.start, height: this.lanes.length + 1 })] : [];
    const rings = intervals.flatMap((each) =>
      ["bl-ring", "bl-core"].map((part) => painted(this.path(part, [each]), this.lanes[each.place.lane].color)),
    );
    this.marks.replaceChildren(...band, ...rings);
  }
}
