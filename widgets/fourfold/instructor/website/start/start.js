// Starts Pyodide for the kernel, with less waiting than its own loader has.
const STORE = "fourfold bytecode";
const KEY = new URL("../bytecode", import.meta.url); // The same after a rebuild, which moves this file.

async function keptBytecode() {
  const reply = await caches.match(KEY, { cacheName: STORE });
  return reply && new Uint8Array(await reply.arrayBuffer());
}

// The timer fires only while Python is idle.
function keepBytecode(python) {
  const { take_if_grown } = python.pyimport("sitecustomize");
  async function keep() {
    const grown = take_if_grown?.();
    if (!grown) return;
    const reply = new Response(grown.toJs());
    grown.destroy();
    await (await caches.open(STORE)).put(KEY, reply);
  }
  setInterval(() => keep().catch(() => null), 1000);
}

export async function loadPyodide({ loaderURL, packages, imports = [], ...options }) {
  // Storage can be full, forbidden or erased. Python then compiles, as it does on a first visit.
  const bytecode = keptBytecode().catch(() => null);
  const hook = fetch(new URL("sitecustomize.py", import.meta.url)).then(reply => (reply.ok ? reply.text() : ""));
  async function fsInit(files, { sitePackages }) {
    files.mkdirTree(sitePackages);
    files.writeFile(`${sitePackages}/sitecustomize.py`, await hook);
    files.writeFile(`${sitePackages}/sitecustomize.bytecode`, (await bytecode) ?? "");
  }
  const loader = await import(loaderURL);
  const python = await loader.loadPyodide({ ...options, indexURL: new URL(".", loaderURL).href, fsInit });

  // Each look into the notebook's folder waits on the page. IPython puts that folder back on the path.
  python.runPython("__import__('sys').path.remove('')");
  // Pyodide would compile all of SciPy's hundred extension modules now. Python loads each when it is imported.
  const installer = python.pyimport("pyodide._package_loader"), usual = installer.get_dynlibs;
  installer.get_dynlibs = () => [];
  await python.loadPackage(packages);
  installer.get_dynlibs = usual;
  // The kernel looks for imports only in a cell that is run by hand, so a lecturer's are loaded now.
  if (imports.length) await python.loadPackagesFromImports(`import ${imports.join(", ")}`);
  keepBytecode(python);
  return python;
}
