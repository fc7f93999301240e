"""Real studies, other than the lessons' own. A released seed depends on every count here.

Counts that are not taken from `datasets` were read from public data sets, chiefly those of R and of its
packages contingencytables, geepack, hecedsm, HSAUR, medicaldata, openintro, vcd and vcdExtra.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from fourfold.data import datasets
from fourfold.data.pairs import IncompletePairs
from fourfold.exercises import ProblemTable
from fourfold.exercises.helpers.stories import Story, paired
from fourfold.exercises.helpers.tables import unpaired

MISSED = "missed"  # The last category, in a study of pairs with missing values.


class Selection(Enum):
    """How the subjects came to be in their groups."""

    RANDOMISED = auto()
    OBSERVED = auto()
    CASE_CONTROL = auto()


@dataclass(frozen=True)
class RealStudy:
    """`overreach` is a claim of cause that a study of pairs invites, and cannot support."""

    credit: str
    story: Story
    counts: list[list[int]]
    selection: Selection = Selection.OBSERVED
    overreach: str = ""

    @property
    def opening(self) -> str:
        return f"In a real study ({self.credit})"

    @property
    def table(self) -> ProblemTable:
        story = replace(self.story, is_case_control=self.selection is Selection.CASE_CONTROL)
        table = story.table(self.counts, self.opening)
        has_gaps = story.rows[-1].endswith(MISSED)
        return table.opening_in("incomplete_pairs", with_gaps(self)) if has_gaps else table

    def category(self, k: int) -> str:
        """For pairs, a row's label without its occasion."""
        return self.story.rows[k].partition(": ")[2]

    @property
    def two_proportions(self) -> str:
        """For pairs, a sentence that says what is compared."""
        return (
            f"Let p₁ be the population proportion of “{self.story.rows[0]}”, and p₂ that of "
            f"“{self.story.columns[0]}”."
        )

    @property
    def margins(self) -> tuple[int, int, int]:
        """For 2×2 pairs: how many there are, and the totals of the first row and the first column."""
        (a, b), (c, d) = self.counts
        return a + b + c + d, a + b, a + c

    @property
    def told_by_margins(self) -> str:
        n, y1, y2 = self.margins
        return (
            f"{self.opening}, {self.story.setting} Suppose that only the marginal totals had been "
            f"published: of {n} pairs of responses, {y1} have “{self.story.rows[0]}” and {y2} have "
            f"“{self.story.columns[0]}”."
        )


def _trial(credit: str, story: Story, counts: list[list[int]]) -> RealStudy:
    return RealStudy(credit, story, counts, Selection.RANDOMISED)


# Two small groups.

MALARIA = RealStudy(
    "Lyke and others 2017",
    Story(
        "vaccinated and unvaccinated volunteers were exposed to malaria.",
        ("Vaccinated", "Unvaccinated"),
        ("Infected", "Not infected"),
    ),
    [[5, 9], [6, 0]],
)
MIGRAINE = _trial(
    "Allais and others 2011",
    Story(
        "patients with migraine were randomised to acupuncture or to sham acupuncture.",
        ("Acupuncture", "Sham"),
        ("Free of pain", "In pain"),
    ),
    [[10, 33], [2, 44]],
)
_ARREST = Story(
    "children in cardiac arrest, whom a first dose of adrenaline had not revived, were randomised to a "
    "standard or a high dose. The outcome was survival for a day.",
    ("Standard dose", "High dose"),
    ("Survived", "Died"),
)
ADRENALINE = _trial("Perondi and others 2004", _ARREST, [[7, 27], [1, 33]])
ASPHYXIA = replace(
    ADRENALINE,
    story=replace(_ARREST, setting=f"{_ARREST.setting} These are the arrests that came from asphyxia."),
    counts=[[7, 11], [0, 12]],
)
PROMOTIONS = tuple(
    _trial(
        "Rosen and Jerdee 1974",
        Story(
            f"bank supervisors each judged one file for promotion to a {job} job. The files were alike but "
            "for the candidate's sex, and were handed out at random.",
            ("Man's file", "Woman's file"),
            ("Promoted", "Not promoted"),
        ),
        counts,
    )
    for job, counts in (("simple", [[21, 3], [14, 10]]), ("complex", [[11, 9], [5, 20]]))
)
YAWNS = _trial(
    "the television programme MythBusters",
    Story(
        "people were randomised to have someone yawn near them, or not.",
        ("Saw a yawn", "Saw none"),
        ("Yawned", "Did not"),
    ),
    [[10, 24], [4, 12]],
)
TWINS = RealStudy(
    "Lange 1929, as given by Fisher",
    Story(
        "convicts who had a twin of the same sex were counted by whether that twin had been convicted too.",
        ("Identical", "Fraternal"),
        ("Twin convicted", "Twin not convicted"),
    ),
    [[10, 3], [2, 15]],
)
AMPUTATIONS = RealStudy(
    "Lister 1870",
    Story(
        "a surgeon compared amputations from after he took up antiseptics with those from before.",
        ("Antiseptic", "No antiseptic"),
        ("Survived", "Died"),
    ),
    [[34, 6], [19, 16]],
)

