// Starts and ends a slide show, and picks it up again after the page is reloaded.
const COMMAND = "fourfold:present";
const BOOKMARK = "fourfold:slides"; // In sessionStorage, which is this browser tab's alone.

export function offerSlides(app, tracker, modules) {
  let show = null;

  function present(panel, place) {
    show?.leave();
    const cells = [...panel.model.cells];
    if (!modules.slidesOf(cells).length) {
      return modules.Notification.warning("This notebook has no slides to show.", { autoClose: 5000 });
    }
    const reactions = [
      [panel.disposed, () => show.leave()],
      [app.shell.currentChanged, (_, { newValue }) => newValue !== panel && show.leave()], // A link was followed.
      [panel.model.cells.changed, () => present(panel, place)],
    ];

    function moved(to) {
      place = to;
      sessionStorage.setItem(BOOKMARK, JSON.stringify({ path: panel.context.path, place }));
    }

    function left() {
      show = null;
      sessionStorage.removeItem(BOOKMARK);
      for (const [signal, reaction] of reactions) signal?.disconnect(reaction);
      if (panel.isDisposed || app.shell.currentWidget !== panel) return;
      panel.content.activeCellIndex = place;
      panel.content.scrollToItem(place, "start").catch(() => {}); // A later scroll takes over from this one.
      panel.activate();
    }

    panel.content.mode = "command";
    show = new modules.SlideShow(panel, place, { moved, left }, modules);
    for (const [signal, reaction] of reactions) signal?.connect(reaction);
  }

  async function resume() {
    const { path, place } = JSON.parse(sessionStorage.getItem(BOOKMARK)) ?? {};
    sessionStorage.removeItem(BOOKMARK);
    await app.restored;
    const panel = tracker.find(panel => panel.context.path === path);
    if (!panel) return;
    await Promise.all([panel.context.ready, panel.sessionContext.ready]); // Widgets can be shown only from then on.
    if (!show && app.shell.currentWidget === panel) present(panel, place);
  }

  app.commands.addCommand(COMMAND, {
    label: ({ toolbar }) => (toolbar ? "Slides" : "Present as Slides"),
    caption: "Present this notebook as slides, from the selected cell",
    isEnabled: () => Boolean(tracker.currentWidget) && tracker.currentWidget === app.shell.currentWidget,
    async execute() {
      const panel = tracker.currentWidget;
      await panel.context.ready;
      present(panel, panel.content.activeCellIndex);
    },
  });
  resume();
}
