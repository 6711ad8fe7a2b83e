// The table of the Mix screen: for each category a bar of what is in view and labeled, with a handle for what is asked.

import { button, changed, element } from "./dom.js";
import { Field } from "./field.js";
import { link } from "./link.js";

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const percent = (part, whole) => (whole ? (100 * part) / whole : 0);

let inShares = false;

class Mix {
  constructor(parent) {
    this.unanswered = 0;
    this.blend = this.slider("From equal to proportional", (blend) => ({ blend, total: this.held.total }));
    const preset = (name, title, end) =>
      button(name, () => this.send({ blend: end * this.data.blends }), { title });
    this.presets = [
      preset("Equal", "As many of each category, as far as it has places", 0),
      preset("Proportional", "Each category by its share of the places in view", 1),
    ];
    const unit = (name, title, shares) =>
      button(name, () => {
        inShares = shares;
        this.draw();
      }, { title });
    this.units = [unit("Counts", "A handle changes one count", false), unit("Shares", "The total stays, and the others make room", true)];
    const presets = element("div", { className: "bl-row bl-mix-presets" }, this.presets[0], this.blend, this.presets[1]);
    const tools = element("div", { className: "bl-mix-tools" }, presets, element("div", { className: "bl-row" }, ...this.units));
    const title = (name, kind) => element("b", { className: "bl-figure" }, element("i", { className: `bl-mix-key bl-${kind}` }), name);
    const titles = [element("b", {}, "Category"), title("In view", "in-view"), title("Asked", "asked"), title("Labeled", "labeled")];
    this.totals = [0, 1, 2].map(() => element("span", { className: "bl-figure" }));
    this.body = element("div");
    this.shortfall = element("p", { className: "bl-hint", role: "status" });
    const line = (...cells) => element("div", { className: "bl-mix-line" }, ...cells);
    const table = [line(...titles), this.body, line(element("b", {}, "In all"), ...this.totals)];
    this.root = element("div", { className: "bl-mix" }, tools, ...table, this.shortfall);
    parent.append(this.root);
  }

  update(data) {
    this.data = data;
    this.draw();
  }

  // labeling/ui/state/mix_changes.py carries the request out.
  async send(request) {
    this.unanswered++;
    this.root.ariaBusy = "true";
    await link.act({ kind: "mix", ...request });
    this.unanswered--;
    this.draw();
  }

  // A whole drag refers to the figures at its start, so that moving back undoes it.
  slider(ariaLabel, request) {
    const input = element("input", { type: "range", min: 0, ariaLabel });
    const release = () => {
      if (this.held?.input !== input) return;
      this.send({ ...request(input.valueAsNumber), gesture: this.held.gesture });
      this.held = null;
    };
    input.oninput = () => {
      this.held ??= { ...this.data, input, gesture: `mix ${Date.now()}` };
      this.send({ ...request(input.valueAsNumber), gesture: this.held.gesture, dragging: true });
    };
    // A handle that is dropped where it was picked up fires no change.
    input.onchange = input.onpointerup = input.onpointercancel = input.onblur = release;
    return input;
  }

  newRow({ category, name, color, symbol }) {
    const handle = this.slider(`${name}: drag`, (count) => {
      const { inView } = this.data.rows.find((row) => row.category === category);
      handle.value = Math.min(count, inView);
      return { category, count: handle.valueAsNumber, share: inShares, start: this.held.start };
    });
    const input = element("input", { type: "number", className: "bl-input", min: 0, placeholder: "any", ariaLabel: `${name}: asked` });
    const field = new Field(input, (text) => {
      const typed = Math.min(Math.max(parseFloat(text), 0), Number(input.max));
      return Number.isFinite(typed) && this.send({ category, share: inShares, [inShares ? "percent" : "count"]: typed });
    });
    const shape = `background: ${color}; clip-path: polygon(${symbol.map(([x, y]) => `${x}px ${y}px`)})`;
    const chip = element("span", { className: "bl-chip" }, element("span", { className: "bl-symbol", style: shape }));
    const bars = ["in-view", "labeled"].map((kind) => element("i", { className: `bl-${kind}` }));
    const [inView, labeled] = ["in-view", "labeled"].map((kind) => element("span", { className: `bl-figure bl-mix-${kind}` }));
    const track = element("div", { className: "bl-mix-track" }, ...bars, handle);
    const label = element("div", { className: "bl-category", title: name }, chip, element("bdi", {}, name));
    const node = element("div", { className: "bl-mix-line", role: "group", ariaLabel: name }, label, track, inView, input, labeled);
    node.style.setProperty("--color", color);
    return { node, handle, field, bars, inView, labeled };
  }

