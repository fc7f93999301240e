// Opens a link that holds a table.
const LINKS = "links";
const LINK = "#table=";
const TOKEN = /^[\w-]{1,20000}$/; // None of these characters can end a Python string.
const linkCell = token => `from fourfold import explore\n\nexplore.from_link("${token}")`;

// A link's notebook is ours, with the link's data in one string. It runs only while it is still just that.
export async function runIfLink(panel, { NotebookActions }) {
  await panel.context.ready;
  await panel.sessionContext.ready;
  const cell = panel.content.widgets[0];
  const token = cell?.model.sharedModel.getSource().match(/"(.*)"/)?.[1] ?? "";
  const ours = panel.context.path.startsWith(`${LINKS}/`) && TOKEN.test(token);
  if (ours && cell.model.sharedModel.getSource() === linkCell(token)) {
    await NotebookActions.runCells(panel.content, [cell], panel.sessionContext);
  }
}

export async function openLink(app, tracker, hash, { showErrorMessage, store }) {
  if (!hash.startsWith(LINK)) return;
  history.replaceState(null, "", location.pathname + location.search);
  const token = hash.slice(LINK.length);
  if (!TOKEN.test(token)) {
    return showErrorMessage("This link is damaged", "It does not hold a table. Ask for it again, and copy all of it.");
  }
  const { contents } = app.serviceManager;
  await contents.get(LINKS).catch(() => contents.save(LINKS, { type: "directory" }));
  // Take the first name that is free, or that has this very table. Anything else is the student's work.
  for (let number = 1; ; number++) {
    const path = `${LINKS}/table-${number}.ipynb`;
    const found = await contents.get(path, { content: true }).catch(() => null);
    if (!found) await contents.save(path, { type: "notebook", format: "json", content: linkNotebook(token) });
    if (!found || [found.content.cells[0]?.source].flat().join("") === linkCell(token)) {
      // An earlier link's notebook would keep a second Python running.
      const earlier = tracker.filter(({ context }) => context.path.startsWith(`${LINKS}/`) && context.path !== path);
      await app.commands.execute("docmanager:open", { path });
      return Promise.allSettled(earlier.map(panel => store(panel).then(() => panel.dispose())));
    }
  }
}

function linkNotebook(token) {
  const metadata = { jupyter: { source_hidden: true } };
  const cell = { cell_type: "code", id: "link", metadata, source: linkCell(token), execution_count: null, outputs: [] };
  const kernelspec = { name: "python", display_name: "Python (Pyodide)", language: "python" };
  return { nbformat: 4, nbformat_minor: 5, metadata: { kernelspec }, cells: [cell] };
}
