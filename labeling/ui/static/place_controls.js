// A place's fields and buttons, for its card and its row in the table.
//
// They are updated in place, since new elements would not have the focus.

import { button, changed, element } from "./dom.js";
import { link } from "./link.js";

const categories = element("datalist", { id: "bl-categories" });

export function offerCategories(titles) {
  if (!categories.isConnected) document.body.append(categories);
  if (changed(categories, titles)) categories.replaceChildren(...titles.map((value) => element("option", { value })));
}

export class PlaceControls {
  constructor() {
    const send = (kind, more) => link.act({ kind, id: this.place.id, ...more });
    const correct = (name, ariaLabel, properties) => {
      const onchange = ({ target }) => send("correct", { [name]: target.value });
      return element("input", { className: "bl-input", ariaLabel, dir: "auto", autocomplete: "off", onchange, ...properties });
    };
    this.fields = {
      text: labelText((text) => send("edit", { text })),
      name: correct("name", "Name"),
      category: offering(correct("category", "Category")),
      weight: correct("weight", "Importance", { inputMode: "decimal" }),
      position: correct("position", "Position", { dir: "ltr" }),
    };
    this.pin = button("", () => send("pin"));
    this.exclude = button("", () => send("exclude"));
    this.free = button("Reset position", () => send("free"));
    this.move = button("Move", () => document.querySelector("#bl-main").parentElement.mapView.picker.start({ kind: "move", id: this.place.id }));
    this.restore = button("", () => send("restore"));
  }

  show(place) {
    for (const [name, field] of Object.entries(this.fields)) {
      const same = place.id === this.place?.id && place[name] === this.place[name];
      if (!same || document.activeElement !== field) field.value = place[name];
    }
    this.place = place;
    this.fields.text.placeholder = place.name;
    this.fields.category.placeholder = place.category;
    for (const [node, on, text, undo] of [
      [this.pin, place.pinned, "Pin", "Unpin"],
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

// Enter takes the text, and Shift+Enter breaks the line.
function labelText(take) {
  const field = element("textarea", { className: "bl-input", ariaLabel: "Label text", dir: "auto", rows: 1 });
  field.title = "Shift+Enter breaks the line.";
  field.onchange = () => take(field.value);
  field.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    field.blur();
    field.focus();
  };
  return field;
}

// A browser offers only the categories that match what the field holds, so the field is emptied while it is in use.
function offering(field) {
  field.setAttribute("list", categories.id);
  field.onfocus = () => (field.value = "");
  field.onblur = () => (field.value ||= field.placeholder);
  return field;
}
