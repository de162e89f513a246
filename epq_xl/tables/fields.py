"""The columns that a table of problems can have, and the names they go by."""

from typing import NamedTuple

from epq_xl.core.inputs import INPUTS, LIMITS, POSITIVE, Input, named

RATE, DURATION = -1, 1
NEVER = "never"  # Stands for an endless mean time between shocks.


class Field(NamedTuple):
    item: Input
    # The power of time in its unit.
    time: int = 0
    # "share" for a fraction, "money" for the cost of one unit, "count" for a number of units.
    kind: str = ""
    aliases: tuple[str, ...] = ()
    # The input that it is another way of giving.
    instead_of: str = ""

    @property
    def name(self) -> str:
        return self.item.name

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.item.name, self.item.symbol, *self.aliases)))


def _numbered(index: int, *stems: str) -> tuple[str, ...]:
    """A name without a number is subsystem 1's, as in a table for one subsystem."""
    endings = (("1", "", "subsystem 1"), ("2", "subsystem 2"), ("12", "both", "joint"))[index]
    return tuple(f"{stem} {ending}" for stem in stems for ending in endings)


def _lot(*stems: str) -> tuple[str, ...]:
    nouns = ("lot", "batch", "lot size", "batch size", "lot qty", "lot quantity")
    return tuple(f"{stem} {noun}" for stem in stems for noun in nouns)


UNIT_COST = Field(
    named("unit_cost", POSITIVE, "Cost of making one unit."), 0, "money", ("standard cost",), "holding_cost"
)
CARRYING_RATE = Field(
    named("carrying_rate", POSITIVE, "Holding cost as a share of the unit cost."),
    RATE, "share", ("holding rate", "holding cost rate", "carrying charge"), "holding_cost",
)  # fmt: skip
MEAN_TIMES = tuple(
    Field(
        named(
            rate.name.replace("shock_rate", "mean_time_between_shocks"),
            POSITIVE._replace(wording=f'above 0, or "{NEVER}"'),
            f"Mean running time between shocks: 1 / {rate.greek}.",
        ),
        DURATION,
        aliases=_numbered(i, "mean time between shocks", "mean time between failures", "mtbs", "mtbf"),
        instead_of=rate.name,
    )
    for i, rate in enumerate(INPUTS[10:])
)
MODEL = (
    Field(INPUTS[0], RATE, "count", ("prod rate",)),
    Field(INPUTS[1], RATE, "count", ("demand",)),
    Field(INPUTS[2], 0, "", ("changeover cost",)),
    Field(INPUTS[3], RATE, "money", ("carrying cost",)),
    *(Field(item, 0, "money", _numbered(i, "defect cost", "pi")) for i, item in enumerate(INPUTS[4:7])),
    *(Field(item, 0, "share", _numbered(i, "defect fraction")) for i, item in enumerate(INPUTS[7:10])),
    *(Field(item, RATE, "", _numbered(i, "shock rate", "lambda")) for i, item in enumerate(INPUTS[10:])),
)
OPTIONAL = (
    Field(LIMITS[0], 0, "count", _lot("min", "minimum")),
    Field(LIMITS[1], 0, "count", _lot("max", "maximum")),
    Field(LIMITS[2], 0, "count", ("batch multiple", "lot size multiple")),
    Field(LIMITS[3], DURATION, "", ("changeover time",)),
    Field(LIMITS[4], RATE, "money"),
)
FIELDS = (*MODEL, *OPTIONAL, UNIT_COST, CARRYING_RATE, *MEAN_TIMES)

RESULTS = (
    "run_time", "lot_size", "cycle_time", "peak_stock", "total_cost", "cost_setup", "cost_holding",
    "cost_defects", "defects_per_run", "saving_vs_classic", "status",
)  # fmt: skip
STATUS = RESULTS.index("status")
TIME_UNIT = "time_unit"  # Follows the results, where the table states time units.
FIT_RESULTS = ("rate", "estimate", "low_95", "high_95", "shocks_seen", "status")
SENSITIVITY_RESULTS = ("input", "run_time", "total_cost")
