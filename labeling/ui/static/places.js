// The table of places, with the same actions as a place's card.

import { button, element } from "./dom.js";
import { link } from "./link.js";
import { offerCategories, PlaceControls } from "./place_controls.js";

const COLUMNS = ["Label text", "Category", "Importance", "On the map", ""];

function createRow(id) {
  const controls = new PlaceControls();
  const find = () => {
    link.act({ kind: "find", id });
    document.querySelector("#bl-main")?.scrollIntoView({ block: "nearest" });
  };
  const { fields, pin, exclude, move, free, restore } = controls;
  const buttons = element("div", { className: "bl-row" }, pin, exclude, button("Find", find), move, free, restore);
  const reason = element("td", { className: "bl-reason" });
  const cell = (content) => element("td", {}, content);
  const row = element("tr", {}, cell(fields.text), cell(fields.category), cell(fields.weight), reason, cell(buttons));
  row.show = (place) => {
    row.title = place.name;
    reason.textContent = place.reason;
    controls.show(place);
  };
  return row;
}

export default function ({ parentElement, data: { places, categories } }) {
  offerCategories(categories);
  let table = parentElement.querySelector("table");
  if (!table) {
    const heads = element("tr", {}, ...COLUMNS.map((name) => element("th", {}, name)));
    table = element("table", { className: "bl-table bl-places", tabIndex: -1, byId: new Map() }, heads);
    parentElement.append(element("div", { className: "bl-places-box" }, table));
  }
  // A row keeps its elements, and whichever had the focus gets it back if the rows have moved.
  const focused = table.contains(document.activeElement) ? document.activeElement : null;
  table.byId = new Map(places.map(({ id }) => [id, table.byId.get(id) ?? createRow(id)]));
  const rows = [table.firstChild, ...table.byId.values()];
  if (rows.length !== table.children.length || rows.some((row, index) => row !== table.children[index])) {
    table.replaceChildren(...rows);
    if (focused) (focused.isConnected ? focused : table).focus({ preventScroll: true });
  }
  for (const place of places) table.byId.get(place.id).show(place);
}
