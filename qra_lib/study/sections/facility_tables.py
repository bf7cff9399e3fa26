"""A facility's parts count, its failure data, and what is on its plan beside the equipment."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from qra_lib import tables
from qra_lib.study.errors import unknown
from qra_lib.study.section import Fault, Section
from qra_lib.study.sections.facility_items import Bore, Rare
from qra_lib.study.sections.site_risk_layers import Boundary
from qra_lib.study.sections.site_risk_places import Place
from qra_lib.study.table import Table, lookup
from qra_lib.study.values import Choice, Fraction, Name, NonNegative, Positive, Text, YesNo

HOLE, TENTH, FULL_BORE, SEVERED = "hole", "tenth of the bore", "full bore", "severed"
AT_ONCE, TEN_MINUTES = "all at once", "all in ten minutes"
Failure = Literal[
    "hole", "tenth of the bore", "full bore", "severed", "all at once", "all in ten minutes"
]


class Part(Section):
    section: Name
    """The section that it is in."""
    part: Name
    """A part of the section's record, or of `part_frequencies`."""
    diameter_mm: Bore
    """Its bore. For a vessel, a pump or the like, that of its largest connection."""
    count: NonNegative | None = None
    """How many there are. A valve on the border of two sections is half in each."""
    length_m: NonNegative | None = None
    """For pipe, in place of `count`."""

    def problems(self) -> Iterator[Fault]:
        if (self.count is None) == (self.length_m is None):
            yield (), "give either `count` or, for pipe, `length_m`"


class PartFrequency(Section):
    part: Name
    """It has a row for each way in which it fails. They replace the record's for that name."""
    failure: Choice[Failure] = "hole"
    """`severed` flows from both ends. A tenth of the bore is at most 50 mm."""
    hole_mm: Bore | None = None
    """For a `hole`."""
    from_diameter_mm: NonNegative | None = None
    """The row serves parts of this bore and wider, up to the next that is listed."""
    per_item_year: Rare | None = None
    """For a part that is counted."""
    per_m_year: Rare | None = None
    """For a part that is measured by its length."""

    def problems(self) -> Iterator[Fault]:
        if (self.per_item_year is None) == (self.per_m_year is None):
            yield (), "give either `per_item_year` or `per_m_year`"
        if self.failure == HOLE and self.hole_mm is None:
            yield ("hole_mm",), "is missing; give it, or another `failure`"
        elif self.failure != HOLE and self.hole_mm:
            yield ("hole_mm",), f"has no effect with `failure: {self.failure}`; leave it out"


class HoleClass(Section):
    name: Name
    """What the annex calls the class."""
    from_mm: Bore
    """It runs from here to the next class."""
    hole_mm: Bore | None = None
    """The hole that stands for it. Left out, it is the full bore of each part."""


class PipelineHole(Section):
    pipeline: Name
    """One of `pipelines`."""
    hole_mm: Bore
    """A hole as wide as the bore severs the line."""
    frequency_per_km_year: Rare
    """How often the line has that hole."""


class IsolationSystem(Section):
    name: Name
    """What `isolation` calls it."""
    closing_time_s: Positive
    """From detection until the valves are shut."""
    closing_failure: Fraction
    """The probability that they do not shut."""
    detection_time_s: NonNegative | None = None
    """From the leak's start until it is detected. Left out, the closing time includes it."""
    detection_failure: Fraction | None = None
    """The probability that it is not detected. Left out, `closing_failure` includes it."""
    least_detected_kg_s: Positive | None = None
    """A smaller leak goes unseen. Left out, any leak can be detected."""

    @property
    def time_s(self) -> float:
        return (self.detection_time_s or 0) + self.closing_time_s

    @property
    def success(self) -> float:
        return (1 - (self.detection_failure or 0)) * (1 - self.closing_failure)


class CurvePoint(Section):
    curve: Name
    """What `ignition` calls the curve. A single point gives one probability at every rate."""
    rate_kg_s: Positive
    """The rates rise from row to row."""
    probability: Annotated[Fraction, Field(gt=0)]
    """Of any ignition, immediate or delayed."""


class IgnitionSource(Place):
    name: Name
    """A flare, a road, a village or whatever else can light a cloud that reaches it."""
    kind: Text = ""
    """One of the Purple Book's, such as `flare`, `motor vehicle` or `resident`."""
    in_one_minute: Fraction | None = None
    """In place of `kind`: the probability that one lights a cloud within a minute."""
    count: Positive = 1.0
    """How many there are."""
    radius_m: Annotated[Positive, Field(le=5000)] | None = None
    """They are spread evenly within this. Left out, they are at one point."""
    share_of_time: Fraction = 1.0
    """How much of the time they are there."""

    def problems(self) -> Iterator[Fault]:
        kinds = tables.load("ignition_sources")["in_one_minute"]
        if bool(self.kind) == (self.in_one_minute is not None):
            yield (), "give either `kind` or `in_one_minute`"
        elif self.kind and self.kind not in kinds:
            yield ("kind",), unknown("kind of ignition source", self.kind, kinds)

    @property
    def strength(self) -> float:
        """The probability that one lights a cloud within a minute."""
        if self.in_one_minute is not None:
            return self.in_one_minute
        return float(tables.load("ignition_sources")["in_one_minute"][self.kind])


class CongestedArea(Section):
    name: Name
    """Its name in the results, where it is the source of its explosions."""
    outline: Boundary
    """Its `corners`, or a map file. Draw a long area as several."""
    height_m: Annotated[Positive, Field(le=100)]
    """How high the pipes and equipment stand."""
    flame_mach: Positive
    """The flame speed in it, from 0.2 to 5.2, by the congestion, the confinement and the fuel."""
    hazard: Text = ""
    """Its hazard in the register, in place of the facility's."""


class Threshold(Section):
    target: Choice[Literal["tank", "vessel"]]
    """The kind of storage."""
    heat_kw_m2: Annotated[Positive, Field(ge=1, le=400)]
    """The least heat flux that can make it fail."""
    overpressure_kpa: Annotated[Positive, Field(ge=1, le=1000)]
    """The least blast that can."""


class Escalation(Section):
    thresholds: Table[Threshold] = lookup(Threshold, "escalation")
    """A row for tanks and a row for vessels."""
    add_frequency: YesNo = False
    """Whether what reaches a target is added to the frequency of its failure."""
    withstands_min: NonNegative | None = None
    """With `add_frequency`: a shorter fire does not make a target fail."""
    failure_probability: Annotated[Fraction, Field(gt=0)] | None = None
    """With `add_frequency`: that a target fails in a longer fire, in spite of any cooling. A blast
    above the threshold always makes it fail."""

    def problems(self) -> Iterator[Fault]:
        if sorted(row.target for row in self.thresholds) != ["tank", "vessel"]:
            yield ("thresholds",), "needs one row for `tank` and one for `vessel`"
        for key in ("withstands_min", "failure_probability"):
            if self.add_frequency and getattr(self, key) is None:
                yield (key,), "is missing; `add_frequency` needs it"
            elif not self.add_frequency and getattr(self, key) is not None:
                yield (key,), "has no effect without `add_frequency: yes`; leave it out"
