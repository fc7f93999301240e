// Opens a link that holds a table.
const LINKS = "links";
const LINK = "#table=";
const TOKEN = /^[\w-]{1,20000}$/; // None of these characters can end a Python string.
const linkCell = token => `from fourfold import explore\n\nexplore.from_link("${token}")`;

// The cells that a link's notebook began with, or nothing if this is not one, or its first cell was edited.
export function cellsOfLink({ path, model }) {
  const source = model.cells.get(0)?.sharedModel.getSource() ?? "", token = source.match(/"(.*)"/)?.[1] ?? "";
  if (path.startsWith(`${LINKS}/`) && TOKEN.test(token) && source === linkCell(token)) return linkNotebook(token).cells;
}

// A link's notebook is ours, with the link's data in one string. It runs only while it is still just that.
export async function runIfLink({ content, context, sessionContext }, { NotebookActions }) {
  await sessionContext.ready;
  if (cellsOfLink(context)) await NotebookActions.runCells(content, [content.widgets[0]], sessionContext);
}

export async function openLink(app, tracker, hash, { showErrorMessage, store }) {
  if (!hash.startsWith(LINK)) return;
  history.replaceState(null, "", location.pathname + location.search);
  const token = hash.slice(LINK.length);
  if (!TOKEN.test(token)) {
    return showErrorMessage("This link is damaged", "It does not hold a table. Ask for it again, and copy all of it.");
  }
  let path;
  try {
    const place = () => placeFor(app.serviceManager.contents, token);
    path = await (navigator.locks?.request(LINKS, place) ?? place()); // Another tab may be opening a link too.
  } catch (error) {
    return showErrorMessage("This link cannot be opened", `The browser's storage failed. ${error}`);
  }
  // An earlier link's notebook would keep a second Python running.
  const earlier = tracker.filter(({ context }) => context.path.startsWith(`${LINKS}/`) && context.path !== path);
  await app.commands.execute("docmanager:open", { path });
  await Promise.allSettled(earlier.map(panel => store(panel.context).then(() => panel.dispose())));
}

// The first name that is free, or that has this very table. Anything else, readable or not, is the student's.
async function placeFor(contents, token) {
  const pathsIn = async folder => (await contents.get(folder, { content: true })).content.map(file => file.path);
  if (!(await pathsIn("")).includes(LINKS)) await contents.save(LINKS, { type: "directory" });
  const taken = await pathsIn(LINKS);
  for (let number = 1; ; number++) {
    const path = `${LINKS}/table-${number}.ipynb`;
    if (!taken.includes(path)) {
      await contents.save(path, { type: "notebook", format: "json", content: linkNotebook(token) });
      return path;
    }
    const found = await contents.get(path, { content: true }).catch(() => null);
    if ([found?.content?.cells?.[0]?.source].flat().join("") === linkCell(token)) return path;
  }
}

function linkNotebook(token) {
  const metadata = { jupyter: { source_hidden: true } };
  const cell = { cell_type: "code", id: "link", metadata, source: linkCell(token), execution_count: null, outputs: [] };
  const kernelspec = { name: "python", display_name: "Python (Pyodide)", language: "python" };
  return { nbformat: 4, nbformat_minor: 5, metadata: { kernelspec }, cells: [cell] };
}
