// One layer of a map, in SVG. It is drawn once, and can be shifted with the camera until its next drawing comes.

import { camera, transformOf } from "./camera.js";
import { element } from "./dom.js";

const SVG = "http://www.w3.org/2000/svg";
const BLURRED_FROM = 32; // times its own scale

export class Layer {
  constructor(className, onTileFailed) {
    this.svg = document.createElementNS(SVG, "svg");
    this.root = element("div", { className: `bl-layer ${className}`, ariaHidden: "true" }, this.svg);
    this.onTileFailed = onTileFailed;
  }

  get tilesFailed() {
    return Boolean(this.svg.querySelector("image[data-failed]"));
  }

  // `items` are elements as labeling/ui/elements.py writes them, for a `view` about the frame's `middle`.
  show({ items, view, middle } = {}) {
    if (items === this.items) return;
    Object.assign(this, { items, view, middle });
    // A tile that is still needed keeps its element, and so does not blink.
    const loaded = [...this.svg.querySelectorAll("image:not([data-failed])")];
    const tiles = new Map(loaded.map((tile) => [tile.getAttribute("href"), tile]));
    const build = ([tag, attributes, content]) => {
      const node = tiles.get(attributes.href) ?? document.createElementNS(SVG, tag);
      tiles.delete(attributes.href);
      for (const name in attributes) if (node.getAttribute(name) !== attributes[name]) node.setAttribute(name, attributes[name]);
      if (content.length) node.append(...(Array.isArray(content) ? content.map(build) : [content]));
      if (tag === "image") {
        node.onerror = () => {
          node.dataset.failed = true;
          this.onTileFailed();
        };
      }
      return node;
    };
    this.svg.replaceChildren(...(items ?? []).map(build));
  }

  follow(middle) {
    const shift = this.view && camera.shiftFrom(this.view);
    this.root.hidden = !shift || shift.factor > BLURRED_FROM;
    if (shift) this.root.style.transform = transformOf(shift, this.middle, middle);
  }
}
