// A field for a value that the server holds. Enter or leaving it sends what was typed, and Escape takes it back.
//
// The server's value is not shown while the field has the focus or its own request is unanswered, unless the user undoes.

import { link } from "./link.js";

export class Field {
  // `send` gets the text, and returns the promise of `link.act`.
  constructor(node, send) {
    Object.assign(this, { node, send, value: "", isTyped: false, unanswered: 0, steps: link.steps });
    node.addEventListener("input", (event) => {
      this.isTyped = true;
      if (!event.inputType && node.type === "number") this.commit(); // its arrows
    });
    node.addEventListener("blur", () => this.commit());
    node.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.abandon();
      if (event.key !== "Enter" || event.shiftKey) return;
      event.preventDefault();
      this.commit();
    });
  }

  show(value) {
    this.value = value;
    if (this.isTyped || this.unanswered) return;
    const isUndone = this.steps !== link.steps && this.node.value !== value;
    if (document.activeElement !== this.node || isUndone) this.write();
  }

  // The field now stands for another thing, so what was typed goes to the old one first.
  reset(value) {
    this.commit();
    this.value = value;
    this.write();
  }

  write() {
    this.steps = link.steps;
    if (this.node.value !== this.value) this.node.value = this.value;
  }

  abandon() {
    if (!this.isTyped) return;
    this.isTyped = false;
    this.node.value = this.unanswered ? this.sent : this.value;
  }

  async commit() {
    if (this.isTyped) {
      Object.assign(this, { isTyped: false, sent: this.node.value, steps: link.steps, unanswered: this.unanswered + 1 });
      await this.send(this.sent);
      this.unanswered--;
    }
    this.show(this.value);
  }
}
