// Tells the reader how Python's start is going.

// Python is ready once an explorer is live, or the kernel has had nothing to do for a second.
export function sayUntilReady(panel, say) {
  let waited = 0, quiet = 0;
  say("Python is loading. Read on meanwhile.");
  const timer = setInterval(() => {
    quiet = panel.sessionContext.session?.kernel?.status === "idle" ? quiet + 1 : 0;
    if (panel.isDisposed || quiet > 4 || panel.node.querySelector(".ff-verdict")) {
      clearInterval(timer);
      say("");
    } else if (++waited === 480) {
      say("Python is still loading. Check your connection.");
    }
  }, 250);
}
