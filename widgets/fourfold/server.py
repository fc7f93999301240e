"""The names under which a Jupyter configuration asks for fourfold's two changes to the server."""

from fourfold.jupyter.server import GuardedKernel, PromptConnection

__all__ = ["GuardedKernel", "PromptConnection"]