  draw() {
    const { rows, start, blend, blends, remarks } = this.data;
    const listed = rows.slice(0, this.data.shown);
    if (changed(this.body, listed.map(({ category, name, color, symbol }) => [category, name, color, symbol]))) {
      this.rows = listed.map((row) => this.newRow(row));
      this.body.replaceChildren(...this.rows.map(({ node }) => node));
    }
    const settled = !this.unanswered;
    this.root.ariaBusy = String(!settled);
    const totals = Object.fromEntries(["inView", "asked", "labeled"].map((key) => [key, sum(rows.map((row) => row[key] ?? 0))]));
    const whole = sum(Object.values(start));
    const longest = Math.max(...rows.map((row) => Math.max(Math.min(row.asked ?? 0, row.inView), row.labeled)), 1);
    // The bars are rescaled only when they must be, and never under a handle that is held.
    if (!this.held && !(longest > 0.2 * this.reach && longest < 0.85 * this.reach)) this.reach = 5 * Math.ceil(0.4 * longest + 1);
    this.scale = inShares ? Math.max(whole, 1) : this.reach;
    listed.forEach((row, number) => this.drawRow(this.rows[number], row, totals, settled));
    const anyOpen = rows.some(({ asked }) => asked === null);
    [totals.inView, anyOpen ? "any" : totals.asked, totals.labeled].forEach((total, column) => {
      this.totals[column].textContent = total.toLocaleString("en");
    });
    this.root.classList.toggle("bl-shares", inShares);
    this.units.forEach((unit, number) => (unit.ariaPressed = String(inShares === Boolean(number))));

    // Neighboring steps often give the same counts, so the slider stays where it is if it can.
    this.blend.max = blends;
    this.blend.classList.toggle("bl-unused", !blend.length && this.held?.input !== this.blend);
    if (settled && !this.held && blend.length && !blend.includes(this.blend.valueAsNumber)) {
      this.blend.value = blend.includes(blends) ? blends : blend[0];
    }
    this.presets.forEach((preset, end) => (preset.ariaPressed = String(blend.includes(end * blends))));
    this.shortfall.textContent = remarks;
  }

  drawRow({ handle, field, bars, inView, labeled }, row, totals, settled) {
    const whole = sum(Object.values(this.data.start));
    const share = (key) => percent(row[key], key === "asked" ? whole : totals[key]);
    const figure = (key) => (inShares ? `${Math.round(share(key))}%` : row[key].toLocaleString("en"));
    ["inView", "labeled"].forEach((key, number) => {
      const length = inShares ? share(key) : percent(row[key], this.scale);
      bars[number].style.width = `${Math.min(length, 100)}%`;
      bars[number].classList.toggle("bl-runs-on", length > 100);
    });
    [inView.textContent, labeled.textContent] = [figure("inView"), figure("labeled")];
    labeled.classList.toggle("bl-short", row.labeled < row.asked);
    handle.max = this.scale;
    field.node.max = inShares ? 100 : this.data.most;
    if (this.held ? this.held.input !== handle : settled) handle.value = row.asked ?? row.labeled;
    field.show(String(row.asked === null ? "" : inShares ? Math.round(share("asked")) : row.asked));
  }
}

export default function (component) {
  const parent = component.parentElement;
  if (!parent.mix?.root.isConnected) parent.mix = new Mix(parent);
  parent.mix.update(component.data);
}
