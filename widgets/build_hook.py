"""Puts the notebooks and plans that fourfold.data.lessons lists into a wheel or an sdist."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CourseHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # Such an install reads the checkout.
            return
        course = runpy.run_path(str(Path(self.root, "widgets", "fourfold", "data", "lessons.py")))
        folder = "fourfold/material/" if self.target_name == "wheel" else ""
        for name in (*course["NOTEBOOKS"], *course["PLANS"]):
            build_data["force_include"][name] = folder + name
