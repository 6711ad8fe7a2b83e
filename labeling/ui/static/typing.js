// What the user is typing, in any field of the page. It is committed before any other action, and no answer overwrites it.

const TAKEN_BY_INPUT_METHOD = 229; // Safari says so only by this key code, since it ends the composition first.

const isTextField = (node) => node.matches?.("textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])");

let typedIn = null;
let entered = null; // a field that Tab has selected, and what it held then

export const typing = {
  // A function that ends a run of keystrokes outside any field, such as the arrows that move a label.
  finishKeys: null,

  // The field with typing that has not been entered yet.
  get field() {
    return typedIn;
  },

  // Every field, Streamlit's too, commits when it loses the focus.
  commit() {
    typing.finishKeys?.();
    const field = typedIn;
    field?.blur();
    field?.focus({ preventScroll: true });
  },
};

const listen = (type, listener) => addEventListener(type, listener, true);
listen("input", ({ target, inputType }) => (typedIn = inputType && isTextField(target) ? target : null));
// These come before the field's own listeners, whose actions must not hand the focus back to it.
for (const type of ["change", "blur"]) listen(type, ({ target }) => target === window || (typedIn = entered = null));
listen("keydown", (event) => {
  const { target, key, shiftKey, isComposing, keyCode } = event;
  // No field hears of a key that an input method has taken, such as the Enter that confirms a Japanese word.
  if (isComposing || keyCode === TAKEN_BY_INPUT_METHOD) return event.stopImmediatePropagation();
  if ((key === "Escape" && target.matches(".bl-input")) || (key === "Enter" && !shiftKey)) typedIn = null;
  if (/^(Arrow|Home|End)/.test(key)) entered = null;
});

// Streamlit does write into a focused field before the first keystroke, which would then be added to the new text.
listen("focusin", ({ target }) => {
  const isSelected = isTextField(target) && target.selectionStart === 0 && target.selectionEnd === target.value.length;
  entered = isSelected ? { field: target, text: target.value } : null;
});
listen("pointerdown", () => (entered = null));
listen("pointerup", () => (entered = null));
listen("beforeinput", ({ target }) => {
  if (entered?.field === target && entered.text !== target.value) target.select();
  entered = null;
});
