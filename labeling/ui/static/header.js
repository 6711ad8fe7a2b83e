// What stands above a map: its method, its status line, and on the main map the buttons.

import { button, changed, element } from "./dom.js";
import { link } from "./link.js";

export class Header {
  constructor(map) {
    const zoom = (sign, factor, ariaLabel) => {
      const step = () => {
        map.move({ factor });
        map.release();
      };
      return button(sign, step, { ariaLabel });
    };
    this.title = element("strong");
    this.chooser = element("select", { className: "bl-input bl-chooser", hidden: true, ariaLabel: "What this map shows" });
    this.chooser.onchange = () => {
      const choice = this.choices[this.chooser.selectedIndex];
      link.act({ kind: "scenario", verb: map.role === "main" ? "show" : "compare", ...choice });
    };
    this.caption = element("span", { className: "bl-caption" });
    this.widen = button("", () => link.act({ kind: link.snapshot.fitsWindow ? "fill" : "fit" }), { hidden: true });
    this.magnify = button("Magnify", () => (this.magnify.ariaPressed = String(map.toggleMagnified())), {
      ariaPressed: "false",
      title: "Read the page closely. The map does not change.",
    });
    this.add = menu("Add", { "A place": () => map.picker.start({ kind: "add" }), "An inset": () => map.picker.start({ kind: "draw inset" }) });
    const reset = button("Reset view", () => link.act({ kind: "reset" }));
    const buttons = [this.widen, this.add, this.magnify, zoom("+", 1.5, "Zoom in"), zoom("−", 1 / 1.5, "Zoom out"), reset];
    const tools = element("div", { className: "bl-row", hidden: map.role !== "main" }, ...buttons);
    this.root = element("div", { className: "bl-header" }, this.title, this.chooser, this.caption, tools);
  }

  show({ title, caption, choices = [] }) {
    const { screen, making, stacked, fitsWindow } = link.snapshot;
    this.title.textContent = title;
    // Once there are scenarios, the title of a map under Compare is a list to choose from.
    this.choices = choices.some((each) => each.title === title) ? choices : [{ title }, ...choices];
    [this.title.hidden, this.chooser.hidden] = [choices.length > 0, !choices.length];
    if (changed(this.chooser, this.choices)) this.chooser.replaceChildren(...this.choices.map((each) => new Option(each.title)));
    this.chooser.selectedIndex = this.choices.findIndex((each) => each.title === title);
    this.caption.textContent = this.caption.title = caption;
    this.root.classList.toggle("bl-making", making);
    this.add.hidden = !making;
    this.magnify.hidden = !making && this.magnify.ariaPressed === "false";
    this.widen.hidden = screen !== "Map" || stacked;
    this.widen.textContent = fitsWindow ? "Widen the page" : "Fit the window";
  }
}

function menu(title, choices) {
  const open = (shown) => {
    list.hidden = !shown;
    opener.ariaExpanded = String(shown);
  };
  const choice = ([text, choose]) =>
    button(text, () => {
      open(false);
      choose();
    });
  const list = element("div", { className: "bl-choices", hidden: true }, ...Object.entries(choices).map(choice));
  list.onmousedown = (event) => event.preventDefault(); // Safari gives a button no focus, which would close the list.
  const opener = button(title, () => open(list.hidden), { ariaExpanded: "false" });
  const root = element("div", { className: "bl-menu" }, opener, list);
  root.addEventListener("focusout", ({ relatedTarget }) => root.contains(relatedTarget) || open(false));
  root.addEventListener("keydown", ({ key }) => key === "Escape" && open(false));
  return root;
}
