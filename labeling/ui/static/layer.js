// The layers of a map. Each is drawn once, and shifted with the camera until its next drawing comes.

import { camera, transformOf } from "./camera.js";
import { element } from "./dom.js";
import { link } from "./link.js";

const SVG = "http://www.w3.org/2000/svg";
const BLURRED_FROM = 32; // times its own scale

class Layer {
  constructor(className, canvas) {
    this.canvas = canvas;
    this.content = {};
    this.root = element("div", { className: `bl-layer ${className}`, ariaHidden: "true" }, canvas);
  }

  // The content is drawn for a `view` about the frame's `middle`.
  show(content) {
    if (content && content !== this.content) this.draw((this.content = content));
  }

  follow(middle) {
    const shift = this.content.view && camera.shiftFrom(this.content.view);
    this.root.hidden = !shift || shift.factor > BLURRED_FROM;
    this.matrix = shift && transformOf(shift, this.content.middle, middle);
    if (shift) this.root.style.transform = this.matrix;
  }
}

// Labels and the rest of the page, from `items` as labeling/ui/live/elements.py writes them.
export class Overlay extends Layer {
  constructor(className) {
    super(`bl-overlay ${className}`, document.createElementNS(SVG, "svg"));
  }

  draw({ items }) {
    const build = ([tag, attributes, content]) => {
      const node = document.createElementNS(SVG, tag);
      for (const name in attributes) node.setAttribute(name, attributes[name]);
      if (content.length) node.append(...(Array.isArray(content) ? content.map(build) : [content]));
      return node;
    };
    this.canvas.replaceChildren(...items.map(build));
  }
}

// The ground or the places, from a Plotly `figure` as labeling/ui/live/figures.py writes it.
export class Plot extends Layer {
  constructor(className, onTileFailed) {
    super(`bl-plot ${className}`, element("div"));
    const failed = ({ target }) => {
      target.dataset.failed = target.href.baseVal;
      onTileFailed();
    };
    if (onTileFailed) this.canvas.addEventListener("error", failed, true);
  }

  get tilesFailed() {
    return Boolean(this.canvas.querySelector("image[data-failed]"));
  }

  draw({ figure }) {
    if (!figure) return this.clear();
    const { xaxis, yaxis } = figure.layout;
    this.canvas.style.translate = `${xaxis.range[0]}px ${yaxis.range[1]}px`;
    link.plotly.react(this.canvas, structuredClone(figure)); // Plotly writes into a figure, and two maps share one.
    // Plotly gives a tile's element to another tile.
    for (const tile of this.canvas.querySelectorAll("image[data-failed]")) {
      if (tile.dataset.failed !== tile.href.baseVal) delete tile.dataset.failed;
    }
  }

  clear() {
    link.plotly?.purge(this.canvas);
  }
}
