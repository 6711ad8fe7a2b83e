// A chart from labeling/drawing/charts.py, as wide as its panel allows.

import { changed } from "./dom.js";
import { build, svg } from "./drawing.js";

export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".bl-chart") ?? parentElement.appendChild(svg("svg", { class: "bl-chart" }));
  if (!changed(root, data)) return;
  root.setAttribute("viewBox", `0 0 ${data.size.join(" ")}`);
  root.replaceChildren(...data.items.map(build));
}
