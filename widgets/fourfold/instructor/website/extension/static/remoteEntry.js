// A prebuilt JupyterLab extension, written by hand, for the static site alone. This file loads the others,
// and says when each one acts.
(() => {
  const arrivedWith = location.hash; // JupyterLab rewrites the address as it starts.
  const script = new URL(document.currentScript.src); // Its query is the version, which the other files need too.
  const modules = {}; // What JupyterLab's modules export, and ours.

  function activate(app, tracker) {
    const { addNotice, openLink, runIfLink, saveAsTheyWork, sayUntilReady } = modules;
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
      const ours = ["links", "notice", "saving", "starting"].map(name => import(new URL(`${name}.js${script.search}`, script)));
      const theirs = ["@jupyterlab/notebook", "@jupyterlab/apputils", "@lumino/widgets"].map(load);
      Object.assign(modules, ...(await Promise.all([...ours, ...theirs])));
      const plugin = { id: "fourfold-site:plugin", autoStart: true, requires: [modules.INotebookTracker], activate };
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
