"""What a facility is made of: sections, storage, loading points, wells and pipelines."""

import math
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from qra_lib.study.section import Fault, Section
from qra_lib.study.sections._escaping import Celsius
from qra_lib.study.sections.site_risk_places import Place
from qra_lib.study.sections.site_risk_releases import RiskRelease
from qra_lib.study.values import (
    Choice,
    Fraction,
    Name,
    NonNegative,
    Positive,
    PositiveCount,
    Text,
    YesNo,
)

Phase = Choice[Literal["gas", "liquid", "liquefied_gas"]]
Frequencies = Choice[Literal["iogp", "purple book"]]
Height = Annotated[NonNegative, Field(le=500)]
Pressure = Annotated[NonNegative, Field(le=1500)]
Bore = Annotated[Positive, Field(ge=1, le=3000)]
Rare = Annotated[NonNegative, Field(le=1)]
"""A frequency. Above one it is surely a slip, as of an exponent's sign."""
Depth = Annotated[Positive, Field(ge=0.1, le=1000)]

HOURS_A_YEAR = 8760
BLEVE, TANK_FIRE, ESCALATED = "BLEVE", "tank-top fire", "failure by escalation"
"""Events that burn from the start. Each is a scenario by itself."""
BURST = "sudden failure"
_GROUND = ("bund_area_m2", "bund_height_m", "surface", "least_thickness_mm")


class Item(Section):
    name: Name
    """Its name in the results. No two items of the facility share one."""
    substance: Name
    """A name from the substance table, or from `substances` in the block `consequences`."""
    hazard: Text = ""
    """Its hazard in the register, in place of the facility's."""
    ignition: Text = ""
    """A curve of ignition probability, or `purple book`. Whatever burns needs one."""
    delayed_ignition: Fraction | None = None
    """With `purple book`: the probability of a late ignition, beside any sources on the map."""

    label: ClassVar[str]
    own_frequencies: ClassVar[tuple[str, ...]] = ()
    """The keys for which the template has no value to trust. Each needs its source."""

    def conditions(self) -> dict[str, Any]:
        """The keys of a `RiskRelease` that are the same in all its cases."""
        given = {key: getattr(self, key, None) for key in RiskRelease.model_fields}
        for key in (*Section.model_fields, "name", "delayed_ignition", "burst_pressure_barg"):
            del given[key]
        if given["phase"] != "liquid":
            given["vertical_share"] = given["vertical_share"] or 0.0
        return {key: value for key, value in given.items() if value is not None}

    def _missing(self, keys: Iterable[str], who: str) -> Iterator[Fault]:
        for key in keys:
            if getattr(self, key) is None:
                yield (key,), f"is missing; {who} needs it"

    def _unused(self, keys: Iterable[str], when: str) -> Iterator[Fault]:
        for key in keys:
            if getattr(self, key, None) is not None:
                yield (key,), f"has no effect {when}; leave it out"


class _PartTime(Section):
    share_of_year: Annotated[Fraction, Field(gt=0)] | None = None
    """How much of the year it holds its fluid. Left out, it is all of it."""


class _OnGround(Item):
    bund_area_m2: Positive | None = None
    """The floor of the bund that holds its pool."""
    bund_height_m: Positive | None = None
    """What the wall cannot hold overflows. Left out, the bund holds it all."""
    surface: Choice[Literal["concrete", "soil", "water"]] | None = None
    """What its pool lies on. Left out, it is concrete."""
    least_thickness_mm: Depth | None = None
    """The depth at which its pool stops spreading. Left out, it is 5 on land and 2 on water."""

    def problems(self) -> Iterator[Fault]:
        if getattr(self, "phase", "") == "gas":
            yield from self._unused(_GROUND, "on a gas")
        elif not self.bund_area_m2:
            yield from self._unused(["bund_height_m"], "without `bund_area_m2`")
        if getattr(self, "phase", "") == "liquid":
            yield from self._unused(["vertical_share"], "on a liquid")


class Fed(_OnGround):
    """Flow goes on into it until its valves close."""

    phase: Phase
    """The state of its fluid. List the gas and the liquid of one vessel as two sections."""
    pressure_barg: Pressure
    """The operating pressure."""
    temperature_c: Celsius
    """The operating temperature."""
    feed_kg_s: NonNegative
    """The most that flows in until the valves close, with any backflow and a pump's run-out."""
    isolation: Name
    """`automatic`, `remote`, `manual`, `none`, or one of `isolation_systems`."""

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        if self.pressure_barg == 0 and not getattr(self, "head_m", None):
            yield ("pressure_barg",), "nothing flows at 0 barg"


