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
  // A row keeps its elements. The one with the focus stays where it is, and listed, since taking it out would end the typing.
  const focused = [...table.byId].find(([, row]) => row.contains(document.activeElement));
  table.byId = new Map(places.map(({ id }) => [id, table.byId.get(id) ?? createRow(id)]));
  const rows = [...table.byId.values()];
  if (focused && !table.byId.has(focused[0]) && document.activeElement.matches("input, textarea")) {
    rows.splice([...table.children].indexOf(focused[1]) - 1, 0, focused[1]);
    table.byId.set(...focused);
  }
  for (const row of [...table.children].slice(1)) if (!rows.includes(row)) row.remove();
  if (focused && !focused[1].isConnected) table.focus({ preventScroll: true });
  rows.reduce((above, row) => {
    if (row === focused?.[1]) while (above.nextSibling !== row) table.append(above.nextSibling);
    else if (above.nextSibling !== row) above.after(row);
    return row;
  }, table.firstChild);
  for (const place of places) table.byId.get(place.id).show(place);
}
