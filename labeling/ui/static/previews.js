// The open file in each placement, as small pictures to pick from. They are fetched one by one, once the map is whole.

import { button, changed, element } from "./dom.js";
import { link } from "./link.js";

async function fill(pictures) {
  for (const [placement, picture] of pictures) {
    await link.idle();
    if (!picture.isConnected) return;
    const answer = await link.ask("preview", { placement }).catch(() => null);
    if (answer?.url) picture.src = answer.url;
  }
}

export default function ({ parentElement, data: { file, titles, column, pick, reason } }) {
  const root = parentElement.querySelector(".bl-previews") ?? parentElement.appendChild(element("div", { className: "bl-previews" }));
  root.classList.toggle("bl-column", column);
  if (!changed(root, file)) return;
  const pictures = Object.keys(titles).map((placement) => [placement, element("img", { alt: "" })]);
  const choices = pictures.map(([placement, picture]) => {
    const choice = button(titles[placement], () => link.act({ kind: "placement", placement }), { className: "bl-thumbnail", value: placement });
    choice.prepend(picture);
    if (placement === pick) {
      Object.assign(choice, { ariaLabel: titles[placement], ariaDescription: `Suggested. ${reason}` });
      choice.append(element("small", { className: "bl-pick", textContent: `★ Suggested. ${reason}` }));
    }
    return choice;
  });
  const close = button("×", () => link.act({ kind: "decline", offer: "previews" }), { className: "bl-close", ariaLabel: "Close the previews" });
  root.replaceChildren(...choices, close);
  const mark = () => choices.forEach((choice) => (choice.ariaPressed = String(choice.value === link.snapshot?.placement)));
  link.watch(close, mark);
  mark();
  fill(pictures);
}
