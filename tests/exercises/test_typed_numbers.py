"""Which number is read from what a student types. The forms are model-written."""

import itertools

import pytest
from scipy.stats import chi2_contingency

from fourfold.exercises import TOPICS, Number, problem_set
from fourfold.exercises.judging.answers import LONGEST_TEXT, plain
from fourfold.exercises.judging.feedback import Outcome
from fourfold.exercises.judging.meant_number import read_limits, read_number
from fourfold.exercises.judging.quantities import Quantity
from fourfold.exercises.judging.receipt import receipts_in
from tests.exercises.solving import of_kind

P, X2, OR, UPPER = Quantity.P_VALUE, Quantity.CHI_SQUARE, Quantity.ODDS_RATIO, Quantity.UPPER_LIMIT

# The quantity that is asked for, the number that is meant, with its digits, and ways of giving it.
MEANT = {
    (P, "0.000930"): [
        *("9.30 × 10⁻⁴", "9.30x10^-4", "9.30 X 10^(−4)", "9.30*10**-4", "9.30·10⁻⁴", "9,30·10^-4"),
        *("9.30 × 10-4", "9.30E−04", "9.30 e-4", "0.930e-3", "9.30 × 10⁻² %", "p ≈ 9·30 × 10⁻⁴."),
        *(r"$9.30 \times 10^{-4}$", r"\(p = 9{,}30\cdot10^{-4}\)", "p \approx 9.30\times10^{-4}"),
        "z = 3.31, p = 9.30 × 10⁻⁴",
    ],
    (P, "0.001"): ["10^-3", "10⁻³", "1 × 10⁻³"],
    (P, "0.625"): ["5/8", "5:8", r"\frac{5}{8}", "\frac{5}{8}", r"p = \boxed{0.625}", "62.5 per cent"],
    (P, "0.032"): [
        *("p = 2 × 0.016 = 0.032", "p = 2 x 0.016 = 0.032", "p = 2(0.016) = 0.032", "2p = 0.032", "0·032"),
        *("p = 2 P(Z > 2.14) = 0.032", "p = 2 (1 − Φ(2.14)) = 0.032", "p = 0.016 doubled = 0.032", ",032"),
        *("p = 0,032 < 0,05", "p = 0.032 (two-sided)", "p = 0.032 (2 s.f.)", "0.032 or 3.2%", "1. p = .032"),
        *("p = 0.032, so reject H0 at the 5% level", "The p-value is about 0.032.", "p = 0.032, p < 0.05"),
        *("tail = 0.016, p = 0.032", "one-sided p = 0.016; two-sided p = 0.032", "z = 2.14, so 0.032"),
        *("p = 0.016, so p = 0.032", "p̂ = 0.4, z = 2.14, p = 0.032", "p1 = 0.3, p2 = 0.5, p = 0.032"),
        *("p = 0.5, p-value = 0.032, n = 12", "p = 0.016, answer = 0.032", "P(Y₁ = 1, Y₂ = 1) = 0.032"),
        *("Chi-square test: p = 0.032, df = 2", "H0: p1 = p2, p = 0.032", "Problem 2: 0.032", "p == 0.032"),
    ],
    (X2, "7.17"): [
        *("χ²(2) = 7.17", "χ²(df = 2) = 7.17", "7.17 (df = 2)", "7.17 on 2 df", "7.17 df = 2", "7.17, df 2"),
        *("X² = 7.17 with 2 degrees of freedom", "X²=7,17,df=2", "X²=7.17df=2", "X² = 7.17 - df = 2"),
        *("χ²(2, N = 152) = 7.17, p < .05", "X-squared = 7.17, df = 2, p-value = 0.0278", "X² = 7.17 > 5.99"),
        *(r"$\chi^2_{2} = 7.17,\ p = 0.028$", "X² = 7.17. Reject H₀.", "X² = 7.17, critical value = 5.99"),
        *("b = 19, c = 9, T² = 4, X² = 7.17", "b = 19 c = 9 X² = 7.17", "19 − 9 = 10, X² = 7.17"),
        *("X² = 717/100\n= 7.17", "X² = 14.34/2, X² = 7.17", "X² = Σ(O−E)²/4\nX² = 7.17", "T = 7.17, df = 2"),
        *("Answer: df = 2, X² = 7.17", "X² = 7.166 ≈ 7.17", "X² = 7.17: p = 0.028", "X² = 7.17 → p = 0.028"),
        *("chi-square 7.17 df = 2", "X² = 7.17* p = 0.028", "X² = 7.17/df = 2", "X² = 7.2, X² = 7.17"),
        *("X²: 7.17 df: 2", "2 df (X² = 7.17, p = 0.028)", "X² = 14.34/2 = 7.17 two-sided p = 0.028"),
    ],
    (OR, "4.0"): [
        *("OR = 4.0 (95% CI 1.2 to 13)", "OR 4.0, 95% CI [1.2, 13]", "4.0 (1.2–13)", "4,0 (1,2; 13,1)"),
        *("odds ratio, 4.0; 95% CI, 1.2 to 13; P = 0.02", "ln(OR) = 1.39, OR = 4.0, SE = 0.6", "or = 4.0"),
        *("OR = 4.0 95% CI = [1.2, 13]", "OR = 4.0:1, p = 0.02", "OR = 4.0 (CI 0.5 to 1)", "OR 4:1"),
        "odds ratio for table 2: 4.0",
    ],
    (UPPER, "13"): [
        *("OR = 4.0 (95% CI 1.2 to 13)", "1.2 to 13", "[1.2, 13]", "95% CI: lower = 1.2, upper = 13"),
        *("upper = 4 exp(1.96 SE) = 13", "upper limit of the OR = 13, lower = 1.2", "4 + 9 = 13"),
    ],
    (Quantity.EXPECTED_COUNT, "11.7"): [
        "expected count for row 1, column 2 = 11.7",
        "E = sum of 2 parts = 11.7",
    ],
    (Quantity.TABLES, "12"): ["12 tables, n = 35", "possible = 12, n = 35"],
    (Quantity.DIFFERENCE, "0.2"): ["d = 0.5 - p = 0.2", "d = 2* half = 0.2", "p₁ − p₂ = 0.2, SE = 0.06"],
    (P, "0.022"): ["p = 2 norm.sf(2.29) = 0.022", "p = 0.022, so significant at 5%"],
    (X2, "3.57"): ["X² with 1 df = 3.57", "M² = 79 r² = 3.57"],
    (UPPER, "3.94"): [
        "upper = 1.68 e^0.85 = 3.94",
        "log upper = 1.371, upper = 3.94",
        "U = 3 + 1.96 s = 3.94",
    ],
    (Quantity.SUBJECTS, "104"): ["n = 103.2, so 104", "n = 103.2, round up = 104"],
    (UPPER, "1"): ["0.5 to 1"],
    (Quantity.LOWER_LIMIT, "-0.45"): ["d = −0.24 (−0.45 to −0.03)", "CI = (-0.45, -0.03)", "- 0.45"],
    (Quantity.HALF_WIDTH, "0.118"): ["0.25 ± 0.118", "+/-0.118", "h = 1.96 SE = 0.118"],
}
UNCLEAR = {
    P: [
        *("0.03 or 0.04", "0.03, 0.04", "0.03 0.04", "p = 0.03 or 0.04", "0.03 OR p = 0.04", "0.03 to 0.04"),
        *("p = 0.03, p = 0.04", "a = 0.03, b = 0.04", "p = 0.03 (0.04)", "p = 0.03, maybe 0.04", "0.03,0.04"),
        *("p = 0.016 twice over = 0.032", "p = 0.016, p = 2 × 0.016", "p = 2 × 0.016", "p = 2(0.016)"),
        *("X² = 7.17, df = 2", "X² = 7.17, p < 0.05", "p < 0.05, t = 2.3", "0.01 < p < 0.05", "p < α = 0.05"),
        *("p is less than 0.05", "not 0.03", "9.3 × 104", "9.3e^-4", "p = 2(tail)", "2·0.016", "0.03²"),
        *("0.05 or less", "p = P(X = 3)"),
    ],
    X2: [
        "X² = 7.17, 2",
        "X² = 7.17, (3−1)(2−1) = 2",
        "X² = 7.17, so 0.028",
        *("X² = 7.17 cells = 6", "X² = 2.1, 2", "value of 7.17, cells = 6"),
    ],
    OR: ["3 OR 4", "OR = 4, 1/4 = 0.25", "OR = 4 or OR = 0.25"],
    UPPER: ["0.25 ± 0.118", "OR = 4.0, p = 0.02", "1.2, 13", "[1.2, 13] or [1.1, 14]", "upper = (0.1 - 0.2)"],
}


