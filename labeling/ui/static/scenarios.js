// The scenarios under Mix: a field to keep the mix under a name, and those that are kept.

import { button, changed, element } from "./dom.js";
import { link } from "./link.js";

// labeling/ui/state/scenarios.py carries the request out.
const send = (verb, scenario) => link.act({ kind: "scenario", verb, scenario });

function build(longest) {
  const name = element("input", { className: "bl-input", placeholder: "Name this mix", ariaLabel: "Name of the scenario", maxLength: longest, dir: "auto" });
  const keep = ({ detail: clicks }) => {
    if (clicks > 1) return;
    const text = name.value;
    name.value = "";
    send("keep", text);
  };
  name.onkeydown = (event) => event.key === "Enter" && keep(event);
  const title = "Keep the categories, the counts and the method, to come back to or to compare";
  const form = element("div", { className: "bl-row" }, name, button("Keep as a scenario", keep, { title }));
  return element("div", { className: "bl-scenarios" }, form, element("div", { className: "bl-kept" }));
}

function row(name, current) {
  const show = button(name, () => send("show", name), { ariaPressed: String(name === current), title: "Switch to this scenario", dir: "auto" });
  const compare = button("Compare", () => send("compare", name), { ariaLabel: `Compare with ${name}`, title: "Show it beside your map" });
  const remove = button("×", () => send("remove", name), { ariaLabel: `Remove ${name}`, title: "Remove it. Undo brings it back." });
  return element("div", { className: "bl-row" }, show, compare, remove);
}

export default function ({ parentElement, data: { names, current, longest } }) {
  const root = parentElement.querySelector(".bl-scenarios") ?? parentElement.appendChild(build(longest));
  const list = root.lastChild;
  if (!changed(list, [names, current])) return;
  const focused = [...list.querySelectorAll("button")].indexOf(document.activeElement);
  list.replaceChildren(...names.map((name) => row(name, current)));
  list.querySelectorAll("button")[focused]?.focus({ preventScroll: true });
}
