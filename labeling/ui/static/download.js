// A button for one of the files in labeling/ui/live/downloads.py.

import { button } from "./dom.js";
import { download } from "./transfers.js";

export default function ({ parentElement, data: { what, title, primary } }) {
  const node = parentElement.querySelector(".bl-download") ?? parentElement.appendChild(button("", null, { className: "bl-button bl-download" }));
  node.classList.toggle("bl-primary", primary);
  if (node.textContent !== title) node.textContent = title;
  node.onclick = async ({ detail: clicks }) => {
    if (clicks > 1) return;
    node.ariaBusy = "true";
    await download(what);
    node.ariaBusy = "false";
  };
}
