// The Intervals screen: the chart, its link to the map beside it, and the greedy sweep one interval at a time.

import { button, changed, element } from "./dom.js";
import { putAt } from "./drags.js";
import { Lanes } from "./lanes.js";
import { link } from "./link.js";

const HINT = "Point at a line or at the map. Click a line for its place's card, and drag to zoom in.";
const SWEEP =
  "Spieksma's sweep: visit the intervals in the order in which they end, and take one if it is free and its category is new. " +
  "This reaches at least half as many categories as the best choice would.";
const OUTCOMES = {
  chosen: (category) => `is free, and ${category} is new: take it.`,
  "color taken": (category) => `is free, but ${category} is already there: skip it.`,
  overlaps: () => "overlaps the last one taken: skip it.",
};

const mainMap = () => document.querySelector("#bl-main")?.parentElement.mapView;

class Intervals {
  constructor(parent) {
    this.at = null; // How many intervals the sweep has visited, while it is shown.
    this.lanes = new Lanes({
      onPoint: (interval) => this.point(interval?.place, interval),
      onClick: (interval) => mainMap()?.select(interval?.place.id ?? null),
      onZoom: () => (this.zoomOut.hidden = !this.lanes.zoomed),
    });
    this.summary = element("p", { className: "bl-hint" });
    this.words = element("p", { className: "bl-intervals-words", role: "status" });
    this.toggle = button("Step through the greedy sweep", () => this.go(this.at === null ? 0 : null));
    this.zoomOut = button("Zoom out", () => this.lanes.zoom(null));
    this.back = button("Back", () => this.go(this.at - 1));
    this.next = button("Next", () => this.go(this.at + 1));
    const nextChoice = () => this.data.sweep.findIndex(([, outcome], number) => number >= this.at && outcome === "chosen") + 1;
    this.skip = button("Next choice", () => this.go(nextChoice()));
    this.slider = element("input", { type: "range", min: 0, ariaLabel: "Step", oninput: () => this.go(this.slider.valueAsNumber) });
    this.stepper = element("div", { className: "bl-row" }, this.back, this.next, this.skip, this.slider);
    const tools = element("div", { className: "bl-intervals-tools" }, this.toggle, this.stepper, this.zoomOut);
    this.root = element("div", { className: "bl-intervals" }, this.summary, tools, this.words, this.lanes.root);
    this.rings = element("div", { className: "bl-intervals-rings" });
    parent.append(this.root);

    const listening = new AbortController();
    addEventListener("pointermove", (event) => this.followMap(event), { signal: listening.signal });
    link.watch(this.root, () => this.data && this.highlight());
    // The rings lie on the map, which outlasts this screen. A node that leaves the page reports a change of size.
    new ResizeObserver(() => {
      if (this.root.isConnected) return;
      listening.abort();
      this.rings.remove();
    }).observe(this.root);
  }

  load(data) {
    this.data = data;
    const places = data.places.map(([id, name, lane, point]) => ({ id, name, lane, point, intervals: [] }));
    this.places = new Map(places.map((place) => [place.id, place]));
    this.intervals = data.intervals.map(([place, start, end, level]) => ({ place: places[place], start, end, level }));
    for (const interval of this.intervals) interval.place.intervals.push(interval);
    this.pointed = this.lead = undefined;
    this.slider.max = data.sweep.length;
    this.lanes.load(data, this.intervals);
    this.go(this.at === null ? null : 0);
  }

  go(at) {
    this.at = at;
    const sweeping = at !== null;
    const done = this.data.sweep.slice(0, at ?? 0);
    const chosen = sweeping ? done.filter(([, outcome]) => outcome === "chosen").map(([index]) => index) : this.data.chosen;
    this.lanes.draw(new Set(chosen.map((index) => this.intervals[index])), new Set(done.map(([index]) => this.intervals[index])));
    this.summary.textContent = sweeping ? SWEEP : this.data.summary;
    this.toggle.ariaPressed = String(sweeping);
    this.stepper.hidden = !sweeping;
    this.slider.value = at ?? 0;
    this.back.disabled = !at;
    this.next.disabled = this.skip.disabled = at === this.data.sweep.length;
    this.highlight();
  }

  followMap(event) {
    if (this.lanes.root.contains(event.target)) return;
    const map = mainMap();
    this.point(map?.surface.contains(event.target) ? this.places.get(map.placeAt(map.stage.pointOf(event))?.id) : undefined);
  }

  point(place, interval) {
    if (place === this.pointed && interval === this.lead) return;
    [this.pointed, this.lead] = [place, interval];
    this.highlight();
  }

  // What the pointer is on comes first, then the sweep's interval, and then the place whose card is open.
  highlight() {
    const visited = this.at && !this.pointed ? this.intervals[this.data.sweep[this.at - 1][0]] : undefined;
    const place = this.pointed ?? visited?.place ?? this.places.get(link.snapshot?.maps.main.card?.id);
    const chosen = place?.intervals.find((interval) => this.lanes.chosen.has(interval));
    this.lanes.mark(visited ? [visited] : (place?.intervals ?? []), visited ?? this.lead ?? chosen);
    this.words.textContent = visited ? this.narration(visited) : place ? this.about(place, chosen) : this.at === 0 ? "Press Next to begin." : HINT;

    const label = this.at === null && link.snapshot?.maps.main.labels.find(({ id }) => id === place?.id);
    const [x, y] = place?.point ?? [];
    const boxes = [place && [x - 9, y - 9, x + 9, y + 9], label?.box].filter(Boolean);
    this.rings.replaceChildren(...boxes.map((box) => putAt(element("div"), box)));
    if (boxes.length) mainMap()?.surface.append(this.rings);
  }

  about({ name, lane, intervals }, chosen) {
    const outcome = intervals.length === 1 ? `1 position, ${chosen ? "" : "not "}chosen` : `${intervals.length} positions, ${chosen ? "one" : "none"} chosen`;
    return `“${name}” (${this.data.lanes[lane].name}): ${outcome}.`;
  }

  narration({ place }) {
    const { sweep, lanes } = this.data;
    const tally = `${this.lanes.chosen.size} of ${lanes.length} categories${this.at < sweep.length ? " so far" : ", and nothing later is taken"}`;
    return `Step ${this.at}: “${place.name}” ${OUTCOMES[sweep[this.at - 1][1]](lanes[place.lane].name)} ${tally}.`;
  }
}

export default function ({ parentElement, data }) {
  if (!parentElement.intervals?.root.isConnected) parentElement.intervals = new Intervals(parentElement);
  if (changed(parentElement.intervals.root, data)) parentElement.intervals.load(data);
}
