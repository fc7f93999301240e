// A prebuilt JupyterLab extension, written by hand. This file loads the others, and says when each one acts.
(() => {
  const PLUGIN = "fourfold-live:plugin";
  const IMPORTS_FOURFOLD = /^\s*(from|import)\s[^#\n]*\bfourfold\b/m;
  const OURS = [
    ...["attaching", "going_live", "offers", "requests", "small_screens"],
    ...["homework", "homework_cells", "homework_entries", "homework_keys", "homework_outputs", "homework_views"],
    ...["presenting", "slide_keys", "slide_order", "slide_show"],
  ];
  const STYLE_SHEETS = ["homework.css", "slides.css"];
  const THEIRS = [
    ...["@jupyterlab/apputils", "@jupyterlab/notebook", "@jupyterlab/rendermime", "@jupyterlab/settingregistry"],
    ...["@lumino/coreutils", "@lumino/messaging", "@lumino/widgets"],
  ];
  const script = new URL(document.currentScript.src); // Its query is the version, which the other files need too.
  const modules = {}; // What JupyterLab's modules export, and ours.

  function isLesson(notebook) {
    return [...notebook.cells].some(cell => cell.type === "code" && IMPORTS_FOURFOLD.test(cell.sharedModel.getSource()));
  }

  async function activate(app, tracker, registry) {
    const settings = registry?.load(PLUGIN).catch(() => null);
    const seen = new WeakSet(); // A second view of a notebook shares its context.
    async function opened(panel) {
      modules.showHomework(app, panel, modules);
      await panel.context.ready;
      if (!isLesson(panel.model)) return;
      modules.tellOutputsOfAttachment(panel, modules);
      modules.makeRoom(app, panel);
      modules.offerAfterNameErrors(panel, modules);
      if (seen.has(panel.context)) return;
      seen.add(panel.context);
      const { context } = panel, view = () => tracker.find(other => other.context === context);
      if ((await settings)?.composite.liveOnOpening !== false && view()) modules.keepLive(view, modules);
    }
    for (const name of STYLE_SHEETS) {
      const href = new URL(name + script.search, script);
      document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
    }
    modules.guardCellsWithBoxes();
    modules.offerSlides(app, tracker, modules);
    tracker.widgetAdded.connect((_, panel) => opened(panel));
    tracker.forEach(opened);
  }

  // What webpack's module federation would generate: JupyterLab calls `init` with its modules, and then `get`.
  let shared;
  const load = async name => (await Object.values(shared[name])[0].get())();
  (window._JUPYTERLAB ??= {})["fourfold-live"] = {
    init(scope) {
      shared = scope;
    },
    async get() {
      const ours = OURS.map(name => import(new URL(`${name}.js${script.search}`, script)));
      Object.assign(modules, ...(await Promise.all([...ours, ...THEIRS.map(load)])));
      const { INotebookTracker, ISettingRegistry } = modules;
      const plugin = { id: PLUGIN, autoStart: true, requires: [INotebookTracker], optional: [ISettingRegistry], activate };
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
