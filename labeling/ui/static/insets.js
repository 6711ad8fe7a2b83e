// An invisible button over each inset, by which it is moved, resized and removed.

import { button, element } from "./dom.js";
import { ARROWS, listenForDrags, movedWithin, putAt } from "./drags.js";
import { link } from "./link.js";

const STEP = 16;
const SMALLEST = 40;
const CORNERS = { nw: [0, 1], ne: [2, 1], sw: [0, 3], se: [2, 3] }; // the two edges of the box that each one moves

export class InsetHandles {
  constructor(map) {
    this.map = map;
    this.nodes = new Map();
    this.root = element("div", { className: "bl-insets" });
  }

  // An inset that is dropped stays outlined there until the server has answered.
  show({ insets, insetIds }) {
    if (this.held || link.acting) return;
    const old = this.nodes;
    this.nodes = new Map(insetIds.map((id) => [id, old.get(id) ?? this.create(id)]));
    for (const [id, node] of old) if (!this.nodes.has(id)) node.remove();
    insetIds.forEach((id, index) => {
      const node = Object.assign(this.nodes.get(id), { box: insets[index], ariaLabel: `Inset ${index + 1}` });
      putAt(node, node.box).classList.remove("bl-held");
    });
  }

  create(inset) {
    const node = element("div", { className: "bl-inset", role: "group", tabIndex: 0 });
    node.ariaDescription = "Arrow keys move this inset, and with Shift resize it. Delete removes it.";
    const hold = (box) => {
      this.held = box;
      putAt(node, box).classList.add("bl-held");
    };
    const drop = () => {
      link.act({ kind: "move inset", inset, box: (node.box = this.held) });
      this.held = null;
    };
    const cancel = () => {
      this.held = null;
      this.show(this.map.data);
    };
    const remove = () => {
      this.map.surface.focus({ preventScroll: true });
      link.act({ kind: "remove inset", inset });
    };
    const move = (offset) => hold(movedWithin(node.box, offset, this.map.data.frame.box));
    const resize = (edges) => (offset) => hold(stretched(node.box, edges, offset, this.map.data.frame.box));

    const cross = button("×", ({ detail: clicks }) => clicks > 1 || remove(), { className: "bl-remove", ariaLabel: "Remove this inset", tabIndex: -1 });
    cross.onpointerdown = (event) => event.stopPropagation();
    for (const [corner, edges] of Object.entries(CORNERS)) {
      const grip = node.appendChild(element("div", { className: `bl-corner bl-${corner}` }));
      listenForDrags(grip, this.map.stage, { hold: resize(edges), drop, cancel });
    }
    listenForDrags(node, this.map.stage, { hold: move, drop, cancel, click: (point) => this.map.click(point) });
    node.onkeydown = (event) => {
      if (event.key === "Delete" || event.key === "Backspace") return remove();
      if (!ARROWS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      (event.shiftKey ? resize(CORNERS.se) : move)(ARROWS[event.key].map((sign) => sign * STEP));
      drop();
    };
    node.append(cross);
    return this.root.appendChild(node);
  }
}

function stretched(box, edges, offset, bounds) {
  const result = [...box];
  edges.forEach((edge, axis) => {
    const [low, high] = edge < 2 ? [bounds[edge], box[edge + 2] - SMALLEST] : [box[edge - 2] + SMALLEST, bounds[edge]];
    result[edge] = Math.min(Math.max(box[edge] + offset[axis], low), high);
  });
  return result;
}
