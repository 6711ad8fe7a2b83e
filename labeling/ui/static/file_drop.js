// A file that is dropped anywhere on the page is opened under Data. The browser would leave the app to show it.

import { link } from "./link.js";

const PATIENCE_MS = 20000;

const isOurs = ({ dataTransfer, target }) =>
  link.sheet && dataTransfer.types.includes("Files") && !target.closest?.("[data-testid=stFileUploaderDropzone]");

async function uploader() {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await new Promise((later) => setTimeout(later, 50))) {
    const input = document.querySelector(".st-key-bl-panel-Data input[type=file]");
    if (input) return input;
  }
}

export function listenForFiles() {
  addEventListener("dragover", (event) => isOurs(event) && event.preventDefault());
  addEventListener("drop", async (event) => {
    if (!isOurs(event)) return;
    event.preventDefault();
    const held = new DataTransfer(); // The event's own is emptied when the event ends.
    for (const file of event.dataTransfer.files) held.items.add(file);
    link.act({ kind: "open" });
    const input = await uploader();
    if (input) Object.assign(input, { files: held.files }).dispatchEvent(new Event("change", { bubbles: true }));
  });
}