# Two large groups.

VITAMIN_C = _trial(
    "Anderson, Reid and Beaton 1972",
    Story(
        "people were randomised to a placebo or to vitamin C.", ("Placebo", "Vitamin C"), ("Cold", "No cold")
    ),
    datasets.vitamin_c.counts.tolist(),
)
STREPTOMYCIN = _trial(
    "Streptomycin in Tuberculosis Trials Committee 1948",
    Story(
        "patients with tuberculosis were randomised to streptomycin or to a control group.",
        ("Streptomycin", "Control"),
        ("Improved", "Not improved"),
    ),
    [[38, 17], [17, 35]],
)
PANCREATITIS = _trial(
    "Elmunzer and others 2012",
    Story(
        "patients who had an endoscopy were randomised to a placebo or to indomethacin.",
        ("Placebo", "Indomethacin"),
        ("Pancreatitis", "No pancreatitis"),
    ),
    [[52, 255], [27, 268]],
)
_GARGLE = "patients were randomised to gargle with sugar water or with liquorice before chest surgery."
SORE_THROATS = _trial(
    "Ruetzler and others 2013",
    Story(
        f"{_GARGLE} They were asked about pain after half an hour in the recovery room.",
        ("Sugar", "Liquorice"),
        ("Sore throat", "No pain"),
    ),
    [[42, 74], [22, 95]],
)
PRETERM = _trial(
    "Michalowicz and others 2006",
    Story(
        "pregnant women with gum disease were randomised to have it treated early or after the birth. "
        "Elective abortions, and women lost to the study, are left out.",
        ("Early", "After the birth"),
        ("Ended preterm", "Went to term"),
    ),
    [[49, 358], [52, 353]],
)
SCREENING = _trial(
    "Miller and others 2014",
    Story(
        "women were randomised to breast screening with or without mammograms, and followed for 25 years.",
        ("Mammograms", "No mammograms"),
        ("Died of breast cancer", "Did not"),
    ),
    [[500, 44425], [505, 44405]],
)
CORONARY = RealStudy(
    "the Western Collaborative Group Study",
    Story(
        "men free of heart disease were classified by their behaviour, and then followed for some years.",
        ("Type A", "Type B"),
        ("Coronary event", "No event"),
    ),
    datasets.coronary.counts.tolist(),
)
SMALLPOX = RealStudy(
    "Boston in 1721, as given by Fenner 1988",
    Story(
        "people who caught smallpox were compared with people who chose to be inoculated with it.",
        ("Caught it", "Inoculated"),
        ("Died", "Lived"),
    ),
    [[844, 5136], [6, 238]],
)
_SIX_CITIES = "Six Cities, as given by Fitzmaurice and Laird 1993"
SMOKING_MOTHERS = RealStudy(
    _SIX_CITIES,
    Story(
        "children were classified by their mothers' smoking at the start, and checked for wheeze at age 9.",
        ("Mother smoked", "Mother did not"),
        ("Wheeze", "No wheeze"),
    ),
    [[35, 152], [50, 300]],
)

