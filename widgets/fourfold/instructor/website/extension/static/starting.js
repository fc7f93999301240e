// Starts Python, and tells the reader how that is going.
const KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel";

// JupyterLite would wait until the lesson has been laid out. A notebook joins the session that has its path.
export async function startPythonEarly(app, path, serviceWorker) {
  if (!path?.endsWith(".ipynb")) return;
  await Promise.allSettled([app.started, serviceWorker.ready]); // Python sees the student's files through the latter.
  const { sessions } = app.serviceManager;
  if (await sessions.findByPath(path)) return;
  const session = { path, name: path.split("/").pop(), type: "notebook", kernel: { name: "python" } };
  // Only one connection to a kernel can carry the widgets, and that must be the notebook's.
  (await sessions.startNew(session, { kernelConnectionOptions: { handleComms: false } })).dispose();
}

// Pyodide waits for ever if it cannot load its WebAssembly, so ask the host for that file's type.
export async function faultOfHost({ PageConfig }) {
  const { loaderURL } = JSON.parse(PageConfig.getOption("litePluginSettings"))[KERNEL].loadPyodideOptions;
  const file = new URL("pyodide.asm.wasm", new URL(loaderURL, PageConfig.getBaseUrl()));
  const reply = await fetch(file, { method: "HEAD" }).catch(() => null);
  if (!reply) return `Python cannot start: ${file.host} cannot be reached.`;
  if (reply.status === 404) return "Python cannot start: the site lacks pyodide.asm.wasm. Tell your instructor.";
  const isMislabelled = reply.ok && reply.headers.get("Content-Type") !== "application/wasm";
  return isMislabelled ? "Python cannot start: the host must serve .wasm as application/wasm. Tell your instructor." : "";
}

// Python is ready once a new explorer is live, or the kernel has had nothing to do for a second.
export async function sayUntilReady(panel, fault, say) {
  const explorer = () => panel.node.querySelector(".ff-verdict"), earlier = explorer();
  let words = "Python is loading. Read on meanwhile.", quiet = 0;
  fault.then(cause => (words = cause || words));
  for (let waited = 0; !panel.isDisposed && quiet <= 4 && [earlier, null].includes(explorer()); waited++) {
    say(waited < 480 || (await fault) ? words : "Python is still loading. Check your connection.");
    await new Promise(resolve => setTimeout(resolve, 250));
    quiet = panel.sessionContext?.session?.kernel?.status === "idle" ? quiet + 1 : 0;
  }
  say("");
}
