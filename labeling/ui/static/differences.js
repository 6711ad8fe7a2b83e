// Under the right-hand map of Compare: the labels that only one of the two maps has. A click on the notes unfolds it.

import { button, changed, element } from "./dom.js";
import { download } from "./transfers.js";

function column({ heading, labels }) {
  const line = ([text, category]) => element("li", {}, element("bdi", {}, text), " ", element("bdi", { className: "bl-hint" }, category));
  return element("div", {}, element("b", {}, `${heading} (${labels.length})`), element("ul", {}, ...labels.map(line)));
}

export class Differences {
  constructor(notes) {
    const offer = (suffix) => button(`Download ${suffix.toUpperCase()}`, () => download(`comparison.${suffix}`));
    this.lists = element("div", { className: "bl-difference-lists" });
    const downloads = element("div", { className: "bl-row" }, offer("csv"), offer("svg"));
    this.root = element("div", { className: "bl-differences", hidden: true }, this.lists, downloads);
    const unfold = () => {
      this.root.hidden = !this.root.hidden || !this.lists.children.length;
      this.root.scrollIntoView({ block: "nearest" });
    };
    notes.addEventListener("click", unfold);
    notes.addEventListener("keydown", ({ key }) => key === "Enter" && unfold());
  }

  show(differences = []) {
    if (changed(this.lists, differences)) this.lists.replaceChildren(...differences.map(column));
  }
}
