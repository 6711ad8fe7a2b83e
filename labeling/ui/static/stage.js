// The place of a page in the window. A page that is too large for it is scaled down, or magnified and scrolled.

import { element } from "./dom.js";

const READABLE = 1.5; // times the page's own size

export class Stage {
  constructor(surface, ...floating) {
    this.surface = surface;
    this.magnified = false;
    this.paper = element("div", { className: "bl-paper" }, surface, ...floating);
    this.root = element("div", { className: "bl-stage" }, this.paper);
  }

  fit([width, height], room) {
    const fitting = Math.min(1, room[0] / width, room[1] / height);
    this.scale = this.magnified ? READABLE : fitting;
    this.size = [width * this.scale, height * this.scale];
    this.width = Math.min(this.size[0], room[0]);
    this.beside = this.magnified ? 0 : (room[0] - this.width) / 2;
    resize(this.surface, [width, height]).transform = Math.abs(this.scale - 1) > 0.002 ? `scale(${this.scale})` : "";
    resize(this.paper, this.size);
    resize(this.root, [this.width, Math.min(this.size[1], room[1])]);
    this.root.classList.toggle("bl-magnified", this.magnified);
  }

  scrollTo([x, y]) {
    this.root.scrollTo(x * this.scale - this.root.clientWidth / 2, y * this.scale - this.root.clientHeight / 2);
  }

  // In page pixels.
  pointOf(event) {
    const { left, top } = this.surface.getBoundingClientRect();
    return [(event.clientX - left) / this.scale, (event.clientY - top) / this.scale];
  }

  // Beside a point of the page, towards the middle of what is in sight, so that the place's own label stays in view.
  putBeside(node, point) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.root;
    const along = (at, from, room, length, gap) => {
      const wanted = at - from < room / 2 ? at + gap : at - gap - length;
      return `${Math.max(Math.min(wanted, from + room - length), from)}px`;
    };
    node.style.left = along(point[0] * this.scale, scrollLeft - this.beside, clientWidth + 2 * this.beside, node.offsetWidth, 16);
    node.style.top = along(point[1] * this.scale, scrollTop, clientHeight, node.offsetHeight, 12);
  }
}

function resize(node, [width, height]) {
  return Object.assign(node.style, { width: `${width}px`, height: `${height}px` });
}
