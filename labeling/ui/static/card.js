// The card of the selected place: why it has a label or none, and what can be done with it.

import { button, changed, element, placeButtons, textEditor } from "./dom.js";

export function showCard(card, place, act) {
  card.hidden = !place;
  const { point, ...content } = place ?? {};
  if (!changed(card, content) || !place) return;
  // An edit is sent as the field loses focus. Its answer must not replace a button that is being pressed.
  if (card.dataset.id === place.id && card.matches(":active")) {
    card.builtFrom = null;
    return;
  }
  card.dataset.id = place.id;
  card.replaceChildren(
    button("×", () => act({ kind: "select", id: null }), { className: "bl-close", ariaLabel: "Close" }),
    element("strong", { dir: "auto" }, place.name),
    element("span", { className: "bl-muted" }, element("bdi", {}, place.category), ` · importance ${place.importance}`),
    element("span", { className: "bl-reason" }, place.reason),
    element("label", { className: "bl-muted" }, "Label text", textEditor(place, act)),
    element("div", { className: "bl-row" }, ...placeButtons(place, act)),
  );
}

// Beside the place, towards the middle of the page, so that the place's own label stays in sight.
export function positionCard(card, [x, y], [width, height]) {
  const left = x < width / 2 ? x + 16 : x - 16 - card.offsetWidth;
  const top = y < height / 2 ? y + 12 : y - 12 - card.offsetHeight;
  card.style.left = `${Math.max(Math.min(left, width - card.offsetWidth), 0)}px`;
  card.style.top = `${Math.max(Math.min(top, height - card.offsetHeight), 0)}px`;
}
