/* global guardTyping, makePointable, makeWholeNumberBox, pace, patch, showKernelTrouble, watchKernel */
// ipywidgets leaves slider handles unnamed and announces nothing, so this tells screen readers the rest.
function annotate(root) {
  for (const handle of root.querySelectorAll(".noUi-handle")) {
    const name = handle.closest(".widget-slider").querySelector(".widget-label").textContent;
    if (handle.getAttribute("aria-label") !== name) handle.setAttribute("aria-label", name);
  }
  for (const region of root.querySelectorAll(":is(.ff-verdict, .ff-report, .ff-task-text):not([aria-live])")) {
    region.setAttribute("aria-live", "polite");
    region.setAttribute("aria-atomic", "true");
  }
}

// Arrow keys belong to the slider that has the focus, not to the notebook around it.
function keepArrows(event) {
  if (event.target.matches(".noUi-handle")) event.target.setAttribute("data-lm-suppress-shortcuts", "true");
}

// For slide.css. The explorer inside lesson 9's page is laid out by that page.
function markBoxesOnSlide(root, hasTabs) {
  if (root.parentElement.closest(".fourfold")) return;
  for (let box = root.parentElement; box.closest(".fourfold-slide"); box = box.parentElement) {
    box.classList.add("ff-around-explorer");
    if (hasTabs) box.classList.add("ff-around-tabs");
  }
}

// On a slide the tabs start folded. Choosing one unfolds it, and choosing it again folds it.
function foldTabs(event) {
  const tab = event.target.closest(".ff-tabs .lm-TabBar-tab");
  const isChosen = event.type === "keydown" ? ["Enter", " "].includes(event.key) : event.button === 0;
  if (!tab || !isChosen || tab.closest(".fourfold") !== event.currentTarget) return;
  const root = event.currentTarget, wasInView = root.hasAttribute("data-unfolded") && tab.matches(".lm-mod-current");
  root.toggleAttribute("data-unfolded", !wasInView);
}

function slidersIn(widget) {
  return widget.get("_model_name").endsWith("SliderModel") ? [widget] : (widget.get("children") ?? []).flatMap(slidersIn);
}

// A tab's tables are slow to lay out, and the picture should not wait for them.
const IN_TABS = ["steps", "compare", "code"];
const aFrameLater = action => requestAnimationFrame(() => requestAnimationFrame(action));

// Keeps what is under `root` as the model and the kernel have it. Returns a function that stops it.
function follow(root, model, kernel) {
  const places = new Map();
  let afterPicture, sliders = [];

  function fill(name) {
    const place = places.get(name);
    if (!place) return;
    patch(place, model.get(name));
    if (name !== "picture") return;
    if (!afterPicture && place.querySelector("[data-bars]")) afterPicture = makePointable(place.parentElement);
    afterPicture?.();
  }

  // The other widgets' views arrive one by one.
  function takeStock() {
    for (const name of model.get("targets").filter(name => !places.has(name))) {
      const place = root.querySelector(`.ff-batched.ff-${name} > .widget-html-content`);
      if (place) places.set(name, place);
      fill(name);
    }
    annotate(root);
    root.querySelectorAll("input[type=number]").forEach(makeWholeNumberBox);
    model.widget_manager.get_model(model.get("root")).then(noteSliders, () => {}); // It may have been closed.
    showTrouble();
  }

  function noteSliders(box) {
    sliders = slidersIn(box);
    sliders.forEach(pace);
  }

  const showTrouble = () => showKernelTrouble(root, kernel.trouble);

  async function showCounts() {
    for (const id of Object.keys(model.get("counts"))) {
      const box = await model.widget_manager.get_model(id), count = model.get("counts")[id];
      if (count !== undefined && box.get("value") !== count) box.set_state({ value: count });
    }
  }

  const changed = name => (IN_TABS.includes(name) ? aFrameLater(() => fill(name)) : fill(name));
  const handlers = model.get("targets").map(name => [`change:${name}`, () => changed(name)]);
  handlers.push(["change:counts", showCounts]);
  for (const [event, handler] of handlers) model.on(event, handler);
  const observer = new MutationObserver(changes => {
    if (changes.some(change => !change.target.closest(".ff-batched .widget-html-content, .ff-tip"))) takeStock();
  });
  kernel.addEventListener("change", showTrouble);
  observer.observe(root, { childList: true, subtree: true });
  guardTyping(root, name => sliders.find(slider => slider.get("description") === name));
  takeStock();
  showCounts();
  return () => {
    observer.disconnect();
    kernel.removeEventListener("change", showTrouble);
    for (const [event, handler] of handlers) model.off(event, handler);
  };
}

function render(model, el, kernel) {
  let stop;
  // The element joins the page only after this returns; a size observer fires when it has.
  const attached = new ResizeObserver(() => {
    const root = el.closest(".fourfold");
    if (!root || stop) return;
    stop = follow(root, model, kernel);
    markBoxesOnSlide(root, model.get("targets").includes("steps"));
    root.addEventListener("focusin", keepArrows);
    for (const type of ["pointerdown", "keydown"]) root.addEventListener(type, foldTabs, true);
  });
  attached.observe(el);
  return () => {
    attached.disconnect();
    stop?.();
  };
}

export default () => {
  let kernel; // Watched from the start, so that a view which is made after it has stopped knows that too.
  return {
    initialize({ model }) {
      kernel = watchKernel(model.widget_manager.kernel);
      return () => kernel.stop();
    },
    render: ({ model, el }) => render(model, el, kernel),
  };
};
