"""The binomial, hypergeometric and multinomial distributions, from one urn."""

import ipywidgets as widgets
from matplotlib.figure import FigureBase

from fourfold.explanations.verdicts import Verdict
from fourfold.formatting.numbers import number
from fourfold.plots.sampling import urn_picture
from fourfold.stats.studies.urn import UrnDraws, urn_draws
from fourfold.ui.controls import slider
from fourfold.ui.study import Study


class Urn(Study[UrnDraws]):
    name = "sampling"

    def controls(self) -> dict[str, widgets.Widget]:
        return {
            "red": slider("Red balls", 1, 120),
            "green": slider("Green balls", 1, 120),
            "white": slider("White balls", 0, 120),
            "draws": slider("Draws", 1, 30),
        }

    def analyse(self) -> UrnDraws:
        return urn_draws(**self.data)

    def draw(self, figure: FigureBase) -> str:
        return urn_picture(figure, self.result)

    def verdict(self) -> Verdict:
        r = self.result
        sentence = (
            f"The standard deviation is {number(r.binomial_sd, 2)} if each ball is put back, "
            f"and {number(r.hypergeometric_sd, 2)} if the balls are kept."
        )
        return Verdict(f"{number(r.mean, 2)} red balls on average", sentence, r.notes)


def sampling(*, red: int = 12, green: int = 10, white: int = 8, draws: int = 15, tasks: str = "") -> Urn:
    """Explore the three sampling distributions of the course as draws from an urn.

    The settings are `red`, `green`, `white` and `draws`.
    """
    return Urn(tasks, red=red, green=green, white=white, draws=draws)
