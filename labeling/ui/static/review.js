// The table of towns and addresses in doubt. A candidate's button, or a click on the map, settles a row.

import { button, changed, element } from "./dom.js";
import { link } from "./link.js";

function createRow({ id, names, query, verdict, drawn, spots }) {
  const choose = ({ title, chosen }, spot) =>
    button(title, () => link.act({ kind: "settle", id, spot }), { ariaPressed: String(chosen), dir: "auto" });
  const pick = () => document.querySelector("#bl-main").parentElement.mapView.picker.start({ kind: "settle", id });
  const find = drawn ? button("Find", () => link.act({ kind: "find", id })) : null;
  const buttons = element("div", { className: "bl-row" }, ...spots.map(choose), button("Click on the map", pick), find);
  const record = element("td", {}, element("b", { dir: "auto" }, query || "(blank)"), element("div", { dir: "auto" }, names));
  const state = element("td", { className: verdict === "missing" || verdict === "doubtful" ? "bl-short" : "" }, verdict);
  return element("tr", { title: query }, record, state, element("td", {}, buttons));
}

export default function ({ parentElement, data: rows }) {
  const table = parentElement.querySelector("table") ?? parentElement.appendChild(element("table", { className: "bl-table bl-review" }));
  if (!changed(table, rows)) return;
  const focused = [...table.querySelectorAll("button")].indexOf(document.activeElement);
  const heads = element("tr", {}, ...["Town or address", "Match", "Where it is"].map((name) => element("th", {}, name)));
  table.replaceChildren(heads, ...rows.map(createRow));
  table.querySelectorAll("button")[focused]?.focus({ preventScroll: true });
}
