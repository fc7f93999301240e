// Hands a lesson's cells to the kernel as data. There fourfold.jupyter.live runs those that the course ships,
// and sends back the explorers.
const WIDGET = "application/vnd.jupyter.widget-view+json";
const IMPORT_ERRORS = ["ModuleNotFoundError", "ImportError"];

// A code cell as it was when the lesson began to go live.
class Saved {
  constructor({ model, place, source }) {
    Object.assign(this, { model, place, source });
    this.count = model.executionCount;
    this.widget = this.widgetNow();
  }

  get forKernel() {
    const { place, source, widget, model } = this;
    return { place, source, widget, trusted: model.trusted, has_picture: model.outputs.toJSON().some(output => output.data?.["image/png"]) };
  }

  widgetNow() {
    return this.model.outputs.toJSON().find(output => output.data?.[WIDGET])?.data[WIDGET].model_id ?? null;
  }

  // False once the reader has edited, run or deleted it.
  get untouched() {
    const { model } = this;
    if (model.isDisposed || model.executionState === "running" || model.executionCount !== this.count) return false;
    return model.sharedModel.getSource() === this.source && [this.widget, null].includes(this.widgetNow());
  }

  // In place of "model not found", show the still that was saved beside the widget.
  fallBackToStill() {
    this.model.outputs.toJSON().forEach((output, index) => {
      const { [WIDGET]: widget, ...data } = output.data ?? {};
      if (widget && data["image/png"]) this.model.outputs.set(index, { ...output, data });
    });
  }

  // The saved outputs go first: trusting the cell would otherwise run any script in them.
  show(outputs) {
    this.model.outputs.clear();
    this.model.trusted = true;
    for (const output of outputs) this.model.outputs.add(output);
  }
}

// Going live is no edit, so it must not lead to an autosave of a hand-in, or a prompt on closing.
export function withoutDirtying(notebook, change) {
  const dirty = notebook.dirty;
  change();
  notebook.dirty = dirty;
}

function placeInView({ content }) {
  const top = content.node.getBoundingClientRect().top;
  const place = content.widgets.findIndex(cell => cell.node.getBoundingClientRect().bottom > top + 1);
  return place < 0 ? content.activeCellIndex : place;
}

// Nor is it an edit when the first kernel writes its name and version into the notebook.
async function ignoreKernelDetails({ model, sessionContext }) {
  // This is told of a change before the notebook is marked as changed.
  function changing(_, { key }) {
    if (!model.dirty && ["kernelspec", "language_info"].includes(key)) queueMicrotask(() => (model.dirty = false));
  }
  model.metadataChanged.connect(changing);
  await sessionContext.ready;
  const kernel = sessionContext.session?.kernel;
  await Promise.allSettled([kernel?.info, kernel?.spec]);
  model.metadataChanged.disconnect(changing);
}

async function goLive(panel, kernel, cells, modules) {
  const notebook = panel.model, { askKernel } = modules;
  const change = (place, action) => {
    const cell = cells.find(cell => cell.place === place);
    if (cell.untouched) withoutDirtying(notebook, () => action(cell));
  };
  let answer;
  try {
    answer = await askKernel(kernel, "autorun.begin", cells.map(cell => cell.forKernel));
  } finally {
    // A kernel that cannot answer has none of the explorers.
    for (const place of answer?.dead ?? cells.map(cell => cell.place)) change(place, cell => cell.fallBackToStill());
  }
  // One step at a time, so that the first explorer can be dragged while the others are made.
  while (answer?.more && !panel.isDisposed) {
    answer = await askKernel(kernel, "autorun.step", { run: answer.run, near: placeInView(panel) });
    for (const { place, outputs } of answer?.ready ?? []) change(place, cell => cell.show(outputs));
  }
  for (const offer of answer?.offers ?? []) change(offer.place, () => modules.showOffer(panel, cells, offer, modules));
}

// JupyterLab cuts a notification off at 140 characters, so the kernel's own words are behind a button.
function explain(panel, error, modules) {
  const { Notification, SessionContextDialogs, showErrorMessage } = modules;
  const words = IMPORT_ERRORS.includes(error.name)
    ? "This kernel cannot import fourfold, so the explorers are only pictures. Choose another kernel, or install fourfold in this one."
    : "This kernel could not start the explorers, so some are only pictures. Restart it to try again.";
  const actions = [
    { label: "Choose a kernel", callback: () => new SessionContextDialogs().selectKernel(panel.sessionContext) },
    { label: "Details", callback: () => showErrorMessage(`The kernel of ${panel.title.label} said`, String(error)) },
  ];
  const notification = Notification.warning(words, { autoClose: false, actions });
  const dismiss = () => Notification.dismiss(notification);
  panel.disposed.connect(dismiss);
  onFreshKernel(panel.sessionContext, dismiss, modules);
}

async function tryToGoLive(panel, modules) {
  delete panel.node.dataset.fourfold;
  modules.withdrawOffers(panel);
  const cells = modules.codeCellsOf(panel.model).map(cell => new Saved(cell));
  await panel.sessionContext.ready;
  const kernel = panel.sessionContext.session?.kernel;
  if ((await kernel?.spec)?.language !== "python") return;
  try {
    await goLive(panel, kernel, cells, modules);
  } catch (error) {
    if (!(error instanceof modules.RequestError)) return console.warn("fourfold did not go live.", error);
    if (error.name !== "KeyboardInterrupt") explain(panel, error, modules);
  }
  await modules.homeworkOf(panel.context, modules).refresh({ quietly: true });
  panel.node.dataset.fourfold = "settled";
}

// Calls `action` whenever the notebook has a new kernel, or one that has started afresh.
async function onFreshKernel(sessionContext, action, { REQUEST_MARK }) {
  await sessionContext.ready;
  let restarting = false, died = false;
  sessionContext.kernelChanged.connect((_, { oldValue, newValue }) => newValue && newValue !== oldValue && action({ died: false }));
  sessionContext.statusChanged.connect((_, status) => {
    restarting ||= status === "restarting";
    died ||= status === "autorestarting";
    if (status !== "idle" || !restarting) return;
    action({ died });
    restarting = died = false;
  });
  // After a crash JupyterLab can miss the new kernel's first status, and then shows "Unknown" until some code is run.
  sessionContext.iopubMessage.connect(() => {
    const kernel = sessionContext.session?.kernel;
    if (died && kernel?.status === "unknown") kernel.requestExecute({ code: REQUEST_MARK, silent: true, store_history: false });
  });
}

// `view` gives one of the notebook's panels that is still open.
export function keepLive(view, modules) {
  ignoreKernelDetails(view());
  tryToGoLive(view(), modules);
  onFreshKernel(view().sessionContext, ({ died }) => {
    // If the kernel died while going live, another try could kill it again.
    if (!died || view().node.dataset.fourfold) tryToGoLive(view(), modules);
  }, modules);
}
