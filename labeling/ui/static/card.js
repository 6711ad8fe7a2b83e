// The card of the selected place: why it has a label or none, and what can be done with it.

import { button, element, PlaceControls } from "./dom.js";
import { link } from "./link.js";

export class Card {
  // The place whose card takes the focus when it opens, because the keyboard chose it.
  static focusNext = null;

  // `leave` takes the focus back to a place's label when its card closes.
  constructor(leave) {
    this.leave = leave;
    this.controls = new PlaceControls(link.act);
    this.name = element("strong", { dir: "auto" });
    this.details = element("span", { className: "bl-muted" });
    this.reason = element("span", { className: "bl-reason" });
    this.root = element(
      "div",
      { className: "bl-card", hidden: true, role: "dialog", ariaLabel: "Selected place" },
      this.name,
      this.details,
      this.reason,
      element("label", { className: "bl-muted" }, "Label text", this.controls.text),
      this.controls.buttons,
      button("×", () => link.act({ kind: "select", id: null }), { className: "bl-close", ariaLabel: "Close" }),
    );
  }

  show(place) {
    if (!place && this.root.contains(document.activeElement)) this.leave(this.controls.place.id);
    this.root.hidden = !place;
    if (!place) return;
    this.name.textContent = place.name;
    this.details.replaceChildren(element("bdi", {}, place.category), ` · importance ${place.importance}`);
    this.reason.textContent = place.reason;
    this.controls.show(place);
    if (Card.focusNext === place.id) {
      Card.focusNext = null;
      this.controls.pin.focus({ preventScroll: true });
      requestAnimationFrame(() => this.root.scrollIntoView({ block: "nearest" }));
    }
  }
}

// Beside the point, towards the middle of the page, so that the place's own label stays in sight.
export function putBeside(node, [x, y], [width, height]) {
  const left = x < width / 2 ? x + 16 : x - 16 - node.offsetWidth;
  const top = y < height / 2 ? y + 12 : y - 12 - node.offsetHeight;
  node.style.left = `${Math.max(Math.min(left, width - node.offsetWidth), 0)}px`;
  node.style.top = `${Math.max(Math.min(top, height - node.offsetHeight), 0)}px`;
}
