// Calls a function of fourfold.jupyter.live in the kernel, with data as its argument.
const REPLY = "application/vnd.fourfold.live+json";
export const REQUEST_MARK = "# fourfold.live\n"; // How fourfold.jupyter.live tells our requests from the user's cells.

// The notebook's folder is off the path before fourfold is imported, or a fourfold.py there would run.
const python = (call, argument) => `${REQUEST_MARK}
def _fourfold_live():
    import os, sys
    path = sys.path[:]
    sys.path[:] = [p for p in path if os.path.isabs(p) and os.path.realpath(p) != os.path.realpath(".")]
    try:
        import fourfold.jupyter.live.${call.split(".")[0]}
    finally:
        sys.path[:] = path
    fourfold.jupyter.live.${call}(bytes.fromhex("${hex(JSON.stringify(argument))}"))
try:
    _fourfold_live()
finally:
    del _fourfold_live`;

// Hexadecimal digits cannot end a string, so no text in a notebook can become code.
function hex(text) {
  return Array.from(new TextEncoder().encode(text), byte => byte.toString(16).padStart(2, "0")).join("");
}

export class RequestError extends Error {
  constructor({ ename, evalue }) {
    super(evalue);
    this.name = ename;
  }
}

// `call` is a module and its function, such as "autorun.begin".
export async function askKernel(kernel, call, argument) {
  let answer;
  const request = { code: python(call, argument), silent: true, store_history: false, stop_on_error: false, allow_stdin: false };
  const future = kernel.requestExecute(request);
  future.onIOPub = ({ content }) => (answer = content.data?.[REPLY] ?? answer);
  const { content } = await future.done;
  if (content.status === "error") throw new RequestError(content);
  // An error in one of the user's cells cancels whatever was waiting behind it.
  return content.status.startsWith("abort") ? askKernel(kernel, call, argument) : answer;
}
