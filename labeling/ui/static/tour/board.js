// Intervals that can be added, moved, stretched, recolored and deleted, above a chapter's panel.

import { button, element } from "../dom.js";
import { colorOf, mark, painted, stack } from "../drawing.js";

const ROW = 2.4; // ems
const MIN_ROWS = 3;
const NEW_LENGTH = 3; // cells
const HINT = "Drag an interval or its ends. Drag on free space to add one.";

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export class Board {
  constructor(rules, panel, tour) {
    Object.assign(this, { rules, panel, tour, bars: [], nodes: [], selected: -1, color: rules.letters[0] });
    this.lines = element("div");
    this.field = element("div", { className: "bl-board", role: "group", ariaLabel: "Intervals" }, this.lines);
    this.field.style.setProperty("--cells", rules.cells);
    this.field.onpointerdown = (event) => this.grab(event);
    this.field.ondblclick = (event) => event.target === this.field && this.add(this.cellAt(event));
    this.swatches = [...rules.letters].map((letter) =>
      painted(button(letter, () => this.recolor(letter), { className: "bl-swatch", ariaLabel: `Color ${letter}` }), this.paint(letter)),
    );
    this.adder = button("Add", () => this.add(this.roomiestCell()));
    this.remover = button("Delete", () => this.remove());
    this.weight = this.chooser("Weight", rules.maxWeight, (weight) => (this.bars[this.selected].weight = weight));
    this.f = this.chooser("f", rules.maxF, () => {});
    const tools = [this.adder, ...this.swatches, this.remover];
    if (panel.weighted) tools.push(this.weight.parentNode);
    if (panel.counted) tools.push(this.f.parentNode);
    this.below = element("div", { className: "bl-tour-panel" });
    const toolbar = element("div", { className: "bl-board-tools" }, ...tools, element("span", { className: "bl-hint" }, HINT));
    this.root = element("div", {}, this.field, toolbar, this.below);
  }

  chooser(name, most, choose) {
    const options = Array.from({ length: most }, (_, index) => new Option(index + 1));
    const select = element("select", { className: "bl-input", ariaLabel: name }, ...options);
    select.onchange = () => {
      choose(Number(select.value));
      this.commit();
    };
    element("label", {}, name, select);
    return select;
  }

  paint(letter) {
    return colorOf(this.rules, this.rules.letters.indexOf(letter));
  }

  // Rows mean nothing to the solvers, so only the browser knows them.
  load(chapter) {
    this.chapter = chapter;
    if (this.dragging) return;
    this.bars = chapter.bars.map((bar, index) => ({ ...bar, row: chapter.edited ? this.bars[index]?.row : undefined }));
    this.f.value = chapter.f;
    if (!this.bars[this.selected]) this.selected = -1;
    stack(this.bars);
    this.draw();
  }

  show(step, at) {
    this.step = step;
    const board = { paint: (letter) => this.paint(letter), preview: (set) => this.preview(set), goTo: this.tour.goTo };
    this.below.replaceChildren(...(this.chapter.bars.length ? this.panel.draw(this.chapter, step, at, board) : []));
    this.preview(null);
  }

  // Shows a set in place of the step, or with null the step again.
  preview(set) {
    const faded = this.bars.map((_, index) => index).filter((index) => !set?.includes(index));
    const step = set ? { chosen: set, faded, lines: [] } : this.step;
    this.nodes.forEach((node, index) => mark(node, index, step));
    const line = (index) => element("div", { className: "bl-board-line", style: `left: ${this.percent(this.bars[index].end + 1)}` });
    this.lines.replaceChildren(...step.lines.filter((index) => this.bars[index]).map(line));
  }

  percent(cells) {
    return `${(100 * cells) / this.rules.cells}%`;
  }

  draw() {
    for (const node of this.nodes.splice(this.bars.length)) node.remove();
    this.bars.forEach((bar, index) => {
      const node = (this.nodes[index] ??= this.newNode(index));
      const weight = this.panel.weighted ? [element("small", {}, bar.weight)] : [];
      node.firstChild.replaceChildren(bar.name ?? bar.color, ...weight);
      node.ariaLabel = `${bar.name ?? bar.color}, from ${bar.start} to ${bar.end}`;
      node.ariaPressed = String(index === this.selected);
      const place = { left: this.percent(bar.start), width: this.percent(bar.end - bar.start + 1), top: `${bar.row * ROW + 0.4}em` };
      Object.assign(painted(node, this.paint(bar.color)).style, place);
    });
    const chosen = this.bars[this.selected];
    this.rows = Math.max(MIN_ROWS, ...this.bars.map(({ row }) => row + 1));
    this.field.style.height = `${this.rows * ROW + 0.4}em`;
    this.color = chosen?.color ?? this.color;
    for (const swatch of this.swatches) swatch.ariaPressed = String(swatch.textContent === this.color);
    this.remover.disabled = this.weight.disabled = !chosen;
    this.weight.value = chosen?.weight ?? 1;
    this.adder.disabled = this.bars.length >= this.rules.maxBars;
    this.adder.title = this.adder.disabled ? `The board holds ${this.rules.maxBars} intervals.` : "";
  }

  newNode(index) {
    const node = element("button", { type: "button", className: "bl-bar" }, element("span"));
    node.onfocus = () => this.select(index);
    node.onkeydown = (event) => this.press(event);
    this.field.append(node);
    return node;
  }

  select(index) {
    this.selected = index;
    this.draw();
  }

  commit() {
    const moved = this.bars[this.selected];
    stack([...this.bars.filter((bar) => bar !== moved), ...(moved ? [moved] : [])]);
    this.draw();
    const bars = this.bars.map(({ color, start, end, weight }) => ({ color, start, end, weight }));
    this.tour.edit({ bars, f: Number(this.f.value) });
  }

  cellAt({ clientX }) {
    const { left, width } = this.field.getBoundingClientRect();
    return clamp(Math.floor(((clientX - left) / width) * this.rules.cells), 0, this.rules.cells - 1);
  }

  roomiestCell() {
    const crowds = Array.from({ length: this.rules.cells - NEW_LENGTH + 1 }, (_, cell) =>
      this.bars.filter(({ start, end }) => start < cell + NEW_LENGTH && cell <= end).length,
    );
    return crowds.indexOf(Math.min(...crowds));
  }

  add(cell) {
    if (this.adder.disabled) return;
    const start = Math.min(cell, this.rules.cells - NEW_LENGTH);
    this.selected = this.bars.push({ color: this.color, start, end: start + NEW_LENGTH - 1, weight: 1 }) - 1;
    this.commit();
  }

  recolor(letter) {
    this.color = letter;
    if (this.selected < 0) return this.draw();
    this.bars[this.selected].color = letter;
    this.commit();
  }

  remove() {
    this.bars.splice(this.selected, 1);
    this.selected = this.nodes.slice(0, this.bars.length).indexOf(document.activeElement);
    this.commit();
  }

  // The bar as it is after one end, or with neither named both, has moved by some cells.
  shifted({ start, end }, by, side) {
    const last = this.rules.cells - 1;
    if (side === "start") return { start: clamp(start + by, 0, end), end };
    if (side === "end") return { start, end: clamp(end + by, start, last) };
    const shift = clamp(by, -start, last - end);
    return { start: start + shift, end: end + shift };
  }

  press(event) {
    const [bar, by] = [this.bars[this.selected], { ArrowLeft: -1, ArrowRight: 1 }[event.key]];
    if (!bar || event.ctrlKey || event.metaKey || event.altKey) return;
    if (by) {
      Object.assign(bar, this.shifted(bar, by, event.shiftKey ? "end" : null));
      this.commit();
    } else if (event.key === "Delete" || event.key === "Backspace") this.remove();
    else if ([...this.rules.letters].includes(event.key.toUpperCase())) this.recolor(event.key.toUpperCase());
    else return;
    event.preventDefault();
  }

  grab(down) {
    if (down.button) return;
    down.preventDefault(); // A bar with the focus would take the arrow keys from the tour.
    document.activeElement?.blur();
    const node = down.target.closest(".bl-bar");
    this.select(this.nodes.indexOf(node));
    if (!node && this.adder.disabled) return;
    const [origin, rows, field] = [this.cellAt(down), this.rows, this.field.getBoundingClientRect()];
    const before = node ? { ...this.bars[this.selected] } : { color: this.color, start: origin, end: origin, weight: 1 };
    const { left, right, width } = (node ?? this.field).getBoundingClientRect();
    const grip = Math.min(12, width / 4);
    const side = down.clientX < left + grip ? "start" : down.clientX > right - grip ? "end" : null;
    const listening = new AbortController();
    const move = (event) => {
      const by = Math.round(((event.clientX - down.clientX) / field.width) * this.rules.cells);
      const row = clamp(Math.floor(((event.clientY - field.top) / field.height) * rows), 0, rows - 1);
      if (!this.dragging && !by && (!node || row === before.row)) return;
      if (!this.dragging && !node) this.selected = this.bars.length;
      this.dragging = true;
      this.bars[this.selected] = { ...before, row, ...this.shifted(before, by, node ? side : by < 0 ? "start" : "end") };
      this.draw();
    };
    const drop = () => {
      listening.abort();
      if (this.dragging) this.commit();
      this.dragging = false;
    };
    for (const [type, listener] of Object.entries({ pointermove: move, pointerup: drop, pointercancel: drop })) {
      addEventListener(type, listener, { signal: listening.signal });
    }
  }
}
