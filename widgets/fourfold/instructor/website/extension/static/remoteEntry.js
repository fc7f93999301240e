// A prebuilt JupyterLab extension, written by hand, for the static site alone. It says when Python is loading,
// saves the student's work as it is done, and opens a link that holds a table.
(() => {
  const LINKS = "links";
  const LINK = "#table=";
  const TOKEN = /^[\w-]{1,20000}$/; // None of these characters can end a Python string.
  const linkCell = token => `from fourfold import explore\n\nexplore.from_link("${token}")`;
  const arrivedWith = location.hash; // JupyterLab rewrites the address as it starts.
  const warnings = new WeakMap(); // What the notice must say about a notebook.
  const lastSaves = new WeakMap();

  // In the menu bar, where it takes no room from an explorer.
  function addNotice(app, tracker, { Widget }) {
    const notice = Object.assign(new Widget(), { id: "fourfold-notice" });
    notice.node.style.cssText = `display: flex; flex: 0 1 auto; align-items: center; gap: 12px; min-width: 0;
      padding: 0 10px; white-space: nowrap; font-size: var(--jp-ui-font-size1); color: var(--jp-ui-font-color1)`;
    notice.node.innerHTML = `<strong role="status"></strong>
      <span style="overflow: hidden; text-overflow: ellipsis">Your answers are kept in this browser only.</span>
      <button title="Save this notebook as a file, to keep or to hand in" style="font: inherit">Download</button>`;
    const [status, , download] = notice.node.children;
    download.onclick = () => tracker.currentWidget && saveAsFile(tracker.currentWidget);
    app.shell.add(notice, "top", { rank: 1000 });

    const refresh = () => (status.textContent = warnings.get(tracker.currentWidget) ?? "");
    tracker.currentChanged.connect(refresh);
    return (panel, words) => {
      warnings.set(panel, words);
      refresh();
    };
  }

  // From the page rather than from storage, so that it works even when the browser will store nothing.
  function saveAsFile({ model, context }) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([JSON.stringify(model.toJSON(), null, 1)], { type: "application/x-ipynb+json" }));
    link.download = context.path.split("/").pop();
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  // Python is ready once an explorer is live, or the kernel has had nothing to do for a second.
  function sayUntilReady(panel, say) {
    let waited = 0, quiet = 0;
    say("Python is loading. Read on meanwhile.");
    const timer = setInterval(() => {
      quiet = panel.sessionContext.session?.kernel?.status === "idle" ? quiet + 1 : 0;
      if (panel.isDisposed || quiet > 4 || panel.node.querySelector(".ff-verdict")) {
        clearInterval(timer);
        say("");
      } else if (++waited === 480) {
        say("Python is still loading. Check your connection.");
      }
    }, 250);
  }

  // One save at a time. JupyterLab takes a save that overlaps another for someone else's change, and asks.
  function store(panel) {
    const save = () => panel.isDisposed || panel.context.save();
    lastSaves.set(panel, (lastSaves.get(panel) ?? Promise.resolve()).then(save, save));
    return lastSaves.get(panel);
  }

  // Only what the student does is worth storing. A stored lesson hides the site's own, even after a rebuild.
  async function saveAsTheyWork(panel, say, { NotebookActions }) {
    await panel.context.ready;
    const { model } = panel;
    const text = () => JSON.stringify([...model.cells].map(cell => cell.sharedModel.getSource()));
    let saved = text(), timer, unsaved = false;
    async function save() {
      const saving = text(), mine = timer;
      try {
        await store(panel);
      } catch {
        return say("This browser would not store your work. Download it now.");
      }
      saved = saving;
      unsaved = timer !== mine;
    }
    function soon() {
      unsaved = true;
      clearTimeout(timer);
      timer = setTimeout(save, 200);
    }
    model.contentChanged.connect(() => text() !== saved && soon());
    NotebookActions.executed.connect((_, { notebook }) => notebook === panel.content && soon(), panel);
    // The kernel writes its name into the notebook. That alone must not bring a warning on leaving the page.
    const tidy = () => model.dirty && !unsaved && text() === saved && (model.dirty = false);
    model.stateChanged.connect(() => setTimeout(tidy));
    tidy();
  }

  // A link's notebook is ours, with the link's data in one string. It runs only while it is still just that.
  async function runIfLink(panel, { NotebookActions }) {
    await panel.context.ready;
    await panel.sessionContext.ready;
    const cell = panel.content.widgets[0];
    const token = cell?.model.sharedModel.getSource().match(/"(.*)"/)?.[1] ?? "";
    const ours = panel.context.path.startsWith(`${LINKS}/`) && TOKEN.test(token);
    if (ours && cell.model.sharedModel.getSource() === linkCell(token)) {
      await NotebookActions.runCells(panel.content, [cell], panel.sessionContext);
    }
  }

  async function openLink(app, tracker, hash, { showErrorMessage }) {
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

  function activate(app, tracker, modules) {
    const warn = addNotice(app, tracker, modules);
    function opened(panel) {
      const say = words => warn(panel, words);
      sayUntilReady(panel, say);
      saveAsTheyWork(panel, say, modules);
      runIfLink(panel, modules);
    }
    tracker.widgetAdded.connect((_, panel) => opened(panel));
    tracker.forEach(opened);
    app.restored.then(() => openLink(app, tracker, arrivedWith, modules));
    addEventListener("hashchange", event => openLink(app, tracker, new URL(event.newURL).hash, modules));
  }

  // What webpack's module federation would generate: JupyterLab calls `init` with its modules, and then `get`.
  let shared;
  const load = async name => (await Object.values(shared[name])[0].get())();
  (window._JUPYTERLAB ??= {})["fourfold-site"] = {
    init(scope) {
      shared = scope;
    },
    async get() {
      const names = ["@jupyterlab/notebook", "@jupyterlab/apputils", "@lumino/widgets"];
      const modules = Object.assign({}, ...(await Promise.all(names.map(load))));
      const requires = [modules.INotebookTracker];
      const plugin = { id: "fourfold-site:plugin", autoStart: true, requires, activate: (...given) => activate(...given, modules) };
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
