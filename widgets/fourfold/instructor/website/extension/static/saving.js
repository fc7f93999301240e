// Keeps a student's work in the browser's storage.
const REFUSED = "This browser would not store your work. Download it now.";
const CONFLICT = "Another tab has changed this lesson, so work here is not stored. Download it, or close this tab.";
const lastSaves = new WeakMap();
let persistence; // Asked for once, at the first piece of work. Firefox puts the question to the student.

// One save at a time. JupyterLab takes a save that overlaps another for someone else's change, and asks.
export function store(context) {
  const save = () => context.isDisposed || context.save();
  lastSaves.set(context, (lastSaves.get(context) ?? Promise.resolve()).then(save, save));
  return lastSaves.get(context);
}

// Only what the student does is worth storing. A stored lesson hides the site's own, even after a rebuild.
export function saveAsTheyWork(context, say, { NotebookActions }) {
  const { model } = context;
  const text = () => JSON.stringify([...model.cells].map(cell => cell.sharedModel.getSource()));
  let saved = text(), timer, unsaved = false;
  async function save() {
    const saving = text(), mine = timer;
    if (saving !== saved) persistence ??= navigator.storage?.persist?.().catch(() => false);
    try {
      await store(context);
    } catch (error) {
      return say(error.name === "ModalCancelError" ? CONFLICT : REFUSED);
    }
    say("");
    saved = saving;
    unsaved = timer !== mine;
  }
  function soon() {
    unsaved = true;
    clearTimeout(timer);
    timer = setTimeout(save, 200);
  }
  model.contentChanged.connect(() => text() !== saved && soon());
  NotebookActions.executed.connect((_, { notebook }) => notebook.model === model && soon(), model);
  // The feedback on an answer in a box comes a little after the answer.
  addEventListener("fourfold:judged", ({ detail }) => detail === context && soon());
  // The kernel writes its name into the notebook. That alone must not bring a warning on leaving the page.
  const tidy = () => model.dirty && !unsaved && text() === saved && (model.dirty = false);
  model.stateChanged.connect(() => setTimeout(tidy));
  tidy();
}
