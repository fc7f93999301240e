// Shows a homework's outputs in a notebook. A cell gets a box only if an answer can be written into its source.
const homeworks = new WeakMap(); // A second view of a notebook shares its context.

export function homeworkOf(context, modules) {
  if (!homeworks.has(context)) homeworks.set(context, new modules.Homework(context, modules));
  return homeworks.get(context);
}

function markdownFor(rendermime, { element, renderMarkdown }) {
  const { sanitizer, resolver, linkHandler, latexTypesetter, markdownParser } = rendermime;
  return source => {
    const host = element("div", { className: "jp-RenderedHTMLCommon" }), shouldTypeset = /[$\\]/.test(source);
    renderMarkdown({ host, source, trusted: false, shouldTypeset, sanitizer, resolver, linkHandler, latexTypesetter, markdownParser });
    return host;
  };
}

// The notebook's shortcuts would act on its cells: "d d" on a radio button would delete one, and Enter edit it.
function keepKeys(node, save) {
  const isOurs = ({ target }) => target.matches("input, textarea, button") && !target.closest(".fourfold");
  node.addEventListener("focusin", event => isOurs(event) && event.target.setAttribute("data-lm-suppress-shortcuts", "true"));
  // JupyterLab cancels a line break or an undo in any box inside a cell.
  node.addEventListener("beforeinput", event => isOurs(event) && event.stopPropagation(), true);
  node.addEventListener("submit", event => event.preventDefault());
  node.addEventListener("keydown", event => {
    if (!isOurs(event) || event.isComposing) return;
    const { key, target } = event, isCommand = event.ctrlKey || event.metaKey;
    const isLineBreak = target.matches("textarea") && !isCommand;
    if (key === "s" && isCommand) save();
    else if (key === "Enter" && !target.matches("button") && !isLineBreak) target.form.requestSubmit();
    else return;
    event.preventDefault();
  });
}

function renderer(context, rendermime, save, modules) {
  const { HOMEWORK, Widget } = modules, homework = homeworkOf(context, modules);
  const tools = { homework, rendermime, modules, markdown: markdownFor(rendermime, modules) };
  const views = { id: modules.idView, problem: modules.problemView, summary: modules.summaryView, stale: modules.staleView };
  const widget = new Widget();
  let output, view, madeFor;

  const plainView = () => ({ node: tools.markdown([output.data["text/markdown"] ?? output.data["text/plain"]].flat().join("")), update() {} });

  function kindFor(part, details) {
    if (part && part.kind !== "id" && details.seed !== part.set.seed) return "stale";
    return part?.kind === details.kind ? details.kind : "plain";
  }

  function show() {
    const details = output.data[HOMEWORK] ?? {};
    const part = [...homework.parts.values()].find(({ cell }) => cell.outputs.get(0) === output);
    const kind = kindFor(part, details);
    // A view lasts while its problem does, so that the focus and an open explorer stay where they are.
    const lasting = { problem: [details.seed, details.question, details.options], plain: output.data["text/plain"] }[kind];
    try {
      if (madeFor !== (madeFor = JSON.stringify([kind, lasting]))) replaceView(views[kind]?.(tools, details) ?? plainView());
      view.update(part, details);
      widget.toggleClass("ff-without-code", kind !== "plain" && part.kind !== "code");
    } catch (error) {
      console.warn("fourfold could not show this output.", error);
      replaceView(plainView());
      widget.removeClass("ff-without-code");
    }
  }

  function replaceView(next) {
    view?.dispose?.();
    view = next;
    widget.node.replaceChildren(view.node);
  }

  widget.addClass("ff-homework");
  keepKeys(widget.node, save);
  widget.disposed.connect(() => {
    homework.removeEventListener("change", show);
    view?.dispose?.();
  });
  widget.renderModel = async model => {
    output = model;
    homework.addEventListener("change", show);
    show();
  };
  return widget;
}

// This must come before the notebook's outputs are shown.
export function showHomework(app, { context, content: { rendermime } }, modules) {
  const save = () => app.commands.execute("docmanager:save");
  const factory = { safe: true, mimeTypes: [modules.HOMEWORK], createRenderer: () => renderer(context, rendermime, save, modules) };
  rendermime.addFactory(factory, 0);
}
