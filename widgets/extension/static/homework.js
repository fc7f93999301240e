// Keeps a notebook's homework: writes answers into their cells at once, and has the kernel judge them when it can.
export const HOMEWORK = "application/vnd.fourfold.homework+json";
const PAUSE = 300; // Milliseconds without typing, after which the summary and the saved outputs catch up.
const PATIENCE = 400; // A shorter wait for the kernel goes unmentioned.
const NO_KERNEL = "This notebook has no kernel. Choose one with Kernel ▸ Change Kernel.";

const asText = lines => [lines].flat().join("");

// An output that is set in place keeps its view, and so the focus. It is no result of running the cell.
function setOutput({ cell, data }) {
  const output = { output_type: "display_data", data, metadata: {} };
  if (cell.outputs.length === 1 && cell.outputs.get(0).toJSON().data) cell.outputs.set(0, output);
  else cell.outputs.fromJSON([output]);
  cell.executionCount = null;
}

// It fires "change" whenever the cells, or what the kernel has said, may have changed.
export class Homework extends EventTarget {
  #parts; // Read from the cells when it is next needed.
  #asked; // The last request, as text. A notebook that has only been opened needs none.
  #pause;
  #queue = Promise.resolve();
  #isQueued = false; // A refresh is waiting its turn, and will cover any later change too.
  #failure = "";
  #refusals = new Map();
  #offer; // The notification that offers to show the boxes again.
  isSlow = false;

