"""A lesson as slides."""

from tests.drivers.lab import command

SLIDE = """() => {
  const cells = [...document.querySelectorAll(".jp-Cell.jp-deck-mod-visible")].filter(c => c.offsetHeight);
  const ends = cells.map(cell => cell.getBoundingClientRect().bottom);
  const wide = cells.flatMap(cell => [...cell.querySelectorAll("mjx-math, table, pre, .cm-line")])
    .filter(el => el.getBoundingClientRect().right > innerWidth || el.scrollWidth > el.clientWidth + 30);
  return {
    title: cells[0].innerText.slice(0, 40),
    place: cells[0].dataset.windowedListIndex,
    fits: Math.max(...ends) <= innerHeight && cells[0].getBoundingClientRect().top >= 0 && !wide.length,
    words: cells.filter(cell => cell.matches(".jp-MarkdownCell"))
      .map(cell => cell.innerText).join(" ").split(/[a-z]{2,}\\s/).length,
  };
}"""
NEXT_PAINT = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
# The deck never shows these, but each one would slow every turn of a slide.
DROP_SKIPPED = """() => {
  const model = jupyterapp.shell.currentWidget.model.sharedModel;
  for (let k = model.cells.length - 1; k >= 0; k--) {
    if (model.cells[k].getMetadata("slideshow").slide_type === "skip") model.deleteCell(k);
  }
}"""


def slides(page, notebook):
    """Start the deck, and stop on each slide in turn."""
    page.evaluate("() => { jupyterapp.shell.currentWidget.content.activeCellIndex = 0; }")
    command(page, "deck:start")
    steps = [kind for cell in notebook.cells if (kind := cell.metadata.slideshow.slide_type) != "skip"]
    for following in [*steps[1:], "slide"]:
        if following == "slide":  # Its last fragment is showing.
            page.evaluate(NEXT_PAINT)
            yield page.evaluate(SLIDE)
        command(page, "deck:forward")
