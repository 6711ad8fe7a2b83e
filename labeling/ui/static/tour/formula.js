// A formula that can be edited, and the intervals that a reduction makes of it.

import { element } from "../dom.js";
import { colorOf, mark, painted, stack } from "../drawing.js";

const [UNIT, ROW] = [1.25, 2.4]; // ems
const TYPING_PAUSE = 500; // milliseconds

export class Formula {
  constructor(rules, edit) {
    Object.assign(this, { rules, edit });
    this.text = element("textarea", { className: "bl-input", rows: 5, ariaLabel: "Formula", spellcheck: false });
    this.text.oninput = () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.send(), TYPING_PAUSE);
    };
    this.text.onblur = () => this.timer && this.send();
    this.rule = element("p", { className: "bl-hint" });
    this.clauses = element("div", { className: "bl-clauses" });
    this.gadgets = element("div", { className: "bl-gadgets" });
    const editor = element("div", { className: "bl-formula-editor" }, this.text, this.rule);
    this.root = element("div", { className: "bl-formula" }, this.clauses, this.gadgets, editor);
  }

  send() {
    clearTimeout(this.timer);
    this.timer = null;
    if (this.root.isConnected) this.edit({ formula: this.text.value });
  }

  load({ formula, rule, clauses, gadgets }) {
    if (!this.timer && this.text.value !== formula) this.text.value = formula;
    this.rule.textContent = `One clause a line; -2 is “not x2”. ${rule}`;
    this.literals = [];
    this.bars = [];
    this.clauses.replaceChildren(...clauses.map((clause, number) => this.clause(clause, number)));
    this.gadgets.replaceChildren(...gadgets.map((gadget) => this.gadget(gadget.map((piece) => ({ ...piece })))));
  }

  clause({ literals, color }, number) {
    const parts = literals.flatMap((literal) => {
      const node = element("span", {}, `${literal < 0 ? "¬" : ""}x${Math.abs(literal)}`);
      this.literals.push([literal, node]);
      return [" ∨ ", node];
    });
    const node = element("span", { className: "bl-tour-chip" }, element("small", {}, `C${number + 1}`), ...parts.slice(1));
    return painted(node, color === null ? "#888888" : colorOf(this.rules, color));
  }

  gadget(pieces) {
    const size = `width: ${Math.max(...pieces.map(({ end }) => end)) * UNIT}em; height: ${stack(pieces) * ROW}em`;
    const bars = pieces.map(({ index, start, end, row, name, color }) => {
      const style = `left: ${start * UNIT}em; width: ${(end - start) * UNIT}em; top: ${row * ROW}em`;
      this.bars[index] = element("div", { className: "bl-bar", style }, element("span", {}, name));
      return painted(this.bars[index], colorOf(this.rules, color));
    });
    return element("div", { style: size }, ...bars);
  }

  show(step) {
    this.bars.forEach((bar, index) => mark(bar, index, step));
    for (const [literal, node] of this.literals) node.className = !step.show ? "" : step.show.includes(literal) ? "bl-true" : "bl-false";
  }
}
