// Shows the table that a bar stands for, under the pointer or the arrow keys. The kernel worked them all out.
/* exported makePointable */
const POINTING_HELP = "The tables behind the bars. The left and right arrow keys go through them.";

function element(tag, parent, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function fillTip(tip, [firstRow, secondRow, ...columns], [a, b, c, d], remark) {
  tip.replaceChildren();
  const table = element("table", tip), heading = element("tr", table);
  element("td", heading);
  for (const name of columns) element("th", heading, name).scope = "col";
  for (const [name, ...counts] of [[firstRow, a, b], [secondRow, c, d]]) {
    const row = element("tr", table);
    element("th", row, name).scope = "row";
    for (const count of counts) element("td", row, count.toLocaleString("en"));
  }
  element("div", tip, remark);
}

// Returns a function to call whenever the picture has changed.
function makePointable(picture) {
  const band = element("div", picture), tip = element("div", picture);
  band.className = "ff-band";
  tip.className = "ff-tip";
  tip.setAttribute("role", "status");
  const attributes = { tabindex: 0, role: "group", "aria-label": POINTING_HELP, "data-lm-suppress-shortcuts": true };
  for (const [name, value] of Object.entries(attributes)) picture.setAttribute(name, value);

  let chosen = null;
  const bars = () => JSON.parse(picture.querySelector("[data-bars]")?.dataset.bars ?? "null");
  const toScreen = () => picture.querySelector("svg").getScreenCTM();

  // From the drawing's units to the picture's own pixels, which on a scaled slide are not the screen's.
  function toPicture() {
    const frame = picture.getBoundingClientRect(), { a, b, c, d, e, f } = toScreen();
    return new DOMMatrix().scale(picture.offsetWidth / frame.width).translate(-frame.left, -frame.top).multiply({ a, b, c, d, e, f });
  }

  function hide() {
    if (chosen === null) return;
    chosen = null;
    tip.replaceChildren();
    band.style.cssText = "";
  }

  function show(all, index) {
    index = Math.max(0, Math.min(index, all.x.length - 1));
    if (index === chosen) return;
    chosen = index;
    const { a: scale, e: left, f: top } = toPicture();
    const middle = left + scale * all.x[index], width = scale * all.width;
    const upper = `${top + scale * all.top}px`;
    Object.assign(band.style, { left: `${middle - width / 2}px`, width: `${width}px`, top: upper });
    band.style.height = `${scale * all.height}px`;
    const onTheLeft = middle > picture.offsetWidth / 2; // Away from the bar.
    Object.assign(tip.style, { top: upper, left: onTheLeft ? "0" : "auto", right: onTheLeft ? "auto" : "0" });
    fillTip(tip, all.labels, all.tables[index], all.remarks[index]);
  }

  function point(event) {
    const all = bars();
    if (!all) return;
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toScreen().inverse());
    const index = all.x.findIndex(middle => Math.abs(middle - x) <= all.width / 2 + 0.1);
    if (index < 0) hide();
    else show(all, index);
  }

  function press(event) {
    const all = bars(), from = chosen ?? all?.observed;
    const moves = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: Infinity };
    if (event.key === "Escape") hide();
    else if (all && event.key in moves) show(all, moves[event.key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  picture.addEventListener("pointermove", point);
  picture.addEventListener("pointerdown", point);
  picture.addEventListener("pointerleave", event => event.pointerType === "mouse" && hide());
  picture.addEventListener("keydown", press);
  picture.addEventListener("focus", () => chosen === null && bars() && show(bars(), bars().observed));
  picture.addEventListener("blur", hide);
  return hide;
}
