"""Twenty students dragging at once, under a JupyterHub on loopback: python -m benchmarks.classroom

One student first logs in through Chromium, opens a lesson and drags a slider. Then each student's server runs
a whole notebook, and a scripted client sends it what a browser sends during a drag. JupyterHub needs
configurable-http-proxy on the PATH: npm install --global configurable-http-proxy.
"""

import asyncio
import json
import os
import secrets
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
import uuid
from contextlib import contextmanager
from pathlib import Path

import psutil
from tornado.httpclient import HTTPRequest
from tornado.websocket import websocket_connect

from benchmarks.common import describe_machine, report
from fourfold.courses.course import our_course
from fourfold.jupyter import server
from fourfold.jupyter.copying import Copy
from tests.drivers.course import NOTEBOOKS, read
from tests.drivers.lab import chromium, free_port, problems, settle, wait_for, watch
from tests.drivers.page import drag_and_read, scroll_to_explorer

STUDENTS, SECONDS, MOVES_A_SECOND = 20, 15, 15
NAMES = [f"student{k}" for k in range(STUDENTS)]
TOKEN = secrets.token_hex(20)


@contextmanager
def hub(folder):
    url = f"http://127.0.0.1:{free_port()}"
    settings = {
        "JupyterHub": {
            "bind_url": url,
            "hub_bind_url": f"http://127.0.0.1:{free_port()}",
            "authenticator_class": "shared-password",
            "spawner_class": "simple",
            "services": [{"name": "benchmark", "api_token": TOKEN}],
            "load_roles": [
                {
                    "name": "driver",
                    "services": ["benchmark"],
                    "scopes": ["admin:users", "admin:servers", "access:servers"],
                }
            ],
        },
        "ConfigurableHTTPProxy": {"api_url": f"http://127.0.0.1:{free_port()}"},
        "Authenticator": {"allowed_users": NAMES},
        "SharedPasswordAuthenticator": {"user_password": TOKEN},
        "SimpleLocalProcessSpawner": {"home_dir_template": f"{folder}/{{username}}"},
        "Spawner": {
            "args": [
                server.OPTION,
                server.GUARD,
                "--allow-root",
                "--LabApp.expose_app_in_browser=True",
                "--LabApp.extension_manager=readonly",
            ]
        },
    }
    for name in NAMES:
        Copy(our_course(), folder / name).write_missing()
    (folder / "hub.json").write_text(json.dumps(settings))
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    with (folder / "hub.log").open("w") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "jupyterhub", "-f", "hub.json"],
            cwd=folder,
            env=env,
            stdout=log,
            stderr=log,
        )
    try:
        wait_for(lambda: api(f"{url}/hub/api/users"), "JupyterHub to start")
        yield url, psutil.Process(process.pid)
    finally:
        process.terminate()
        process.wait(120)


