// A homework is kept in its cells' source, which nothing that a kernel does can erase. This reads and writes it:
//
//   problems = exercises.problem_set("mcnemar", seed="s1234")      problems["exact"].ask(answer="0.146")
//   problems.ask_id()                                              problems.summary()
//
// Only texts, numbers and lists of them are ever written, as JSON, which Python reads as the same literals.
const NAME = String.raw`[A-Za-z_]\w*`;
const TEXT = String.raw`"(?:[^"\\\n]|\\.)*"`;
const VALUE = String.raw`(?:${TEXT}|[-+.\deE,[\] ])+?`;
const ID_CELL = new RegExp(
  String.raw`^(?<before>(?:from fourfold import exercises\n+)?(?<name>${NAME}) = exercises\.problem_set\((?<topic>${TEXT}), seed=)` +
    String.raw`(?<seed>${TEXT}|\d{1,15})(?<after>\)\n+\k<name>\.ask_id\(\)\s*)$`,
);
const PROBLEM_CELL = new RegExp(
  String.raw`^(?<name>${NAME})\["(?<id>[\p{XID_Continue}]+)"\]\.ask\((?:(?:answer=)?(?<answer>${VALUE})` +
    String.raw`(?:, from_code=(?<fromCode>${VALUE}))?(?:, show_solution=(?<solution>True|False))?)?\)\s*$`,
  "u",
);
const SUMMARY_CELL = new RegExp(String.raw`^(?<name>${NAME})\.summary\(\)\s*$`);
const ANY_USE = new RegExp(String.raw`^(?<name>${NAME})\[`, "m");
export const PLACEHOLDER = "your ID";

// Python, IPython or an editor would take some of these characters for a line's end, or show the line out of order.
const UNSAFE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]/g;
function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value === "number") return JSON.stringify(value);
  const text = JSON.stringify(String(value).replace(/\p{Surrogate}/gu, "\ufffd"));
  return text.replace(UNSAFE, character => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export const isBlank = answer => [answer].flat(2).every(part => String(part).trim() === "");
const isUsed = ({ answer, from_code }) => !isBlank(answer) || from_code.length > 0;

// As the kernel reads a seed.
export const asSeed = typed => String(typed).replace(/\p{Cc}/gu, "").trim().normalize();

export const idSource = ({ before, after }, seed) => before + literal(seed) + after;

export function problemSource({ name, id }, { answer, from_code, show_solution }) {
  const earlier = from_code.length ? `, from_code=${literal(from_code)}` : "";
  return `${name}["${id}"].ask(answer=${literal(answer)}${earlier}${show_solution ? ", show_solution=True" : ""})`;
}

// A cell in any other form is the student's own code, and is never written to.
function read(source) {
  let found;
  try {
    if ((found = ID_CELL.exec(source)?.groups)) {
      return { ...found, kind: "id", topic: JSON.parse(found.topic), seed: asSeed(JSON.parse(found.seed)) };
    }
    if ((found = PROBLEM_CELL.exec(source)?.groups)) {
      const box = { answer: JSON.parse(found.answer ?? '""'), from_code: [...JSON.parse(found.fromCode ?? "[]")], show_solution: found.solution === "True" };
      return { kind: "problem", name: found.name, id: found.id, box };
    }
  } catch {
    // It is Python but not JSON, as .5 is.
  }
  if ((found = SUMMARY_CELL.exec(source)?.groups)) return { kind: "summary", name: found.name };
  return { kind: "code", name: ANY_USE.exec(source)?.groups.name };
}

// What each of a homework's cells holds, by its model. Each has its `set`, which is what its ID's cell holds.
export function readHomework(notebook) {
  const cells = [...notebook.cells].filter(cell => cell.type === "code").map(cell => ({ ...read(cell.sharedModel.getSource()), cell }));
  const sets = cells.filter(({ kind }) => kind === "id");
  const latest = new Map([...sets].reverse().map(set => [set.name, set])); // Above every ID's cell, the first one holds.
  for (const part of cells) {
    if (part.kind === "id") latest.set(part.name, Object.assign(part, { parts: [] }));
    part.set = latest.get(part.name);
  }
  const parts = cells.filter(part => part.set);
  for (const part of parts) part.set.parts.push(part);
  for (const part of parts.filter(({ box }) => box && !isUsed(box))) {
    // An empty copy of a problem's cell takes nothing back.
    part.box = part.set.parts.findLast(({ id, box }) => id === part.id && isUsed(box))?.box ?? part.box;
  }
  return new Map(parts.map(part => [part.cell, part]));
}
