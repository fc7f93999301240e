"""Two changes to Jupyter Server, which `fourfold lab` makes and a JupyterHub can."""

import sys
from pathlib import Path
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

OPTION = "--ServerApp.kernel_websocket_connection_class=fourfold.server.PromptConnection"
GUARD = "--MultiKernelManager.kernel_manager_class=fourfold.server.GuardedKernel"


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Turns off Nagle's algorithm, under which a slider's replies wait up to 40 ms for an acknowledgement."""

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()


class GuardedKernel(ServerKernelManager):
    """Starts Python without the notebook's folder on its path. The user's first cell puts it there.

    An ordinary kernel runs any re.py, storemagic.py or ipykernel_launcher.py that lies beside a notebook,
    as soon as that notebook is opened.
    """

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        python, *arguments = super().format_kernel_cmd(extra_arguments)
        is_ours = Path(python).parent == Path(sys.executable).parent  # Another Python may lack fourfold.
        if not (is_ours and "ipykernel_launcher" in arguments):
            return [python, *arguments]
        return [
            python,
            "-P",
            *arguments,
            "--IPKernelApp.ignore_cwd=True",
            "--ext=fourfold.jupyter.live.import_path",
        ]
