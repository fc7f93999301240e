// Which of a notebook's cells are on the screen at each step of a lecture.
const LEFT_OUT = ["skip", "notes"];
const OPENS_AN_EXPLORER = /^explore\.\w+\(/m;

const typeOf = cell => cell.getMetadata("slideshow")?.slide_type;

// A slide is a list of parts, which appear one after another, and a part is a list of cells.
export function slidesOf(cells) {
  if (!cells.some(cell => ["slide", "subslide"].includes(typeOf(cell)))) return cells.map(cell => [[cell]]);
  const slides = [];
  for (const cell of cells.filter(cell => !LEFT_OUT.includes(typeOf(cell)))) {
    const slide = slides.at(-1);
    if (!slide || ["slide", "subslide"].includes(typeOf(cell))) slides.push([[cell]]);
    else if (typeOf(cell) === "fragment") slide.push([cell]);
    else slide.at(-1).push(cell);
  }
  return slides;
}

// Those that the slides leave out count too, so that a number key can show them.
export function explorersOf(cells) {
  return cells.filter(cell => cell.type === "code" && OPENS_AN_EXPLORER.test(cell.sharedModel.getSource()));
}

// A step is a slide, and the last of its parts that is showing.
export function stepsOf(slides) {
  return slides.flatMap((parts, slide) => parts.map((cells, part) => ({ slide, part, first: cells[0] })));
}

// The step that shows this cell, or the last one before it if it is left out.
export function stepAt(place, cells, steps) {
  return Math.max(0, steps.findLastIndex(step => cells.indexOf(step.first) <= place));
}
