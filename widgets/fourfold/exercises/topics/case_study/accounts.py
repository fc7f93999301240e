"""The invented studies behind the case study. An account describes its design, and never names it."""

from dataclasses import dataclass
from enum import Enum, auto


class Scenario(Enum):
    """A study design, with the size of its counts where that decides the analysis."""

    SMALL_SAMPLES = auto()
    LARGE_SAMPLES = auto()
    PAIRS = auto()
    PAIRS_WITH_GAPS = auto()
    CASE_CONTROL = auto()
    CONFOUNDED = auto()

    @property
    def is_paired(self) -> bool:
        return self in (Scenario.PAIRS, Scenario.PAIRS_WITH_GAPS)


@dataclass(frozen=True)
class Account:
    """`method` tells how the study was done, and `question` what it asked.

    With pairs, `columns` are the two responses, which are also the two `sides` to compare. Otherwise they are
    any stratum, the group and the response, and `sides` are the groups. A response is yes or no.

    `finding` completes "the proportion of…", and each of `where` places it on one side. `cause` and `effect`
    make up a causal claim, and `doubt` says why the study cannot support it. It is empty if the study can.
    """

    scenario: Scenario
    subjects: str
    method: str
    question: str
    columns: tuple[str, ...]
    sides: tuple[str, str]
    finding: str
    where: tuple[str, str]
    cause: str
    effect: str
    doubt: str = ""
    strata: tuple[str, ...] = ()


