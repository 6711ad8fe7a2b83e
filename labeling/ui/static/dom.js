// Building elements. Text only ever goes in as text nodes, so users' names cannot become markup.

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null));
  return node;
}

export function button(text, onclick, properties = {}) {
  return element("button", { type: "button", className: "bl-button", onclick, ...properties }, text);
}

// An element that Streamlit is about to draw, or nothing if it does not come.
export async function appearing(selector) {
  for (let tries = 0; tries < 400 && !document.querySelector(selector); tries++) await new Promise((later) => setTimeout(later, 50));
  return document.querySelector(selector);
}

// A place's text field and buttons. They are updated in place, since new elements would not have the focus.
export class PlaceControls {
  constructor(act) {
    const send = (kind) => () => act({ kind, id: this.place.id, text: this.text.value });
    this.text = element("input", { className: "bl-input", ariaLabel: "Label text", dir: "auto", onchange: send("edit") });
    this.pin = button("", send("pin"));
    this.exclude = button("", send("exclude"));
    this.free = button("Reset position", send("free"));
    this.buttons = element("div", { className: "bl-row" }, this.pin, this.exclude, this.free);
  }

  show(place) {
    const same = place.id === this.place?.id && place.text === this.place.text;
    if (!same || document.activeElement !== this.text) this.text.value = place.text;
    this.place = place;
    this.text.placeholder = place.name;
    for (const [node, on, text, undo] of [
      [this.pin, place.pinned, "Pin", "Unpin"],
      [this.exclude, place.excluded, "Exclude", "Include"],
    ]) {
      if (node.ariaPressed !== String(on)) Object.assign(node, { textContent: on ? undo : text, ariaPressed: String(on) });
    }
    if (!place.moved && document.activeElement === this.free) this.pin.focus();
    this.free.hidden = !place.moved;
  }
}

// Streamlit calls a component on every run. Rebuilding it for the same data would drop the focus and any typing.
export function changed(node, data) {
  const text = JSON.stringify(data);
  const differs = node.builtFrom !== text;
  node.builtFrom = text;
  return differs;
}
