"""A program or notebook written against a release keeps working."""

import json
from importlib import import_module

import matplotlib.pyplot as plt
import pytest
from IPython.core.interactiveshell import InteractiveShell
from packaging.version import Version
from traitlets.config import Config

from fourfold import __version__, explore
from fourfold.cli import main
from fourfold.exercises.sets.exercise import Exercise
from fourfold.jupyter.live.shipped import code_cells
from fourfold.jupyter.releases import releases
from tests.drivers.course import ROOT
from tests.homework.importers import rows_of
from tests.promises.marked_folders import mark_into, unpack
from tests.promises.observe import attributes, evaluate, gradebook_row, parameters, recorded, state_of

# A record lists whatever `dir` found on a problem. No release documented these, so none promised them.
NEVER_DOCUMENTED = {
    *("accepted_values", "earlier", "honest", "instruction", "is_worth_setting", "judge", "latest"),
    *("paper_instruction", "place", "put_at"),
}


def each(kind):
    entries = recorded(kind)
    return pytest.mark.parametrize(
        ("key", "released"), [entry[1:] for entry in entries], ids=[" ".join(entry[:2]) for entry in entries]
    )


def as_recorded(settings):
    """A record is JSON, in which a tuple of scores becomes a list."""
    return json.loads(json.dumps(settings))


def breaks(released, now):
    """The ways in which a call that suited the `released` parameters could fail on today's."""
    kinds, defaults = {name: kind for name, kind, _ in now}, {name: default for name, _, default in now}
    found = []
    for place, (name, kind, default) in enumerate(released):
        if (name, kind) == ("settings", "VAR_KEYWORD"):
            continue  # An explorer's keywords are recorded, and held to, one by one.
        if name not in kinds:
            found.append(f"{name} is gone")
        elif kind != "KEYWORD_ONLY" and now[place][:2] != [name, kind]:
            found.append(f"{name} has moved")
        elif default not in (None, defaults[name]):
            found.append(f"{name} has another default")
    added = kinds.keys() - {name for name, _, _ in released}
    return found + [f"{n} is required" for n in added if not defaults[n] and not kinds[n].startswith("VAR")]


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda a, b=1, c=2, **others: 0, None),
        (lambda a: 0, "b is gone"),
        (lambda a, c=2, b=1: 0, "b has moved"),
        (lambda a, *, b=1: 0, "b has moved"),
        (lambda a, b=2: 0, "b has another default"),
        (lambda a, b=1, *, c: 0, "c is required"),
    ],
)
def test_a_break_is_noticed(function, fault):
    assert breaks(parameters(lambda a, b=1: 0), parameters(function)) == ([fault] if fault else [])


@each("names")
def test_a_public_name_stays_public_and_takes_its_arguments(key, released):
    module, _, name = key.rpartition(".")
    owner = import_module(module)
    assert name in owner.__all__
    value = getattr(owner, name)
    assert released is None or breaks(released, parameters(value)) == []


@each("attributes")
def test_a_result_keeps_its_attributes(key, released):
    thing = evaluate(key)
    if isinstance(thing, Exercise):
        released = {name: old for name, old in released.items() if name not in NEVER_DOCUMENTED}
    now = attributes(thing)
    assert released.keys() - now.keys() == set()
    assert [fault for name, old in released.items() if old for fault in breaks(old, now[name])] == []


@each("calls")
def test_an_option_keeps_its_values(key, released):
    assert all(evaluate(call) is not None for call in released)


@each("settings")
def test_a_study_keeps_its_settings(key, released):
    study = getattr(explore, key)()
    study.data = released
    assert released.items() <= study.data.items()
    assert study.figure.axes


@each("keywords")
def test_an_explorer_keeps_its_keywords_and_their_defaults(key, released):
    defaults, function = {name: values[0] for name, values in released.items()}, getattr(explore, key)
    assert released.keys() <= {name for name, _, _ in parameters(function)}
    assert defaults.items() <= as_recorded(function().settings).items()
    explorer = function(**defaults)
    for name, values in released.items():
        for value in values:
            explorer.check({name: value})


@each("links")
def test_a_link_still_opens(key, released):
    token, (numbers, settings) = released
    numbers_now, settings_now = state_of(explore.from_link(f"https://example.invalid/lab/#table={token}"))
    assert numbers_now == numbers and settings.items() <= as_recorded(settings_now).items()


@each("handins")
def test_recorded_answers_earn_their_marks_under_the_same_columns(key, released):
    then, now = released["row"], gradebook_row(released["cells"])
    assert then["score"] == then["out_of"]
    assert [column for column in now if column in then] == list(then)
    assert then.items() - {("remarks", then["remarks"])} <= now.items()


@each("folders")
def test_a_marked_folder_can_be_marked_into_again_and_gives_the_same_upload(key, released, tmp_path):
    unpack(released["folder"], tmp_path)
    now, then = mark_into(tmp_path, **released["given"]), released["upload"]
    if key == "Blackboard":  # Its fields have since been quoted, as its help asks.
        now, then = rows_of(now), rows_of(then)
    assert now == then
    late = released["given"]["handins"] | {"late.ipynb": "Not a notebook."}
    mark_into(tmp_path, **released["given"] | {"handins": late})
    assert "late.ipynb" in (tmp_path / "gradebook.csv").read_text(encoding="utf-8")


@pytest.mark.slow
@each("cells")
def test_a_released_notebook_still_runs(key, released, capsys):
    notebook = ROOT / "notebooks" / f"{key}.ipynb"
    today = [source for source, _ in code_cells(notebook.read_bytes())] if notebook.exists() else []
    if released == today:
        pytest.skip("Its code is still the lesson's, which nbval runs.")
    # nbval runs these too, and no other cell depends on them.
    covered = {source for source in today if source.startswith(("explore.", "problems["))}
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    try:
        for source in [source for source in released if source not in covered]:
            shell.run_cell(source).raise_error()
            assert "Traceback" not in "".join(capsys.readouterr()), source  # A fault in showing the output.
    finally:
        shell.reset()
        plt.close("all")


def test_the_commands_keep_their_flags(tmp_path, capsys):
    assert main(["copy", str(tmp_path), "--instructor"]) == main(["key", "mcnemar", "--seed", "s1"]) == 0
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out.endswith(f"{__version__}\n")


def test_the_version_is_later_than_every_releases():
    assert all(Version(__version__) > Version(release["version"]) for release in releases().values())
