// The controls for each kind of answer. An entry has its `node`, and can `read` an answer and `write` one.
// `write` says whether the answer fitted, which one from code may not.
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const textBox = properties => element("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false, ...properties });
const labelled = (words, control) => element("label", { className: "ff-field" }, element("span", {}, words), control);
const isSingle = value => !Array.isArray(value);
const hasShape = (value, [length, ...rest]) => (length ? value?.length === length && !isSingle(value) && value.every(part => hasShape(part, rest)) : isSingle(value));

// Boxes whose texts are the answer, in lists of this `shape`.
function entryOfBoxes(node, boxes, shape) {
  const texts = part => (isSingle(part) ? part.value : part.map(texts)), every = [boxes].flat(2);
  return {
    node,
    read: () => (every.some(box => box.value) ? texts(boxes) : ""),
    write(answer) {
      const fits = hasShape(answer, shape);
      every.forEach((box, k) => (box.value = fits ? [answer].flat(2)[k] : ""));
      return fits || answer === "";
    },
  };
}

const ENTRIES = {
  number() {
    const box = textBox(); // Not of type "number", which would refuse 5/14, 35.7% and a decimal comma.
    return entryOfBoxes(labelled("Your answer", box), box, []);
  },

  paragraph() {
    const box = element("textarea", { rows: 8 });
    return entryOfBoxes(labelled("Your paragraph", box), box, []);
  },

  limits() {
    const boxes = [textBox(), textBox()];
    return entryOfBoxes(element("div", { className: "ff-line" }, labelled("Lower limit", boxes[0]), labelled("Upper limit", boxes[1])), boxes, [2]);
  },

  table({ shape }) {
    const [rows, columns] = shape.map(count => Array.from({ length: Math.min(count, 10) }, (_, k) => k + 1));
    const boxes = rows.map(i => columns.map(j => textBox({ inputMode: "numeric", ariaLabel: `Row ${i}, column ${j}` })));
    const head = element("tr", {}, element("td"), ...columns.map(j => element("th", { scope: "col" }, `Column ${j}`)));
    const body = boxes.map((row, k) => element("tr", {}, element("th", { scope: "row" }, `Row ${k + 1}`), ...row.map(box => element("td", {}, box))));
    return entryOfBoxes(element("div", { className: "ff-counts" }, element("table", { ariaLabel: "Your table" }, head, ...body)), boxes, shape);
  },

  choice({ options }, markdown) {
    const letters = Object.keys(options).sort();
    const radios = letters.map(value => element("input", { type: "radio", name: "option", value }));
    const labels = letters.map((letter, k) => element("label", { className: "ff-option" }, radios[k], element("b", {}, `${letter}. `), markdown(options[letter])));
    return {
      node: element("div", { role: "radiogroup", ariaLabel: "Your answer" }, ...labels),
      read: () => radios.find(radio => radio.checked)?.value ?? "",
      write(answer) {
        const letter = String(answer).trim().toLowerCase();
        for (const radio of radios) radio.checked = radio.value === letter;
        return answer === "" || letters.includes(letter);
      },
    };
  },
};

export const entryFor = (problem, markdown) => ENTRIES[problem.entry](problem, markdown);
export const idEntry = () => {
  const box = textBox({ maxLength: 100 });
  return { node: labelled("Your ID", box), box };
};
