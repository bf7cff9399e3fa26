"""The rows of the `lopa` block's tables."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from qra_lib.lopa import scenario, verification
from qra_lib.study.section import Fault, Section
from qra_lib.study.values import (
    Choice,
    Count,
    Fraction,
    Name,
    NonNegative,
    Positive,
    PositiveCount,
    Text,
    Texts,
    YesNo,
)


def _not_zero(value: float) -> float:
    if value == 0:
        raise ValueError("must not be 0, which would rule the scenario out; give a small number")
    return value


def _separate(tags: tuple[str, ...]) -> tuple[str, ...]:
    for tag in tags:
        if "," in tag:
            raise ValueError(f"{tag!r} would be read as one tag; put semicolons between tags")
    return tags


_Chance = Annotated[Fraction, AfterValidator(_not_zero)]
_Tags = Annotated[Texts, AfterValidator(_separate)]


class Target(Section):
    receptor: Name
    """Who or what is harmed, such as Staff or Public."""
    severity: Name
    """A class of harm."""
    tolerable_per_year: Positive
    """The target mitigated event likelihood."""
    alarp_up_to_per_year: Positive | None = None
    """Up to here the risk is tolerable if ALARP. Without it, any gap is not tolerable."""

    def problems(self) -> Iterator[Fault]:
        if self.alarp_up_to_per_year and self.alarp_up_to_per_year < self.tolerable_per_year:
            yield ("alarp_up_to_per_year",), "must not be less than `tolerable_per_year`"


class Consequence(Section):
    consequence: Name
    """What the scenarios lead to. Give a row for each receptor that it harms."""
    receptor: Name
    """A receptor of `targets`."""
    severity: Name
    """The class of harm, which chooses the target."""


class Modifier(Section):
    name: Name
    """Scenarios and options refer to the modifier by this name."""
    kind: Choice[scenario.ModifierKind]
    """`enabling` if the release needs it; `ignition`, `occupancy` or `other` if the harm does."""
    probability: _Chance
    """The probability that the condition holds."""
    receptor: Text = ""
    """The one receptor that it applies to. Empty means all; an occupancy names its own."""

    def problems(self) -> Iterator[Fault]:
        if self.kind == "enabling" and self.receptor:
            yield ("receptor",), "must be empty: an enabling condition holds for every receptor"


class Layer(Section):
    name: Name
    """Scenarios and options refer to the layer by this name."""
    kind: Choice[scenario.LayerKind]
    """One of design, control, operator, trip, relief, other, or mitigation (after the release)."""
    pfd: _Chance | None = None
    """The claimed probability of failure on demand."""
    sil: PositiveCount | None = None
    """For a trip, in place of `pfd`: it is credited with the upper end of this band."""
    equipment: _Tags = ()
    """Tags of the sensors, logic and valves that it relies on, to test its independence."""
    response_time_min: NonNegative | None = None
    """From the demand to the safe state. An operator gets no credit without it."""
    on_each_well: YesNo | None = None
    """Whether every well has its own. Needed in a scenario that shuts in wells."""
    wells_relieved: PositiveCount | None = None
    """For a relief valve on each trunkline: the number of wells whose flow it passes."""
    proof_test_interval_months: Positive | None = None
    """The time between proof tests."""
    proof_test_h: Positive | None = None
    """The length of one proof test."""
    installed: PositiveCount | None = None
    """How many there are to test."""

    def problems(self) -> Iterator[Fault]:
        if (self.pfd is None) == (self.sil is None):
            yield ("pfd",), "give either `pfd` or `sil`"
        if self.sil and self.kind != "trip":
            yield ("sil",), "only a layer of the kind `trip` has a SIL; give `pfd`"
        if self.wells_relieved and (self.kind != "relief" or self.on_each_well):
            yield ("wells_relieved",), "is only for a `relief` layer that is not on each well"
        if self.proof_test_h or self.installed:
            for key in ("proof_test_h", "installed", "proof_test_interval_months"):
                if getattr(self, key) is None:
                    yield (key,), "is missing; the proof-test hours need it"


class Part(Section):
    name: Name
    """Such as Sensors, Logic or Valves."""
    layer: Name
    """The trip that this part belongs to."""
    voting: Choice[verification.Voting]
    """One of 1oo1, 1oo2, 2oo2 and 2oo3."""
    dangerous_rate_per_h: Annotated[Positive, Field(le=1e-2)]
    """Dangerous failures of one channel, detected and undetected together."""
    diagnostic_coverage: Fraction
    """The share of them that diagnostics detect."""
    repair_h: NonNegative
    """The mean time to restore a channel."""
    beta: Fraction | None = None
    """The share of undetected failures that have a common cause. Needed for 1oo2 and 2oo3."""
    beta_detected: Fraction | None = None
    """The same share of detected failures."""
    proof_test_interval_months: Positive | None = None
    """Only if this part is not tested with the rest of its layer."""

    def problems(self) -> Iterator[Fault]:
        for key in ("beta", "beta_detected"):
            if self.voting in ("1oo2", "2oo3") and getattr(self, key) is None:
                yield (key,), f"is missing; {self.voting} voting needs its common-cause share"

    def build(self) -> verification.Part:
        months = self.proof_test_interval_months
        return verification.Part(
            **self.model_dump(
                exclude={*Section.model_fields, "layer", "proof_test_interval_months"}
            ),
            proof_test_interval_h=months and months * verification.HOURS_A_MONTH,
        )


class Scenario(Section):
    name: Name
    """Options refer to the scenario by this name."""
    initiating_event: Name
    """What goes wrong."""
    frequency_per_year: Positive
    """How often: at each well or each trunkline, if the event shuts in one of them."""
    consequence: Name
    """A consequence of `consequences`. Scenarios that share one are also summed."""
    layers: Texts = ()
    """The base case's layers, in the order in which they act."""
    modifiers: Texts = ()
    """Its enabling conditions and conditional modifiers."""
    equipment: _Tags = ()
    """Tags of what has failed in the initiating event."""
    process_safety_time_min: Positive | None = None
    """From the initiating event to the loss of containment."""
    cuts_off: Texts = ()
    """Layers, of any option, that the blockage separates from the source of pressure."""
    shuts_in: Choice[scenario.ShutsIn] | None = None
    """The wells of `gathering` that must all close: one well, one trunkline or all wells."""


