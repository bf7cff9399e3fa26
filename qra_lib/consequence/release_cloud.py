"""The cloud of a release in one weather, by the integral model: its jet, and its pool's vapour."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._arrays import Array
from qra_lib.consequence import integral, substances
from qra_lib.consequence.atmosphere import SHORTEST_AVERAGE_S, Air
from qra_lib.consequence.cloud import HEAD_HEIGHT_M
from qra_lib.consequence.escape import Escape, Feed, Purpose
from qra_lib.consequence.integral import Footprint, Plume, Puff, Source
from qra_lib.consequence.substances import Substance

INTEGRAL = "integral_dispersion"
"""The model's key in `tables/methods`."""
_LONGEST_AVERAGE_S = 600.0
_MOST_KEPT = 4000


@dataclass(frozen=True, eq=False)
class ReleaseCloud:
    """Concentrations are the highest from the ground to 2 m. Those of its plumes add."""

    escape: Escape
    air: Air
    purpose: Purpose
    feeds: Sequence[Feed]
    plumes: Sequence[Plume]
    up_to_m: float = HEAD_HEIGHT_M

    def over_limit(self, x_m: ArrayLike, y_m: ArrayLike) -> Array:
        """The concentration, as a multiple of the lower flammable limit."""
        total = np.zeros(np.broadcast(x_m, y_m).shape)
        for gas, _, mole_fraction in self._at(x_m, y_m):
            total = total + mole_fraction / (gas.lower_flammable_limit or np.inf)
        return total

    def up_to(self, height_m: float) -> "ReleaseCloud":
        """The same cloud, with the highest concentrations from the ground to another height."""
        return replace(self, up_to_m=height_m)

    def toxic_ppm(self, toxic: Substance, x_m: ArrayLike, y_m: ArrayLike) -> Array:
        return sum(self._ppm(toxic, x_m, y_m), np.zeros(np.broadcast(x_m, y_m).shape))

    def exposure_s(self, toxic: Substance, x_m: ArrayLike, exponent: float) -> Array:
        """The time at `toxic_ppm` that gives the toxic load of the whole passage."""
        times = [np.minimum(each.exposure_s(x_m, exponent), 1e7) for each in self._footprints]
        return self._mean(toxic, x_m, times)

    def sigma_y_m(self, toxic: Substance, x_m: Array) -> Array:
        widths = [
            np.interp(x_m, each.x_m, each.sigma_y_m) + feed.beyond_circle_m
            for each, feed in zip(self._footprints, self.feeds, strict=True)
        ]
        return self._mean(toxic, x_m, widths)

    def sections(self, toxic: Substance, x_m: Array) -> Iterator[tuple[Array, Array, Array, Array]]:
        """Each plume's own peak in ppm, and its height, σy and σz in m."""
        for feed, plume in zip(self.feeds, self.plumes, strict=True):
            peak, *shape = plume._section(x_m)
            to_ppm = _ppm_in(substances.get(feed.source.substance), toxic)
            yield to_ppm * np.minimum(peak, feed.most_mole_fraction), shape[0], shape[1], shape[2]

    @cached_property
    def flammable_mass(self) -> tuple[float, float]:
        """The fuel in kg above its flammable limit at any height, and its centre's x in m."""
        mass = moment = 0.0
        for feed, plume in zip(self.feeds, self.plumes, strict=True):
            limit = substances.get(feed.source.substance).lower_flammable_limit
            if limit and feed.most_mole_fraction > limit:
                own = plume.flammable_mass_kg(limit)
                mass, moment = mass + own, moment + own * plume.flammable_centre_m(limit)
        return mass, max(moment / mass, 0.0) if mass else 0.0

    def outlines(self, toxic: Substance | None = None, ppm: float = 0) -> list[tuple[Array, Array]]:
        """From the side, each plume's outline at its flammable limit, or at a toxic gas's `ppm`."""
        found = []
        for feed, plume in zip(self.feeds, self.plumes, strict=True):
            gas = substances.get(feed.source.substance)
            level = gas.lower_flammable_limit or np.inf
            if toxic is not None:
                level = ppm / max(_ppm_in(gas, toxic), 1e-30)
            if level < feed.most_mole_fraction and len((outline := plume.side_view(level))[0]):
                found.append(outline)
        return found

    @cached_property
    def _footprints(self) -> list[Footprint]:
        return [plume.footprint(self.up_to_m) for plume in self.plumes]

    def _at(self, x_m: ArrayLike, y_m: ArrayLike) -> Iterator[tuple[Substance, Feed, Array]]:
        for feed, footprint in zip(self.feeds, self._footprints, strict=True):
            x, y = drawn_in(x_m, y_m, feed.beyond_circle_m)
            mole_fraction = np.minimum(footprint.mole_fraction(x, y), feed.most_mole_fraction)
            yield substances.get(feed.source.substance), feed, mole_fraction

    def _ppm(self, toxic: Substance, x_m: ArrayLike, y_m: ArrayLike) -> list[Array]:
        return [_ppm_in(gas, toxic) * share for gas, _, share in self._at(x_m, y_m)]

    def _mean(self, toxic: Substance, x_m: ArrayLike, values: Sequence[Array]) -> Array:
        if not values:
            return np.ones(np.shape(x_m))
        weights = np.array(self._ppm(toxic, x_m, 0)) + 1e-30
        return np.asarray(np.average(values, axis=0, weights=weights))


