// Files on their way to and from the server. They wait their turn in the page's queue.

import { element } from "./dom.js";
import { link } from "./link.js";
import { ask, NoAnswer, post } from "./queue.js";
import { runs } from "./runs.js";

const CUT_OFF = "The upload was cut off on its way to the server. A proxy may allow only smaller files.";

// The script opens the files. What comes next in the queue waits for that, since it may need them.
export function upload(field, files) {
  const { queue } = link;
  let cutOff = 0;
  const send = async (ticket) => {
    const { outages } = queue;
    await post("upload", await formOf(files, { field, ticket })).catch(async (error) => {
      // A proxy may refuse a large upload by hanging up, which must not be tried for ever.
      if (error instanceof NoAnswer && (await ask("ping", {})) && ++cutOff > 2) throw new Error(CUT_OFF);
      throw error;
    });
    await runs.ask("end");
    if (queue.outages !== outages) throw new NoAnswer();
  };
  if (files.length) queue.add({ send, isChange: true });
}

// A folder, or a file that is too large, would fail as if the server had gone.
async function formOf(files, fields) {
  const { mostBytes } = link.snapshot;
  if (files.reduce((bytes, { size }) => bytes + size, 0) > mostBytes) {
    throw new Error(`An upload can hold ${mostBytes / 2 ** 20} MB. Leave out what the map does not need.`);
  }
  const form = new FormData();
  for (const entry of Object.entries(fields)) form.append(...entry);
  for (const file of files) {
    const start = await file.slice(0, 1).arrayBuffer().catch(() => null);
    if (!start) throw new Error(`${file.name} could not be read. Choose files, not a folder.`);
    form.append("files", file);
  }
  return form;
}

// `what` names one of the files in labeling/ui/live/downloads.py.
export function download(what) {
  const send = async () => {
    const response = await post("download", JSON.stringify({ what }));
    const href = URL.createObjectURL(await response.blob());
    element("a", { href, download: decodeURIComponent(response.headers.get("X-File-Name")) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    link.act({ kind: "look" }); // Building the file may have left a message.
  };
  return link.queue.add({ send });
}