class Option(Section):
    name: Name
    """The design option. Each one is a change from the base case."""
    description: Text = ""
    """What is built."""
    add: Texts = ()
    """Layers or modifiers to add."""
    remove: Texts = ()
    """Layers or modifiers to take away."""
    replace: Texts = ()
    """Layers or modifiers to exchange, in the scenarios that have them."""
    replace_with: Texts = ()
    """What takes the place of each, in the same order."""
    scenarios: Texts = ()
    """The scenarios that change. Empty means all; `add` needs them if consequences differ."""

    def problems(self) -> Iterator[Fault]:
        if len(self.replace) != len(self.replace_with):
            yield ("replace_with",), "needs one name for each name of `replace`"
        if not (self.add or self.remove or self.replace):
            yield ("add",), "give `add`, `remove` or `replace`; the base case needs no row"


class Year(Section):
    year: Count
    """The year of operation, or the calendar year."""
    wells_above_design_pressure: Count
    """The live wells that could overpressure the lines."""
    wells_in_operation: Count | None = None
    """All live wells."""

    def problems(self) -> Iterator[Fault]:
        live = self.wells_in_operation
        if live is not None and live < self.wells_above_design_pressure:
            yield ("wells_in_operation",), "must not be less than `wells_above_design_pressure`"


class EarlierVerdict(Section):
    option: Name
    """A design option, or Base case."""
    scenario: Name
    """A scenario."""
    receptor: Name
    """A receptor of that scenario."""
    verdict: Choice[Literal["Tolerable", "Tolerable if ALARP", "Not tolerable"]]
    """What the earlier study found."""


class SilBand(Section):
    sil: PositiveCount
    """The safety integrity level."""
    from_pfd: Positive
    """The band's lower end, which belongs to it."""
    below_pfd: Fraction
    """Its upper end, which does not."""


class CreditLimit(Section):
    best_control_pfd: _Chance
    """The lowest PFD that a control loop is credited with."""
