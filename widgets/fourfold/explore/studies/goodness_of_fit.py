"""One set of counts against a model."""

import re
from dataclasses import replace

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import FigureBase

from fourfold import datasets, stats
from fourfold.base.counts import MAX_SLIDER_CATEGORIES, as_count, frozen
from fourfold.base.messages import doubts_among
from fourfold.data.frequencies import Frequencies, FrequenciesLike, as_frequencies
from fourfold.explanations.verdicts import Verdict, judged
from fourfold.formatting.numbers import number
from fourfold.formatting.text import SHORT, quoted
from fourfold.guessing.grid import Side
from fourfold.plots.goodness_of_fit import fit_picture
from fourfold.stats.topics.chi_square.goodness_of_fit import FitMethod, GoodnessOfFit
from fourfold.stats.topics.chi_square.poisson import poisson_mean, poisson_probabilities
from fourfold.ui.controls import LevelMenu, menu
from fourfold.ui.data_panel import DataPanel
from fourfold.ui.forms import Form
from fourfold.ui.grid import GridContent, Position

RATIO = re.compile(r"[1-9][0-9]{0,5}(:[1-9][0-9]{0,5})+")
MENDEL = "9:3:3:1"
_KICKS = datasets.horse_kicks
# Too few corps are expected to have 4 deaths for that to be a category of its own.
GROUPED_KICKS = replace(
    _KICKS, counts=frozen([*_KICKS.counts[:3], _KICKS.counts[3:].sum()]), labels=("0", "1", "2", "3 or more")
)


class FrequenciesForm(Form[Frequencies]):
    def accept(self, data: FrequenciesLike) -> Frequencies:
        data = as_frequencies(data)
        if len(data.labels) > MAX_SLIDER_CATEGORIES:
            raise ValueError(
                f"Sliders go up to {MAX_SLIDER_CATEGORIES} categories, but there are {len(data.labels)}. "
                "stats.goodness_of_fit takes up to 50."
            )
        return data

    def grid_content(self, data: Frequencies) -> GridContent:
        counts = {(k, 0): count for k, count in enumerate(data.counts.tolist())}
        total = {(len(counts), 0): sum(counts.values())}
        return GridContent((*data.labels, "Total"), ("Count",), counts, total, data.variable)

    def edited(self, data: Frequencies, place: Position, count: int) -> Frequencies:
        counts = data.counts.tolist()
        counts[place[0]] = as_count(count, data.labels[place[0]])
        return Frequencies(frozen(counts), data.labels, data.variable, notes=tuple(doubts_among(data.notes)))


class FitPanel(DataPanel[Frequencies, GoodnessOfFit]):
    name = "goodness_of_fit"
    form = FrequenciesForm()
    examples = {"Mendel's peas": datasets.peas, "Horse kicks": GROUPED_KICKS}
    presets = {"Mendel's peas": {"model": MENDEL}, "Horse kicks": {"model": "poisson"}}

    def __init__(
        self, data: FrequenciesLike | None, tasks: str, model: str | None, **settings: object
    ) -> None:
        self._ratios = [MENDEL, model] if isinstance(model, str) and RATIO.fullmatch(model) else [MENDEL]
        super().__init__(data, tasks, model=model, **settings)

    def controls(self) -> dict[str, widgets.Widget]:
        return {
            "model": menu("Model", {"Equal probabilities": "equal"}),
            "method": menu("Method", {"Pearson": "pearson", "Likelihood ratio": "likelihood-ratio"}),
            "alpha": LevelMenu(),
        }

    def adapt(self) -> None:
        labels = self.data.labels
        models = {"Equal probabilities": "equal"}
        models |= {ratio: ratio for ratio in self._ratios if ratio.count(":") + 1 == len(labels)}
        if len(labels) > 2 and _may_count_events(labels):
            models["Poisson, mean estimated"] = "poisson"
        self.offer("model", models)

    def analyse(self) -> GoodnessOfFit:
        model, categories = self.option("model"), len(self.data.labels)
        probabilities = None
        if model == "poisson":
            self.mean = poisson_mean(self.data.counts)
            probabilities = poisson_probabilities(self.mean, categories)
        elif model != "equal":
            parts = np.array(model.split(":"), dtype=float)
            probabilities = parts / parts.sum()
        estimated = int(model == "poisson")
        return stats.goodness_of_fit(
            self.data, probabilities, method=self.option("method"), estimated=estimated
        )

    def draw(self, figure: FigureBase) -> str:
        return fit_picture(figure, self.result, self.option("alpha"))

    def verdict(self) -> Verdict:
        r, model = self.result, self.option("model")
        k = int(np.abs(r.residuals).argmax())
        name = str(k) if model == "poisson" and not Side(r.labels).labelled else r.labels[k]
        facts = (
            f"The Pearson residual is furthest from 0 for {quoted(name, SHORT)}, with "
            f"{r.observed[k]:,} observed and {number(r.expected[k], 2)} expected."
        )
        if model == "poisson":
            tail = f"With the last category as {len(r.labels) - 1} or more"
            facts = f"{tail}, the estimated mean is {number(self.mean)}, which costs one df. {facts}"
        claims = {"equal": "the probabilities are unequal", "poisson": "the distribution is not Poisson"}
        claim = claims.get(model, f"the probabilities depart from the ratio {model}")
        return judged(r, self.option("alpha"), facts, claim)


def _may_count_events(labels: tuple[str, ...]) -> bool:
    """Whether the categories have no names, or are 0, 1, 2 and so on."""
    numbers = [re.findall("[0-9]+", label) for label in labels]
    return not Side(labels).labelled or numbers == [[str(k)] for k in range(len(labels))]


def goodness_of_fit(
    counts: FrequenciesLike | None = None,
    *,
    model: str | None = None,
    method: FitMethod = "pearson",
    alpha: float = 0.05,
    tasks: str = "",
) -> FitPanel:
    """Explore how well one set of counts fits a model, by default Mendel's peas against 9:3:3:1.

    Parameters
    ----------
    counts : list, array, dict or Series, optional
        A count for each of 2 to 8 categories.
    model : str, optional
        "equal"; a ratio of whole numbers in the order of the counts, such as "1:2:1"; or "poisson", for the
        counts of 0, 1, 2, … events, of which the last stands for that many or more. By default it is the
        example's own, or "equal".
    method : {"pearson", "likelihood-ratio"}, default "pearson"
        The test statistic.
    alpha : float, default 0.05
        The significance level.
    tasks : str, optional
        Tasks to show one at a time, separated by blank lines. A line that starts with "Answer:" begins an
        answer.

    Returns
    -------
    FitPanel
        A widget, which shows when it ends a cell. `data` holds the counts, and can be assigned to. `result`
        is that of `stats.goodness_of_fit`, and `figure` the picture.

    Examples
    --------
    >>> from fourfold import explore
    >>> explore.goodness_of_fit({"Red": 30, "Pink": 45, "White": 25}, model="1:2:1").result.statistic
    1.5
    """
    return FitPanel(counts, tasks, model, method=method, alpha=alpha)