@pytest.mark.parametrize(("asked", "number"), MEANT)
def test_the_number_that_is_meant_is_read_with_its_digits(asked, number):
    read = {text: str(read_number(text, asked).number) for text in MEANT[asked, number]}
    assert read == dict.fromkeys(read, number)


@pytest.mark.parametrize("asked", UNCLEAR)
def test_no_number_is_read_where_the_meaning_is_unclear(asked):
    read = {text: read_number(text, asked).number for text in UNCLEAR[asked]}
    assert read == dict.fromkeys(read)


@pytest.mark.parametrize("separator", [", ", ",", "; ", " ", "\n", " and ", ". ", " | "])
def test_the_parts_of_a_report_may_come_in_any_order(separator):
    parts = {X2: "X² = 7.17", P: "p = 0.028", Quantity.CRAMERS_V: "V = 0.217", Quantity.SUBJECTS: "N = 152"}
    for order in itertools.permutations([*parts.values(), "df = 2"]):
        read = [str(read_number(separator.join(order), asked).number) for asked in parts]
        assert read == ["7.17", "0.028", "0.217", "152"], order


@pytest.mark.parametrize(
    ("given", "whole", "number"),
    [
        ("1,094", False, "1.094"),
        ("1,094.5", False, "1094.5"),
        *((text, True, "1094") for text in ("1,094", "1 094", "n = 1093.2 rounded up = 1,094 per group")),
        ("0,094", True, "0.094"),
        ("10,94", True, "10.94"),
        ("z: –1.50.", False, "-1.50"),
        ("p = 5/14 = 0.357", False, "0.357"),
        ("-1.5 / 4", False, "-0.375"),
        (12.0, False, "12"),
        ("12.0", False, "12.0"),
        (9.3 * 10**-4, False, "0.00093"),
        ("1e-299", False, "1E-299"),
        *((text, False, "None") for text in ("1e-300", "1e300", "inf", "nan", "p != 0.3", "1.2.3/4", [1])),
        *((text, False, "None") for text in ("1/0", "1e999999999/3", "1e299/1e-299", "1e" + "9" * 30)),
    ],
)
def test_a_number_keeps_the_digits_that_were_given(given, whole, number):
    assert str(read_number(given, Quantity.SUBJECTS, whole).number) == number


