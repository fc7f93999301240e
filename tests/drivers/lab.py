"""A private JupyterLab on loopback, driven through Chromium."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
import uuid
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import sync_playwright

from fourfold.jupyter import server
from tests.drivers.programs import require

EXTENSION = Path(__file__).parents[2] / "widgets" / "extension"
MODEL = "jupyterapp.shell.currentWidget.model"
QUIET_CHROMIUM = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
SPARE_THE_CPU = [
    "--LanguageServerManager.autodetect=False",  # The search starts npm.
    "--KernelManager.shutdown_wait_time=0.1",  # A kernel that is left to tidy up takes a second.
]
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            if value := condition():
                return value
        except OSError:
            pass
        time.sleep(0.1)
    raise TimeoutError(f"Gave up waiting for {what}")


@contextmanager
def chromium():
    path = require("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET_CHROMIUM)
        yield browser
        browser.close()


class Lab:
    def __init__(
        self, browser, folder, command=(sys.executable, "-m", "jupyterlab", server.OPTION), data=None
    ):
        """The extension comes from `data`, a folder of Jupyter's data, or else from the checkout."""
        self.browser, self.folder, self.token = browser, folder / "work", secrets.token_hex(16)
        self.folder.mkdir(exist_ok=True)
        self.settings, self.log, port = folder / "settings", folder / "server.log", free_port()
        self.url = f"http://127.0.0.1:{port}"
        for plugin, values in SETTINGS.items():
            self.configure(plugin, values)
        private = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR")
        env = {name: str(folder / name.lower()) for name in private}
        env |= {"JUPYTERLAB_SETTINGS_DIR": str(self.settings), "JUPYTER_TOKEN": self.token}
        if data is None:
            data = folder / "data"
            shutil.copytree(EXTENSION, data / "labextensions" / "fourfold-live")
        self.data, env["JUPYTER_PATH"] = data, str(data)
        options = ["--no-browser", "--ip=127.0.0.1", f"--port={port}", "--LabApp.expose_app_in_browser=True"]
        options += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
        options += SPARE_THE_CPU
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            options.append("--allow-root")
        with self.log.open("w") as log:
            self.server = subprocess.Popen(
                [*command, *options], cwd=self.folder, env=os.environ | env, stdout=log, stderr=log
            )
        try:
            wait_for(lambda: self.api("status"), "JupyterLab to start")
        except TimeoutError:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.server.terminate()
        self.server.wait(30)

    def api(self, path, method="GET"):
        request = urllib.request.Request(
            f"{self.url}/api/{path}", headers={"Authorization": f"token {self.token}"}, method=method
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=30) as reply:
            return json.loads(reply.read() or "null")

    def configure(self, plugin, values):
        file = self.settings / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))

    def visit(self, page, path):
        page.goto(f"{self.url}/{path}?token={self.token}")
        watch(page)

    @contextmanager
    def open(self, notebook, size=(1280, 720), run=True, folder=".", script=None, touch=False):
        """Open a notebook, or a list of code cells, and run it. `script` runs before the page's own."""
        path = self.write(notebook, folder)
        page = self.browser.new_page(
            viewport={"width": size[0], "height": size[1]}, has_touch=touch, is_mobile=touch
        )
        try:
            if script:
                page.add_init_script(script)
            self.visit(page, f"lab/workspaces/{Path(path).stem}/tree/{path}")
            if run:
                command(page, "notebook:run-all-cells")
            yield page
        finally:
            page.close()
            self.end_session(path)

    @contextmanager
    def open_in(self, page, notebook, run=True, folder="."):
        """The same, in a page that is loaded already, which saves seconds."""
        path = self.write(notebook, folder)
        command(page, "docmanager:open", path=path)
        try:
            page.wait_for_function("path => jupyterapp.shell.currentWidget?.context?.path === path", arg=path)
            wait_for_kernel(page)
            if run:
                command(page, "notebook:run-all-cells")
            yield page
        finally:
            close_notebook(page)
            self.end_session(path)

    def write(self, notebook, folder="."):
        if isinstance(notebook, list):
            notebook = nbformat.v4.new_notebook(
                cells=[nbformat.v4.new_code_cell(source) for source in notebook]
            )
            notebook.metadata.kernelspec = {
                "name": "python3",
                "display_name": "Python 3",
                "language": "python",
            }
        path = Path(folder, f"{uuid.uuid4().hex[:8]}.ipynb")
        nbformat.write(notebook, self.folder / path)
        return path.as_posix()

    def end_session(self, path):
        for session in self.api("sessions"):
            if session["path"] == path:
                self.api(f"sessions/{session['id']}", "DELETE")