# Cases and controls.

DOGS = RealStudy(
    "Hayes and others 1991",
    Story(
        "dogs with lymphoma and dogs without it were chosen, and their exposure to a weedkiller was traced.",
        ("Exposed", "Not exposed"),
        ("Lymphoma", "No lymphoma"),
    ),
    [[191, 304], [300, 641]],
    Selection.CASE_CONTROL,
)
_BRESLOW_AND_DAY = "Ille-et-Vilaine, as given by Breslow and Day 1980"
_OESOPHAGUS = "people with cancer of the oesophagus and people without it were chosen, and asked about"
_DRINKERS_BY_AGE = {
    "45–54": [[25, 29], [21, 138]],
    "55–64": [[42, 27], [34, 139]],
    "65–74": [[19, 18], [36, 88]],
}
DRINKERS = tuple(
    RealStudy(
        _BRESLOW_AND_DAY,
        Story(
            f"{_OESOPHAGUS} alcohol. These are the ones aged {ages}.",
            ("80 g a day or more", "Less"),
            ("Cancer", "No cancer"),
        ),
        counts,
        Selection.CASE_CONTROL,
    )
    for ages, counts in _DRINKERS_BY_AGE.items()
)
SMOKERS = RealStudy(
    _BRESLOW_AND_DAY,
    Story(f"{_OESOPHAGUS} tobacco.", ("10 g a day or more", "Less"), ("Cancer", "No cancer")),
    [[122, 328], [78, 447]],
    Selection.CASE_CONTROL,
)

# Strata, each as two rows.

DRINKERS_IN_STRATA = RealStudy(
    _BRESLOW_AND_DAY,
    Story(
        f"{_OESOPHAGUS} alcohol. These are three of the age groups.",
        tuple(f"Aged {ages}: {amount}" for ages in _DRINKERS_BY_AGE for amount in DRINKERS[0].story.rows),
        ("Cancer", "No cancer"),
        "simpson",
    ),
    [row for study in DRINKERS for row in study.counts],
    Selection.CASE_CONTROL,
)
PROMOTIONS_IN_STRATA = _trial(
    "Rosen and Jerdee 1974",
    Story(
        "bank supervisors each judged one file for promotion, to see if the candidate's sex mattered.",
        tuple(f"{job} job: {sex}'s file" for job in ("Simple", "Complex") for sex in ("man", "woman")),
        ("Promoted", "Not promoted"),
        "simpson",
    ),
    [row for study in PROMOTIONS for row in study.counts],
)

# One row of counts, and the ratio that a theory predicts.


def _cross(credit: str, setting: str, counts: dict[str, int]) -> RealStudy:
    return RealStudy(credit, Story(setting, ("Count",), tuple(counts)), [list(counts.values())])


_SECOND_GENERATION = "were crossed, and the second generation was counted."
CROSSES = (
    *(
        (_cross("Mendel 1866", f"peas that differed in {trait} {_SECOND_GENERATION}", counts), (3, 1))
        for trait, counts in {
            "the shape of the seed": {"Round": 5474, "Wrinkled": 1850},
            "the colour of the seed": {"Yellow": 6022, "Green": 2001},
            "the colour of the flower": {"Violet": 705, "White": 224},
            "the shape of the pod": {"Inflated": 882, "Constricted": 299},
            "the colour of the pod": {"Green": 428, "Yellow": 152},
            "the place of the flowers": {"Along the stem": 651, "At its tip": 207},
            "the length of the stem": {"Tall": 787, "Dwarf": 277},
        }.items()
    ),
    *(
        (
            _cross(
                "Bateson, Punnett and their colleagues",
                f"sweet peas that differed in flower colour and pollen shape {_SECOND_GENERATION}",
                dict(zip(("Purple, long", "Purple, round", "Red, long", "Red, round"), counts, strict=True)),
            ),
            (9, 3, 3, 1),
        )
        for counts in ((284, 21, 21, 55), (1528, 106, 117, 381))
    ),
    (
        _cross(
            "Mendel 1866",
            "hybrid peas were crossed with a wrinkled green variety, and the seeds were counted.",
            {"Round, yellow": 31, "Round, green": 26, "Wrinkled, yellow": 27, "Wrinkled, green": 26},
        ),
        (1, 1, 1, 1),
    ),
)

