// What the site says about the notebook in view, beside a Download button.
const KEPT_HERE = "Answers are kept in this browser only, which may erase them after a week.";
const STYLE = `
#fourfold-notice { display: flex; flex: 0 1 auto; align-items: center; gap: 12px; min-width: 0; padding: 0 10px;
  font-size: var(--jp-ui-font-size1); line-height: 1.1; color: var(--jp-ui-font-color1); }
#fourfold-notice button { flex: none; font: inherit; }
#fourfold-notice strong:empty, #fourfold-notice strong:not(:empty) + span { display: none; }
#fourfold-notice[data-undownloaded] button { outline: 2px solid var(--jp-warn-color0); }
#jp-header-panel #fourfold-notice { justify-content: space-between; min-height: 46px; background: var(--jp-layout-color1); }`;

// Returns `say(context, topic, words)`. Each topic keeps its own words, so that one cannot erase another's.
export function addNotice(app, tracker, { Widget }) {
  const notice = Object.assign(new Widget(), { id: "fourfold-notice" });
  notice.node.innerHTML = `<strong role="status"></strong><span></span><style>${STYLE}</style>
    <button title="Save this notebook as a file, to keep or to hand in">Download</button>`;
  const [urgent, ordinary, , button] = notice.node.children;
  button.onclick = () => app.commands.execute("fourfold:download");
  // In the menu bar it takes no room from an explorer, but a narrow one has none to give.
  app.shell.add(notice, innerWidth < 1000 ? "header" : "top", { rank: 1000 });

  const said = new WeakMap();
  function refresh() {
    const { storage, python, download } = said.get(tracker.currentWidget?.context) ?? {};
    const words = storage || python || "";
    if (urgent.textContent !== words) urgent.textContent = words; // Or a screen reader would say them again.
    ordinary.textContent = download || KEPT_HERE;
    notice.node.toggleAttribute("data-undownloaded", Boolean(download));
  }
  tracker.currentChanged.connect(refresh);
  refresh();
  return (context, topic, words) => {
    said.set(context, { ...said.get(context), [topic]: words });
    refresh();
  };
}