# A seed picks its account by place, so this tuple must keep its length and order.
ACCOUNTS = (
    Account(
        Scenario.SMALL_SAMPLES,
        "calves",
        "A vet drew lots to decide which of the sick calves on one farm got a new feed, and which the usual "
        "one. A week later she noted whether each had recovered.",
        "Does the probability of recovery differ between the two feeds?",
        ("feed", "recovered"),
        ("new", "usual"),
        "calves that recovered",
        ("on the new feed", "on the usual feed"),
        "the feed",
        "the probability of recovery",
    ),
    Account(
        Scenario.SMALL_SAMPLES,
        "hives",
        "An inspector visited one hive of each beekeeper in a valley. Some keepers had chosen to wrap the "
        "hive for the winter, and the rest had left it bare. In spring he noted which colonies had survived.",
        "Does the probability of survival differ between wrapped and bare hives?",
        ("hive", "survived"),
        ("wrapped", "bare"),
        "colonies that survived",
        ("in wrapped hives", "in bare hives"),
        "wrapping",
        "the probability of survival",
        "the keepers chose for themselves, and those who wrap may differ in other ways",
    ),
    Account(
        Scenario.LARGE_SAMPLES,
        "patients",
        "At a dental clinic, a computer tossed a coin for each patient with a booking, to send a reminder "
        "by text or by letter. The desk then noted who attended.",
        "Does attendance differ between the two reminders?",
        ("reminder", "attended"),
        ("text", "letter"),
        "patients who attended",
        ("after a text", "after a letter"),
        "the kind of reminder",
        "attendance",
    ),
    Account(
        Scenario.LARGE_SAMPLES,
        "students",
        "A college drew names at random from its first-year students. It looked up whether each had chosen "
        "to live on campus or in town, and whether they returned for a second year.",
        "Does the proportion who return differ between those on campus and those in town?",
        ("home", "returned"),
        ("campus", "town"),
        "students who returned",
        ("on campus", "in town"),
        "where a student lives",
        "the probability of returning",
        "the students chose where to live, and the two groups may differ in other ways",
    ),
    Account(
        Scenario.PAIRS,
        "volunteers",
        "Each volunteer wore one kind of plaster on one arm, and another kind on the other. A coin decided "
        "which arm got the fabric one, and which the plastic one. After two days, a nurse noted whether each "
        "plaster had stayed on.",
        "Do the two kinds differ in how often they stay on?",
        ("fabric", "plastic"),
        ("fabric", "plastic"),
        "plasters that stayed on",
        ("for fabric", "for plastic"),
        "the kind of plaster",
        "the probability of staying on",
    ),
    Account(
        Scenario.PAIRS,
        "drivers",
        "A haulage firm changed all its drivers' shifts in April. It drew drivers at random, and asked them "
        "in February, and again in June, whether they slept well.",
        "Did the proportion who sleep well change?",
        ("february", "june"),
        ("february", "june"),
        "drivers who slept well",
        ("in February", "in June"),
        "the change of shifts",
        "how well drivers sleep",
        "every driver's shifts changed at once, and so did the season and much else",
    ),
    Account(
        Scenario.PAIRS_WITH_GAPS,
        "households",
        "A council asked randomly drawn households in March whether they composted, and then sent a leaflet "
        "to the whole town. For a second round in September, it drew lots to excuse some of them, and drew "
        "new households in their place.",
        "Did the proportion who compost change?",
        ("march", "september"),
        ("march", "september"),
        "households that composted",
        ("in March", "in September"),
        "the leaflet",
        "composting",
        "every household got the leaflet, and the season changed too",
    ),
    Account(
        Scenario.PAIRS_WITH_GAPS,
        "testers",
        "A firm asked testers to finish a task with each of two keyboards, flat and split, in an order "
        "decided by lot. Time ran short, so lots also picked some testers to try only one, and which one. "
        "The file says whether each attempt was free of errors.",
        "Do the two keyboards differ in how often an attempt is free of errors?",
        ("flat", "split"),
        ("flat", "split"),
        "attempts that were free of errors",
        ("with the flat keyboard", "with the split keyboard"),
        "the keyboard",
        "the probability of an error",
    ),
    Account(
        Scenario.CASE_CONTROL,
        "residents",
        "A stomach illness struck a town of 40,000. Health officers found residents who had been ill, and "
        "drew about twice as many at random from those who had stayed well. They asked each whether they had "
        "swum in the lake that month.",
        "How strongly is swimming in the lake associated with the risk of falling ill?",
        ("health", "swam"),
        ("ill", "well"),
        "residents who had swum",
        ("among the ill", "among the well"),
        "swimming in the lake",
        "the risk of falling ill",
        "people chose whether to swim, and the ill may remember it differently",
    ),
    Account(
        Scenario.CASE_CONTROL,
        "runners",
        "From the thousands who ran a marathon, a physiotherapist traced runners who had been injured, and "
        "drew about twice as many at random from the unhurt. She asked each whether they had run in new "
        "shoes.",
        "How strongly is running in new shoes associated with the risk of injury?",
        ("runner", "new_shoes"),
        ("injured", "unhurt"),
        "runners in new shoes",
        ("among the injured", "among the unhurt"),
        "running in new shoes",
        "the risk of injury",
        "the runners chose their shoes, and may differ in their training too",
    ),
    Account(
        Scenario.CONFOUNDED,
        "patients",
        "A clinic went through its records of sprained ankles. The doctor on duty had chosen a brace or "
        "tape, after grading the sprain as mild or severe. The records say who had healed within six weeks.",
        "Is a given sprain more likely to heal with one support than with the other?",
        ("sprain", "support", "healed"),
        ("brace", "tape"),
        "patients who healed",
        ("with a brace", "with tape"),
        "the kind of support",
        "the probability of healing",
        "the doctors chose the support, perhaps for reasons that the file does not hold",
        ("mild", "severe"),
    ),
    Account(
        Scenario.CONFOUNDED,
        "learners",
        "A driving school went through its records. Each learner had chosen an intensive course or weekly "
        "lessons, after much or little practice at home. The records say who passed at the first try.",
        "Is a given learner more likely to pass with one course than with the other?",
        ("practice", "course", "passed"),
        ("intensive", "weekly"),
        "learners who passed",
        ("on the intensive course", "with weekly lessons"),
        "the kind of course",
        "the probability of passing",
        "the learners chose their course, perhaps for reasons that the file does not hold",
        ("much", "little"),
    ),
)
