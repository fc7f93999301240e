"""How the change between two responses depends on what is assumed about the gaps."""

import math

import ipywidgets as widgets
from matplotlib.figure import FigureBase

from fourfold import datasets
from fourfold.data.pairs import IncompletePairs
from fourfold.explanations.verdicts import Verdict, categories, sides
from fourfold.formatting.numbers import number
from fourfold.formatting.text import SHORT, quoted
from fourfold.plots.incomplete_pairs import sensitivity_picture
from fourfold.stats.topics.incomplete_pairs.sensitivity import FACTORS, Sensitivity, tilted_difference
from fourfold.ui.controls import slider_with_stops
from fourfold.ui.data_panel import DataPanel
from fourfold.ui.forms import IncompleteForm


class SensitivityExplorer(DataPanel[IncompletePairs, Sensitivity]):
    name = "sensitivity"
    form = IncompleteForm()
    examples = {
        "Muscatine schoolchildren": datasets.muscatine,
        "Campbell's panel": datasets.campbell_panel,
        "Crime survey": datasets.crime_survey,
    }
    under_counts = ("leavers", "newcomers")

    def controls(self) -> dict[str, widgets.Widget]:
        stops = {f"{factor:g}": factor for factor in FACTORS}
        return {
            name: slider_with_stops(f"{name.capitalize()}' factor", stops, 1) for name in self.under_counts
        }

    def analyse(self) -> Sensitivity:
        return tilted_difference(self.data, **self.settings)

    def draw(self, figure: FigureBase) -> str:
        return sensitivity_picture(figure, self.result, self.option("leavers"))

    def verdict(self) -> Verdict:
        r, pairs = self.result, self.data.pairs
        headline = f"Difference: {number(r.estimate)}"
        if math.isnan(r.estimate):
            return Verdict(headline, "These data allow no sensitivity analysis.", r.notes)
        success, first, second = (quoted(name, SHORT) for name in (categories(pairs)[0], *sides(pairs)))
        assumed = (
            "If the gaps are MAR" if set(self.settings.values()) == {1} else "If these factors are right"
        )
        finding = (
            f"not enough evidence that the true rate of {success} differs between {first} and {second}"
            if r.low <= 0 <= r.high
            else f"evidence that the true rate of {success} is {'lower' if r.high < 0 else 'higher'} "
            f"in {first} than in {second}"
        )
        tipping = (
            "No leavers' factor from 0.1 to 10 changes that."
            if math.isnan(r.tipping_point)
            else f"The tipping point nearest to 1 is a leavers' factor of about "
            f"{number(r.tipping_point, 2)}: there, one end of the interval is 0."
        )
        sentence = f"{assumed}, there is {finding}. {tipping}"
        return Verdict(headline, sentence, r.notes, f"95% interval: {r.interval_text(3)}")


def sensitivity(
    data: IncompletePairs | None = None, *, leavers: float = 1, newcomers: float = 1, tasks: str = ""
) -> SensitivityExplorer:
    """Explore how a change in pairs with gaps depends on the missing responses, by default in Muscatine.

    At each pair of factors the model is fitted afresh by maximum likelihood, and the first rate minus the
    second gets a 95% profile-likelihood interval. With both factors 1 the gaps are missing at random, and the
    result is that of `stats.incomplete_difference`. Each of the four cells needs at least one pair.

    Parameters
    ----------
    data : IncompletePairs, optional
        The complete pairs and the singles, for a response with two categories.
    leavers : float, default 1
        The odds of a second success for those seen only first, over the odds for everyone else with the same
        first response. One of the slider's stops: 0.1, 0.125, 0.16, 0.2, 0.25, 0.32, 0.4, 0.5, 0.63 or 0.8,
        ten times one of those, or 10.
    newcomers : float, default 1
        The odds of a first success for those seen only second, over the odds for everyone else with the same
        second response. It has the same stops.
    tasks : str, optional
        Tasks to show one at a time. A blank line parts them, and a line that starts with "Answer:" begins an
        answer.

    Returns
    -------
    SensitivityExplorer
        A widget, which shows when it ends a cell. `data` is the pairs and singles and `settings` the two
        factors; both can be assigned to. `result` has `estimate`, `low` and `high`, and `estimates`, `lows`
        and `highs` at each of the leavers' `factors`. Its `tipping_point` is the leavers' factor nearest to 1
        at which the interval just reaches 0, or nan. `figure` is the picture.

    Examples
    --------
    >>> from fourfold import datasets, explore
    >>> explorer = explore.sensitivity(datasets.muscatine, leavers=0.5)
    >>> explorer.result.interval_text()
    '−0.0163 to 0.0105'
    """
    return SensitivityExplorer(data, tasks, leavers=leavers, newcomers=newcomers)
