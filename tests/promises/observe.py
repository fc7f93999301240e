"""What a version of the package offers. `record` runs this on a release, and the tests on today's code."""

import csv
import hashlib
import inspect
import io
import json
import re
import sys
import tempfile
import tomllib
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from functools import reduce
from pathlib import Path

import fourfold
from fourfold import datasets, exercises, explore, stats
from fourfold.cli import main
from fourfold.exercises.sets.catalogue import SETS
from tests.drivers.screen import EXPLORERS, settings
from tests.exercises.solving import problems
from tests.homework.students import homework, right_answers, run, saved
from tests.promises.marked_folders import marked_folders

HERE = Path(__file__).parent
MODULES = (fourfold, datasets, exercises, explore, stats)
MANY_SEEDS = [*range(200), *(f"s{k:06}" for k in range(100)), "Zoë Ng", "", -1]
FEW_SEEDS = MANY_SEEDS[195:205]
# A call for each kind of object that the package hands out.
ON_A_TABLE = (
    "association chi_square difference fisher_exact kappa kappa_test marginal_homogeneity mcnemar odds_ratio "
    "paired_difference paired_odds_ratio relative_risk symmetry two_sample_z unconditional_exact"
)
OBJECTS = [
    *(f"stats.{name}([[28, 13], [7, 27]])" for name in ON_A_TABLE.split()),
    "stats.cochran_mantel_haenszel(datasets.smoking)",
    "stats.common_odds_ratio(datasets.smoking)",
    "stats.breslow_day(datasets.smoking)",
    "stats.incomplete_difference(datasets.campbell_panel)",
    "stats.em_fit(datasets.campbell_panel)",
    "stats.incomplete_pairs(datasets.campbell_panel)",
    "stats.incomplete_pairs(datasets.campbell_panel).free",
    "stats.incomplete_pairs_power([[0.4, 0.1], [0.1, 0.4]], n=20, m1=5, m2=5, draws=10)",
    "stats.bivariate_binomial(30, 14, 5)",
    "stats.bivariate_binomial(30, 14, 5).restricted",
    "stats.goodness_of_fit([3, 1])",
    "stats.marginal_homogeneity(datasets.neurologists, method='mean-score').mean_shift",
    "stats.logistic(datasets.snoring)",
    "stats.logistic(datasets.berkeley)",
    "stats.logistic(datasets.snoring).lack_of_fit",
    "datasets.peas",
    "datasets.prednisone",
    "datasets.campbell_panel",
    "datasets.tuberculosis",
    *(f"exercises.problem_set('mcnemar')[{k}]" for k in (0, 2, 5)),
    "exercises.problem_set('mcnemar')[0].check(1)",
    "exercises.problem_set('mcnemar')",
    "exercises.problem_set('case_study')",
    "exercises.problem_set('case_study')[0]",
    *(f"explore.{name}().result" for name in EXPLORERS),
]
# The arguments that a call needs, and an option whose every value it must go on taking.
OPTIONS = {
    "stats.fisher_exact([[3, 1], [1, 3]], method={})": "probability doubled mid-p doubled-mid-p",
    "stats.unconditional_exact([[3, 1], [1, 3]], method={})": "barnard boschloo",
    "stats.two_sample_z([[3, 1], [1, 3]], method={})": "pooled unpooled score",
    "stats.two_sample_z([[3, 1], [1, 3]], alternative={})": "two-sided less greater",
    "stats.difference([[3, 1], [1, 3]], method={})": "wald agresti-caffo newcombe miettinen-nurminen",
    "stats.chi_square([[3, 1], [1, 3]], method={})": "pearson yates likelihood-ratio mantel-haenszel",
    "stats.goodness_of_fit([3, 1], method={})": "pearson likelihood-ratio",
    "stats.mcnemar([[3, 1], [1, 3]], method={})": "asymptotic corrected exact mid-p",
    "stats.paired_difference([[3, 1], [1, 3]], method={})": "wald bonett-price tango",
    "stats.kappa([[3, 1], [1, 3]], weights={})": "linear quadratic",
    "stats.breslow_day(datasets.smoking, method={})": "tarone uncorrected",
    "stats.two_sample_size('pearson', p1=0.2, p2=0.8, method={})": "exact formula",
    "stats.kappa_test([[3, 1], [1, 3]], method={})": "asymptotic exact",
    "stats.marginal_homogeneity([[3, 1], [1, 3]], method={})": "score wald mean-score",
    "stats.odds_ratio([[3, 1], [1, 3]], method={})": "woolf haldane conditional",
    "stats.incomplete_pairs(datasets.campbell_panel, method={})": "likelihood-ratio campbell combined",
    "stats.bivariate_binomial(30, 14, 5, method={})": "optimize grid",
    "stats.two_sample_power({}, n1=5, n2=5, p1=0.2, p2=0.8)": (
        "fisher fisher-mid-p fisher-doubled-mid-p pearson yates likelihood-ratio z-unpooled barnard boschloo"
    ),
    "explore.chi_square(fixed={})": "total rows columns both",
    "explore.odds_ratio(fixed={})": "total rows columns",
    "explore.your_own_data(design={}.replace('_', ' '))": (
        "separate_samples one_sample case-control pairs pairs_with_gaps margins_only"
    ),
}


