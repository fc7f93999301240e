// What the site says in the menu bar, and its Download button.
const warnings = new WeakMap(); // What the notice must say about a notebook.

// In the menu bar, where it takes no room from an explorer.
export function addNotice(app, tracker, { Widget }) {
  const notice = Object.assign(new Widget(), { id: "fourfold-notice" });
  notice.node.style.cssText = `display: flex; flex: 0 1 auto; align-items: center; gap: 12px; min-width: 0;
    padding: 0 10px; white-space: nowrap; font-size: var(--jp-ui-font-size1); color: var(--jp-ui-font-color1)`;
  notice.node.innerHTML = `<strong role="status"></strong>
    <span style="overflow: hidden; text-overflow: ellipsis">Your answers are kept in this browser only.</span>
    <button title="Save this notebook as a file, to keep or to hand in" style="font: inherit">Download</button>`;
  const [status, , download] = notice.node.children;
  download.onclick = () => tracker.currentWidget && saveAsFile(tracker.currentWidget);
  app.shell.add(notice, "top", { rank: 1000 });

  const refresh = () => (status.textContent = warnings.get(tracker.currentWidget) ?? "");
  tracker.currentChanged.connect(refresh);
  return (panel, words) => {
    warnings.set(panel, words);
    refresh();
  };
}

// From the page rather than from storage, so that it works even when the browser will store nothing.
function saveAsFile({ model, context }) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(model.toJSON(), null, 1)], { type: "application/x-ipynb+json" }));
  link.download = context.path.split("/").pop();
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
