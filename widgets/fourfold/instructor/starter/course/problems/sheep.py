"""The set of problems called sheep. Each function is one problem, and its name is the problem's id."""

from fourfold.exercises import Number, problem


@problem("Odds from a risk", lesson="sheep", section="Risk and odds")
def lame(dice):
    a = dice.between(11, 39)  # Each student gets their own number.
    return Number(
        f"Of 80 sheep, {a} are lame. Find the odds of lameness.",
        a / (80 - a),
        mistakes={"That is the risk. Divide by the number of sound sheep.": a / 80},
        hint="The odds are the number of lame sheep divided by the number of sound ones.",
        solution=f"The odds are {a} / {80 - a} =",
    )
