"""The data sets of the course. Each table credits its origin in `.source`.

A stratified study is a read-only dictionary of tables.
"""

from types import MappingProxyType

from fourfold.base.counts import frozen
from fourfold.data.frequencies import Frequencies
from fourfold.data.pairs import IncompletePairs, Margins
from fourfold.data.table import Table

__all__ = [
    "airways",
    "aspirin",
    "berkeley",
    "campbell_panel",
    "candidates",
    "coffee",
    "coffee_high_point",
    "coffee_unpaired",
    "coronary",
    "crime_survey",
    "debate",
    "dolphins",
    "eye_grades",
    "fire_department",
    "fire_department_unpaired",
    "hair_and_eyes",
    "hodgkins",
    "hodgkins_unpaired",
    "horse_kicks",
    "kidney_stones",
    "muscatine",
    "neurologists",
    "party_poll",
    "peas",
    "prednisone",
    "smoking",
    "snoring",
    "tea_tasting",
    "tuberculosis",
    "vitamin_c",
    "web_pages",
]

_KUAN = "P.-F. Kuan, Inference on two sample proportions (AMS 572, Stony Brook)"
_YU = "Z. Yu, The Analysis of Categorical Data (2009)"
_HUANG = "Y. Huang, STAT 226, lecture 27"
_INVENTED = "A textbook example, to all appearances invented"
_VIA_R = "counts as given in public R data packages"
_HODGKINS = f"Johnson and Johnson (1972), as given by {_YU}."
_FIRE = f"{_INVENTED}; from DeGroot, as given by {_YU}."
_COFFEE = f"A survey of buyers of instant decaffeinated coffee, as given by {_HUANG}."
_BRANDS = ["High Point", "Taster's", "Sanka", "Nescafe", "Brim"]
_PURCHASES = ("First purchase", "Second purchase")


def _paired(counts: list[list[int]], labels: list[str], sides: tuple[str, str], source: str = "") -> Table:
    return Table(counts, labels, labels, row_variable=sides[0], column_variable=sides[1], source=source)


peas = Frequencies(
    frozen([315, 108, 101, 32]),
    ("Round yellow", "Round green", "Wrinkled yellow", "Wrinkled green"),
    "Seed",
    "556 seeds from hybrid pea plants, counted by Mendel (1866).",
)
horse_kicks = Frequencies(
    frozen([109, 65, 22, 3, 1]),
    ("0", "1", "2", "3", "4"),
    "Deaths",
    f"Deaths by horse kick in 200 Prussian corps-years, from von Bortkiewicz (1898); {_VIA_R}.",
)

prednisone = Table(
    [[14, 7], [38, 4]],
    ["Pred", "PVCR"],
    ["Success", "Failure"],
    source=f"A randomised trial of prednisone alone and with VCR, as given by {_KUAN}.",
)
web_pages = Table(
    [[2, 7], [8, 4]], ["Web page", "No web page"], ["Male", "Female"], source=f"21 students, from {_YU}."
)
tea_tasting = Table(
    [[3, 1], [1, 3]],
    ["Milk first", "Tea first"],
    ["Says milk", "Says tea"],
    source="The usual textbook table for Fisher's tea-tasting experiment.",
)
dolphins = Table(
    [[10, 5], [3, 12]],
    ["Dolphins", "Control"],
    ["Much improved", "Not much"],
    source=f"A randomised trial in depression, by Antonioli and Reveley (2005); {_VIA_R}.",
)
party_poll = Table(
    [[58, 42], [90, 110]], ["Democrats", "Republicans"], ["Yes", "No"], source=f"{_INVENTED}; from {_KUAN}."
)
vitamin_c = Table(
    [[335, 76], [302, 105]],
    ["Placebo", "Vitamin C"],
    ["Cold", "No cold"],
    source=f"A randomised trial by Anderson, Reid and Beaton (1972); {_VIA_R}.",
)
aspirin = Table(
    [[189, 10845], [104, 10933]],
    ["Placebo", "Aspirin"],
    ["Heart attack", "No attack"],
    source=f"A randomised trial, from the Physicians' Health Study's preliminary report (1988); {_VIA_R}.",
)
coronary = Table(
    [[178, 1411], [79, 1486]],
    ["Type A", "Type B"],
    ["Event", "No event"],
    source=f"Coronary events by behaviour type in the Western Collaborative Group Study; {_VIA_R}.",
)
candidates = Table(
    [[24, 24, 17, 27], [23, 14, 8, 19], [12, 10, 13, 9]],
    ["A", "B", "Undecided"],
    ["Biology", "Eng. & science", "Social science", "Other"],
    row_variable="Candidate",
    column_variable="Major",
    source=f"{_INVENTED}; from {_YU}.",
)
hair_and_eyes = Table(
    [[68, 20, 15, 5], [119, 84, 54, 29], [26, 17, 14, 14], [7, 94, 10, 16]],
    ["Black", "Brown", "Red", "Blond"],
    ["Brown", "Blue", "Hazel", "Green"],
    row_variable="Hair",
    column_variable="Eyes",
    source=f"592 students, from Snee (1974); {_VIA_R}.",
)
snoring = Table(
    [[24, 1355], [35, 603], [21, 192], [30, 224]],
    ["Never", "Occasionally", "Nearly every night", "Every night"],
    ["Yes", "No"],
    row_variable="Snoring",
    column_variable="Heart disease",
    source="A survey by Norton and Dunn (1985); counts as given in A. Agresti's data files.",
)

