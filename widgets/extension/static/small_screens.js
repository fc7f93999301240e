// Gives a lesson the whole width of a phone or a tablet.
const SMALL = "(max-width: 820px), (pointer: coarse) and (max-width: 1200px)";
const style = document.createElement("style");
style.textContent = `@media ${SMALL} {
  /* The View menu still opens the file browser. Lumino would read a limit of 0 as no limit. */
  .jp-LabShell .jp-SideBar.lm-TabBar { min-width: 0; max-width: 0.1px; visibility: hidden; }
  .jp-LabShell .lm-MenuBar-item { padding: 0 4px; }
  #jp-main-dock-panel { padding: 0 !important; }
  .fourfold-lesson .jp-WindowedPanel-outer { padding: 0; }
  .fourfold-lesson .jp-WindowedPanel-viewport { left: 0; right: 0; padding: 0; }
  .fourfold-lesson .jp-Cell { padding: 4px 6px; }
  .fourfold-lesson :is(.jp-Collapser, .jp-OutputPrompt, .jp-OutputArea-promptOverlay, .jp-MarkdownCell .jp-InputPrompt) { display: none; }
  .fourfold-lesson .jp-RenderedHTMLCommon { padding-right: 0; overflow-wrap: break-word; }
}`;

function closeSidePanels({ shell }) {
  if (!matchMedia(SMALL).matches) return;
  shell.collapseLeft?.();
  shell.collapseRight?.();
}

// An open menu takes note of the item under the pointer only when that moves, and a tap does not move.
function pointAtMenu(event) {
  if (event.pointerType !== "touch" || !event.target.closest(".lm-Menu")) return;
  event.target.dispatchEvent(new PointerEvent("pointermove", event));
  event.target.addEventListener("touchend", end => end.preventDefault(), { once: true }); // Or it clicks what lay beneath.
}

export async function makeRoom(app, panel) {
  panel.addClass("fourfold-lesson");
  if (!style.isConnected) document.head.append(style);
  addEventListener("pointerdown", pointAtMenu, true);
  // JupyterLite follows an address by opening the lesson, and then showing it in the file browser.
  app.commands.commandExecuted.connect((_, { id, args }) => {
    if (id === "filebrowser:activate" && args.path === panel.context.path) closeSidePanels(app);
  }, panel);
  await app.restored; // Or the saved layout would open the panels again.
  closeSidePanels(app);
}
