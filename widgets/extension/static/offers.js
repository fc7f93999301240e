// A note in a cell that says why its explorer is only a picture, or why it lacks a name, and offers to run what would
// mend that. The kernel words it, in fourfold.jupyter.live.offers. It is no part of the notebook, so it is never saved.
const MISSING_NAME = /^name '(.+)' is not defined/;
const notes = new WeakMap(); // By the cell's view.

export function codeCellsOf(notebook) {
  return [...notebook.cells].flatMap((model, place) => (model.type === "code" ? { model, place, source: model.sharedModel.getSource() } : []));
}

export function withdrawOffers({ content }) {
  for (const cell of content.widgets) notes.get(cell)?.dispose();
}

// The offer's places are those of `cells`, as `codeCellsOf` gave them. Cells may have been added or moved since.
export async function showOffer(panel, cells, { place, reason, run }, modules) {
  const { content, sessionContext } = panel, { element, NotebookActions, Widget } = modules;
  const viewsAt = places => places.flatMap(k => content.widgets.find(view => view.model === cells.find(cell => cell.place === k).model) ?? []);
  const [cell] = viewsAt([place]);
  if (!cell) return;

  function showCode() {
    const views = viewsAt(run);
    for (const view of views) view.inputHidden = false;
    content.activeCellIndex = content.widgets.indexOf(views[0]);
    content.scrollToItem(content.activeCellIndex, "start");
  }
  const above = run.length === 2 ? "that cell" : `${run.length - 1} cells above`;
  const button = (label, onclick) => element("button", { type: "button", onclick }, label);
  const node = element(
    "div",
    { className: "ff-homework ff-offer", role: "note" },
    element("p", { className: "ff-notice" }, reason),
    element(
      "div",
      { className: "ff-line" },
      button(run.length > 1 ? `Run ${above}, then this one` : "Run this cell", () => NotebookActions.runCells(content, viewsAt(run), sessionContext)),
      button("Show the code", showCode),
    ),
  );
  modules.keepKeys(node, () => panel.context.save());

  notes.get(cell)?.dispose();
  const note = new Widget({ node });
  notes.set(cell, note);
  await cell.ready;
  if (note.isDisposed || cell.isDisposed) return;
  cell.layout.insertWidget(cell.layout.widgets.indexOf(cell.outputArea.parent), note);
}

export function offerAfterNameErrors(panel, modules) {
  const { NotebookActions, askKernel } = modules;
  async function explain(cell, error) {
    const name = error?.errorName === "NameError" && MISSING_NAME.exec(error.errorValue)?.[1];
    const kernel = panel.sessionContext.session?.kernel;
    if (!name || !kernel) return;
    const cells = codeCellsOf(panel.model), place = panel.content.widgets.indexOf(cell);
    const request = { name, place, cells: cells.map(({ place, source }) => ({ place, source })) };
    const { offer } = await askKernel(kernel, "offers.for_missing_name", request);
    if (offer && cell.model.executionState !== "running") await showOffer(panel, cells, offer, modules);
  }
  NotebookActions.executionScheduled.connect((_, { cell }) => notes.get(cell)?.dispose(), panel);
  // If the kernel cannot explain, as when it lacks fourfold, Python's own error still stands.
  NotebookActions.executed.connect((_, { notebook, cell, error }) => notebook === panel.content && explain(cell, error).catch(() => null), panel);
}
