"""The places of the `site_risk` block: sources, routes and receptors, and where they lie."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from qra_lib._arrays import Array
from qra_lib.risk.criteria import Kind
from qra_lib.risk.site import coordinates
from qra_lib.study.section import Fault, Section
from qra_lib.study.values import (
    ChainageKm,
    Choice,
    Fraction,
    HeadCount,
    Latitude,
    Longitude,
    Name,
    NonNegative,
    Number,
    Positive,
    Text,
)

DEGREES = "wgs84"
ROUNDING = 0.005
"""How far from 1 shares may add up, as when each of three is 0.333."""

Origin = Literal["fault_tree", "blowouts", "lopa", "pipeline"]


class Place(Section):
    latitude: Latitude | None = None
    """On WGS 84, if the study's coordinates are `wgs84`."""
    longitude: Longitude | None = None
    """On WGS 84, if the study's coordinates are `wgs84`."""
    easting: Number | None = None
    """In the study's projected system, or in metres if its coordinates are `local`."""
    northing: Number | None = None
    """In the study's projected system, or in metres if its coordinates are `local`."""

    @property
    def xy(self) -> tuple[float, float] | None:
        for x, y in ((self.longitude, self.latitude), (self.easting, self.northing)):
            if x is not None and y is not None:
                return x, y
        return None

    def place(self) -> "Place":
        """The coordinates alone."""
        keys = ("latitude", "longitude", "easting", "northing")
        return Place.model_construct(**{key: getattr(self, key) for key in keys})

    def placing_faults(self, system: str) -> Iterator[Fault]:
        keys = ["latitude", "longitude", "easting", "northing"]
        needed = keys[:2] if system == DEGREES else keys[2:]
        for key in keys:
            if key in needed and getattr(self, key) is None:
                yield (key,), f"is missing; the study's coordinates are {system}"
            elif key not in needed and getattr(self, key) is not None:
                yield (key,), f"is not used, as the study's coordinates are {system}"


class RiskSource(Place):
    name: Name
    """The well, facility or route. It has a row for each of its releases."""
    release: Name
    """A release of this block."""
    frequency_per_year: NonNegative | None = None
    """How often it happens. On a route this is spread evenly along it."""
    frequency_per_km_year: NonNegative | None = None
    """For a route."""
    frequency_from: Choice[Origin] | None = None
    """The analysis that gives the frequency, in place of a number."""
    case: Text = ""
    """Which fault tree, or which consequence of the LOPA."""
    wells_per_year: Positive | None = None
    """Wells drilled here in a year. It turns a probability per well into a frequency."""
    share: Fraction | None = None
    """The share of that frequency which gives this release here. Left out, it is all of it."""

    def problems(self) -> Iterator[Fault]:
        ways = ("frequency_per_year", "frequency_per_km_year", "frequency_from")
        if sum(getattr(self, key) is not None for key in ways) != 1:
            yield (
                (),
                "give one of `frequency_per_year`, `frequency_per_km_year` and `frequency_from`",
            )
        if self.case and self.frequency_from not in ("fault_tree", "lopa"):
            yield ("case",), "is used only with `frequency_from: fault_tree` or `lopa`"
        if self.wells_per_year and self.frequency_from not in ("fault_tree", "blowouts"):
            yield ("wells_per_year",), "is used only with a probability per well"


def shared_out(rows: Sequence[RiskSource]) -> dict[str, tuple[float, int]]:
    """For each computed frequency that rows take shares of: their sum, and the last such row."""
    found: dict[str, tuple[float, int]] = {}
    for index, row in enumerate(rows):
        if row.frequency_from is None:
            continue
        name = {
            "fault_tree": f"the fault tree “{row.case}” at {row.name}",
            "blowouts": f"the blowout frequency at {row.name}"
            if row.wells_per_year
            else "the campaign's blowout frequency",
            "lopa": f"the whole field's “{row.case}” in the LOPA",
            "pipeline": f"the pipeline's failure frequency along {row.name}",
        }[row.frequency_from]
        share = 1.0 if row.share is None else row.share
        found[name] = round(found.get(name, (0, 0))[0] + share, 9), index
    return found


