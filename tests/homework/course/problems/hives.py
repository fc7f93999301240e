"""Another set, for hand-ins that are not the homework. It has three scored problems and a paragraph."""

from fourfold.exercises import Choice, Number, Paragraph, problem


@problem("An odds ratio")
def odds_ratio(dice):
    (a, b), (c, d) = counts = dice.counts(2, 2, 5, 40)
    return Number("Find the odds ratio.", a * d / (b * c), table=counts)


@problem("A proportion")
def proportion(dice):
    a = dice.between(5, 25)
    return Number(f"Of 30 hives, {a} swarmed. Find the proportion.", a / 30)


@problem("No association")
def no_association(dice):
    return Choice("Which odds ratio means no association?", "One", ["Zero", "One half"])


@problem("A report")
def report(dice):
    return Paragraph("Report the result.", "The hives did not differ.", ["Gives the odds ratio."])
