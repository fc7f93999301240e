// Keeps a student's work in the browser's storage.
const lastSaves = new WeakMap();

// One save at a time. JupyterLab takes a save that overlaps another for someone else's change, and asks.
export function store(panel) {
  const save = () => panel.isDisposed || panel.context.save();
  lastSaves.set(panel, (lastSaves.get(panel) ?? Promise.resolve()).then(save, save));
  return lastSaves.get(panel);
}

// Only what the student does is worth storing. A stored lesson hides the site's own, even after a rebuild.
export async function saveAsTheyWork(panel, say, { NotebookActions }) {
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
