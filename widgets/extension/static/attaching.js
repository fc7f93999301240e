// JupyterLab fills a long notebook's cells in one by one. A widget that is in a cell's output before then never
// gets Lumino's "before-attach" message, on which a tab bar, for one, starts to listen to the mouse.
export function tellOutputsOfAttachment({ content, model }, { MessageLoop, Widget }) {
  const seen = new WeakSet();
  function watchNewCells() {
    for (const cell of content.widgets.filter(cell => cell.outputArea && !seen.has(cell))) {
      seen.add(cell);
      cell.ready.then(() => cell.isDisposed || MessageLoop.sendMessage(cell.outputArea, Widget.Msg.BeforeAttach));
    }
  }
  watchNewCells();
  model.cells.changed.connect(watchNewCells, content); // A cell that is moved or pasted is built afresh.
}
