// Gives a lesson the whole width of a phone or a tablet.
const SMALL = "(max-width: 820px), (pointer: coarse) and (max-width: 1200px)";
const style = document.createElement("style");
style.textContent = `@media ${SMALL} {
  /* The View menu opens a panel, and its bar then comes back to close it. Lumino would read 0 as no limit. */
  .jp-SideBar.lm-TabBar.jp-mod-left:has(~ * #jp-left-stack.lm-mod-hidden),
  :has(#jp-right-stack.lm-mod-hidden) ~ .jp-SideBar.lm-TabBar.jp-mod-right { min-width: 0; max-width: 0.1px; visibility: hidden; }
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
  // Once the menu has gone, the tap would go on to click what lay beneath.
  event.target.addEventListener("touchend", end => end.target.isConnected || end.preventDefault(), { once: true });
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