class ProcessSection(_PartTime, Place, Fed):
    height_m: Height
    """The height of its leaks."""
    volume_m3: Positive
    """The fluid between its isolation valves."""
    head_m: NonNegative | None = None
    """The depth of liquid over its leaks."""
    vertical_share: Fraction | None = None
    """How often a jet points straight up. Left out, every jet is level and obstructed."""
    blowdown_mm: Bore | None = None
    """The orifice through which a gas goes to the flare once the valves have closed."""
    blowdown_failure: Fraction | None = None
    """The probability that the blowdown valve does not open."""
    frequencies: Frequencies | None = None
    """The record for its parts, in place of the facility's."""

    label = "section"

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        if self.phase == "gas":
            yield from self._unused(["head_m"], "on a gas")
        else:
            yield from self._unused(["blowdown_mm"], "but on a gas")
        if self.blowdown_mm:
            yield from self._missing(["blowdown_failure"], "blowdown")
        else:
            yield from self._unused(["blowdown_failure"], "without `blowdown_mm`")


class Tank(_PartTime, Place, _OnGround):
    diameter_m: Annotated[Positive, Field(le=150)]
    """Of the upright, atmospheric tank."""
    volume_m3: Positive
    """The liquid that it holds."""
    temperature_c: Celsius | None = None
    """Of the liquid. Left out, it is the air's."""
    leak_per_year: Rare
    """How often it leaks at its foot, and drains."""
    leak_hole_mm: Bore
    """The hole of that leak."""
    failure_per_year: Rare
    """How often it loses all its liquid at once."""
    overtopping_share: Annotated[Fraction, Field(lt=1)] | None = None
    """The share that then surges over the bund's wall. A tank in a bund needs it, even if 0."""
    fire_per_year: Rare
    """How often its whole surface burns."""

    label = "tank"
    phase: ClassVar[str] = "liquid"
    own_frequencies = ("leak_per_year", "failure_per_year", "fire_per_year")

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        if self.bund_area_m2:
            yield from self._missing(["bund_height_m", "overtopping_share"], "a tank in a bund")
            if self.bund_area_m2 < self.area_m2:
                yield ("bund_area_m2",), f"is less than the tank's own {self.area_m2:,.0f} m²"
        else:
            yield from self._unused(["overtopping_share"], "without a bund")
        if self.overtopping_share or not self.bund_area_m2:
            yield from self._missing(["least_thickness_mm"], "liquid that spreads outside a bund")
        if (level_m := self.volume_m3 / self.area_m2) > 40:
            yield ("volume_m3",), f"would stand {level_m:,.0f} m deep; check it and `diameter_m`"

    @property
    def area_m2(self) -> float:
        return math.pi / 4 * self.diameter_m**2

    def conditions(self) -> dict[str, Any]:
        head = {"pressure_barg": 0.0, "head_m": self.volume_m3 / self.area_m2}
        return super().conditions() | head


class Vessel(_PartTime, Place, _OnGround):
    volume_m3: Positive
    """The liquefied gas that the bullet, sphere or tanker holds, as a liquid."""
    diameter_m: Annotated[Positive, Field(le=40)]
    """Of its shell. It gives the head on a leak."""
    length_m: Annotated[Positive, Field(le=150)] | None = None
    """Of a bullet, which may point at any fire. Left out, it is a sphere."""
    temperature_c: Celsius
    """Of the liquid."""
    pressure_barg: Pressure | None = None
    """Left out, it is the vapour pressure."""
    height_m: Height
    """Of its underside."""
    mounded: YesNo = False
    """Whether earth covers it, so that no fire or blast reaches it."""
    leak_per_year: Rare | None = None
    """How often it has a 10 mm hole. Left out, it is the Purple Book's for a storage vessel."""
    emptying_per_year: Rare | None = None
    """How often it empties in ten minutes. Left out, likewise."""
    burst_per_year: Rare | None = None
    """How often it bursts cold. Left out, likewise."""
    bleve_per_year: Rare | None = None
    """How often a fire makes it burst, beside what `escalation` adds. It may be 0."""
    burst_pressure_barg: Annotated[Positive, Field(le=1500)] | None = None
    """The pressure at which it fails in a fire."""

    label = "vessel"
    phase: ClassVar[str] = "liquefied_gas"
    own_frequencies = ("leak_per_year", "emptying_per_year", "burst_per_year", "bleve_per_year")

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        keys = ["bleve_per_year", "burst_pressure_barg"]
        if self.mounded:
            yield from self._unused(keys, "on a mounded vessel")
        elif self.ignition:
            yield from self._missing(keys, "a vessel that is not mounded")
        if self.burst_pressure_barg and self.burst_pressure_barg < (self.pressure_barg or 0):
            yield ("burst_pressure_barg",), "must not be below `pressure_barg`"
        room_m3 = math.pi / 4 * self.diameter_m**2 * (self.length_m or self.diameter_m * 2 / 3)
        if self.volume_m3 > 1.02 * room_m3:
            yield ("volume_m3",), f"is more than the {room_m3:,.3g} m³ that its shell can hold"

    def conditions(self) -> dict[str, Any]:
        return super().conditions() | {"head_m": self.diameter_m}


