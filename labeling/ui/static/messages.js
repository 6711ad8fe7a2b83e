// What stands under a map: warnings that can be closed, and notes.

import { button, changed, element } from "./dom.js";
import { link } from "./link.js";

const TILE_WARNING = "Some map tiles could not be loaded. Check the address and the connection, or choose another basemap.";

function linkWarning() {
  const { unsent, snapshot } = link;
  const changes = unsent === 1 ? "Your last change is" : `Your last ${unsent} changes are`;
  if (unsent) return `The server does not answer. ${changes} not saved yet: keep this page open and start the app again, and nothing is lost.`;
  if (link.queue.failure) return "The server does not answer. Start the app again, and this page will go on.";
  if (!snapshot.saved) return "The server does not answer, and it could not save your latest work. If it has stopped, that work is lost.";
  return "The server does not answer. Your work is saved: start the app again, and this page will go on.";
}

export class Messages {
  constructor(refocus) {
    this.refocus = refocus;
    this.closed = new Set();
    this.warnings = element("div", { className: "bl-warnings", role: "alert" });
    this.offers = element("div", { className: "bl-offers" });
    this.notes = element("div", { className: "bl-notes", tabIndex: 0, title: "Click to read all" });
    this.root = element("div", { className: "bl-messages" }, this.warnings, this.offers, this.notes);
  }

  show(data, { main, tilesFailed }) {
    const own = main ? [tilesFailed && TILE_WARNING, link.queue.isBroken && linkWarning(), link.queue.failure].filter(Boolean) : [];
    this.closed = new Set(own.filter((text) => this.closed.has(text)));
    const warnings = [...own.filter((text) => !this.closed.has(text)), ...data.warnings];
    const close = (text) => () => {
      if (text === link.queue.failure) link.queue.failure = "";
      else this.closed.add(text);
      link.act({ kind: "dismiss", text });
    };
    if (changed(this.warnings, warnings)) this.warnings.replaceChildren(...warnings.map((text) => this.row(text, close(text))));
    if (changed(this.offers, data.offers ?? [])) {
      const rows = (data.offers ?? []).map(({ name, text, title }) => {
        const take = button(title, () => (name === "afresh" ? link.startAfresh() : link.act({ kind: "accept", offer: name })));
        const row = this.row(text, () => link.act({ kind: "decline", offer: name }), take);
        row.dataset.offer = name;
        return row;
      });
      this.offers.replaceChildren(...rows);
    }
    if (changed(this.notes, [data.lead, data.notes])) {
      const lead = data.lead ? [element("strong", { className: "bl-lead" }, data.lead), " "] : [];
      this.notes.replaceChildren(...lead, ...data.notes.flatMap((note) => this.note(note)));
    }
  }

  note({ text, buttons }) {
    const remedy = ({ title, ...action }) =>
      button(title, () => {
        this.refocus();
        link.act(action);
      });
    return [`${text} `, ...buttons.map(remedy)];
  }

  row(text, close, action = null) {
    const closing = () => {
      this.refocus();
      close();
    };
    const cross = button("×", closing, { className: "bl-close", ariaLabel: "Close this message" });
    return element("p", {}, element("span", { dir: "auto" }, text), action, cross);
  }
}
