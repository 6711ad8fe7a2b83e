// A layer of a map. It is drawn once, and shifted with the camera until its next drawing comes.

import { camera, transformOf } from "./camera.js";
import { element } from "./dom.js";
import { build, svg } from "./drawing.js";
import { link } from "./link.js";

const BLURRED_FROM = 32; // times its own scale

export class Layer {
  constructor(className, onTileFailed, canvas = svg("svg")) {
    this.canvas = canvas;
    this.content = {};
    this.root = element("div", { className: `bl-layer ${className}`, ariaHidden: "true" }, this.canvas);
    const markFailed = ({ target }) => {
      target.dataset.failed = "";
      onTileFailed?.();
    };
    this.canvas.addEventListener("error", markFailed, true);
  }

  get tilesFailed() {
    return Boolean(this.canvas.querySelector("image[data-failed]"));
  }

  // The content's `items` are drawn for a `view` about the frame's `middle`.
  show(content) {
    if (content && content !== this.content) this.draw((this.content = content));
  }

  draw({ items }) {
    this.canvas.replaceChildren(...(items ?? []).map(build));
  }

  follow(middle) {
    const shift = this.content.view && camera.shiftFrom(this.content.view);
    this.root.hidden = !shift || shift.factor > BLURRED_FROM;
    this.matrix = shift && transformOf(shift, this.content.middle, middle);
    if (shift) this.root.style.transform = this.matrix;
  }
}

// The places, from a Plotly `figure` as labeling/ui/live/dots.py writes it.
export class Plot extends Layer {
  constructor(className) {
    super(className, null, element("div"));
  }

  draw({ figure }) {
    const { xaxis, yaxis } = figure.layout;
    this.canvas.style.translate = `${xaxis.range[0]}px ${yaxis.range[1]}px`;
    link.plotly.react(this.canvas, structuredClone(figure)); // Plotly writes into a figure, and two maps share one.
  }
}
