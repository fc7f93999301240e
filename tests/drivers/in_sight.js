// Whether these words are on the screen: drawn, inside the window, and neither covered nor scrolled away.
// The tasks do not count, since their answers quote the same figures.
([root, words]) => {
  const letters = [], walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.parentElement.closest("style, .ff-tasks")) continue;
    node.data.split("").forEach((letter, offset) => /\s/.test(letter) || letters.push({ letter, node, offset }));
  }
  function isSeen({ node, offset }) {
    const range = new Range();
    range.setStart(node, offset);
    range.setEnd(node, offset + 1);
    const { x, y, width, height } = range.getBoundingClientRect();
    const drawnOn = node.parentElement.closest("svg") ?? node.parentElement;
    return width > 0 && drawnOn.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  }
  const text = letters.map(({ letter }) => letter).join(""), wanted = words.replace(/\s/g, "");
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) {
    if (letters.slice(at, at + wanted.length).every(isSeen)) return true;
  }
  return false;
}