  constructor(context, modules) {
    super();
    Object.assign(this, { context, modules });
    const { model } = context;
    context.ready.then(() => (this.#asked = JSON.stringify(this.#request())));
    model.contentChanged.connect(() => this.#edited(), model);
    context.disposed.connect(() => this.#withdrawOffer());
    // The cell may have given an answer with `check`, or made the set afresh.
    modules.NotebookActions.executed.connect((_, { notebook }) => notebook.model === model && this.refresh(), model);
  }

  get parts() {
    return (this.#parts ??= this.modules.readHomework(this.context.model));
  }

  get sets() {
    return [...this.parts.values()].filter(({ kind }) => kind === "id");
  }

  // Why the set's answers cannot be judged, or "".
  troubleWith(set) {
    return this.#failure || this.#refusals.get(set.cell) || "";
  }

  giveId(set, seed) {
    set.cell.sharedModel.setSource(this.modules.idSource(set, seed));
    return this.refresh();
  }

  // A copy of the problem's cell gets the change too, so that the two never disagree.
  keep({ set, id }, change) {
    for (const part of set.parts.filter(part => part.id === id)) {
      const source = this.modules.problemSource(part, { ...part.box, ...change });
      if (source !== part.cell.sharedModel.getSource()) part.cell.sharedModel.setSource(source);
    }
  }

  // Going live is no edit, so it refreshes `quietly`.
  refresh({ quietly = false } = {}) {
    clearTimeout(this.#pause);
    if (this.#isQueued || !this.sets.length) return this.#queue;
    this.#isQueued = true;
    this.#queue = this.#queue.then(async () => {
      const patience = setTimeout(() => this.#setSlow(true), PATIENCE);
      this.#failure = await this.#exchange(quietly).then(() => "", error => error.message);
      clearTimeout(patience);
      this.#setSlow(false);
    });
    return this.#queue;
  }

  async openExplorer({ set: { name, topic, seed }, id }) {
    const answer = await this.modules.askKernel(await this.#kernel(), "homework.open_explorer", { name, topic, seed, id });
    return answer.widget;
  }

  #setSlow(isSlow) {
    this.isSlow = isSlow;
    this.#tell();
  }

  #tell() {
    if (!this.context.isDisposed) this.dispatchEvent(new Event("change"));
  }

  #edited() {
    if (!this.#parts) return; // The change is told already.
    this.#parts = null;
    queueMicrotask(() => {
      if (this.context.isDisposed) return;
      const request = JSON.stringify(this.#request());
      if (request !== (this.#asked ?? request) && !this.#isQueued) {
        clearTimeout(this.#pause);
        this.#pause = setTimeout(() => this.context.isDisposed || this.refresh(), PAUSE);
      }
      this.#offerBoxesIfCleared();
      this.#tell();
    });
  }

  // Clear Outputs leaves only the cells' code, which tells a student nothing.
  #offerBoxesIfCleared() {
    if (!this.sets.some(({ cell }) => !cell.outputs.length && cell.executionState !== "running")) return this.#withdrawOffer();
    const actions = [{ label: "Show the boxes", callback: () => this.refresh() }];
    this.#offer ??= this.modules.Notification.info("The answer boxes were cleared, but the answers are still in their cells.", { autoClose: false, actions });
  }

  #withdrawOffer() {
    if (this.#offer) this.modules.Notification.dismiss(this.#offer);
    this.#offer = null;
  }

  #request() {
    return this.sets.map(({ name, topic, seed, parts }) => {
      const boxes = Object.fromEntries(parts.filter(({ kind }) => kind === "problem").map(({ id, box }) => [id, box]));
      return { name, topic, seed, boxes };
    });
  }

  // The outputs of the cells that answered in code, oldest first.
  #savedChecks() {
    const isOwnCode = cell => cell.type === "code" && (this.parts.get(cell)?.kind ?? "code") === "code";
    const checks = [...this.context.model.cells].filter(cell => isOwnCode(cell) && /\.(check|ask)\(/.test(cell.sharedModel.getSource()));
    const outputs = checks.sort((a, b) => a.executionCount - b.executionCount).flatMap(cell => cell.outputs.toJSON());
    return outputs.map(output => asText(output.text ?? output.data?.["text/plain"]));
  }

  async #kernel() {
    const { sessionContext } = this.context;
    await sessionContext.ready;
    const kernel = sessionContext.session?.kernel;
    if (!kernel || kernel.status === "dead") throw new Error(NO_KERNEL);
    return kernel;
  }

  async #exchange(quietly) {
    const kernel = await this.#kernel().finally(() => (this.#isQueued = false));
    const cells = this.sets.map(set => set.cell), request = this.#request(), saved = this.#savedChecks();
    this.#asked = JSON.stringify(request);
    const { sets } = await this.modules.askKernel(kernel, "homework.refresh", request.map(set => ({ ...set, saved })));
    this.#refusals = new Map(sets.map(({ error }, k) => [cells[k], error]));
    const show = () => {
      const outputs = sets.flatMap((reply, k) => (reply.error ? [] : this.#take(cells[k], request[k], reply)));
      const news = outputs.filter(({ cell, data }) => cell.executionState !== "running" && !this.#shows(cell, data));
      news.forEach(setOutput);
      return news.length > 0;
    };
    if (quietly) this.modules.withoutDirtying(this.context.model, show);
    else if (show()) dispatchEvent(new CustomEvent("fourfold:judged", { detail: this.context })); // The site then saves.
  }

  // Copies any answers from code into their boxes, and gives the output that each of the set's cells should have.
  #take(idCell, asked, { id: idOutput, problems, summary, boxes }) {
    const set = this.parts.get(idCell);
    if (set?.kind !== "id") return [];
    for (const part of set.parts) {
      const box = boxes[part.id], sent = asked.boxes[part.id];
      if (box && JSON.stringify(box) !== JSON.stringify(sent)) {
        const hasTypedSince = JSON.stringify(part.box.answer) !== JSON.stringify(sent.answer);
        this.keep(part, { from_code: box.from_code, answer: hasTypedSince ? part.box.answer : box.answer });
      }
    }
    const dataFor = ({ kind, id }) => ({ id: idOutput, summary, problem: problems[id] })[kind];
    return set.parts.filter(dataFor).map(part => ({ cell: part.cell, data: dataFor(part) }));
  }

  #shows({ outputs }, data) {
    const old = outputs.length === 1 && outputs.get(0).toJSON().data;
    return old && asText(old["text/plain"]) === data["text/plain"] && this.modules.JSONExt.deepEqual(old[HOMEWORK] ?? null, data[HOMEWORK] ?? null);
  }
}