def watch(page):
    """Wait for the notebook's kernel, and then collect the errors that `problems` reports."""
    wait_for_kernel(page)
    page.on("pageerror", lambda error: page.problems.append(str(error)))
    page.on("console", lambda message: message.type == "error" and page.problems.append(message.text))


def wait_for_kernel(page):
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'",
        timeout=90_000,
    )
    page.wait_for_selector("#jupyterlab-splash", state="detached")
    page.problems = []
    page.evaluate(
        """() => { window.kernelProblems = [];
        jupyterapp.shell.currentWidget.sessionContext.iopubMessage.connect((_, { header, content }) => {
            const complaint = content.name === "stderr" && /Traceback|Warning/.test(content.text);
            if (header.msg_type === "error" || complaint) kernelProblems.push(content);
        }); }"""
    )


def close_notebook(page):
    page.evaluate("jupyterapp.shell.currentWidget.dispose()")


def settle(page):
    """Wait until a lesson has finished going live."""
    page.wait_for_selector("[data-fourfold=settled]", state="attached", timeout=90_000)


def restart(page):
    """Restart the kernel from the menu's command, and wait until the lesson has gone live again."""
    page.evaluate("() => { jupyterapp.commands.execute('notebook:restart-kernel'); }")
    page.get_by_role("dialog").get_by_role("button", name="Confirm Kernel Restart").click()
    page.wait_for_selector("[data-fourfold=settled]", state="detached", timeout=240_000)
    settle(page)


def command(page, name, **arguments):
    page.evaluate(
        "async ([name, args]) => { await jupyterapp.commands.execute(name, args); }", [name, arguments]
    )


def rerun(page, code):
    """Replace the notebook's first cell, and run it."""
    command(page, "notebook:clear-all-cell-outputs")
    page.evaluate(
        "code => jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel.setSource(code)", code
    )
    command(page, "notebook:run-all-cells")


def run_cell(page, place):
    page.evaluate("k => { jupyterapp.shell.currentWidget.content.activeCellIndex = k; }", place)
    command(page, "notebook:run-cell")
    return page.evaluate(f"k => {MODEL}.cells.get(k).outputs.toJSON()", place)


def run_new_cell(page, source):
    """Add a cell at the top, run it, and give its outputs."""
    page.evaluate(f"source => void {MODEL}.sharedModel.insertCell(0, {{cell_type: 'code', source}})", source)
    return run_cell(page, 0)


def plant(folder, names):
    """Modules that leave a trace if they are imported."""
    folder.mkdir(parents=True)
    for name in names:
        (folder / f"{name}.py").write_text(f"open('ran-{name}', 'w').close()\nvalue = 'mine'")


def problems(page):
    # The `site` extra installs JupyterLite's kernel, which an ordinary JupyterLab tries and fails to load.
    in_page = [text for text in page.problems if "Shared module @jupyterlite/" not in text]
    # JupyterLab 4.7 now and then gives the focus to a notebook that an earlier test closed in the same page.
    in_page = [text for text in in_page if not ("reading 'footer'" in text and "_ensureFocus" in text)]
    return in_page + page.evaluate("kernelProblems")


def drag_by_touch(page, handle, pixels, steps=5):
    """With a finger that lands a little off the handle, and wanders downwards."""
    handle.scroll_into_view_if_needed()
    place, screen = handle.bounding_box(), page.context.new_cdp_session(page)
    x, y = place["x"] + place["width"] + 4, place["y"] + place["height"] / 2
    for step in range(steps + 1):
        finger = {"x": x + pixels * step / steps, "y": y + 3 * step}
        kind = "touchMove" if step else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def drag(page, handle, pixels, steps=10, pause=0):
    handle.scroll_into_view_if_needed()
    place = handle.bounding_box()
    x, y = place["x"] + place["width"] / 2, place["y"] + place["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    for step in range(1, steps + 1):
        page.mouse.move(x + pixels * step / steps, y)
        page.wait_for_timeout(pause)
    page.mouse.up()
