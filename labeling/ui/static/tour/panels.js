// What stands under the board in each chapter. `counted` boards have an f, and `weighted` ones weights.

import { button, element } from "../dom.js";
import { mark, painted, svg } from "../drawing.js";

const cell = (...content) => element("td", {}, ...content);
const head = (...content) => element("th", {}, ...content);

function table(className, header, rows) {
  const node = element("table", { className: `bl-table ${className}` }, element("tr", {}, ...header), ...rows);
  return element("div", { className: "bl-scroll" }, node);
}

function previewing(node, set, board) {
  return Object.assign(node, { onpointerenter: () => board.preview(set), onpointerleave: () => board.preview(null) });
}

function chip(chapter, index, board) {
  const { name, color } = chapter.bars[index];
  return painted(element("span", { className: "bl-tour-chip" }, name), board.paint(color));
}

function chips(chapter, set, board) {
  const ordered = [...set].sort((one, other) => chapter.bars[one].end - chapter.bars[other].end);
  return ordered.map((index) => chip(chapter, index, board));
}

function dynamicProgram(chapter, step, _, board) {
  const { columns, vectors } = chapter;
  if (!columns) return [];
  const [now, goal] = [step.show, vectors.length - 1];
  const tracing = now === columns.length;
  const role = (number) => (number === now ? "bl-now" : now && number === columns[now]?.previous ? "bl-source" : "");
  const isOnPath = (set) => set.every((index, position) => columns.at(-1).sets[goal]?.[position] === index);
  const entry = (column, number, row) => {
    const set = number <= now ? column.sets[row] : null;
    const node = element("td", { className: role(number) });
    if (!set) return node;
    const isNew = !columns[number - 1]?.sets[row];
    const dot = element("span", { className: `bl-mark${isNew ? " bl-new" : ""}`, role: "img", ariaLabel: "reached" });
    if (isNew && number) painted(dot, board.paint(chapter.bars[column.interval].color));
    const extended = [...set, columns[now]?.interval];
    const feeds = role(number) === "bl-source" && columns[now].sets.some((other) => String(other) === String(extended));
    dot.classList.toggle("bl-ringed", tracing ? isNew && step.chosen.length > 0 && isOnPath(set) : feeds);
    node.append(dot);
    return previewing(node, set, board);
  };
  const titles = columns.map(({ title, interval }, number) => {
    const node = head(title, element("br"), interval === null ? "start" : chip(chapter, interval, board));
    return Object.assign(node, { className: role(number), onclick: () => board.goTo(number) });
  });
  const rows = vectors.map((vector, row) =>
    element("tr", { className: row === goal ? "bl-goal" : "" }, head(vector), ...columns.map((column, number) => entry(column, number, row))),
  );
  return [table("bl-dp", [head(`(${chapter.letters.join(", ")})`), ...titles], rows)];
}

function greedy(chapter, step, _, board) {
  const taken = step.show ? chapter.taken : step.chosen;
  const row = (title, set) =>
    previewing(element("tr", {}, head(title), cell(String(set.length)), cell(...chips(chapter, set, board))), set, board);
  const rows = [row("Greedy", taken), ...(step.show ? [row("The best", chapter.best)] : [])];
  return [table("bl-score", [head(), head("Colors"), head("Intervals")], rows)];
}

// The vertices stand in the order of their right ends. Once the cover is known, it moves to a row of its own.
function graph(chapter, step, board) {
  const order = chapter.bars.map((_, index) => index).sort((one, other) => chapter.bars[one].end - chapter.bars[other].end);
  const width = Math.max(order.length * 44, 400);
  const place = (index) => [((order.indexOf(index) + 0.5) * width) / order.length, step.show !== null && chapter.cover.includes(index) ? 52 : 128];
  const edges = chapter.edges.map((ends) => {
    const [[x0, y0], [x1, y1]] = ends.map(place);
    const lift = y0 === y1 ? Math.min(Math.abs(x1 - x0) * 0.6, 96) : 0;
    return svg("path", { d: `M${x0},${y0}Q${(x0 + x1) / 2},${(y0 + y1) / 2 - lift} ${x1},${y1}` });
  });
  const vertices = chapter.bars.map(({ name, color }, index) => {
    const node = svg("g", { transform: `translate(${place(index)})` }, svg("circle", { r: 17 }), svg("text", {}, name));
    mark(node, index, step);
    return painted(node, board.paint(color));
  });
  const band = [svg("rect", { y: 27, width, height: 50, rx: 8 }), svg("text", { x: 4, y: 16, class: "bl-band" }, "The cover")];
  const attributes = { class: "bl-graph", viewBox: `0 0 ${width} 152`, role: "img", "aria-label": "The interval graph" };
  return svg("svg", attributes, ...(step.show === null ? [] : band), ...edges, ...vertices);
}

function cover(chapter, step, _, board) {
  const rows = chapter.trials.slice(0, step.show ?? 0).map(({ part, set, counts }, number) => {
    const figures = counts?.map((count) => element("td", { className: count < chapter.f ? "bl-short" : "" }, String(count)));
    const clash = element("td", { colSpan: chapter.letters.length, className: "bl-short" }, "overlap");
    const row = element("tr", { className: number === step.show - 1 ? "bl-now" : "" }, cell(part), ...(figures ?? [clash]));
    return previewing(row, set, board);
  });
  const header = [head("From the cover"), ...chapter.letters.map((letter) => head(letter))];
  return [graph(chapter, step, board), ...(rows.length ? [table("bl-trials", header, rows)] : [])];
}

function methods(chapter, _, at, board) {
  const rows = chapter.methods.map(({ method, set, status, counts, weight }, number) => {
    const figures = [...chapter.letters.map((_, letter) => counts?.[letter]), weight].map((figure) => cell(String(figure ?? "–")));
    const cells = [cell(button(method, null)), ...figures, cell(...chips(chapter, set, board)), cell(status)];
    const row = element("tr", { className: number === at ? "bl-now" : "", onclick: () => board.goTo(number) }, ...cells);
    return previewing(row, set, board);
  });
  return [table("bl-answers", ["Method", ...chapter.letters, "Weight", "Intervals", "Result"].map((title) => head(title)), rows)];
}

export const PANELS = {
  table: { draw: dynamicProgram, counted: true },
  greedy: { draw: greedy },
  cover: { draw: cover, counted: true },
  playground: { draw: methods, counted: true, weighted: true },
};
