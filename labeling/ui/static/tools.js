// The toolbar's search, undo and redo.

import { button, element } from "./dom.js";
import { listenForFiles } from "./file_field.js";
import { link } from "./link.js";
import { searchField } from "./search.js";
import { typing } from "./typing.js";

listenForFiles();

addEventListener(
  "keydown",
  (event) => {
    // A field with typing that has not been entered yet keeps its own undo.
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.target === typing.field) return;
    // On a keyboard without Latin letters, the key's position counts.
    const key = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() : { KeyZ: "z", KeyY: "y" }[event.code];
    if ((key !== "z" && key !== "y") || !document.querySelector(".bl-tools")) return;
    event.preventDefault();
    link.act({ kind: key === "z" && !event.shiftKey ? "undo" : "redo" });
  },
  true,
);

export default function ({ parentElement }) {
  if (parentElement.querySelector(".bl-tools")) return;
  const step = (sign, kind, ariaLabel, keys) => button(sign, () => link.act({ kind }), { ariaLabel, title: `${ariaLabel} (${keys})` });
  const [undo, redo] = [step("↶", "undo", "Undo", "Ctrl+Z"), step("↷", "redo", "Redo", "Ctrl+Shift+Z")];
  const root = element("div", { className: "bl-tools" }, searchField(), undo, redo);
  parentElement.append(root);
  // A disabled button would drop the focus at the end of the list.
  const update = () => {
    undo.ariaDisabled = String(!link.snapshot?.undo);
    redo.ariaDisabled = String(!link.snapshot?.redo);
  };
  link.watch(root, update);
  update();
}