def drawn_in(x_m: ArrayLike, y_m: ArrayLike, by_m: float) -> tuple[Array, Array]:
    """Places moved toward the source, since a long bund may point at any of them."""
    x, y = np.asarray(x_m, float), np.asarray(y_m, float)
    if not by_m:
        return x, y
    kept = np.maximum(1 - by_m / np.maximum(np.hypot(x, y), 1e-9), 0)
    return x * kept, y * kept


def moved_out(flux: Callable[..., Array], by_m: float) -> Callable[..., Array]:
    """A function of `x_m` and `y_m` round a circular pool, as it is round a long one."""

    def widened(x_m: ArrayLike, y_m: ArrayLike) -> Array:
        x, y = drawn_in(x_m, y_m, by_m)
        return flux(x_m=x, y_m=y)

    return widened


def follow(cases: Sequence[tuple[Escape, Air, Purpose]]) -> list[ReleaseCloud]:
    """Many clouds take little longer than one, and none is followed twice."""
    feeds = [escape.feeds(air, purpose) for escape, air, purpose in cases]
    wanted = [
        [(feed.source, _averaged(air, feed.source, purpose)) for feed in own]
        for own, (_, air, purpose) in zip(feeds, cases, strict=True)
    ]
    known = _followed()
    if len(known) > _MOST_KEPT:
        known.clear()
    if new := list(dict.fromkeys(key for keys in wanted for key in keys if key not in known)):
        sources, airs = zip(*new, strict=True)
        known.update(zip(new, integral.plumes(sources, airs), strict=True))
    return [
        ReleaseCloud(*case, own, [known[key] for key in keys])
        for case, own, keys in zip(cases, feeds, wanted, strict=True)
    ]


@cache
def _followed() -> dict[tuple[Source, Air], Plume]:
    return {}


def _averaged(air: Air, source: Source, purpose: Purpose) -> Air:
    """A cloud ignites on its momentary concentration. A toxic one meanders as long as it lasts."""
    lasts_s = 0.0
    if purpose == "toxic" and not isinstance(source, Puff):
        lasts_s = min(source.duration_s or _LONGEST_AVERAGE_S, _LONGEST_AVERAGE_S)
    return replace(air, averaging_time_s=max(lasts_s, SHORTEST_AVERAGE_S))


def _ppm_in(gas: Substance, toxic: Substance) -> float:
    molar_masses = gas.require("molar_mass_kg_mol") / toxic.require("molar_mass_kg_mol")
    return 1e6 * gas.toxic_mass_fraction * molar_masses