# Larger tables.

COUGHS = tuple(
    _trial(
        SORE_THROATS.credit,
        Story(
            f"{_GARGLE} Their coughing was graded {when}.",
            ("Sugar", "Liquorice"),
            ("No cough", "Mild", "Moderate"),
        ),
        counts,
    )
    for when, counts in {
        "as the breathing tube came out": [[71, 30, 15], [88, 25, 4]],
        "after half an hour in the recovery room": [[88, 24, 4], [99, 18, 0]],
    }.items()
)
_MILLER = "as given by Miller, Davis and Landis 1993"
_BREATHING = "patients with a respiratory illness were randomised to a placebo or a new treatment."
RESPONSES = tuple(
    _trial(
        _MILLER,
        Story(
            f"{_BREATHING} Take only their state at visit {visit}.",
            ("Placebo", "Treatment"),
            ("Poor", "Good", "Excellent"),
        ),
        counts,
    )
    for visit, counts in {
        1: [[10, 31, 16], [4, 32, 18]],
        2: [[16, 30, 11], [4, 23, 27]],
        3: [[17, 25, 15], [5, 24, 25]],
        4: [[15, 26, 16], [9, 21, 24]],
    }.items()
)
MENTAL_HEALTH = RealStudy(
    "the Midtown Manhattan Study, by Srole and others 1978",
    Story(
        "adult New Yorkers were classified by their parents' social status and their own mental health.",
        ("Highest", "Second", "Third", "Fourth", "Fifth", "Lowest"),
        ("Well", "Mild", "Moderate", "Impaired"),
    ),
    [
        [64, 94, 58, 46],
        [57, 94, 54, 40],
        [57, 105, 65, 60],
        [72, 141, 77, 94],
        [36, 97, 54, 78],
        [21, 71, 54, 71],
    ],
)
VISITORS = RealStudy(
    "Wing 1962",
    Story(
        "patients in two mental hospitals were classified by their stay so far, and how often they had "
        "visits.",
        ("2–9 years", "10–19 years", "Longer"),
        ("Regularly", "Less than monthly", "Never"),
    ),
    [[43, 6, 9], [16, 11, 18], [3, 10, 16]],
)
ALCOHOL = RealStudy(
    _BRESLOW_AND_DAY,
    Story(
        f"{_OESOPHAGUS} alcohol.", ("0–39 g a day", "40–79 g", "80–119 g", "More"), ("Cancer", "No cancer")
    ),
    [[29, 386], [75, 280], [51, 87], [45, 22]],
    Selection.CASE_CONTROL,
)
JOB_SATISFACTION = RealStudy(
    "the General Social Survey of 1996, as given by Agresti 2002",
    Story(
        "a sample of men gave their income in dollars, and said how satisfied they were with their jobs.",
        ("Under 15,000", "15,000–25,000", "25,000–40,000", "More"),
        ("Very dissatisfied", "A little dissatisfied", "Moderately satisfied", "Very satisfied"),
    ),
    [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]],
)

# Pairs with a yes/no response.

