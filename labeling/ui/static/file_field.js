// A field for files (labeling/ui/uploads.py). Files that are dropped beside every field are opened under Data.

import { button, changed, element } from "./dom.js";
import { link } from "./link.js";
import { upload } from "./transfers.js";

const DATA_FIELD = "upload";

export function listenForFiles() {
  const hasFiles = ({ dataTransfer }) => link.snapshot && dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault(); // The browser would leave the app to show the file.
    const field = event.target.closest?.(".bl-file-field")?.dataset.name;
    if (!field) link.act({ kind: "open" });
    upload(field ?? DATA_FIELD, [...event.dataTransfer.files]);
  });
}

export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".bl-file-field") ?? parentElement.appendChild(element("div", { className: "bl-file-field" }));
  if (!changed(root, data)) return;
  const input = element("input", { type: "file", hidden: true, multiple: data.several, accept: data.suffixes.join() });
  input.onchange = () => {
    upload(data.name, [...input.files]);
    input.value = ""; // so that the same file can be chosen again
  };
  const choose = button(data.several ? "Choose files" : "Choose a file", () => input.click(), { ariaDescription: data.title });
  const hint = element("span", { className: "bl-hint" }, data.hint || `or drop ${data.several ? "them" : "it"} here`);
  root.dataset.name = data.name;
  root.replaceChildren(element("span", {}, data.title), element("div", { className: "bl-drop-zone" }, choose, hint, input));
}