def api(url, method="GET"):
    request = urllib.request.Request(url, headers={"Authorization": f"token {TOKEN}"}, method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as reply:
        return json.loads(reply.read() or "null")


def in_a_browser(url):
    with chromium() as browser:
        page = browser.new_page()
        page.goto(f"{url}/user/{NAMES[0]}/lab/tree/notebooks/{NOTEBOOKS[1].name}")
        page.get_by_label("Username").fill(NAMES[0])
        page.get_by_label("Password").fill(TOKEN)
        page.get_by_role("button", name="Sign in").click()
        watch(page)
        settle(page)
        drag_and_read(page, scroll_to_explorer(page, read(NOTEBOOKS[1])))
        print(f"In Chromium: logged in, opened lesson 1 and dragged, with {len(problems(page))} errors.\n")
        page.evaluate("() => jupyterapp.shell.currentWidget.sessionContext.shutdown()")


class Student:
    async def start(self, url, name, notebook):
        kernel = api(f"{url}/user/{name}/api/kernels", "POST")["id"]
        address = f"ws{url.removeprefix('http')}/user/{name}/api/kernels/{kernel}/channels"
        self.socket = await websocket_connect(
            HTTPRequest(address, headers={"Authorization": f"token {TOKEN}"})
        )
        self.socket.protocol.set_nodelay(True)
        opened = []
        for cell in read(notebook).cells:
            if cell.cell_type == "code":
                opened += await self.ask("execute_request", {"code": cell.source, "silent": False})
        sliders = [
            m for m in opened if m.get("data", {}).get("state", {}).get("_model_name") == "IntSliderModel"
        ]
        self.slider = sliders[1]["comm_id"]
        return self

    async def ask(self, kind, content):
        """Send one message, and collect what comes back until the kernel is idle again."""
        header = {
            "msg_id": uuid.uuid4().hex,
            "msg_type": kind,
            "session": "benchmark",
            "username": "",
            "version": "5.3",
        }
        await self.socket.write_message(
            json.dumps(
                {
                    "channel": "shell",
                    "header": header,
                    "parent_header": {},
                    "metadata": {},
                    "content": content,
                }
            )
        )
        replies = []
        while not replies or replies[-1].get("execution_state") != "idle":
            message = json.loads(await asyncio.wait_for(self.socket.read_message(), 120))
            assert message["msg_type"] != "error", message["content"]
            if message["parent_header"].get("msg_id") == header["msg_id"]:
                replies.append(message["content"])
        return replies

    async def drag(self):
        """Like the browser, keep at most one move in flight."""
        waits, end = [], time.perf_counter() + SECONDS
        while (start := time.perf_counter()) < end:
            data = {"method": "update", "state": {"value": 1 + len(waits) % 13}, "buffer_paths": []}
            replies = await self.ask("comm_msg", {"comm_id": self.slider, "data": data})
            assert not waits or any("<svg" in str(reply) for reply in replies)
            waits.append(time.perf_counter() - start)
            await asyncio.sleep(1 / MOVES_A_SECOND - waits[-1])
        return waits


async def the_class(url, process):
    students = [await Student().start(url, name, NOTEBOOKS[1 + k % 8]) for k, name in enumerate(NAMES)]
    parts, rows = [process, *process.children(recursive=True)], []
    for size in (1, 8, STUDENTS):
        before = sum(sum(part.cpu_times()[:2]) for part in parts)
        waits = [wait for each in await asyncio.gather(*(s.drag() for s in students[:size])) for wait in each]
        cpu = sum(sum(part.cpu_times()[:2]) for part in parts) - before
        figures = (
            1000 * statistics.median(waits),
            1000 * statistics.quantiles(waits, n=20)[-1],
            len(waits) / size / SECONDS,
        )
        rows.append(
            [size, *(f"{x:.0f}" for x in figures), f"{1000 * cpu / len(waits):.1f}", f"{cpu / SECONDS:.2f}"]
        )
    report(
        ["Dragging", "median ms", "95th percentile", "moves a second each", "CPU ms a move", "cores"], rows
    )

    servers = [
        part for part in parts if any(word.endswith("jupyterhub-singleuser") for word in part.cmdline())
    ]
    memory = [
        [part.memory_full_info() for part in (each, *each.children(recursive=True))] for each in servers
    ]
    totals = {kind: [sum(getattr(m, kind) for m in each) / 1e6 for each in memory] for kind in ("rss", "pss")}
    report(
        ["MB for one server and kernel", "median", "largest"],
        [[k.upper(), f"{statistics.median(v):.0f}", f"{max(v):.0f}"] for k, v in totals.items()],
    )


def main():
    describe_machine()
    with tempfile.TemporaryDirectory() as folder, hub(Path(folder)) as (url, process):
        for name in NAMES:
            api(f"{url}/hub/api/users/{name}/server", "POST")
            wait_for(lambda name=name: api(f"{url}/hub/api/users/{name}")["server"], "a student's server")
        in_a_browser(url)
        asyncio.run(the_class(url, process))


if __name__ == "__main__":
    main()