CONSOLIDATION = RealStudy(
    "Cavo and others 2012",
    paired(
        "the same patients were checked for a complete response before and after consolidation therapy.",
        "Before",
        "After",
        ("response", "none"),
    ),
    [[59, 6], [16, 80]],
)
REARRESTS = RealStudy(
    "Florida in 1987, as given by Agresti 1996",
    paired(
        "young offenders who had been sent to the adult court were each matched, by age and record, with "
        "one who stayed in the juvenile court. Later arrests were noted for each pair.",
        "Adult court",
        "Juvenile court",
        ("rearrested", "not"),
    ),
    [[158, 515], [290, 1134]],
    overreach="the adult court is what causes more rearrests",
)
WHEEZE = tuple(
    RealStudy(
        _SIX_CITIES,
        paired(
            "the same children were checked for wheeze year after year.",
            f"Age {first}",
            f"Age {second}",
            ("wheeze", "none"),
        ),
        counts,
        overreach="age itself is what makes children wheeze less",
    )
    for (first, second), counts in {
        (7, 9): [[36, 51], [49, 401]],
        (7, 10): [[31, 56], [32, 418]],
        (8, 10): [[32, 59], [31, 415]],
        (9, 10): [[34, 51], [29, 423]],
    }.items()
)


def _one_arm(arm: str, by_visit: Sequence[list[list[int]]]) -> tuple[RealStudy, ...]:
    setting = f"patients with a respiratory illness were examined more than once. All of these had {arm}."
    return tuple(
        RealStudy(
            "as given by Davis 1991",
            paired(setting, "Start", f"Visit {visit}", ("good", "poor")),
            counts,
            overreach=f"{arm} is what makes patients better",
        )
        for visit, counts in enumerate(by_visit, 1)
    )


TREATED = _one_arm("the new treatment", ([[24, 0], [13, 17]], [[21, 3], [17, 13]], [[23, 1], [16, 14]]))
UNTREATED = _one_arm("the placebo", ([[19, 7], [9, 22]], [[15, 11], [7, 24]]))
MINERS = tuple(
    RealStudy(
        "Ashford and Sowden 1970",
        paired(
            f"each of a group of coal miners aged {age}–{age + 4} was classified by two symptoms.",
            "Breathless",
            "Wheeze",
            ("yes", "no"),
        ),
        counts,
    )
    for age, counts in {
        20: [[9, 7], [95, 1841]],
        25: [[23, 9], [105, 1654]],
        30: [[54, 19], [177, 1863]],
        35: [[121, 48], [257, 2357]],
        40: [[169, 54], [273, 1778]],
        45: [[269, 88], [324, 1712]],
        50: [[404, 117], [245, 1324]],
        55: [[406, 152], [225, 967]],
        60: [[372, 106], [132, 526]],
    }.items()
)

# A yes/no outcome in ordered rows.


def _miners_by_age(symptom: str, counts: list[list[int]]) -> RealStudy:
    ages = tuple(f"Aged {age}–{age + 4}" for age in range(20, 65, 5))
    story = Story("coal miners were classified by their age, and by their symptoms.", ages, (symptom, "Not"))
    return RealStudy(MINERS[0].credit, story, counts)


BREATHLESS_MINERS = _miners_by_age("Breathless", [unpaired(study.counts)[0] for study in MINERS])
WHEEZING_MINERS = _miners_by_age("Wheezing", [unpaired(study.counts)[1] for study in MINERS])
IMPAIRED = replace(
    MENTAL_HEALTH,
    story=replace(MENTAL_HEALTH.story, columns=("Impaired", "Not impaired")),
    counts=[[row[-1], sum(row[:-1])] for row in MENTAL_HEALTH.counts],
)
TOBACCO = RealStudy(
    _BRESLOW_AND_DAY,
    Story(f"{_OESOPHAGUS} tobacco.", ("0–9 g a day", "10–19 g", "20–29 g", "More"), ("Cancer", "No cancer")),
    [[78, 447], [58, 178], [33, 99], [31, 51]],
    Selection.CASE_CONTROL,
)
TITANIC = RealStudy(
    "the British Board of Trade, as given by Dawson 1995",
    Story(
        "the men who sailed as passengers on the Titanic were counted by their class and their fate.",
        ("First class", "Second class", "Third class"),
        ("Survived", "Died"),
    ),
    [[57, 118], [14, 154], [75, 387]],
)

