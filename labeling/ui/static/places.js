// The table of places, with the same actions as a place's card.

import { button, element, PlaceControls } from "./dom.js";
import { link } from "./link.js";

const COLUMNS = ["Label text", "Category", "Importance", "On the map", ""];

function createRow(id) {
  const controls = new PlaceControls(link.act);
  const find = () => {
    link.act({ kind: "find", id });
    document.querySelector("#bl-main")?.scrollIntoView({ block: "nearest" });
  };
  controls.buttons.append(button("Find", find));
  const cell = (className, ...content) => element("td", { className }, ...content);
  const [category, importance, reason] = [element("bdi"), cell("bl-figure"), cell("bl-reason")];
  const row = element("tr", {}, cell("", controls.text), cell("", category), importance, reason, cell("", controls.buttons));
  row.show = (place) => {
    row.title = place.name;
    category.textContent = place.category;
    importance.textContent = place.importance;
    reason.textContent = place.reason;
    controls.show(place);
  };
  return row;
}

export default function ({ parentElement, data }) {
  let table = parentElement.querySelector("table");
  if (!table) {
    const heads = element("tr", {}, ...COLUMNS.map((name) => element("th", {}, name)));
    table = element("table", { className: "bl-table bl-places", tabIndex: -1, byId: new Map() }, heads);
    parentElement.append(element("div", { className: "bl-places-box" }, table));
  }
  // A row keeps its elements, and whichever had the focus gets it back if the rows have moved.
  const focused = table.contains(document.activeElement) ? document.activeElement : null;
  table.byId = new Map(data.map(({ id }) => [id, table.byId.get(id) ?? createRow(id)]));
  const rows = [table.firstChild, ...table.byId.values()];
  if (rows.length !== table.children.length || rows.some((row, index) => row !== table.children[index])) {
    table.replaceChildren(...rows);
    if (focused) (focused.isConnected ? focused : table).focus({ preventScroll: true });
  }
  for (const place of data) table.byId.get(place.id).show(place);
}