def test_a_text_that_was_cut_short_is_not_judged_on_what_is_left():
    assert read_number(plain("p".ljust(LONGEST_TEXT - 6) + "= 0.0325"), P).number is None


def test_an_interval_is_read_from_its_limits_alone():
    forms = ["[1.2, 13]", "(13; 1,2)", "1.2 to 13", "1.2–13", "[1.2,13]", "CI = [1.2, 13]", ["1,2", 13]]
    forms += ["lower = 1.2, upper = 13", "low = 1.2 to high = 13", "OR = 4.0 (95% CI 1.2 to 13), p = 0.02"]
    assert [list(map(str, read_limits(form) or ())) for form in forms] == [["1.2", "13"]] * len(forms)
    unclear = ["OR = 4.0, upper = 13", "1.2, 4, 13", "[1.2, 13] or [1.1, 14]", "1.2, p = 0.02", 13, [1, 2, 3]]
    assert [read_limits(form) for form in unclear] == [None] * len(unclear)


def test_the_student_is_told_which_number_was_judged_and_the_record_is_judged_alike():
    problem = problem_set("chi_square", "s1")["pearson"]
    statistic = f"{chi2_contingency([[36, 19, 8], [36, 26, 27]]).statistic:.2f}"
    expected = {
        f"X² = {statistic}, df = 2": (Outcome.RIGHT, f"read as {statistic}."),
        f"X² = 2, df = {statistic}": (Outcome.WRONG, "read as 2."),
        f"X² = 2, X² = {statistic}": (Outcome.UNREADABLE, "not clear which"),
        f"b = 19, T = {statistic}": (Outcome.RIGHT, f"read as {statistic}."),
        f"T = {statistic}, b = 19": (Outcome.UNREADABLE, "not clear which"),
        f"{statistic} \times 10^{{0}}": (Outcome.RIGHT, "Right."),
    }
    for text, (outcome, words) in expected.items():
        feedback = problem.check(text)
        (receipt,) = receipts_in(repr(feedback))
        assert feedback.outcome is outcome and words in feedback.message
        assert problem.judge(plain(receipt.answer)) == feedback and "read as" not in feedback.mistake


