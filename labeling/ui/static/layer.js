// A layer of a map. It is drawn once, and shifted with the camera until its next drawing comes.

import { camera, transformOf } from "./camera.js";
import { element } from "./dom.js";
import { build, svg } from "./drawing.js";

const BLURRED_FROM = 32; // times its own scale

export class Layer {
  constructor(className, onTileFailed) {
    this.canvas = svg("svg");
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
    if (!content || content === this.content) return;
    this.content = content;
    this.canvas.replaceChildren(...(content.items ?? []).map(build));
  }

  follow(middle) {
    const shift = this.content.view && camera.shiftFrom(this.content.view);
    this.root.hidden = !shift || shift.factor > BLURRED_FROM;
    this.matrix = shift && transformOf(shift, this.content.middle, middle);
    if (shift) this.root.style.transform = this.matrix;
  }
}
