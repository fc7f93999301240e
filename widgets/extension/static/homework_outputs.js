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
    if (widget.node.contains(document.activeElement)) widget.node.closest(".jp-Cell")?.focus({ preventScroll: true });
    view?.dispose?.();
    view = next;
    widget.node.replaceChildren(view.node);
  }

  widget.addClass("ff-homework");
  // The verdict belongs in the file too, but a busy kernel must not hold up the saving.
  const moment = () => new Promise(resolve => setTimeout(resolve, 1000));
  modules.keepKeys(widget.node, () => Promise.race([homework.refresh(), moment()]).then(save));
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