def test_a_power_of_ten_claims_the_digits_of_the_number_before_it():
    problem = problem_set("mcnemar", "s1234")["statistic"]  # (19 − 9)² / 28 = 3.571
    forms = ["36 × 10⁻¹", 36 * 10**-1, "35.7 × 10⁻¹", "36.0 × 10⁻¹", "0.4 × 10¹"]
    assert [problem.check(form).correct for form in forms] == [True, True, True, False, False]


# The first of these words in a question's request says what a student would call its answer.
CALLED = {
    "p-value": "p",
    "mid-p": "p",
    "upper limit": "upper",
    "lower limit": "lower",
    "margin of error": "margin",
}
CALLED |= {
    "slope": "slope",
    "probability of a cure": "p",
    "odds ratio": "OR",
    "relative risk": "RR",
    "kappa": "κ",
    "Cramér": "V",
}
CALLED |= {"deviance": "G²", "residual": "z", " z ": "z", "X²": "χ²", "²": "statistic", "statistic": "X²"}


@pytest.mark.parametrize("topic", TOPICS)
def test_each_calculation_knows_the_name_of_its_answer(topic):
    named = 0
    for problem in of_kind(Number, topic):
        request = problem.question.rpartition("Find")[2]
        name = next((name for words, name in CALLED.items() if words in request), None)
        if "Find" in problem.question and name:
            assert problem.judge(f"{name} = {problem.answer:.4g}, df = 2").correct, problem.question
            named += 1
    assert named


@pytest.mark.parametrize("text", ["p = 0.109 (mid-p = 0.065)", "mid-p value = 0.065, p-value = 0.109"])
def test_a_mid_p_value_beside_an_ordinary_one_is_told_apart(text):
    assert [str(read_number(text, asked).number) for asked in (P, Quantity.MID_P_VALUE)] == ["0.109", "0.065"]


@pytest.mark.parametrize(
    ("asked", "name"),
    [
        *((X2, name) for name in ("test statistic", "chi-square test statistic", "χ² statistic")),
        (Quantity.Z, "z statistic"),
        *((Quantity.PROPORTION, name) for name in ("proportion", "sample proportion", "fitted probability")),
        *((Quantity.RESIDUAL, f"{kind} residual") for kind in ("standardised", "standardized", "adjusted")),
        (Quantity.RELATIVE_RISK, "risk ratio"),
        *((Quantity.DIFFERENCE, name) for name in ("risk difference", "difference in marginal proportions")),
        (Quantity.HALF_WIDTH, "margin of error"),
        *((UPPER, name) for name in ("upper confidence limit", "CI")),
    ],
)
def test_the_standard_names_are_known_with_or_without_an_equals_sign(asked, name):
    forms = [f"{name} = 0.42, critical value = 3.84", f"confidence level = 0.95; {name} 0.42"]
    assert [str(read_number(form, asked).number) for form in forms] == ["0.42", "0.42"]


@pytest.mark.parametrize("text", ["[1] 0.0734", "np.float64(0.0734)", "7.34 percentage points"])
def test_a_number_may_be_pasted_as_a_program_printed_it(text):
    assert str(read_number(text, Quantity.DIFFERENCE).number) == "0.0734"
