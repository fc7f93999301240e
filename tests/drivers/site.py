"""A static site on loopback, under a sub-path, and a visitor to it in Chromium."""

import json
import os
import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from fourfold.instructor.website.addresses import APP, address_of
from fourfold.instructor.website.build import build_site
from tests.drivers.lab import QUIET_CHROMIUM, wait_for
from tests.drivers.programs import require

VARIABLE = "FOURFOLD_PYODIDE"
NO_OTHER_HOSTS = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
PATIENCE = 240_000  # Milliseconds for Python to load on a busy machine.


def distribution():
    if not os.environ.get(VARIABLE):
        pytest.skip(f"{VARIABLE} does not name a Pyodide distribution")
    return Path(os.environ[VARIABLE])


class Host(SimpleHTTPRequestHandler):
    """A plain web host, which adds up the bytes that it sends."""

    extensions_map = {".mjs": "application/octet-stream"}  # As stock nginx has it.

    def do_GET(self):
        if self.path == "/favicon.ico":  # Browsers ask every host for this.
            self.send_response(204)
            return self.end_headers()
        return super().do_GET()

    def copyfile(self, source, outputfile):
        self.server.sent += os.fstat(source.fileno()).st_size
        super().copyfile(source, outputfile)

    def end_headers(self):
        # A browser keeps each file, but asks if it has changed.
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def served(folder):
    """Serves the folder's parent, so that the site is not at the root. The server's `url` leads to it."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Host, directory=folder.parent)) as server:
        server.sent, server.url = 0, f"http://127.0.0.1:{server.server_port}/{folder.name}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def expose_app(site):
    """Let a test reach JupyterLab's commands, as `jupyterapp`."""
    file = site / APP / "jupyter-lite.json"
    config = json.loads(file.read_text(encoding="utf-8"))
    config["jupyter-config-data"]["exposeAppInBrowser"] = True
    file.write_text(json.dumps(config), encoding="utf-8")


def build(folder, local_pyodide, course=None):
    build_site(folder, local_pyodide, course)
    expose_app(folder)


def is_fault(message):
    """The page asks the host about every folder and notebook, even those that only the browser has."""
    return message.type == "error" and not re.search(r"/links/all\.json$|\.ipynb$", message.location["url"])


@contextmanager
def visitor(profile, **device):
    """A browser with a profile on disk, as a student's has. It lists its `requests` and its `errors`."""
    with sync_playwright() as playwright:
        context = playwright.chromium.launch_persistent_context(
            profile,
            executable_path=require("chromium", "chromium-browser", "google-chrome"),
            args=[*QUIET_CHROMIUM, NO_OTHER_HOSTS],
            permissions=["clipboard-read", "clipboard-write"],
            **{"viewport": {"width": 1280, "height": 720}} | device,
        )
        context.requests, context.errors = [], []
        context.on("request", lambda request: context.requests.append(request.url))
        context.on("weberror", lambda error: context.errors.append(f"{error.error} {error.error.stack}"))
        context.on("console", lambda message: is_fault(message) and context.errors.append(message.text))
        yield context
        context.close()


def open_lesson(browser, url, name):
    """Open a notebook from the site at `url`, and wait until it can be read."""
    page = browser.new_page()
    page.goto(f"{url}/{address_of(name)}")
    wait_until_readable(page)
    return page


def notice(page):
    return page.locator("#fourfold-notice")


def wait_until_readable(page):
    """Until its file has arrived, a notebook holds one blank cell, behind a spinner."""
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.context?.isReady", timeout=PATIENCE)
    page.wait_for_selector(".jp-Notebook .jp-Cell", timeout=PATIENCE)
    page.wait_for_selector("#jupyterlab-splash", state="detached", timeout=PATIENCE)


def wait_until_settled(page):
    """Until every shipped cell has had its turn."""
    page.wait_for_selector('.jp-NotebookPanel[data-fourfold="settled"]', state="attached", timeout=PATIENCE)


def wait_until_bytecode_is_kept(page):
    wait_until_settled(page)
    wait_for(lambda: page.evaluate("caches.has('fourfold bytecode')"), "the bytecode to be stored")
    # That may be an earlier part of it. The rest follows two one-second ticks after the last import.
    page.wait_for_timeout(4000)
