// A layer of ground under a map's figure. It is drawn once, and shifted with the camera until another comes.

import { camera, transformOf } from "./camera.js";
import { element } from "./dom.js";

const SVG = "http://www.w3.org/2000/svg";

export class GroundLayer {
  constructor(className, onTileFailed) {
    this.svg = document.createElementNS(SVG, "svg");
    this.root = element("div", { className: `bl-ground ${className}`, ariaHidden: "true" }, this.svg);
    this.onTileFailed = onTileFailed;
  }

  get tilesFailed() {
    return Boolean(this.svg.querySelector("image[data-failed]"));
  }

  show(content) {
    if (content === this.content) return;
    this.content = content;
    // A tile that is still needed keeps its element, and so does not blink.
    const loaded = [...this.svg.querySelectorAll("image:not([data-failed])")];
    const tiles = new Map(loaded.map((tile) => [tile.getAttribute("href"), tile]));
    const nodes = (content?.items ?? []).map(([tag, attributes, text]) => {
      const node = tiles.get(attributes.href) ?? document.createElementNS(SVG, tag);
      tiles.delete(attributes.href);
      for (const [name, value] of Object.entries(attributes)) {
        if (node.getAttribute(name) !== value) node.setAttribute(name, value);
      }
      node.textContent = text;
      node.onerror = () => {
        node.dataset.failed = true;
        this.onTileFailed();
      };
      return node;
    });
    this.svg.replaceChildren(...nodes);
  }

  follow(middle) {
    const shift = this.content && camera.shiftFrom(this.content.view);
    this.root.hidden = !shift || shift.factor > 32;
    if (shift) this.root.style.transform = transformOf(shift, this.content.middle, middle);
  }
}
