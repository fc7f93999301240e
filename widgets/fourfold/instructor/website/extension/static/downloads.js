// The Download commands, and a reminder while a notebook has work that is in no downloaded file.
const REMINDER = "You have answers that are not downloaded. This browser may erase them after a week.";
const DOWNLOAD_NOTEBOOK = "fourfold:download";
const DOWNLOAD_STORED_FILE = "docmanager:download"; // JupyterLite's own, which gives nothing if saving fails.

const sourcesOf = cells => JSON.stringify(cells.map(cell => [cell.source].flat().join("")));
const typedIn = model => JSON.stringify([...model.cells].map(cell => cell.sharedModel.getSource()));

// From the page rather than from storage, so that it works even when the browser will store nothing.
function saveAsFile({ model, context }) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(model.toJSON(), null, 1)], { type: "application/x-ipynb+json" }));
  link.download = context.path.split("/").pop();
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export function addDownloadCommands({ commands, shell }, tracker) {
  commands.addCommand(DOWNLOAD_NOTEBOOK, { execute: () => tracker.currentWidget && saveAsFile(tracker.currentWidget) });
  // The site's settings put this in the File menu, in place of JupyterLite's.
  commands.addCommand("fourfold:download-in-view", {
    label: "Download",
    isEnabled: () => commands.isEnabled(DOWNLOAD_STORED_FILE),
    execute: () => commands.execute(tracker.has(shell.currentWidget) ? DOWNLOAD_NOTEBOOK : DOWNLOAD_STORED_FILE),
  });
}

// `blank` has the cells that the notebook began with, if they are known.
export function remindToDownload(app, tracker, context, blank, say, { NotebookActions }) {
  const { model } = context;
  const key = `fourfold downloaded ${new URL(context.path, location.href)}`;
  let downloaded, timer;
  try {
    downloaded = localStorage.getItem(key);
  } catch {
    // A browser that stores nothing has no earlier work either.
  }
  function refresh() {
    const isSafe = [downloaded, blank && sourcesOf(blank)].includes(typedIn(model));
    say(isSafe ? "" : REMINDER);
  }
  function remember(text) {
    downloaded = text;
    refresh();
    try {
      localStorage.setItem(key, text);
    } catch {
      // The reminder will then come back after a reload, which loses nothing.
    }
  }
  app.commands.commandExecuted.connect((_, { id }) => {
    if (id === DOWNLOAD_NOTEBOOK && tracker.currentWidget?.context === context) remember(typedIn(model));
  }, model);
  // A mark is what the student was shown, so the file needs the outputs too.
  NotebookActions.executed.connect((_, { notebook }) => notebook.model === model && remember(""), model);
  model.contentChanged.connect(() => {
    clearTimeout(timer);
    timer = setTimeout(() => model.isDisposed || refresh(), 200);
  });
  refresh();
}
