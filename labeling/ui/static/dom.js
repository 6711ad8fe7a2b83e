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

// Streamlit calls a component on every run. Rebuilding it for the same data would drop the focus and any typing.
export function changed(node, data) {
  const text = JSON.stringify(data);
  const differs = node.builtFrom !== text;
  node.builtFrom = text;
  return differs;
}
