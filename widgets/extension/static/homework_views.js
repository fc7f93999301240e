// What a homework's cells show: the ID's box, a problem, and the summary. A view is given the cell's `part`,
// which is what its source holds, and the `details` in its output. Those may be from anyone's file, so they
// are shown only as text, or as sanitised Markdown.
const WIDGET = "application/vnd.jupyter.widget-view+json";
const SAMPLE = "These are sample numbers. For your own, enter your ID above.";
const FILE_NAME = "case_study.csv";
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
let descriptions = 0;

// A live region is read out whenever its text is set.
function say(node, words) {
  if (node.textContent !== words) node.textContent = words;
}

function download(text) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([text], { type: "text/csv" })), download: FILE_NAME });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

const isSample = ({ seed }, { PLACEHOLDER }) => seed.toLowerCase() === PLACEHOLDER.toLowerCase();

// `tools` has the `homework`, the notebook's `rendermime`, a function for `markdown`, and the `modules`.
export function idView({ homework, modules }) {
  const { element, asSeed, isBlank, showDialog, Dialog, PLACEHOLDER } = modules;
  const { node: field, box } = modules.idEntry(), status = element("p", { role: "status" });
  const node = element("form", { ariaLabel: "Your ID" }, element("div", { className: "ff-line" }, field, element("button", {}, "Use this ID")), status);
  let set, isAsking = false;
  const showId = () => (box.value = isSample(set, modules) ? "" : set.seed);

  async function mayChange(seed) {
    const answers = new Set(set.parts.filter(part => part.box && !isBlank(part.box.answer)).map(part => part.id)).size;
    if (!answers) return true;
    const isFirst = isSample(set, modules); // Then the change is what the student should make.
    const body =
      `You have answered ${answers === 1 ? "1 problem" : `${answers} problems`} with ${isFirst ? "the sample numbers" : `the numbers for “${set.seed}”`}. ` +
      "Your answers will stay in their boxes, and be checked against the numbers for the new ID. Work again any that are then not right.";
    const buttons = [Dialog.cancelButton(), Dialog.okButton({ label: "Change ID" })];
    isAsking = true;
    const { button } = await showDialog({ title: `Change your ID to “${seed}”?`, body, buttons, defaultButton: isFirst ? 1 : 0 });
    isAsking = false;
    return button.accept;
  }

  async function enter() {
    const seed = asSeed(box.value) || PLACEHOLDER;
    if (isAsking || seed === set.seed) return;
    if (await mayChange(seed)) homework.giveId(set, seed);
    else showId();
  }

  box.onchange = node.onsubmit = enter; // An ID that is typed and left must not sit above the sample's numbers.
  return {
    node,
    update(part, details) {
      const hasChanged = set?.seed !== part.seed;
      set = part;
      if (hasChanged) showId();
      const settled = isSample(set, modules) ? "The problems below have sample numbers. Enter your ID to get your own." : `The problems below have the numbers for “${set.seed}”.`;
      const waiting = homework.isSlow ? "Your ID is in the notebook. Your problems will appear when Python is ready." : "";
      say(status, homework.troubleWith(set) || (details.seed === set.seed ? settled : waiting));
      status.className = isSample(set, modules) ? "ff-notice" : "";
    },
  };
}

// A button that shows and hides a `panel`, which `open` may first have to fill.
function disclosure(label, panel, { element }, open) {
  const button = element("button", { type: "button", ariaExpanded: "false" }, label);
  panel.hidden = true;
  button.onclick = () => {
    panel.hidden = !panel.hidden;
    button.ariaExpanded = String(!panel.hidden);
    if (!panel.hidden) open();
  };
  return button;
}

// The explorer is no output, so it adds nothing to the saved notebook.
function explorerPanel(label, part, { homework, rendermime, modules }) {
  const panel = modules.element("div", { className: "ff-explorer" });
  let renderer;
  function dispose() {
    if (!panel.isConnected) renderer?.clearFlag(modules.Widget.Flag.IsAttached); // Its cell has taken it off the page.
    renderer?.dispose();
  }
  async function open() {
    dispose();
    panel.replaceChildren(modules.element("p", { role: "status" }, "Opening the explorer…"));
    try {
      const view = { model_id: await homework.openExplorer(part()), version_major: 2, version_minor: 0 };
      dispose();
      panel.replaceChildren();
      renderer = rendermime.createRenderer(WIDGET);
      modules.Widget.attach(renderer, panel);
      await renderer.renderModel(rendermime.createModel({ data: { [WIDGET]: view }, trusted: true }));
    } catch (error) {
      panel.replaceChildren(modules.element("p", { role: "alert" }, `The explorer could not be opened. ${error.message}`));
    }
  }
  // One whose kernel has gone comes back with the next.
  const revive = () => !panel.hidden && panel.querySelector(".ff-trouble") && !homework.troubleWith(part().set) && open();
  return { panel, dispose, revive, button: disclosure(label, panel, modules, open) };
}

