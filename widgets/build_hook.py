"""Puts course.toml, and the notebooks and plans that it lists, into a wheel or an sdist."""

import tomllib
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CourseHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # Such an install reads the checkout.
            return
        lessons = tomllib.loads(Path(self.root, "course.toml").read_text(encoding="utf-8"))["lessons"]
        # Whatever else lies in these two folders is somebody's own.
        notebooks = [f"notebooks/{lesson}.ipynb" for lesson in lessons]
        plans = [f"lessons/{name}.md" for name in (*lessons, "README")]
        folder = "fourfold/material/" if self.target_name == "wheel" else ""
        for name in ("course.toml", *notebooks, *plans):
            build_data["force_include"][name] = folder + name
