// The guided tour. The server sends every step of every chapter, so only an edit has to wait for it.

import { button, changed, element } from "./dom.js";
import { Board } from "./tour/board.js";
import { Formula } from "./tour/formula.js";
import { Lens } from "./tour/lens.js";
import { PANELS } from "./tour/panels.js";
import { sentence } from "./drawing.js";

const STORAGE_KEY = "balanced-labeling-tour";
const LAST_STEP = 1000;
const KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }; // A presenter's remote sends the page keys.

function recalled() {
  const fresh = { chapter: 0, step: 0, edits: {}, number: null };
  try {
    return { ...fresh, ...JSON.parse(sessionStorage.getItem(STORAGE_KEY)) };
  } catch {
    return fresh; // The browser forbids storage.
  }
}

const state = recalled();

function remember() {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(state));
  } catch {
    // Then the tour starts afresh after a reload.
  }
}

class Tour {
  constructor(parent) {
    this.tabs = element("nav", { className: "bl-tour-tabs", ariaLabel: "Chapters" });
    this.about = element("div", { className: "bl-tour-about" });
    this.narration = element("p", { className: "bl-tour-narration", role: "status" });
    this.back = button("Back", () => this.advance(-1));
    this.next = button("Next", () => this.advance(1), { className: "bl-button bl-tour-next" });
    this.progress = element("span", { className: "bl-hint" });
    this.reset = button("Restore the example", () => this.edit(undefined));
    this.figure = element("div", { className: "bl-tour-figure" });
    const controls = element("div", { className: "bl-tour-controls" }, this.back, this.next, this.progress, this.reset);
    const stage = element("div", { className: "bl-tour-stage" }, controls, this.narration, this.figure);
    this.root = element("div", { className: "bl-tour", tabIndex: -1 }, this.tabs, this.about, stage);
    parent.append(this.root);
    this.root.focus({ preventScroll: true }); // The row of screens would keep the arrow keys for itself.
    const onKey = (event) => (this.root.isConnected ? this.press(event) : removeEventListener("keydown", onKey));
    addEventListener("keydown", onKey);
  }

  update(component) {
    this.component = component;
    if (component.data.answered !== state.number) {
      this.data ??= component.data;
      this.ask();
      if (!this.view) this.open();
      return;
    }
    this.root.ariaBusy = "false";
    this.data = component.data;
    this.open();
  }

  // Asks once for each edit, and again if the server has lost it, as after a reload.
  ask() {
    this.root.ariaBusy = "true";
    if (this.asked !== state.number) this.component.setStateValue("question", { number: state.number, edits: state.edits });
    this.asked = state.number;
  }

  get chapter() {
    return this.data.chapters[state.chapter] ?? this.data.chapters[0];
  }

  get at() {
    return Math.min(state.step, this.chapter.steps.length - 1);
  }

  // An edit shows its outcome at once, except where the steps are methods to choose from.
  edit(instance) {
    state.edits = { ...state.edits, [this.chapter.key]: instance };
    state.number = (state.number ?? 0) + 1;
    if (!this.chapter.methods) state.step = instance ? LAST_STEP : 0;
    remember();
    this.ask();
  }

  press(event) {
    // A list of choices keeps the focus after a choice, and needs only the arrows up and down.
    const typing = event.target.matches?.("input, textarea") && !event.key.startsWith("Page");
    if (typing || event.defaultPrevented || event.altKey || event.metaKey || event.ctrlKey) return;
    if (!KEYS[event.key]) return this.view?.press?.(event); // An interval that was clicked is chosen, but has no focus.
    event.preventDefault();
    this.advance(KEYS[event.key]);
  }

  advance(by) {
    if (this.chapter.steps[this.at + by]) this.go(state.chapter, this.at + by);
    else if (this.data.chapters[state.chapter + by]) this.go(state.chapter + by, by > 0 ? 0 : LAST_STEP);
  }

  go(chapter, step) {
    Object.assign(state, { chapter, step });
    remember();
    this.open();
  }

  open() {
    const { chapter, data } = this;
    if (!this.tabs.children.length) {
      this.tabs.append(...data.chapters.map(({ tab }, number) => button(`${number + 1} ${tab}`, () => this.go(number, 0))));
    }
    if (changed(this.about, chapter.key)) {
      [...this.tabs.children].forEach((tab, number) => (tab.ariaPressed = String(data.chapters[number] === chapter)));
      this.about.replaceChildren(
        element("h2", {}, chapter.title),
        element("p", {}, ...sentence(chapter.idea)),
        element("p", { className: "bl-tour-claim" }, ...sentence(chapter.claim)),
        element("p", { className: "bl-hint" }, chapter.invitation),
      );
      this.view = this.newView();
      this.figure.replaceChildren(this.view.root);
      this.root.dataset.chapter = chapter.key;
    }
    const step = chapter.steps[this.at];
    if (changed(this.view.root, chapter)) this.view.load(chapter);
    this.view.show(step, this.at);
    this.narration.replaceChildren(...(chapter.gadgets ? [step.text] : sentence(step.text))); // A formula's error quotes the user.
    this.progress.textContent = `Step ${this.at + 1} of ${chapter.steps.length}`;
    const following = data.chapters[state.chapter + 1];
    const done = this.at === chapter.steps.length - 1;
    this.next.textContent = done && following ? `Next: ${following.tab}` : "Next";
    this.next.disabled = done && !following;
    this.back.disabled = !state.chapter && !this.at;
    this.reset.hidden = !chapter.edited;
  }

  newView() {
    const { chapter, data } = this;
    const edit = (instance) => this.edit(instance);
    if (chapter.gadgets) return new Formula(data.rules, edit);
    if (!chapter.bars) return new Lens(data.lens, chapter.key === "unrolling");
    return new Board(data.rules, PANELS[chapter.key], { edit, goTo: (step) => this.go(state.chapter, step) });
  }
}

export default function (component) {
  const parent = component.parentElement;
  if (!parent.tour?.root.isConnected) parent.tour = new Tour(parent);
  parent.tour.update(component);
}
