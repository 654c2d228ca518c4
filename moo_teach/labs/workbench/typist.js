// Report the workbench's fields while they are being typed, and let the boxes grow with their text.
const PAUSE = 250; // milliseconds without a key, after which the text is sent
const MOST_ROWS = 12;

function render({ model, el }) {
  const timers = new Map();
  const onInput = ({ target }) => {
    const field = target.closest?.("[class*='moo-field-']");
    if (!field || !el.closest(".moo-lab")?.contains(field)) return;
    const name = /moo-field-(\w+)/.exec(field.className)[1];
    if (target.rows) target.rows = Math.min(Math.max(target.rows, target.value.split("\n").length), MOST_ROWS);
    clearTimeout(timers.get(name));
    timers.set(name, setTimeout(() => model.send({ name, text: target.value }), PAUSE));
  };
  document.addEventListener("input", onInput, true);
  return () => document.removeEventListener("input", onInput, true);
}

export default { render };
