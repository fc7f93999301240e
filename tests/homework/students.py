"""Hand-ins for the tests and the benchmark: notebooks whose cells were really run, in this process."""

import ast
import io
import json
import os
import zipfile
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from unittest.mock import patch

from fourfold import exercises, stats
from fourfold.exercises import BuildTable, Choice, Number
from fourfold.exercises.dice import Dice

COURSE = Path(__file__).parent / "course"


def in_course():
    """A context in which the environment names the tests' own course, with its sets `orchard` and `hives`."""
    return patch.dict(os.environ, FOURFOLD_COURSE=str(COURSE))


def run(sources):
    """Each cell, with the outputs that a kernel would save."""
    names = {"exercises": exercises, "stats": stats}
    return [
        {
            "cell_type": "code",
            "metadata": {},
            "execution_count": k,
            "source": source,
            "outputs": _outputs(source, names),
        }
        for k, source in enumerate(sources, 1)
    ]


def _outputs(source, names):
    printed, value = io.StringIO(), None
    try:
        with redirect_stdout(printed):
            module = ast.parse(source)
            shown = (
                module.body.pop() if isinstance(module.body[-1], ast.Expr) else ast.Expr(ast.Constant(None))
            )
            exec(compile(module, "cell", "exec"), names)
            value = eval(ast.unparse(shown), names)
    except (SyntaxError, NameError) as error:
        return [
            {"output_type": "error", "ename": type(error).__name__, "evalue": str(error), "traceback": []}
        ]
    outputs = (
        [{"output_type": "stream", "name": "stdout", "text": printed.getvalue()}] if printed.tell() else []
    )
    if value is not None and not source.endswith(";"):
        data = {"text/plain": repr(value).splitlines(keepends=True)}
        outputs.append({"output_type": "execute_result", "data": data, "metadata": {}, "execution_count": 1})
    return outputs


def homework(topic, seed, answers):
    """The exercise cells of a lesson. `answers` has, by problem number, the code between the brackets."""
    sources = [f"problems = exercises.problem_set({topic!r}, seed={seed!r})"]
    for k in range(len(exercises.problem_set(topic))):
        sources += [f"problems[{k}]", f"problems[{k}].check({answers.get(k + 1)})"]
    return [*sources, "problems.summary()"]


def saved(cells, metadata=None):
    content = {"cells": cells, "metadata": metadata or {}, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(content, indent=1).encode()


def handed_in(cells, topic="orchard"):
    """As `saved`, with the metadata in which a lesson declares its problems."""
    ids = [exercise.id for exercise in exercises.problem_set(topic)]
    return saved(cells, {"fourfold": {"problems": {topic: ids}}})


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def right_answers(topic, seed):
    return {
        k: repr(_plain(problem.answer)) for k, problem in enumerate(exercises.problem_set(topic, seed), 1)
    }


def _plain(answer):
    return float(f"{answer:.4g}") if isinstance(answer, float) else answer


def ordinary_answers(topic, seed):
    """About two in three are right, and the rest are named mistakes, other letters and gaps."""
    dice, answers = Dice(seed), right_answers(topic, seed)
    ability = dice.between(0, 30)
    for k, exercise in enumerate(exercises.problem_set(topic, seed), 1):
        problem = exercise.problem
        if dice.between(1, 100) < 45 + ability + 25 * (k % 3 == 1):
            continue
        if isinstance(problem, Number):
            answers[k] = repr(_plain(dice.choice(list(problem.mistakes.values()) or [None])))
        elif isinstance(problem, Choice):
            answers[k] = repr(dice.choice(problem.options))
        elif isinstance(problem, BuildTable):
            answers[k] = dice.choice((None, [[1] * len(row) for row in problem.answer]))
        else:
            answers[k] = dice.choice((None, 0.987, [0.1, 0.2]))
    return answers


@cache
def notebook(seed, right=None, topic="orchard"):
    """The first `right` problems, or else all, are answered rightly. The rest are left blank."""
    with in_course():
        answers = dict(list(right_answers(topic, seed).items())[:right])
        return handed_in(run(homework(topic, seed, answers)), topic)
