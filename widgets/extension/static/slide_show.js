// Shows a notebook as slides, over the whole of JupyterLab. A slide holds second views of the notebook's cells,
// so it shares their outputs and widgets, and depends on nothing in the notebook's own layout.
const WIDTH = 1280, HEIGHT = 720; // A slide is laid out at this size, and then scaled to the window.

function element(tag, parent, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

export class SlideShow {
  #panel; #modules; #events; #stage; #counter; #explorerButtons;
  #cells; #slides; #steps; #explorers;
  #views = new Map(); // By the slide's first cell. Each is made when it is first shown.
  #ended = new AbortController();
  #step = 0;
  #visited = null; // The explorer that a number key has put in place of the slide.

  // `events` has two callbacks: `moved(place)`, with the place of the step's first cell, and `left()`.
  constructor(panel, place, events, modules) {
    [this.#panel, this.#events, this.#modules] = [panel, events, modules];
    this.#cells = [...panel.model.cells];
    this.#slides = modules.slidesOf(this.#cells);
    this.#steps = modules.stepsOf(this.#slides);
    this.#explorers = modules.explorersOf(this.#cells).slice(0, 9);

    this.node = element("div", document.body, { className: "fourfold-slides jp-ThemedContainer", tabIndex: -1, role: "main" });
    this.node.ariaLabel = `Slides of ${panel.title.label}`;
    this.#stage = element("div", this.node, { className: "fourfold-stage" });
    this.#addFooter();
    document.body.classList.add("fourfold-presenting");
    this.#fitWindow();
    addEventListener("resize", () => this.#fitWindow(), { signal: this.#ended.signal });
    modules.listenToKeys(this, this.#ended.signal);
    this.#goTo(modules.stepAt(place, this.#cells, this.#steps));
  }

  forward() { this.#goTo(this.#step + (this.#visited ? 0 : 1)); }
  back() { this.#goTo(this.#step - (this.#visited ? 0 : 1)); }
  first() { this.#goTo(0); }
  last() { this.#goTo(Infinity); }
  takeFocus() { this.node.focus({ preventScroll: true }); }

  visitExplorer(number) {
    const explorer = this.#explorers[number - 1];
    if (!explorer) return;
    const isInView = explorer === this.#visited || explorer === this.#slides[this.#steps[this.#step].slide][0][0];
    this.#visited = isInView ? null : explorer;
    this.#draw();
  }

  // The notebook's own cell runs, so that its output still arrives if the slides are closed meanwhile.
  runCellAt(editor) {
    const views = [...this.#views.values()].flatMap(slide => slide.widgets);
    const { model } = views.find(view => view.node.contains(editor)), { content, sessionContext } = this.#panel;
    this.#modules.NotebookActions.runCells(content, content.widgets.filter(cell => cell.model === model), sessionContext);
    this.takeFocus();
  }

  leave() {
    if (this.#ended.signal.aborted) return;
    this.#ended.abort();
    for (const view of this.#views.values()) view.dispose();
    this.node.remove();
    document.body.classList.remove("fourfold-presenting");
    this.#events.left();
  }

  #goTo(step) {
    this.#step = Math.max(0, Math.min(step, this.#steps.length - 1));
    this.#visited = null;
    this.#draw();
    this.#events.moved(this.#cells.indexOf(this.#steps[this.#step].first));
  }

  #draw() {
    const { slide, part } = this.#steps[this.#step];
    const parts = this.#visited ? this.#slideFor(this.#visited) : this.#slides[slide];
    const showing = (this.#visited ? parts : parts.slice(0, part + 1)).flat(), view = this.#viewOf(parts);
    for (const other of this.#views.values()) other.setHidden(other !== view);
    for (const cell of view.widgets) cell.toggleClass("fourfold-to-come", !showing.includes(cell.model));
    // On a slide that is too long, the latest part comes into view.
    if (part && !this.#visited) view.widgets[showing.length - 1].node.scrollIntoView({ block: "nearest" });
    else view.node.scrollTop = 0;

    this.#counter.textContent = this.#visited ? `Space returns to slide ${slide + 1}` : `Slide ${slide + 1} of ${this.#slides.length}`;
    this.#explorerButtons.forEach((button, k) => (button.ariaPressed = showing.includes(this.#explorers[k])));
    this.takeFocus();
  }

  // An explorer's own slide if it opens one, so that a tab which was open there still is.
  #slideFor(explorer) {
    return this.#slides.find(parts => parts[0][0] === explorer) ?? [[explorer]];
  }

  #viewOf(parts) {
    const cells = parts.flat(), { Panel, Widget } = this.#modules;
    if (!this.#views.has(cells[0])) {
      const view = new Panel();
      view.addClass("fourfold-slide");
      for (const cell of cells) view.addWidget(this.#secondView(cell));
      Widget.attach(view, this.#stage, this.#stage.lastChild);
      this.#views.set(cells[0], view);
    }
    return this.#views.get(cells[0]);
  }

  #secondView(model) {
    const { contentFactory, rendermime, editorConfig } = this.#panel.content;
    const options = { model, contentFactory, rendermime, editorConfig: editorConfig[model.type], placeholder: false };
    const maker = { code: "createCodeCell", markdown: "createMarkdownCell", raw: "createRawCell" }[model.type];
    return contentFactory[maker](options);
  }

  // It has a strip to itself, so it covers nothing.
  #addFooter() {
    const footer = element("nav", this.#stage, { className: "fourfold-footer", ariaLabel: "Slides" });
    const button = (textContent, title, onclick) => element("button", footer, { textContent, title, ariaLabel: title, onclick });
    if (this.#explorers.length) element("span", footer, { textContent: "Explorers" });
    this.#explorerButtons = this.#explorers.map((_, k) =>
      button(k + 1, `Go to explorer ${k + 1}, or back (${k + 1})`, () => this.visitExplorer(k + 1)));
    this.#counter = element("span", footer, { className: "fourfold-counter", role: "status" });
    button("←", "Step back (Page Up)", () => this.back());
    button("→", "Step forward (Space)", () => this.forward());
    button("Leave", "Leave the slides (Escape)", () => this.leave());
  }

  #fitWindow() {
    const scale = Math.min(innerWidth / WIDTH, innerHeight / HEIGHT);
    Object.assign(this.#stage.style, { width: `${WIDTH}px`, height: `${innerHeight / scale}px`, scale });
  }
}
