// A place's fields and buttons, for its card and its row in the table.
//
// They are updated in place, since new elements would not have the focus.

import { button, changed, element } from "./dom.js";
import { Field } from "./field.js";
import { link } from "./link.js";

const categories = element("datalist", { id: "bl-categories" });

export function offerCategories(titles) {
  if (!categories.isConnected) document.body.append(categories);
  if (changed(categories, titles)) categories.replaceChildren(...titles.map((value) => element("option", { value })));
}

export class PlaceControls {
  constructor() {
    const send = (kind, more) => link.act({ kind, id: this.place.id, ...more });
    const input = (ariaLabel, properties) => element("input", { className: "bl-input", ariaLabel, dir: "auto", autocomplete: "off", ...properties });
    this.fields = {
      text: element("textarea", { className: "bl-input", ariaLabel: "Label text", title: "Shift+Enter breaks the line.", dir: "auto", rows: 1 }),
      name: input("Name"),
      category: input("Category"),
      weight: input("Importance", { inputMode: "decimal" }),
      position: input("Position", { dir: "ltr" }),
    };
    const bind = ([name, node]) => [name, new Field(node, (typed) => send(name === "text" ? "edit" : "correct", { [name]: typed }))];
    this.bound = Object.fromEntries(Object.entries(this.fields).map(bind));
    offerList(this.bound.category);
    this.pin = button("", ({ detail: clicks }) => clicks > 1 || this.toggle(this.pin, "pin"));
    this.exclude = button("", ({ detail: clicks }) => clicks > 1 || this.toggle(this.exclude, "exclude"));
    this.emphasize = button("", ({ detail: clicks }) => clicks > 1 || this.toggle(this.emphasize, "emphasize"));
    this.free = button("Reset position", () => send("free"));
    this.move = button("Move", () => document.querySelector("#bl-main").parentElement.mapView.picker.start({ kind: "move", id: this.place.id }));
    this.restore = button("", () => send("restore"));
  }

  // The request says what the button said when it was pressed.
  toggle(node, kind) {
    link.act({ kind, id: this.place.id, on: node.ariaPressed !== "true" });
  }

  show(place) {
    for (const [name, field] of Object.entries(this.bound)) field[place.id === this.place?.id ? "show" : "reset"](place[name]);
    this.place = place;
    this.fields.text.placeholder = place.name;
    this.fields.category.placeholder = place.category;
    for (const [node, on, text, undo] of [
      [this.pin, place.pinned, "Pin", "Unpin"],
      [this.emphasize, place.emphasized, "Emphasize", "Set plain"],
      [this.exclude, place.excluded, "Exclude", "Include"],
    ]) {
      if (node.ariaPressed !== String(on)) Object.assign(node, { textContent: on ? undo : text, ariaPressed: String(on) });
    }
    this.restore.textContent = place.added ? "Delete" : "Undo corrections";
    for (const [node, shown] of [
      [this.free, place.dragged],
      [this.restore, place.corrected],
    ]) {
      if (!shown && document.activeElement === node) this.pin.focus();
      node.hidden = !shown;
    }
  }
}

// A browser offers only the categories that match what the field holds, so the field is emptied while it is in use.
function offerList(field) {
  field.node.setAttribute("list", categories.id);
  field.node.addEventListener("focus", () => (field.node.value = ""));
  field.node.addEventListener("change", () => field.commit()); // a choice from the list
}
