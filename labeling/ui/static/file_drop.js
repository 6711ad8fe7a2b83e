// A file that is dropped anywhere on the page is opened under Data. The browser would leave the app to show it.

import { appearing } from "./dom.js";
import { link } from "./link.js";

const isOurs = ({ dataTransfer, target }) =>
  link.snapshot && dataTransfer.types.includes("Files") && !target.closest?.("[data-testid=stFileUploaderDropzone]");

export function listenForFiles() {
  addEventListener("dragover", (event) => isOurs(event) && event.preventDefault());
  addEventListener("drop", async (event) => {
    if (!isOurs(event)) return;
    event.preventDefault();
    const held = new DataTransfer(); // The event's own is emptied when the event ends.
    for (const file of event.dataTransfer.files) held.items.add(file);
    link.act({ kind: "open" });
    const input = await appearing(".st-key-bl-panel-Data input[type=file]");
    if (input) Object.assign(input, { files: held.files }).dispatchEvent(new Event("change", { bubbles: true }));
  });
}
