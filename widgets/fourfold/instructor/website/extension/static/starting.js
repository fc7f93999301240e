// Tells the reader how Python's start is going.
const KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel";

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
