// The price of balance: importance against evenness. A click chooses the nearest mix.

import { changed, element } from "./dom.js";
import { painted, svg } from "./drawing.js";

// Round values that span the numbers, a handful of them.
function ticks(numbers) {
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  const span = Math.max(high - low, Math.abs(high) / 10) || 1;
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => span / size <= 5);
  const last = Math.ceil(high / step - 1e-9);
  const first = Math.min(Math.floor(low / step + 1e-9), last - 1);
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

function readout({ title, text, counts }, categories) {
  const parts = categories.map(({ name, color }, number) =>
    painted(element("span", { style: `flex: ${counts[number]}`, title: `${name}: ${counts[number]}` }, String(counts[number])), color),
  );
  return [
    element("p", {}, element("b", {}, `${title}: `), text),
    element("div", { className: "bl-price-mix" }, ...parts.filter((_, number) => counts[number])),
  ];
}

function plot({ points, current, categories, summary, axis: title }, choose) {
  const valuesOf = (axis) => [...points, current].map((point) => point[axis]);
  const [xs, ys] = [ticks([...valuesOf("x"), 1]), ticks(valuesOf("y"))];
  const along = (values, value) => (100 * (value - values[0])) / (values.at(-1) - values[0]);
  const at = ({ x = xs[0], y = ys[0] }) => `left: ${along(xs, x)}%; bottom: ${along(ys, y)}%`;
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
  const curve = svg("polyline", { points: points.filter(({ onLine }) => onLine).map(({ x, y }) => [along(xs, x), 100 - along(ys, y)]).join(" ") });
  const dots = points.map((point) => {
    const className = `bl-price-point${point.proved ? "" : " bl-hollow"}${point.before ? " bl-before" : ""}`;
    const dot = element("button", { type: "button", className, style: at(point), ariaLabel: `${point.title}: ${point.text}` });
    return Object.assign(dot, { onfocus: () => describe(point), onblur: () => describe(current) });
  });
  const name = (point, end) => element("span", { className: `bl-price-name bl-${end}`, style: at(point) }, point.title);
  const last = points.findLast(({ before }) => !before);
  const names = points.flatMap((point, number) => {
    const side = along(ys, point.y) > 50 ? "under" : "over";
    const end = point.before ? side : number === 0 ? "first" : point === last && "last";
    return end ? [name(point, end)] : [];
  });
  const area = element(
    "div",
    { className: "bl-price-area" },
    ...ys.map((y) => element("span", { className: "bl-price-y", style: at({ y }) }, element("span", {}, compact.format(y) + (title === "Importance kept" ? "%" : "")))),
    ...xs.map((x) => element("span", { className: "bl-price-x", style: at({ x }) }, `${Math.round(x * 100)}%`)),
    svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" }, curve),
    ...names,
    ...dots,
    element("span", { className: "bl-price-current", style: at(current), role: "img", ariaLabel: `${current.title}: ${current.text}` }),
  );
  const axes = [element("span", { className: "bl-price-y-title" }, title), element("span", { className: "bl-price-x-title" }, "Evenness: 100% is as many of each")];
  const figure = element("div", { className: "bl-price-figure" }, area, ...axes);
  const words = element("div", { className: "bl-price-readout" });

  function describe(point) {
    dots.forEach((dot, number) => dot.classList.toggle("bl-pointed", points[number] === point));
    words.classList.toggle("bl-yours", point === current);
    words.replaceChildren(...readout(point, categories));
  }

  function nearest(event) {
    if (dots.includes(event.target)) return points[dots.indexOf(event.target)]; // A key press has no position.
    const distances = dots.map((dot) => {
      const { x, y, width } = dot.getBoundingClientRect();
      return Math.hypot(x + width / 2 - event.clientX, (y + width / 2 - event.clientY) / 4);
    });
    return points[distances.indexOf(Math.min(...distances))];
  }

  figure.onpointermove = (event) => describe(nearest(event));
  figure.onpointerleave = () => describe(current);
  figure.onclick = (event) => choose(points.indexOf(nearest(event)));
  describe(current);
  return [element("p", { className: "bl-hint" }, summary), figure, words];
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".bl-price") ?? parentElement.appendChild(element("div", { className: "bl-price" }));
  root.choose = (number) => setTriggerValue("choice", { number });
  if (!changed(root, data)) return;
  const focused = [...root.querySelectorAll("button")].findIndex((dot) => dot.matches(":focus-visible"));
  root.replaceChildren(...plot(data, (number) => root.choose(number)));
  root.querySelectorAll("button")[focused]?.focus();
}