def evaluate(expression):
    return eval(expression, {module.__name__.split(".")[-1]: module for module in MODULES})


def parameters(function):
    """Each parameter's name, kind and default."""
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def attributes(thing):
    """Each public attribute of an object, with its parameters if it is a method."""
    names = (name for name in dir(thing) if not name.startswith("_"))
    return {name: parameters(v) if inspect.ismethod(v := getattr(thing, name)) else None for name in names}


def surface():
    public = {
        f"{module.__name__}.{name}": getattr(module, name) for module in MODULES for name in module.__all__
    }
    data = {name: getattr(explore, name)().data for name in EXPLORERS if name != "simpson"}
    return {
        "names": {name: parameters(value) if callable(value) else None for name, value in public.items()},
        "attributes": {
            expression: attributes(evaluate(expression))
            for expression in OBJECTS
            if evaluate(expression) is not None
        },
        "calls": {
            call: [call.format(repr(value)) for value in values.split()] for call, values in OPTIONS.items()
        },
        "settings": {name: own for name, own in data.items() if isinstance(own, dict)},
        "keywords": {name: keywords(getattr(explore, name)()) for name in EXPLORERS},
        "links": {name: link(getattr(explore, name)()) for name in EXPLORERS},
    }


def keywords(explorer):
    """The values of each setting: its default, and then a menu's other choices or a slider's ends."""
    states = [explorer.settings, *(explorer.settings for _ in settings(explorer))]
    return {name: list(dict.fromkeys(state[name] for state in states)) for name in explorer.settings}


def state_of(explorer):
    """The numbers in an explorer's data, and its settings."""
    return [re.findall(r"\d+", str(explorer.data)), explorer.settings]


def link(explorer):
    return [explorer.link().text(), state_of(explorer)]


def handin(topic):
    """A notebook in which only the “Recorded for” lines hold the answers, which are right."""
    answers = {number: f"eval({answer!r})" for number, answer in right_answers(topic, "s123").items()}
    return run([source for source in homework(topic, "s123", answers) if not source.endswith("]")])


def gradebook_row(cells):
    with tempfile.TemporaryDirectory() as name, redirect_stdout(None), redirect_stderr(io.StringIO()):
        notebook, output = Path(name, "homework.ipynb"), Path(name, "marks")
        notebook.write_bytes(saved(cells))
        assert main(["mark", str(notebook), "--output", str(output)]) == 0
        (row,) = csv.DictReader((output / "gradebook.csv").read_text(encoding="utf-8-sig").splitlines())
    return row


def handins():
    notebooks = {topic: handin(topic) for topic in SETS}
    return {topic: {"cells": cells, "row": gradebook_row(cells)} for topic, cells in notebooks.items()}


def table_in(problem):
    """The counts of a problem's table, row by row, without its labels."""
    rows = [line.strip("| ").split(" | ")[1:] for line in problem.prompt.splitlines() if line.startswith("|")]
    return rows[2:]


def numbers_in(problem):
    """The numbers in a problem's text, outside its table and its lettered options."""
    prose = [line for line in problem.prompt.splitlines() if not line.startswith(("|", "- **"))]
    return Counter(re.findall(r"(?<![\w.])\d+(?:\.\d+)?", " ".join(prose).replace("×", " ")))


def fingerprint(topic, place):
    """One problem's tables and right answers over many seeds. No word goes into it."""
    facts = []
    for seed in MANY_SEEDS:
        problem = problems(topic, seed)[place]
        answer = f"{problem.answer:.6g}" if isinstance(problem.answer, float) else problem.answer
        if topic == "case_study":  # Its numbers are in its file, and its paragraph is all wording.
            answer = [f"{limit:.6g}" for limit in answer] if isinstance(answer, list) else answer
            facts.append([problems(topic, seed).data, answer if problem.is_scored else None])
        else:
            facts.append([table_in(problem), answer])
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]


def seeds():
    recorded = {}
    for topic in SETS:
        for place in range(len(problems(topic, 0))):
            # A number that every seed shares, such as the 5 of "at the 5% level", is wording.
            shared = reduce(
                Counter.__and__, (numbers_in(problems(topic, seed)[place]) for seed in MANY_SEEDS)
            )
            own = [
                sorted((numbers_in(problems(topic, seed)[place]) - shared).elements()) for seed in FEW_SEEDS
            ]
            recorded[f"{topic} {place}"] = {"fingerprint": fingerprint(topic, place), "numbers": own}
    return recorded


def recorded(kind):
    """Every release's entries of one kind, as (release, key, value)."""
    files = sorted(HERE.glob(f"*/{kind}.json"))
    return [
        (file.parent.name, key, value)
        for file in files
        for key, value in json.loads(file.read_text(encoding="utf-8")).items()
    ]


def version_in(checkout):
    """A release that has no `__version__` names its version in pyproject.toml alone."""
    project = tomllib.loads((checkout / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project.get("version") or fourfold.__version__


if __name__ == "__main__":
    checkout = Path(sys.argv[1])
    assert Path(fourfold.__file__).is_relative_to(checkout), "PYTHONPATH must lead to the release's code."
    stored = {"seeds": seeds(), "handins": handins(), "folders": marked_folders()}
    print(json.dumps(surface() | stored | {"version": version_in(checkout)}))
