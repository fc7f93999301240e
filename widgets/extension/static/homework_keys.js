// Keeps the notebook's shortcuts from a homework's cells. "d d" would delete one, and "m" or "3" turn it into text.

// For the controls under `node`. An explorer there looks after its own.
export function keepKeys(node, save) {
  const isOurs = ({ target }) => target.matches("input, textarea, button") && !target.closest(".fourfold");
  node.addEventListener("focusin", event => isOurs(event) && event.target.setAttribute("data-lm-suppress-shortcuts", "true"));
  // JupyterLab cancels a line break or an undo in any box inside a cell.
  node.addEventListener("beforeinput", event => isOurs(event) && event.stopPropagation(), true);
  node.addEventListener("submit", event => event.preventDefault());
  node.addEventListener("keydown", event => {
    if (!isOurs(event) || event.isComposing) return;
    const { key, target } = event, isCommand = event.ctrlKey || event.metaKey;
    const isLineBreak = target.matches("textarea") && !isCommand;
    if (key === "s" && isCommand) {
      target.dispatchEvent(new Event("change")); // An ID that has only been typed is saved too.
      setTimeout(save);
    } else if (key === "Enter" && !target.matches("button") && !isLineBreak) target.form.requestSubmit();
    else return;
    event.preventDefault();
  });
}

// After a click on a question, the focus is on its cell. Enter then goes to the box, and so does a character
// if the box is empty. The arrows, Space and Shift+Enter work as in any cell.
export function guardCellsWithBoxes() {
  function guard(event) {
    const { key, target } = event, output = target.closest?.(".jp-CodeCell")?.querySelector(".ff-without-code");
    if (!output || event.ctrlKey || event.metaKey || event.altKey || target.isContentEditable || target.matches("input, textarea")) return;
    const box = output.querySelector("form input:checked") ?? output.querySelector("form :is(input, textarea)");
    const isOnCell = !target.closest(".fourfold, button, a");
    if (/^\S$/u.test(key)) {
      event.stopPropagation();
      if (isOnCell && box?.value === "") box.focus();
    } else if (key === "Enter" && !event.shiftKey && isOnCell) {
      event.stopPropagation();
      event.preventDefault();
      box?.focus();
    }
  }
  addEventListener("keydown", guard, true);
}