class RoutePoint(Place):
    route: Name
    """The name of a source. Its rows are the route's corners, in order."""
    chainage_km: ChainageKm | None = None
    """Give it for every corner or for none. Left out, it is measured on the map from 0."""


class Receptor(Place):
    name: Name
    """A village, school, camp or other place where people are."""
    kind: Choice[Kind]
    """Chooses the criterion. A school or hospital is sensitive; a worker is the operator's own."""
    people_by_day: HeadCount
    """How many are there by day, on average. One who is there half the time counts as 0.5."""
    people_by_night: HeadCount
    """How many are there by night."""
    day_share_indoors: Fraction
    """The share in closed buildings by day. The Purple Book has 0.93, for the Netherlands."""
    night_share_indoors: Fraction
    """The share in closed buildings by night. The Purple Book has 0.99."""
    radius_m: Annotated[NonNegative, Field(le=5000)] | None = None
    """Its people are spread evenly within this. Left out, they are at one point."""


class NamedPlace(Place):
    name: Name
    """A control room, muster point, school or other place at which the effects are wanted."""
    heat_kw_m2: Annotated[Positive, Field(ge=1, le=400)] | None = None
    """A level of its own, such as its wall's rating, beside the study's thresholds."""
    overpressure_kpa: Annotated[Positive, Field(ge=1, le=1000)] | None = None
    """The same for blast."""
    concentration_ppm: Annotated[Positive, Field(ge=0.1, le=1e6)] | None = None
    """The same for each toxic gas."""


@dataclass(frozen=True)
class Locator:
    """Turns the study's coordinates into metres east and north of its origin."""

    system: str
    origin: tuple[float, float]

    @property
    def frame(self) -> coordinates.Frame | None:
        """None if the study has no place on the globe."""
        if self.system == coordinates.LOCAL:
            return None
        return coordinates.Frame(*np.array(self.degrees(*self.origin), float).tolist())

    def metres(self, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
        if (frame := self.frame) is None:
            return np.subtract(x, self.origin[0]), np.subtract(y, self.origin[1])
        return frame.to_metres(*self.degrees(x, y))

    def given(self, east_m: ArrayLike, north_m: ArrayLike) -> tuple[Array, Array]:
        """The reverse of `metres`: x and y in the study's own coordinates."""
        if (frame := self.frame) is None:
            return np.add(east_m, self.origin[0]), np.add(north_m, self.origin[1])
        degrees = frame.to_degrees(east_m, north_m)
        if self.system == DEGREES:
            return degrees
        return coordinates.from_degrees(self.system, *degrees, self.origin)

    def of(self, places: Sequence[Place]) -> tuple[Array, Array]:
        return self.metres(*np.reshape([place.xy for place in places], (-1, 2)).T)

    def faults(self, places: Sequence[Place]) -> Iterator[tuple[int, str]]:
        """The index and the `fault` of each place that has one."""
        with contextlib.suppress(ValueError):  # Thousands of sound places are checked at once.
            away = np.hypot(*self.of([place for place in places if place.xy]))
            if (away <= coordinates.FARTHEST_M).all():
                return
        for index, place in enumerate(places):
            if place.xy and (fault := self.fault(*place.xy)):
                yield index, fault

    def fault(self, x: float, y: float) -> str:
        """What is wrong with a place, if anything."""
        try:
            away = float(np.hypot(*self.metres(x, y)))
        except ValueError as error:
            return str(error)
        if away <= coordinates.FARTHEST_M:
            return ""
        pair = "latitude and longitude" if self.system == DEGREES else "easting and northing"
        return (
            f"lies {away / 1000:,.0f} km from the first source, and the limit is "
            f"{coordinates.FARTHEST_M / 1000:g} km; are {pair} swapped?"
        )

    def degrees(self, x: ArrayLike, y: ArrayLike) -> tuple[ArrayLike, ArrayLike]:
        if self.system == DEGREES:
            return x, y
        return coordinates.to_degrees(self.system, x, y, self.origin)
