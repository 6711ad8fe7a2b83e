// Asking the user for a point or an area of the map, to complete an action.

import { Card } from "./card.js";
import { button, element } from "./dom.js";
import { listenForDrags, putAt } from "./drags.js";
import { link } from "./link.js";

const PROMPTS = {
  add: "Click where the new place is.",
  move: "Click where the place belongs.",
  settle: "Click where the place belongs.",
  "draw inset": "Drag over the area to enlarge.",
};
const AROUND_A_CLICK = 30; // pixels each way

export class Picker {
  constructor(map) {
    this.map = map;
    this.action = null;
    this.text = element("span");
    this.prompt = element("div", { className: "bl-prompt", role: "status", hidden: true }, this.text, button("Cancel", () => this.stop()));
    this.area = element("div", { className: "bl-area", hidden: true });
    this.root = element("div", { className: "bl-picker", hidden: true }, this.area);
    // While a point is wanted, a drag still pans the map, and the map passes its click on.
    listenForDrags(this.root, map.stage, {
      accepts: () => this.action.kind === "draw inset",
      hold: ([dx, dy], [x, y]) => {
        this.box = [Math.min(x, x + dx), Math.min(y, y + dy), Math.max(x, x + dx), Math.max(y, y + dy)];
        putAt(this.area, this.box).hidden = false;
      },
      drop: () => this.finish({ box: this.box }),
      cancel: () => this.stop(),
      click: (point) => this.pick(point),
    });
  }

  start(action) {
    this.text.textContent = PROMPTS[action.kind];
    this.set(action);
    this.map.root.scrollIntoView({ block: "nearest" });
  }

  stop() {
    this.set(null);
  }

  pick([x, y]) {
    if (!this.map.contains([x, y])) return;
    const box = [x - AROUND_A_CLICK, y - AROUND_A_CLICK, x + AROUND_A_CLICK, y + AROUND_A_CLICK];
    this.finish({ point: [x, y], box });
  }

  finish(where) {
    if (!this.action) return;
    if (this.action.kind === "add") Card.focusNext = Card.NEW_PLACE;
    link.act({ ...this.action, ...where });
    this.stop();
  }

  set(action) {
    this.action = action;
    this.root.hidden = this.prompt.hidden = !action;
    this.area.hidden = true;
    this.map.root.classList.toggle("bl-picking", Boolean(action));
    this.map.surface.focus({ preventScroll: true });
  }
}
