// An invisible button over each label, by which it is selected, dragged, or moved with the arrow keys.

import { element } from "./dom.js";

const DRAG_THRESHOLD = 4;
const PAUSE_MS = 350; // Keys have no release, so a pause drops the label.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function putAt(node, [x0, y0, x1, y1]) {
  Object.assign(node.style, { left: `${x0}px`, top: `${y0}px`, width: `${x1 - x0}px`, height: `${y1 - y0}px` });
  return node;
}

export class Handles {
  constructor(map) {
    this.map = map;
    this.nodes = new Map();
    this.preview = element("div", { className: "bl-preview", hidden: true, dir: "auto" });
    this.tether = element("div", { className: "bl-tether", hidden: true });
    this.root = element("div", { className: "bl-handles" }, this.tether, this.preview);
  }

  // A label keeps its element, and with it the keyboard's focus, for as long as it is shown.
  show(labels) {
    const focused = document.activeElement;
    const old = this.nodes;
    this.nodes = new Map(labels.map((label) => [label.id, old.get(label.id) ?? this.create()]));
    for (const [id, node] of old) if (!this.nodes.has(id)) node.remove();
    for (const label of labels) {
      const node = putAt(this.nodes.get(label.id), label.grip);
      node.label = label;
      node.ariaLabel = `${label.name}, ${label.category}`;
      node.classList.toggle("bl-pinned", label.pinned);
    }
    if (focused?.label && !focused.isConnected) this.map.surface.focus({ preventScroll: true });
  }

  // The preview stays where the label was dropped until the server has answered.
  rest() {
    if (!this.held) this.preview.hidden = this.tether.hidden = true;
  }

  create() {
    const node = element("div", { className: "bl-handle", role: "button", tabIndex: 0 });
    node.ariaDescription = "Arrow keys move this label. Enter opens its card.";
    let start = null;
    node.onpointerdown = (event) => {
      const point = this.map.pointOf(event);
      // On the map a finger pans, unless the label has been tapped first.
      const pans = event.pointerType === "touch" && this.map.contains(point) && this.map.selected !== node.label.id;
      if (event.button !== 0 || pans) return;
      event.stopPropagation();
      node.setPointerCapture(event.pointerId);
      start = point;
    };
    node.onpointermove = (event) => {
      if (!start) return;
      event.stopPropagation();
      const offset = this.map.pointOf(event).map((value, axis) => value - start[axis]);
      if (this.held || Math.hypot(...offset) >= DRAG_THRESHOLD) this.hold(node.label, offset);
    };
    node.onpointerup = () => {
      if (this.held) this.drop();
      else if (start) this.map.select(node.label.id);
      start = null;
    };
    node.onpointercancel = () => {
      start = null;
      this.cancel();
    };
    node.onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (ARROWS[event.key]) this.nudge(node.label, ARROWS[event.key], event.shiftKey ? 40 : 8);
      else if (event.key === "Enter" || event.key === " ") this.map.select(node.label.id, { focus: true });
      else if (event.key === "Escape" && this.held) node.onpointercancel();
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
    this.root.append(node);
    return node;
  }

  nudge(label, direction, step) {
    if (this.held && this.held.id !== label.id) this.drop();
    // The last drop may still be unanswered. Its preview then shows where the label is.
    const from = this.held ?? (!this.preview.hidden && this.dropped?.id === label.id ? this.dropped : null);
    const middle = middleOf(label.grip);
    this.hold(label, direction.map((sign, axis) => (from?.position ?? middle)[axis] - middle[axis] + sign * step));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.drop(), PAUSE_MS);
  }

  hold(label, offset) {
    const [width, height] = this.map.data.size;
    const [x0, y0, x1, y1] = label.grip;
    const dx = Math.min(Math.max(offset[0], -x0), width - x1);
    const dy = Math.min(Math.max(offset[1], -y0), height - y1);
    const box = [x0 + dx, y0 + dy, x1 + dx, y1 + dy];
    this.held = { id: label.id, position: middleOf(box) };
    this.map.hover(null);
    putAt(this.preview, box).textContent = label.number ?? label.text;
    const [east, south] = this.held.position.map((value, axis) => value - label.point[axis]);
    const [x, y] = label.point;
    putAt(this.tether, [x, y, x + Math.hypot(east, south), y]).style.rotate = `${Math.atan2(south, east)}rad`;
    this.preview.hidden = this.tether.hidden = false;
  }

  drop() {
    clearTimeout(this.timer);
    [this.dropped, this.held] = [this.held, null];
    if (this.dropped) this.map.act({ kind: "place", ...this.dropped });
  }

  cancel() {
    clearTimeout(this.timer);
    this.held = null;
    this.rest();
  }
}

function middleOf([x0, y0, x1, y1]) {
  return [(x0 + x1) / 2, (y0 + y1) / 2];
}
