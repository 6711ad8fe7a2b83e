// A way past the toolbar and the map to a screen's panel, which shows only when the keyboard reaches it.

import { appearing, button } from "./dom.js";

const FOCUSABLE = ":is(button, input, summary):not([disabled], [tabindex='-1'])";

export default function ({ parentElement, data: { screen } }) {
  const isExport = screen === "Export";
  const target = `.st-key-bl-panel-${screen} ${isExport ? ".st-key-download-map button" : FOCUSABLE}`;
  const skip = parentElement.querySelector(".bl-skip") ?? parentElement.appendChild(button("", null, { className: "bl-button bl-skip" }));
  skip.hidden = ["Map", "Compare"].includes(screen);
  skip.textContent = `Skip to ${isExport ? "Download" : screen}`;
  skip.onclick = async () => (await appearing(target))?.focus();
}
