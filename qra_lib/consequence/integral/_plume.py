"""The result of the model: where a cloud goes, and how much of it is there."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._arrays import Array, finite, not_negative
from qra_lib.consequence.atmosphere import Air
from qra_lib.consequence.integral._footprint import Footprint, level_of
from qra_lib.consequence.integral._march import FARTHEST_M, CentreLine
from qra_lib.consequence.integral._sources import Source
from qra_lib.consequence.integral._track import Track, along, log_profile, middle

_PLACES_AT_ONCE = 256
_COLUMNS, _ROWS = 90, 60


@dataclass(frozen=True, eq=False)
class Plume:
    """One source in one weather. x is downwind, y across and z up from the ground, all in m.

    A mole fraction is that of the whole released substance, with its droplets counted as vapour.
    """

    source: Source
    air: Air
    _line: CentreLine = field(repr=False)
    _footprints: dict[float, Footprint] = field(default_factory=dict, repr=False)

    def mole_fraction(self, x_m: ArrayLike, y_m: ArrayLike, z_m: ArrayLike) -> Array:
        """The highest that passes each place. The arguments broadcast."""
        x, y, z = np.broadcast_arrays(
            finite("x_m", x_m), finite("y_m", y_m), not_negative("z_m", z_m)
        )
        log = self._log_mole_fraction(x.ravel(), y.ravel(), z.ravel()).reshape(x.shape)
        return np.exp(np.minimum(log, 0)) * (x <= FARTHEST_M)

    def reach(self, mole_fraction: ArrayLike, up_to_m: float | None = None) -> Array:
        """The farthest x at which it is met, at any height or up to one; 0 if nowhere."""
        return self.footprint(up_to_m).reach(mole_fraction)

    def footprint(self, up_to_m: float | None = 2.0) -> Footprint:
        """The plume from above, between the ground and that height. `None` is any height."""
        top = np.inf if up_to_m is None else float(not_negative("up_to_m", up_to_m))
        if top not in self._footprints:
            self._footprints[top] = Footprint(self._line, top)
        return self._footprints[top]

    def height_m(self, x_m: ArrayLike) -> Array:
        """Of the centre line."""
        return np.asarray(np.interp(finite("x_m", x_m), self._line.x_m, self._line.height_m))

    def _section(self, x_m: Array) -> tuple[Array, Array, Array, Array]:
        """At each x: the peak without its reflection in the ground, the height, σy and σz."""
        line = self._line
        peak = np.exp(np.interp(x_m, line.x_m, Track.of(line).log_peak, right=-80))
        height, across, upward = (
            np.interp(x_m, line.x_m, each)
            for each in (line.height_m, line.sigma_y_m, line.sigma_z_m)
        )
        return peak, height, across, upward

    def flammable_mass_kg(self, lower_limit: float) -> float:
        """The most fuel that is above its lower flammable limit at one time, at any height.

        A Gaussian slice whose peak is c has 1 - LFL / c of its fuel there. What is too rich to
        burn counts too, as the explosion mixes it.
        """
        return float(self._flammable_by_step(lower_limit).sum())

    def flammable_centre_m(self, lower_limit: float) -> float:
        """The x of the centre of that mass; 0 if there is none."""
        masses = self._flammable_by_step(lower_limit)
        return float(np.average(middle(self._line.x_m), weights=masses)) if masses.any() else 0.0

    def side_view(self, mole_fraction: float) -> tuple[Array, Array]:
        """The x and z of a closed outline round where it is met at y = 0; empty if nowhere."""
        level, line = level_of(mole_fraction), self._line
        track = Track.from_above(line, np.inf)
        excess = track.log_peak - np.log(level)
        if not (excess > 0).any():
            return np.empty(0), np.empty(0)
        sigmas = np.sqrt(2 * (excess[excess > 0] + np.log(2)))
        first = (track.x_m[excess > 0] - sigmas * track.length_m[excess > 0]).min()
        # The columns crowd at both ends, where the outline turns.
        shares = (1 - np.cos(np.linspace(0, np.pi, _COLUMNS))) / 2
        x = first + shares * (0.9999 * (track.reach(level) - first))
        heights, depths = line.height_m[excess > 0], sigmas * line.sigma_z_m[excess > 0]
        low, high = max((heights - 1.3 * depths).min(), 0), (heights + 1.3 * depths).max()
        z = np.tile(np.linspace(low, high, _ROWS), (_COLUMNS, 1))
        z = np.sort(np.column_stack([z, self.height_m(x)]))
        logs = self._log_mole_fraction(np.repeat(x, _ROWS + 1), np.zeros(z.size), z.ravel())
        excess = logs.reshape(z.shape) - np.log(level)
        met = (excess >= 0).any(axis=1)
        x, z, excess = x[met], z[met], excess[met]
        bottom, top = _first_crossing(z, excess), _first_crossing(z[:, ::-1], excess[:, ::-1])
        return np.concatenate([x, x[::-1], x[:1]]), np.concatenate([top, bottom[::-1], top[:1]])

    def _log_mole_fraction(self, x_m: Array, y_m: Array, z_m: Array) -> Array:
        line, track = self._line, Track.of(self._line)
        climb = np.diff(line.height_m) / middle(line.sigma_z_m) ** 2
        log = np.empty(x_m.size)
        # Places that differ only across the wind share most of the work.
        order = np.lexsort((z_m, x_m))
        for first in range(0, x_m.size, _PLACES_AT_ONCE):
            part = order[first : first + _PLACES_AT_ONCE]
            places, which = np.unique(x_m[part] + 1j * z_m[part], return_inverse=True)
            x, z = places.real[:, np.newaxis], places.imag[:, np.newaxis]
            pull = (z - line.height_m[:-1]) * climb
            share = track.best_share(x, pull, np.diff(line.height_m) * climb)
            upward = log_profile(z, along(line.height_m, share), along(line.sigma_z_m, share))
            across = 0.5 / along(line.sigma_y_m, share) ** 2
            logs = (track.log_at(x, share) + upward)[which]
            log[part] = (logs - y_m[part, np.newaxis] ** 2 * across[which]).max(axis=1)
        return log

    def _flammable_by_step(self, lower_limit: float) -> Array:
        line = self._line
        limit = level_of(lower_limit)
        excess = Track.from_above(line, np.inf).log_peak - np.log(limit)
        # The mean of 1 - exp(-excess) over each step, where the excess is above 0.
        above = np.maximum(excess, 0)
        change = np.diff(excess)
        even = np.abs(change) < 1e-9
        mean = np.diff(above + np.exp(-above)) / np.where(even, 1, change)
        mean = np.where(even, -np.expm1(-above[1:]), mean)
        rates = line.rate_kg_s * middle(line.released_share) * np.maximum(mean, 0)
        # The slices that are in the air together left the source within the release's duration.
        starts = line.time_s[:, np.newaxis]
        overlap = np.minimum(line.time_s[1:] - starts, line.duration_s)
        overlap -= np.maximum(line.time_s[:-1] - starts, 0)
        masses = rates * np.maximum(overlap, 0)
        return np.asarray(masses[masses.sum(axis=1).argmax()])


def _first_crossing(z_m: Array, excess: Array) -> Array:
    """In each row, the first z at which the excess rises to 0."""
    rows, inside = np.arange(len(z_m)), (excess >= 0).argmax(axis=1)
    outside = np.maximum(inside - 1, 0)
    rise = np.maximum(excess[rows, inside] - excess[rows, outside], 1e-30)
    share = np.minimum(excess[rows, inside] / rise, 1)
    return np.asarray(z_m[rows, inside] + share * (z_m[rows, outside] - z_m[rows, inside]))
