"""What a student finds with Tab and `?`."""

import inspect
import pkgutil
import re
import subprocess
import sys
from functools import reduce
from importlib import import_module
from typing import Literal, get_args, get_origin

import pytest
from numpydoc.docscrape import NumpyDocString

import fourfold
from fourfold import datasets, exercises, explore, stats
from fourfold.exercises.sets.exercise import Exercise
from fourfold.exercises.sets.problem_set import ProblemSet
from fourfold.ui.settings import choices
from tests.drivers.screen import EXPLORERS

METHODS = (
    Exercise.ask,
    Exercise.check,
    Exercise.hint,
    Exercise.solution,
    ProblemSet.ask_id,
    ProblemSet.summary,
)
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (fourfold, stats, explore, exercises)
    for name in module.__all__
    if callable(getattr(module, name))
} | {m.__qualname__: m for m in METHODS}
each_public = pytest.mark.parametrize("function", PUBLIC.values(), ids=PUBLIC)

# A value for each argument that a function with options can require.
ARGUMENTS = {
    "table": [[3, 1], [1, 3]],
    "counts": [3, 1],
    "strata": datasets.smoking,
    "data": datasets.campbell_panel,
    **{"n": 5, "n1": 5, "n2": 5, "y1": 4, "y2": 1},
    **{"p1": 0.9, "p2": 0.1, "p12": 0.8, "p21": 0.1},
}


def parameters(function):
    return {name: p for name, p in inspect.signature(function).parameters.items() if name != "self"}


def literals(annotation):
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in literals(part)]


def options(function):
    """The choices of each parameter whose annotation lists any."""
    return {name: found for name, p in parameters(function).items() if (found := literals(p.annotation))}


def test_tab_lists_the_public_names_alone():
    assert dir(fourfold) == sorted([*fourfold.__all__, "__version__"])
    for module in (stats, explore, exercises, datasets):
        assert dir(module) == sorted(module.__all__)


def test_the_data_sets_and_the_list_of_names_need_no_widgets():
    program = (
        "from fourfold.datasets import prednisone\n"
        "import sys, fourfold, fourfold.data.datasets\n"
        "assert prednisone is fourfold.datasets.prednisone is fourfold.data.datasets.prednisone\n"
        "assert 'explore' in dir(fourfold)\n"
        "assert not {'ipywidgets', 'matplotlib', 'fourfold.stats', 'fourfold.exercises'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_first_explorer_loads_no_more_than_it_needs():
    """On the static site, a student waits for each import."""
    program = (
        "import sys, fourfold.jupyter.live.autorun\n"
        "fourfold.explore.fisher_exact()._repr_mimebundle_()\n"
        "needless = {'scipy.optimize', 'scipy.stats', 'fourfold.reading', 'fourfold.exercises'}\n"
        "assert not needless & set(sys.modules), needless & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_no_function_hides_a_module():
    names = [module.name for module in pkgutil.walk_packages(fourfold.__path__, "fourfold.")]
    modules = {name: import_module(name) for name in [*names, "fourfold.datasets"]}
    for name, module in modules.items():
        assert reduce(getattr, name.split(".")[1:], fourfold) is module  # As `import a.b.c as m` finds it.


@each_public
def test_a_signature_is_plain_and_names_every_keyword(function):
    assert not re.search(r"numpy|collections|\b_[A-Z]", str(inspect.signature(function)))
    if function is not Exercise.check:  # It takes anything, so as to give advice in place of an error.
        assert all(p.kind is not p.VAR_KEYWORD for p in parameters(function).values())


@each_public
def test_an_option_shows_its_choices(function):
    usual = {"method", "alternative", "weights", "test", "fixed", "show", "fit", "design", "topic"}
    assert usual & parameters(function).keys() <= options(function).keys()


@pytest.mark.parametrize("name", [name for name in stats.__all__ if options(getattr(stats, name))])
def test_a_statistic_takes_the_choices_in_its_signature_and_no_others(name):
    function = getattr(stats, name)
    offered = options(function)
    required = [key for key, p in parameters(function).items() if p.default is p.empty]
    arguments = {key: offered[key][0] if key in offered else ARGUMENTS[key] for key in required}
    if name == "two_sample_size":
        arguments["test"] = "pearson"  # The one test that goes with every method.
    if name == "chi_square":
        arguments["method"] = "mantel-haenszel"  # The one method that has a direction.
    for option, values in offered.items():
        for value in values:
            swapped = {"p1": 0.1, "p2": 0.9, "p12": 0.1, "p21": 0.8} if value == "less" else {}
            suited = {key: swapped.get(key, usual) for key, usual in arguments.items()}
            function(**suited | {option: value})
        listed = re.escape(", ".join(map(repr, values)))
        with pytest.raises(ValueError, match=f"{option} must be one of {listed}, not"):
            function(**arguments | {option: "?"})


@pytest.mark.parametrize(
    ("function", "option"), [(exercises.problem_set, "topic"), (explore.your_own_data, "design")]
)
def test_the_topics_and_designs_in_a_signature_are_those_that_pass_the_check(function, option):
    listed = re.escape(", ".join(map(repr, options(function)[option])))
    with pytest.raises(ValueError, match=f"{option} must be one of {listed}, not"):
        function(**{option: "?"})


@pytest.mark.parametrize("name", [name for name in EXPLORERS if options(getattr(explore, name))])
def test_an_explorers_choices_are_those_on_its_menus(name):
    function = getattr(explore, name)
    explorer = function(datasets.prednisone) if name == "chi_square" else function()  # Yates needs 2×2.
    for option, values in options(function).items():
        assert set(values) == set(choices(explorer._controls[option]))


@each_public
@pytest.mark.filterwarnings("error")
def test_a_docstring_has_its_sections_and_agrees_with_the_signature(function):
    doc, expected = NumpyDocString(inspect.getdoc(function)), parameters(function)
    assert len(doc["Summary"]) == 1
    assert [entry.name.lstrip("*") for entry in doc["Parameters"]] == list(expected)
    assert doc["Returns"] or inspect.isclass(function)
    assert doc["Examples"][0].startswith(">>> from fourfold import ")
    for entry, parameter in zip(doc["Parameters"], expected.values(), strict=True):
        assert entry.desc
        text = " ".join([entry.type, *entry.desc]).replace('"', "'")
        assert all(repr(choice) in text for choice in literals(parameter.annotation))
        if parameter.default in (None, "", ()):
            assert entry.type.endswith(", optional")
        elif parameter.default is not parameter.empty:
            assert entry.type.replace('"', "'").endswith(f", default {parameter.default!r}")
