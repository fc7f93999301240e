// ipywidgets' controls go on moving when their kernel has gone, beside a picture that no longer follows them.
/* exported showKernelTrouble, watchKernel */
const STOPPED = "The kernel has stopped, so this explorer no longer responds. Choose Kernel ▸ Restart Kernel, and run this cell again if it stays grey.";
const UNREACHABLE = "The connection to the kernel is lost, so this explorer does not respond. It will carry on if the connection comes back.";
const CONTROLS = ".widget-slider, .widget-text, .widget-dropdown, .widget-checkbox, .lm-TabBar, button";

// Gives an object whose `trouble` says why the kernel cannot answer, and which fires "change".
function watchKernel(kernel) {
  const watch = Object.assign(new EventTarget(), { trouble: "", stop() {} });
  if (!kernel) return watch; // Outside JupyterLab, there may be none to watch.
  function update() {
    const hasGone = kernel.isDisposed || ["dead", "restarting", "autorestarting"].includes(kernel.status);
    const trouble = hasGone ? STOPPED : kernel.connectionStatus === "connected" ? "" : UNREACHABLE;
    if (hasGone) watch.stop(); // A kernel that starts afresh has none of the old widgets.
    if (trouble === watch.trouble) return;
    watch.trouble = trouble;
    watch.dispatchEvent(new Event("change"));
  }
  const signals = [kernel.statusChanged, kernel.connectionStatusChanged, kernel.disposed];
  for (const signal of signals) signal.connect(update);
  watch.stop = () => signals.forEach(signal => signal.disconnect(update));
  return watch;
}

// Text can still be selected and copied, so that pasted data are not lost.
function showKernelTrouble(root, trouble) {
  const shown = root.querySelector(":scope > .ff-trouble");
  if (!trouble && !shown) return;
  for (const control of root.querySelectorAll(CONTROLS)) control.inert = Boolean(trouble);
  if (shown?.textContent === trouble) return;
  shown?.remove();
  if (!trouble) return;
  const veil = root.appendChild(Object.assign(document.createElement("div"), { className: "ff-trouble", role: "alert" }));
  veil.append(Object.assign(document.createElement("p"), { textContent: trouble }));
}
