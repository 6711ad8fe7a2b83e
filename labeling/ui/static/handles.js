// An invisible button over each label, by which it is selected, dragged, or moved with the arrow keys.
//
// Tab passes the labels by. Enter on the map goes into them, Tab then goes from one to the next, and Escape leaves.

import { element } from "./dom.js";
import { ARROWS, listenForDrags, movedWithin, putAt } from "./drags.js";
import { link } from "./link.js";
import { typing } from "./typing.js";

const PAUSE_MS = 350; // Keys have no release, so a pause drops the label.

export class Handles {
  constructor(map) {
    this.map = map;
    this.nodes = new Map();
    this.preview = element("div", { className: "bl-preview", hidden: true, dir: "auto" });
    this.tether = element("div", { className: "bl-tether", hidden: true });
    this.root = element("div", { className: "bl-handles" }, this.tether, this.preview);
    this.root.addEventListener("focusin", () => this.letTabIn(true));
    this.root.addEventListener("focusout", ({ relatedTarget }) => this.letTabIn(this.root.contains(relatedTarget)));
  }

  letTabIn(allowed) {
    for (const node of this.nodes.values()) node.tabIndex = allowed ? 0 : -1;
  }

  enter() {
    this.root.querySelector(".bl-handle")?.focus();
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
    this.letTabIn(this.root.contains(focused));
    if (focused?.label && !focused.isConnected) this.map.surface.focus({ preventScroll: true });
  }

  // The preview stays where the label was dropped until the server has answered.
  rest() {
    if (!this.held) this.preview.hidden = this.tether.hidden = true;
  }

  create() {
    const node = element("div", { className: "bl-handle", role: "button" });
    node.ariaDescription = "Arrow keys move this label. Enter opens its card. Escape leaves the labels.";
    const { map } = this;
    const giveUp = listenForDrags(node, map.stage, {
      // On the map a finger pans, unless the label has been tapped first.
      accepts: (event) => event.pointerType !== "touch" || !map.contains(map.stage.pointOf(event)) || map.selected === node.label.id,
      hold: (offset) => this.hold(node.label, offset),
      drop: () => this.drop(),
      click: () => map.select(node.label.id),
      cancel: () => this.cancel(),
    });
    const escape = () => {
      if (!this.held) return map.leave();
      giveUp();
      this.cancel();
    };
    node.onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (ARROWS[event.key]) this.nudge(node.label, ARROWS[event.key], event.shiftKey ? 40 : 8);
      else if (event.key === "Enter" || event.key === " ") this.map.select(node.label.id, { focus: true });
      else if (event.key === "Escape") escape();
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
    typing.finishKeys = () => this.drop();
    this.timer = setTimeout(typing.finishKeys, PAUSE_MS);
  }

  hold(label, offset) {
    const box = movedWithin(label.grip, offset, [0, 0, ...this.map.data.size]);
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
    typing.finishKeys = null;
    [this.dropped, this.held] = [this.held, null];
    if (this.dropped) link.act({ kind: "drag", ...this.dropped });
  }

  cancel() {
    clearTimeout(this.timer);
    this.held = typing.finishKeys = null;
    this.rest();
  }
}

function middleOf([x0, y0, x1, y1]) {
  return [(x0 + x1) / 2, (y0 + y1) / 2];
}