# Pairs with more categories.

MENS_EYES = RealStudy(
    "Kendall and Stuart 1961",
    paired(
        "the unaided vision of men in ordnance factories was graded for each eye.",
        "Right",
        "Left",
        ("best", "second", "third", "worst"),
    ),
    [[821, 112, 85, 35], [116, 494, 145, 27], [72, 151, 583, 87], [43, 34, 106, 331]],
)
DIAGNOSES = RealStudy(
    "Westlund and Kurland 1953",
    paired(
        "a neurologist from each of two cities judged whether the same New Orleans patients had multiple "
        "sclerosis.",
        "New Orleans",
        "Winnipeg",
        ("certain", "probable", "possible", "doubtful"),
    ),
    [[5, 3, 0, 0], [3, 11, 4, 0], [2, 13, 3, 4], [1, 2, 4, 14]],
)
OCCUPATIONS = RealStudy(
    "Glass 1954",
    paired(
        "British men were classified by their own occupation and by their father's.",
        "Father",
        "Son",
        ("professional", "managerial", "supervisory", "skilled", "unskilled"),
    ),
    [
        [50, 45, 8, 18, 8],
        [28, 174, 84, 154, 55],
        [11, 78, 110, 223, 96],
        [14, 150, 185, 714, 447],
        [3, 42, 72, 320, 411],
    ],
)
PROGRESS = RealStudy(
    _MILLER,
    paired(
        "the same patients with a respiratory illness were graded at the first visit and at the last.",
        "First",
        "Last",
        ("poor", "good", "excellent"),
    ),
    [[9, 4, 1], [12, 33, 18], [3, 10, 21]],
)

# Incomplete pairs. The last row and the last column hold those who were missed.


def with_gaps(study: RealStudy) -> IncompletePairs:
    (a, b, first_yes), (c, d, first_no), (second_yes, second_no, _) = study.counts
    return IncompletePairs([[a, b], [c, d]], [first_yes, first_no], [second_yes, second_no])


CRIME = RealStudy(
    "the US National Crime Survey, as given by Kadane 1985",
    paired(
        "homes were visited twice, six months apart, and asked if they had suffered a crime. "
        "Some were missed.",
        "First",
        "Second",
        ("victim", "no crime", MISSED),
    ),
    [[38, 76, 9], [55, 392, 33], [7, 31, 115]],
)
OBESITY = tuple(
    RealStudy(
        "Woolson and Clarke 1984",
        paired(
            "schoolchildren in Muscatine were weighed every two years, and classified by norms for their age "
            f"and sex. Many were missed. Take only the {sex} who were about {age} in 1977.",
            "1979",
            "1981",
            ("obese", "not obese", MISSED),
        ),
        counts,
    )
    for (sex, age), counts in {
        ("girls", 6): [[36, 10, 9], [32, 186, 47], [22, 72, 28]],
        ("girls", 8): [[48, 20, 19], [24, 203, 49], [20, 55, 54]],
        ("girls", 10): [[48, 25, 26], [12, 199, 68], [13, 32, 69]],
        ("girls", 12): [[25, 16, 23], [11, 154, 61], [20, 56, 95]],
        ("boys", 6): [[28, 10, 16], [28, 219, 49], [27, 79, 37]],
        ("boys", 8): [[41, 18, 18], [26, 200, 72], [23, 72, 52]],
        ("boys", 10): [[38, 21, 29], [23, 195, 81], [17, 53, 76]],
        ("boys", 12): [[20, 22, 23], [14, 150, 69], [20, 52, 106]],
    }.items()
)
