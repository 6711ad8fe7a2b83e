// What the map and the drawings of the tour and the Mix screen share.

import { element } from "./dom.js";

export function svg(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// An element as labeling/ui/live/elements.py writes it.
export const build = ([tag, attributes, content]) => svg(tag, attributes, ...(Array.isArray(content) ? content.map(build) : content ? [content] : []));

// Text in which ^ raises the next character, and a formula between $ signs stays on one line.
export function sentence(text) {
  const raised = (words) => words.split(/\^(.)/).map((part, index) => (index % 2 ? element("sup", {}, part) : part));
  const formula = (words) => element("span", { style: "white-space: nowrap" }, ...raised(words));
  return text.split(/\$(.+?)\$/).flatMap((part, index) => (index % 2 ? formula(part) : raised(part)));
}

// Past the palette, hues a golden angle apart stay as distinct as so many can.
export function colorOf(rules, number) {
  return rules.colors[number] ?? `hsl(${(number * 137.5) % 360} 55% 42%)`;
}

export function painted(node, color) {
  node.style.setProperty("--color", color);
  return node;
}

export const overlap = (one, other) => one.start <= other.end && other.start <= one.end;

// Gives each interval a `row` in which it hides no other, keeping the one that it has if it can. Returns their number.
export function stack(intervals) {
  const placed = [];
  for (const interval of intervals) {
    const isFree = (row) => !placed.some((other) => other.row === row && overlap(other, interval));
    if (interval.row === undefined || !isFree(interval.row)) {
      interval.row = 0;
      while (!isFree(interval.row)) interval.row += 1;
    }
    placed.push(interval);
  }
  return Math.max(0, ...intervals.map(({ row }) => row + 1));
}

export function mark(node, index, step) {
  for (const state of ["chosen", "faded", "ringed"]) node.classList.toggle(`bl-${state}`, step[state]?.includes(index) ?? false);
}