export function problemView(tools, problem) {
  const { homework, markdown, modules } = tools, { element, isBlank } = modules;
  let part, details, shownAnswer, shownSolution, isChecked = true, isWaiting = false;
  const entry = modules.entryFor(problem, markdown);
  const instruction = element("p", { id: `ff-instruction-${descriptions++}`, className: "ff-instruction" }, problem.instruction);
  const [sample, unfitting] = [SAMPLE, ""].map(words => element("p", { className: "ff-notice" }, words));
  const feedback = element("p", { role: "status", className: "ff-feedback" });
  const hintPanel = element("div", { className: "ff-aside" }), solutionPanel = element("div", { className: "ff-aside" });
  const hint = disclosure("Hint", hintPanel, modules, () => hintPanel.replaceChildren(markdown(`**Hint.** ${problem.hint}`)));
  const solution = disclosure("Solution", solutionPanel, modules, () => {
    homework.keep(part, { show_solution: true });
    homework.refresh();
  });
  const explorer = explorerPanel(problem.file ? "Open the file here" : "Open the table in its explorer", () => part, tools);
  const buttons = element("div", { className: "ff-line" }, element("button", { className: "ff-check" }, "Check"), hint, solution);
  const asides = element("div", { ariaLive: "polite" }, hintPanel, solutionPanel);
  const form = element("form", { ariaLabel: `Problem ${problem.number}` }, instruction, entry.node, unfitting, buttons, feedback, asides);
  const node = element("div", {}, markdown(problem.question));
  hint.hidden = !problem.hint;
  solution.title = "The notebook records that you opened it";
  for (const control of entry.node.querySelectorAll("input, textarea")) control.setAttribute("aria-describedby", instruction.id);
  if (problem.file) {
    const save = element("button", { type: "button", onclick: () => download(problem.file) }, `Download ${FILE_NAME}`);
    node.append(element("div", { className: "ff-line" }, explorer.button, save), explorer.panel, sample, form);
  } else {
    buttons.append(explorer.button);
    node.append(sample, form, explorer.panel);
  }

  form.oninput = () => {
    isChecked = false;
    homework.keep(part, { answer: (shownAnswer = entry.read()) });
  };
  form.onsubmit = async () => {
    isChecked = isWaiting = true;
    say(feedback, ""); // So that the same verdict is read out again.
    await homework.refresh();
    isWaiting = false;
    update(part, details);
    if (isBlank(part.box.answer)) say(feedback, "Give your answer first.");
  };

  function update(newPart, newDetails) {
    [part, details] = [newPart, newDetails];
    const { answer, show_solution } = part.box, trouble = homework.troubleWith(part.set);
    if (!same(answer, shownAnswer)) {
      say(unfitting, entry.write((shownAnswer = answer)) ? "" : `Your answer, as given in code, is ${JSON.stringify(answer)}.`);
      isChecked = true;
    }
    const isJudged = !isWaiting && same(details.answer, answer), showsVerdict = isChecked && isJudged;
    const delay = trouble ? `it could not be checked. ${trouble}` : homework.isSlow && "it will be checked when Python is ready.";
    const pending = delay && isChecked && !isBlank(answer) ? `Your answer is in the notebook, but ${delay}` : "";
    say(feedback, showsVerdict ? details.feedback : pending);
    feedback.dataset.outcome = showsVerdict ? details.outcome : "";
    explorer.revive();
    sample.hidden = !isSample(part.set, modules);
    const isSolved = show_solution || (showsVerdict && details.outcome === "right");
    explorer.button.hidden = !problem.file && !(problem.has_explorer && (isSolved || !explorer.panel.hidden));
    const words = details.solution ? `**Solution.** ${details.solution}` : trouble || (homework.isSlow ? "The solution will appear when Python is ready." : "");
    if (words !== shownSolution) solutionPanel.replaceChildren(markdown((shownSolution = words)));
  }

  return { node, update, dispose: explorer.dispose };
}

export function summaryView({ homework, modules }) {
  const { element, HOMEWORK } = modules, node = element("section", { ariaLabel: "Summary of your answers" });
  const isCounted = ({ cell, box }) => !box || same(box.answer, cell.outputs.get(0)?.data[HOMEWORK]?.answer ?? box.answer);
  let shown;
  return {
    node,
    update({ set }, { heading, standings, advice }) {
      const cautions = [isSample(set, modules) && SAMPLE];
      if (!set.parts.every(isCounted)) cautions.push(`Your latest answers are in the notebook, but are not counted here yet. ${homework.troubleWith(set)}`);
      if (same(shown, (shown = [cautions, heading, standings, advice]))) return;
      node.replaceChildren(
        element("p", {}, element("strong", {}, heading)),
        element("ul", {}, ...standings.map(line => element("li", {}, line))),
        ...cautions.filter(Boolean).map(words => element("p", { className: "ff-notice" }, words)),
        ...advice.map(words => element("p", {}, words)),
      );
    },
  };
}

// Numbers for another ID are never shown.
export function staleView({ homework, modules }, { number }) {
  const node = modules.element("p", { className: "ff-instruction" });
  const waiting = part => homework.troubleWith(part.set) || (part.kind === "code" ? "Run this cell again to see it." : "It will appear when Python is ready.");
  return { node, update: part => say(node, `${number ? `Problem ${number}` : "The summary"} has changed with your ID. ${waiting(part)}`) };
}
