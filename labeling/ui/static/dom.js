// Building elements. Text only ever goes in as text nodes, so users' names cannot become markup.

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null));
  return node;
}

export function button(text, onclick, properties = {}) {
  return element("button", { type: "button", className: "bl-button", onclick, ...properties }, text);
}

export function placeButtons(place, act) {
  const toggle = (kind, on, text, undo) =>
    button(on ? undo : text, () => act({ kind, id: place.id }), { ariaPressed: String(on) });
  return [toggle("pin", place.pinned, "Pin", "Unpin"), toggle("exclude", place.excluded, "Exclude", "Include")];
}

export function textEditor(place, act) {
  const input = element("input", { value: place.text, placeholder: place.name, ariaLabel: "Label text", dir: "auto" });
  input.className = "bl-input";
  input.onchange = () => act({ kind: "edit", id: place.id, text: input.value });
  return input;
}

// Streamlit calls a component on every run. Rebuilding it for the same data would drop the focus and any typing.
export function changed(node, data) {
  const text = JSON.stringify(data);
  const differs = node.builtFrom !== text;
  node.builtFrom = text;
  return differs;
}