smoking = MappingProxyType(
    {
        group: Table(
            counts,
            ["Smoker", "Non-smoker"],
            ["Case", "Control"],
            source=f"A case-control study of lung cancer by Doll and Hill (1950); {_VIA_R}.",
        )
        for group, counts in {"Men": [[647, 622], [2, 27]], "Women": [[41, 28], [19, 32]]}.items()
    }
)
kidney_stones = MappingProxyType(
    {
        size: Table(
            counts,
            ["Open surgery", "Percutaneous"],
            ["Success", "Failure"],
            source=f"Charig et al. (1986); {_VIA_R}.",
        )
        for size, counts in {"Small": [[81, 6], [234, 36]], "Large": [[192, 71], [55, 25]]}.items()
    }
)
berkeley = MappingProxyType(
    {
        department: Table(
            counts,
            ["Men", "Women"],
            ["Admitted", "Rejected"],
            source=f"Graduate admissions at Berkeley, from Bickel, Hammel and O'Connell (1975); {_VIA_R}.",
        )
        for department, counts in {
            "A": [[512, 313], [89, 19]],
            "B": [[353, 207], [17, 8]],
            "C": [[120, 205], [202, 391]],
            "D": [[138, 279], [131, 244]],
            "E": [[53, 138], [94, 299]],
            "F": [[22, 351], [24, 317]],
        }.items()
    }
)

hodgkins = _paired([[26, 15], [7, 37]], ["Tonsils out", "Tonsils in"], ("Patient", "Sibling"), _HODGKINS)
hodgkins_unpaired = Table(
    [[41, 44], [33, 52]], ["Patients", "Siblings"], ["Tonsils out", "Tonsils in"], source=_HODGKINS
)
fire_department = _paired([[70, 10], [2, 18]], ["Satisfied", "Unsatisfied"], ("Before", "After"), _FIRE)
fire_department_unpaired = Table(
    [[80, 20], [72, 28]], ["Before", "After"], ["Satisfied", "Unsatisfied"], source=_FIRE
)
debate = _paired(
    [[28, 13], [7, 27]],
    ["Carter", "Reagan"],
    ("Before", "After"),
    f"A panel of voters around a 1980 television debate, as given by {_KUAN}.",
)
airways = _paired(
    [[1, 1], [7, 12]],
    ["Hyper-responsive", "Normal"],
    ("Before", "After"),
    f"The airways of 21 children given stem-cell transplants, from Bentur and others (2009); {_VIA_R}.",
)
coffee = _paired(
    [[93, 17, 44, 7, 10], [9, 46, 11, 0, 9], [17, 11, 155, 9, 12], [6, 4, 9, 15, 2], [10, 4, 12, 2, 27]],
    _BRANDS,
    _PURCHASES,
    _COFFEE,
)
coffee_unpaired = Table(
    [coffee.counts.sum(axis=1), coffee.counts.sum(axis=0)], _PURCHASES, _BRANDS, source=_COFFEE
)
coffee_high_point = _paired([[93, 78], [42, 328]], ["High Point", "Other"], _PURCHASES, _COFFEE)
eye_grades = _paired(
    [[1520, 266, 124, 66], [234, 1512, 432, 78], [117, 362, 1772, 205], [36, 82, 179, 492]],
    ["Best", "Second", "Third", "Worst"],
    ("Right eye", "Left eye"),
    f"Vision of 7,477 women, from Kendall and Stuart (1961); {_VIA_R}.",
)
neurologists = _paired(
    [[38, 5, 0, 1], [33, 11, 3, 0], [10, 14, 5, 6], [3, 7, 3, 10]],
    ["Certain", "Probable", "Possible", "Doubtful"],
    ("New Orleans", "Winnipeg"),
    f"Two neurologists on multiple sclerosis in 149 patients, from Westlund and Kurland (1953); {_VIA_R}.",
)

campbell_panel = IncompletePairs(
    _paired([[30, 20], [30, 20]], ["Oppose", "Favour"], ("Earlier", "Now")),
    [26, 24],
    [33, 17],
    source=f"{_INVENTED}; from G. Campbell, Purdue Mimeo Series 80-18 (1980).",
)
crime_survey = IncompletePairs(
    _paired([[392, 55], [76, 38]], ["No crime", "Victim"], ("First visit", "Second visit")),
    [33, 9],
    [31, 7],
    source=f"The US National Crime Survey, from Kadane (1985); {_VIA_R}.",
)
muscatine = IncompletePairs(
    _paired([[349, 128], [198, 1726]], ["Obese", "Not obese"], ("1977", "1979")),
    [205, 735],
    [196, 819],
    source=f"Schoolchildren of Muscatine, Iowa, from Woolson and Clarke (1984); {_VIA_R}.",
)
tuberculosis = Margins(
    (30, 14, 5),
    ("Improper follow-up", "Death or failure"),
    "Patients of a treatment centre in Lesotho, from T. Koroto, Asian Journal of Mathematics & Statistics.",
)


def __dir__() -> list[str]:
    return __all__
