"""Record a commit as a release: python -m tests.promises.record COMMIT

This writes what the release promises to a folder beside this file, and adds the fingerprints of its lessons
to the package. It takes everything from the commit, and never writes a record again.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from fourfold.jupyter import copying, releases
from fourfold.jupyter.live import shipped

HERE = Path(__file__).parent
ROOT = HERE.parents[1]


def git(*arguments):
    return subprocess.check_output(["git", *arguments], cwd=ROOT, encoding="utf-8").strip()


def observed_in(checkout):
    """What `observe` finds when it runs on the code in this checkout."""
    command = [sys.executable, "-m", "tests.promises.observe", checkout]
    environment = os.environ | {"PYTHONPATH": str(checkout / "widgets")}
    return json.loads(subprocess.check_output(command, cwd=ROOT, env=environment))


def cells_that_may_run(checkout):
    return {
        path.stem: [source for source, is_tagged in shipped.code_cells(path.read_bytes()) if not is_tagged]
        for path in sorted(checkout.glob("notebooks/*.ipynb"))
    }


def file_fingerprints(checkout):
    paths = [*sorted(checkout.glob("notebooks/*.ipynb")), *sorted(checkout.glob("lessons/*.md"))]
    return {
        path.relative_to(checkout).as_posix(): copying.file_fingerprint(path.name, path.read_bytes())
        for path in paths
    }


def write(path, entries):
    lines = (f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in entries.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record(revision):
    commit = git("rev-parse", "--verify", f"{revision}^{{commit}}")[:7]
    if commit in releases.releases():
        raise SystemExit(f"{commit} is recorded already, and a record is never written again.")
    with tempfile.TemporaryDirectory() as name:
        archive, checkout = Path(name, "release.zip"), Path(name, "release")
        git("archive", "--output", archive, commit)
        shutil.unpack_archive(archive, checkout)
        promises = observed_in(checkout) | {"cells": cells_that_may_run(checkout)}
        files = file_fingerprints(checkout)

    version = promises.pop("version")
    (HERE / commit).mkdir()
    for kind, entries in promises.items():
        write(HERE / commit / f"{kind}.json", entries)
    cells = {shipped.cell_fingerprint(source) for sources in promises["cells"].values() for source in sources}
    known = releases.releases() | {commit: {"version": version, "files": files, "cells": sorted(cells)}}
    releases.RECORD.write_text(json.dumps(known, indent=1) + "\n", encoding="utf-8")
    print(f"Recorded {commit} as version {version}. Now give fourfold.__version__ a later number.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Record a commit as a release.")
    parser.add_argument("commit")
    record(parser.parse_args().commit)
