// The card of the selected place: why it has a label or none, and what can be done with it.

import { button, element } from "./dom.js";
import { link } from "./link.js";
import { offerCategories, PlaceControls } from "./place_controls.js";

export class Card {
  // The place whose card takes the focus when it opens, because the keyboard chose it or it has just been added.
  static focusNext = null;
  static NEW_PLACE = Symbol("a place that has no id yet");

  // `leave` takes the focus back to a place's label when its card closes.
  constructor(leave, onResize) {
    this.leave = leave;
    this.controls = new PlaceControls();
    const { fields, pin, exclude, emphasize, free, move, restore } = this.controls;
    const titled = (field, title = element("span", {}, field.ariaLabel)) => element("label", { className: "bl-muted" }, title, field);
    const row = (...children) => element("div", { className: "bl-row" }, ...children);
    this.name = element("strong", { dir: "auto" });
    this.details = element("span", { className: "bl-muted" });
    this.reason = element("span", { className: "bl-reason" });
    this.axes = element("span");
    this.corrections = element(
      "details",
      { ontoggle: onResize },
      element("summary", {}, "Correct this place"),
      titled(fields.name),
      element("div", { className: "bl-pair" }, titled(fields.category), titled(fields.weight)),
      titled(fields.position, this.axes),
      row(move, restore),
    );
    this.root = element(
      "div",
      { className: "bl-card", hidden: true, role: "dialog", ariaLabel: "Selected place" },
      this.name,
      this.details,
      this.reason,
      titled(fields.text),
      row(pin, exclude, emphasize, free),
      this.corrections,
      button("×", () => link.act({ kind: "select", id: null }), { className: "bl-close", ariaLabel: "Close" }),
    );
  }

  show(place) {
    if (!place && this.root.contains(document.activeElement)) this.leave(this.controls.place.id);
    this.root.hidden = !place;
    if (!place) return;
    const isNew = Card.focusNext === Card.NEW_PLACE && place.added && place.id !== this.controls.place?.id;
    this.name.textContent = place.name;
    this.details.replaceChildren(element("bdi", {}, place.category), ` · importance ${place.importance}`);
    this.reason.textContent = place.reason;
    this.axes.textContent = place.axes;
    offerCategories(place.categories);
    this.controls.show(place);
    if (!isNew && Card.focusNext !== place.id) return;
    Card.focusNext = null;
    this.corrections.open ||= isNew;
    (isNew ? this.controls.fields.name : this.controls.pin).focus({ preventScroll: true });
    if (isNew) this.controls.fields.name.select();
    requestAnimationFrame(() => this.root.scrollIntoView({ block: "nearest" }));
  }
}