class Loading(Place, Fed):
    by: Choice[Literal["hose", "arm"]]
    """What joins the tanker to the plant."""
    diameter_mm: Bore
    """Its bore. A rupture has this hole, and a leak a tenth of it."""
    height_m: Height
    """The height of its leaks."""
    volume_m3: Positive
    """The fluid between its isolation valves."""
    hours_per_year: Positive | None = None
    """The hours of transfer, over all its hoses or arms."""
    rupture_per_hour: Rare | None = None
    """With `hours_per_year`."""
    leak_per_hour: Rare | None = None
    """With `hours_per_year`."""
    transfers_per_year: Positive | None = None
    """In place of `hours_per_year`."""
    rupture_per_transfer: Rare | None = None
    """With `transfers_per_year`."""
    leak_per_transfer: Rare | None = None
    """With `transfers_per_year`."""

    label = "loading point"
    own_frequencies = (
        *("rupture_per_hour", "leak_per_hour"),
        *("rupture_per_transfer", "leak_per_transfer"),
    )

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        hourly, each_time = self.own_frequencies[:2], self.own_frequencies[2:]
        if (self.hours_per_year is None) == (self.transfers_per_year is None):
            yield (), "give either `hours_per_year` or `transfers_per_year`"
        elif self.hours_per_year:
            yield from self._missing(hourly, "`hours_per_year`")
            yield from self._unused(each_time, "with `hours_per_year`")
        else:
            yield from self._missing(each_time, "`transfers_per_year`")
            yield from self._unused(hourly, "with `transfers_per_year`")


class Well(_PartTime, Place, _OnGround):
    activity: Choice[Literal["drilling", "producing"]]
    """A producing well's tree and flowline are a section, with their parts."""
    phase: Choice[Literal["gas", "liquid"]]
    """What blows out."""
    rate_kg_s: Positive
    """The open flow."""
    velocity_m_s: NonNegative | None = None
    """Of a gas as it leaves. Left out, it is the speed of sound."""
    duration_min: Positive
    """How long it flows."""
    height_m: Height
    """The height of the release."""
    vertical_share: Fraction | None = None
    """How often a gas is a free jet, straight up. Otherwise it is level and obstructed."""
    deliberate_ignition: Fraction | None = None
    """If a gas has not ignited by accident, the probability that it is lit on purpose."""
    ignited_after_min: Positive | None = None
    """When that is done."""
    wells_per_year: Positive | None = None
    """For drilling: the wells drilled here in a year."""
    blowout_per_well: Rare | None = None
    """For drilling."""
    wells: PositiveCount | None = None
    """For producing: the wells here."""
    blowout_per_well_year: Rare | None = None
    """For producing."""

    label = "well"
    own_frequencies = ("blowout_per_well", "blowout_per_well_year")

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        drilling = ["wells_per_year", "blowout_per_well"]
        producing = ["wells", "blowout_per_well_year"]
        if self.activity == "drilling":
            yield from self._missing(drilling, "drilling")
            yield from self._unused([*producing, "share_of_year"], "on drilling")
        else:
            yield from self._missing(producing, "a producing well")
            yield from self._unused(drilling, "on a producing well")
        if self.phase == "gas":
            yield from self._missing(["vertical_share"], "a gas")
        else:
            yield from self._unused(["deliberate_ignition", "velocity_m_s"], "on a liquid")
        if self.deliberate_ignition:
            yield from self._missing(["ignited_after_min"], "deliberate ignition")
        else:
            yield from self._unused(["ignited_after_min"], "without `deliberate_ignition`")


class Pipeline(_PartTime, Fed):
    bore_mm: Annotated[Positive, Field(ge=10, le=2000)]
    """The inside diameter."""
    between_valves_km: Annotated[Positive, Field(ge=0.01, le=1000)] | None = None
    """For a gas or a liquefied gas: the length that empties after isolation."""
    volume_m3: Positive | None = None
    """For a liquid: what drains out after isolation."""
    vertical_share: Fraction | None = None
    """How often a jet points straight up, as from a crater. A liquid needs none."""

    label = "pipeline"
    height_m: ClassVar[float] = 0.0

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        if self.phase == "liquid":
            yield from self._missing(["volume_m3"], "a line of liquid")
            yield from self._unused(["between_valves_km"], "on a liquid")
        else:
            yield from self._missing(["between_valves_km", "vertical_share"], "a line of gas")
            yield from self._unused(["volume_m3"], "on a line of gas, whose contents are computed")
