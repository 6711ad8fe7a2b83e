// Find a place: a field that lists the matches as one types.

import { Card } from "./card.js";
import { element } from "./dom.js";
import { link } from "./link.js";

const PAUSE_MS = 100;

export function searchField() {
  const list = element("div", { id: "bl-matches", className: "bl-matches", role: "listbox", ariaLabel: "Matches", hidden: true });
  const input = element("input", { className: "bl-input", role: "combobox", autocomplete: "off", dir: "auto" });
  Object.assign(input, { placeholder: "Find a place", ariaLabel: "Find a place", ariaExpanded: "false", ariaAutoComplete: "list" });
  input.setAttribute("aria-controls", list.id);
  let [options, active, listed, timer] = [[], 0, null, null];

  function open(shown) {
    list.hidden = !shown;
    input.ariaExpanded = String(shown);
    if (!shown) listed = null;
  }

  function highlight(index) {
    active = (index + options.length) % options.length;
    options.forEach((option, at) => (option.ariaSelected = String(at === active)));
    input.setAttribute("aria-activedescendant", options[active]?.id ?? "");
    options[active]?.scrollIntoView({ block: "nearest" });
  }

  function option(action, ...content) {
    const onclick = () => {
      open(false);
      input.value = ""; // The next name would be added to this one.
      Card.focusNext = action.id;
      link.act(action);
    };
    return element("div", { role: "option", onclick }, ...content);
  }

  async function look() {
    clearTimeout(timer);
    const query = input.value;
    if (!query.trim()) return open(false);
    const found = await link.ask("search", { query }).catch(() => null);
    if (!found || query !== input.value || query === listed || document.activeElement !== input) return;
    options = found.rows.map(({ id, name, details: [category, ...rest] }) => {
      const details = element("span", { className: "bl-hint" }, element("bdi", {}, category), ` · ${rest.join(" · ")}`);
      return option({ kind: "find", id }, element("bdi", {}, name), details);
    });
    if (found.count > options.length) options.push(option({ kind: "list", text: query }, `List all ${found.count} under Places`));
    options.forEach((each, index) => (each.id = `bl-match-${index}`));
    list.replaceChildren(...(options.length ? options : [element("div", { role: "status" }, `No place has “${query}” in its name.`)]));
    open(true);
    listed = query;
    highlight(0);
  }

  input.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(look, PAUSE_MS);
  };
  input.onclick = look;
  input.onblur = () => open(false);
  list.onmousedown = (event) => event.preventDefault(); // The field keeps the focus.
  input.onkeydown = async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") open(false);
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    if (listed === input.value) return step ? highlight(active + step) : options[active]?.click();
    // The user has not seen the matches yet, so Enter chooses only where there is no choice.
    await look();
    if (!step && listed === input.value && options.length === 1) options[0].click();
  };
  return element("div", { className: "bl-search" }, input, list);
}
