// The table of places, with the same actions as a place's card.

import { button, changed, element, placeButtons, textEditor } from "./dom.js";

const COLUMNS = ["Label text", "Category", "Importance", "On the map", ""];

export default function ({ parentElement, data, setTriggerValue }) {
  const act = (action) => setTriggerValue("action", action);
  let table = parentElement.querySelector("table");
  if (!table) {
    table = element("table", { className: "bl-table bl-places" });
    parentElement.append(element("div", { className: "bl-scroll" }, table));
  }
  if (!changed(table, data)) return;
  const cell = (className, ...content) => element("td", { className }, ...content);
  const rows = data.map((place) =>
    element(
      "tr",
      { title: place.name },
      cell("", textEditor(place, act)),
      cell("", element("bdi", {}, place.category)),
      cell("bl-figure", place.importance),
      cell("bl-reason", place.reason),
      cell(
        "",
        element("div", { className: "bl-row" }, ...placeButtons(place, act), button("Find", () => act({ kind: "find", id: place.id }))),
      ),
    ),
  );
  table.replaceChildren(element("tr", {}, ...COLUMNS.map((name) => element("th", {}, name))), ...rows);
}
