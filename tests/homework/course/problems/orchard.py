"""The homework that the marker's tests hand in. Their expected marks are out of these seven problems."""

from fourfold.exercises import BuildTable, Choice, Number, ProblemTable, problem

LESSON = "02_orchard"


@problem("McNemar's X²", lesson=LESSON, section="Discordant pairs")
def statistic(dice):
    b, c = dice.between(20, 40), dice.between(4, 10)
    return Number(
        "Each tree was inspected in two years. Find McNemar's test statistic.",
        (b - c) ** 2 / (b + c),
        {"That has the continuity correction.": (b - c - 1) ** 2 / (b + c)},
        table=[[dice.between(25, 60), b], [c, dice.between(25, 60)]],
        solution=f"X² = ({b} − {c})² / ({b} + {c}) =",
        asks_for="chi-square",
    )


@problem("Odds from a risk", lesson=LESSON, section="Odds")
def odds(dice):
    a, n = dice.between(11, 39), dice.between(80, 200)
    return Number(f"Of {n} trees, {a} have scab. Find the odds.", a / (n - a), {"That is the risk.": a / n})


@problem("Paired data", lesson=LESSON, section="Discordant pairs")
def design(dice):
    others = {
        "Pearson's": "That is for independent samples.",
        "Fisher's exact test": "That ignores the pairs.",
    }
    return Choice("Which test suits paired data?", "McNemar's test", others)


@problem("A table with a given total", lesson=LESSON, section="Contingency tables")
def invented(dice):
    total = dice.between(20, 90)

    def fault(table):
        return None if table.counts.sum() == total else f"The total is not {total}."

    return BuildTable(f"Invent a table of {total} trees.", [[1, 2], [3, total - 6]], fault)


@problem("A missing count", lesson=LESSON, section="Contingency tables")
def missing(dice):
    ripe, total = dice.between(10, 40), dice.between(50, 90)
    table = ProblemTable([[ripe, "?", total]], ["Pears"], ["Ripe", "Unripe", "Total"])
    return Number("How many pears are unripe?", total - ripe, table=table)


@problem("A percentage", lesson=LESSON, section="Proportions")
def percentage(dice):
    a = dice.between(11, 59)
    return Number(f"Of 70 apples, {a} are bruised. What percentage is that?", 100 * a / 70, tolerance=0.5)


@problem("A binomial probability", lesson=LESSON, section="Proportions", needs_computer=True)
def all_take(dice):
    n = dice.between(20, 60)
    return Number(f"A graft takes with probability 0.97. Find the probability that all {n} take.", 0.97**n)
