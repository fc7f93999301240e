"""Firefox and WebKitGTK as Debian ships them, which Playwright cannot drive."""

import json
import os
import signal
import subprocess
import urllib.request
from contextlib import closing, contextmanager
from itertools import count

import websocket

from tests.drivers.lab import free_port, wait_for
from tests.drivers.programs import require

RIGHT_ARROW, ENTER = "\ue014", "\ue007"


def keys(text):
    presses = [{"type": move, "value": key} for key in text for move in ("keyDown", "keyUp")]
    return [{"type": "key", "id": "keys", "actions": presses}]


@contextmanager
def running(*command):
    quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
    with subprocess.Popen(command, start_new_session=True, **quiet) as process:
        try:
            yield
        finally:
            os.killpg(process.pid, signal.SIGTERM)


class Firefox:
    """By WebDriver BiDi."""

    def __init__(self, socket):
        self.socket, self.ids = socket, count()
        self.call("session.new", capabilities={})
        self.tab = self.call("browsingContext.create", type="tab")["context"]  # The first has no focus.

    def call(self, method, **params):
        self.socket.send(json.dumps({"id": next(self.ids), "method": method, "params": params}))
        reply = json.loads(self.socket.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self.call("browsingContext.navigate", context=self.tab, url=url, wait="complete")

    def evaluate(self, expression):
        target = {"context": self.tab}
        reply = self.call("script.evaluate", expression=expression, target=target, awaitPromise=True)
        assert reply["type"] == "success", reply
        return reply["result"].get("value")

    def perform(self, actions):
        self.call("input.performActions", context=self.tab, actions=actions)


class WebKit:
    """By classic WebDriver."""

    def __init__(self, url):
        self.url = url
        self.url += "/" + self.call("", capabilities={})["sessionId"]

    def call(self, path, **body):
        request = urllib.request.Request(self.url + path, json.dumps(body).encode())
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as reply:
            return json.load(reply)["value"]

    def goto(self, url):
        self.call("/url", url=url)

    def evaluate(self, expression):
        return self.call("/execute/sync", script=f"return {expression}", args=[])

    def perform(self, actions):
        self.call("/actions", actions=actions)


@contextmanager
def firefox(profile):
    program, port = require("firefox-esr", "firefox"), free_port()
    with running(program, "--headless", f"--remote-debugging-port={port}", "--profile", profile):
        address = f"ws://127.0.0.1:{port}/session"
        socket = wait_for(lambda: websocket.create_connection(address, 120, suppress_origin=True), "Firefox")
        with closing(socket):
            yield Firefox(socket)


@contextmanager
def webkit(_):
    screen, port = [require("xvfb-run"), "--auto-servernum"], free_port()
    with running(*screen, require("WebKitWebDriver"), f"--port={port}"):
        yield wait_for(lambda: WebKit(f"http://127.0.0.1:{port}/session"), "WebKit")
