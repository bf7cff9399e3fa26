"""What the risk sums are made of: footprints, the scenarios of a release, and its places.

Places are in metres east and north of the study's origin, and bearings run clockwise from north.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal

import numpy as np

from qra_lib._arrays import Array, finite, fraction, not_negative

PERIODS = ("day", "night")

Who = Literal["outdoors", "indoors"]
Lethality = Callable[[Array, Array], Array]
"""Probability of death at x downwind and y across the wind, in m. It is the same at y and -y."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Footprint:
    """Where one effect kills, in one weather. Nobody dies farther off than `reach_m`."""

    lethality: Lethality
    """For someone with no protection at all: this gives the individual risk."""
    reach_m: float
    outdoors: Lethality | None = None
    """The share of clothed people outdoors who die. None gives clothing no credit."""
    indoors: Lethality | None = None
    """The share of people indoors who die. None gives buildings no credit."""

    def __post_init__(self) -> None:
        not_negative("reach_m", self.reach_m)

    def among(self, who: Who) -> Lethality:
        return (self.outdoors if who == "outdoors" else self.indoors) or self.lethality


@dataclass(frozen=True, eq=False, kw_only=True)
class Scenario:
    """An outcome in one weather, with its probability given the release."""

    outcome: str
    footprints: tuple[Footprint, ...]
    """Its effects, such as heat and toxic gas. Each acts on those who survive the others."""
    probability: Array
    """A row for each of `PERIODS`, and a column for each equal sector that the wind blows from."""
    first_sector_deg: float = 0.0
    """The bearing of the first sector's middle."""

    def __post_init__(self) -> None:
        shape = fraction("probability", self.probability).shape
        if len(shape) != 2 or shape[0] != len(PERIODS) or not shape[1]:
            raise ValueError("probability needs rows for day and night, and a column a sector")

    @property
    def reach_m(self) -> float:
        return max((footprint.reach_m for footprint in self.footprints), default=0.0)

    def parts(self) -> list[tuple[Footprint, Lethality]]:
        """Each footprint, with the deaths that it adds to those of the shorter ones.

        The parts add up to 1 - Π(1 - P). Kept apart, a thin plume is sampled more finely than
        the fire round its foot.
        """
        ordered = sorted(self.footprints, key=lambda footprint: footprint.reach_m)

        def added(count: int, x_m: Array, y_m: Array) -> Array:
            deaths = ordered[count].lethality(x_m, y_m)
            for earlier in ordered[:count]:
                x, y, deaths = np.broadcast_arrays(x_m, y_m, deaths)
                near = x * x + y * y <= earlier.reach_m**2
                deaths = deaths.astype(np.float64)
                deaths[near] *= 1 - earlier.lethality(x[near], y[near])
            return deaths

        return [(footprint, partial(added, count)) for count, footprint in enumerate(ordered)]


@dataclass(frozen=True, eq=False)
class Release:
    """A kind of release and all that can follow it. Any number of sources can share one."""

    name: str
    scenarios: tuple[Scenario, ...]
    is_merged: bool = False
    """Whether it stands for many, whose errors average out, so that each is read less finely."""

    def __post_init__(self) -> None:
        roses = {(s.probability.shape[1], s.first_sector_deg) for s in self.scenarios}
        if len(roses) > 1:
            raise ValueError(f"the scenarios of {self.name!r} must share one set of wind sectors")

    @cached_property
    def reach_m(self) -> float:
        return max((scenario.reach_m for scenario in self.scenarios), default=0.0)

    def only(self, outcome: str) -> "Release":
        return Release(self.name, tuple(s for s in self.scenarios if s.outcome == outcome))


@dataclass(frozen=True, eq=False, kw_only=True)
class Site:
    """A release at one place: a well or a facility. Sites with one name are one source."""

    name: str
    release: Release
    east_m: float
    north_m: float
    frequency_per_year: float
    true_north_deg: float = 0.0
    """The bearing on the map of true north here, from which the wind rose is reckoned."""
    is_case: bool = False
    """Whether it is one of the many release cases of an item of plant."""

    def __post_init__(self) -> None:
        finite("a site's position", [self.east_m, self.north_m])
        not_negative("frequency_per_year", self.frequency_per_year)

    def points(self, spacing_m: float) -> tuple[Array, Array, Array]:
        """East, north and yearly frequency of its one release point, whatever the spacing."""
        return (
            np.array([self.east_m]),
            np.array([self.north_m]),
            np.array([self.frequency_per_year]),
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Route:
    """A release anywhere along a line."""

    name: str
    release: Release
    east_m: Array
    north_m: Array
    chainage_m: Array
    """At each corner. It may outrun the distance on the map, as a surveyed chainage does."""
    stretch_ends_m: Array
    """The chainages at which the frequency changes, from the route's start to its end."""
    frequency_per_km_year: Array
    """For each stretch."""
    true_north_deg: float = 0.0
    """The bearing on the map of true north at its middle, from which the wind rose is reckoned."""

    def __post_init__(self) -> None:
        finite("a route's corners", [self.east_m, self.north_m, self.chainage_m])
        not_negative("frequency_per_km_year", self.frequency_per_km_year)
        for chainages in (self.chainage_m, self.stretch_ends_m):
            if len(chainages) < 2 or not (np.diff(chainages) > 0).all():
                raise ValueError(f"the route {self.name!r} needs two or more rising chainages")
        if len(self.stretch_ends_m) != len(self.frequency_per_km_year) + 1:
            raise ValueError(f"the route {self.name!r} needs one frequency for each stretch")
        if not np.allclose(self.stretch_ends_m[[0, -1]], self.chainage_m[[0, -1]]):
            raise ValueError(f"the stretches of {self.name!r} must run from its start to its end")

    @property
    def frequency_per_year(self) -> float:
        return float(self.frequency_per_km_year @ np.diff(self.stretch_ends_m)) / 1000

    def at(self, chainage_m: Array) -> tuple[Array, Array]:
        return (
            np.interp(chainage_m, self.chainage_m, self.east_m),
            np.interp(chainage_m, self.chainage_m, self.north_m),
        )

    def points(self, spacing_m: float) -> tuple[Array, Array, Array]:
        """Release points at most `spacing_m` apart, each with the frequency of its piece."""
        start, end = self.chainage_m[[0, -1]]
        cuts = np.linspace(start, end, int(np.ceil((end - start) / spacing_m)) + 1)
        frequency = np.maximum(np.diff(self.frequency_up_to(cuts)), 0)
        return *self.at((cuts[:-1] + cuts[1:]) / 2), frequency

    def frequency_up_to(self, chainage_m: Array) -> Array:
        """The yearly frequency of a release between the route's start and each chainage."""
        stretches = self.frequency_per_km_year * np.diff(self.stretch_ends_m) / 1000
        return np.asarray(
            np.interp(chainage_m, self.stretch_ends_m, np.append(0, np.cumsum(stretches)))
        )


Source = Site | Route


def by_release(sources: Iterable[Source]) -> dict[Release, list[Source]]:
    groups: dict[Release, list[Source]] = {}
    for source in sources:
        groups.setdefault(source.release, []).append(source)
    return groups
