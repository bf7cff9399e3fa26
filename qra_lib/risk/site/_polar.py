"""The probability of death round one release point, given the release, by distance and bearing.

The wind is equally likely anywhere within a sector, so a footprint's share of the risk is its
mean over the sector's arc. That mean is a difference of two values of the footprint's integral
round a ring, which is worked out once. A place then costs one look-up for each source, however
many outcomes, weathers and directions there are.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from qra_lib._arrays import Array
from qra_lib.risk.site import _rings
from qra_lib.risk.site._geometry import Indices, Singles
from qra_lib.risk.site._rings import half_angle as half_angle
from qra_lib.risk.site.sources import Footprint, Lethality, Release, Scenario

_BEARINGS = 2880
_SAMPLES_ACROSS = 96
_MERGED_BEARINGS, _MERGED_SAMPLES, _MERGED_TOLERANCE = 720, 24, 0.008
_RINGS_AT_ONCE = 10
_RING_TOLERANCE = 0.002
_TINY = 1e-20
_LOG_STEP = 0.0015
_MOST_KEPT = 300  # At about 2 MB each.


@dataclass(frozen=True)
class PolarTable:
    log_probability: NDArray[np.int16]
    """In steps of `_LOG_STEP`, by ring and bearing. The last two rings are empty, and the first
    two bearings are repeated."""
    rings: Indices
    """As `_rings.choose` gives them."""
    first_bearing_rad: float

    def at(self, east_m: Singles, north_m: Singles, true_north_deg: float) -> Singles:
        """The probability at offsets from the release point, interpolated in its logarithm."""
        columns = self.log_probability.shape[1]
        row, inner_step, per_step = self._by_step
        distance = np.sqrt(east_m * east_m + north_m * north_m)
        outward = np.log(1 + distance * (1 / _rings.INNER_M)) * (1 / _rings.FINEST_STEP)
        np.minimum(outward, len(row) - 1, out=outward)
        step = outward.astype(np.intp)
        outward -= inner_step.take(step)
        outward *= per_step.take(step)
        first = self.first_bearing_rad + math.radians(true_north_deg)
        turns = (np.arctan2(east_m, north_m) - first) * (1 / (2 * np.pi))
        column = (turns - np.floor(turns)) * (columns - 2)
        whole_column = np.floor(column)
        column -= whole_column
        cell = row.take(step) + whole_column.astype(np.intp)
        flat = self.log_probability.ravel()
        inner, outer = (flat[shift:].take(cell).astype(np.float32) for shift in (0, columns))
        inner += (flat[1:].take(cell) - inner) * column
        outer += (flat[columns + 1 :].take(cell) - outer) * column
        probability: Singles = np.exp((inner + (outer - inner) * outward) * _LOG_STEP)
        probability *= probability > 10 * _TINY
        return probability

    def distance_to(self, probability: float) -> float:
        """A distance in m past which the table stays below `probability` on every bearing."""
        above = np.flatnonzero(self.highest >= max(probability, 10 * _TINY))
        return float(self.radii_m[above[-1] + 1]) if len(above) else 0.0

    @cached_property
    def radii_m(self) -> Array:
        return _rings.radius(self.rings)

    @cached_property
    def highest(self) -> Array:
        """The highest probability on each ring."""
        return np.asarray(np.exp(self.log_probability.max(axis=1) * _LOG_STEP))

    @cached_property
    def ridges_m(self) -> Array:
        """The distances at which the risk peaks away from the source, as where a plume lands."""
        # Sixteen bearings, as a ridge downwind of one weather may lie under the risk of another.
        logs = (
            self.log_probability[:, : -2 : self.log_probability.shape[1] // 16].astype(float)
            * _LOG_STEP
        )
        logs = np.column_stack([logs, np.log(self.highest)])
        found = set()
        for ray in logs.T:
            peaks = np.flatnonzero((ray[1:-1] > ray[:-2]) & (ray[1:-1] >= ray[2:])) + 1
            before = self.radii_m.searchsorted(0.8 * self.radii_m[peaks])
            found |= {
                peak
                for start, peak in zip(before, peaks, strict=True)
                if ray[peak] - ray[start : peak + 1].min() > 0.1
                and ray[peak] > np.log(_rings.NEGLIGIBLE)
            }
        return self.radii_m[sorted(found)]

    @cached_property
    def typical_m(self) -> float:
        """The distance within which half of the risk along a line through the source lies."""
        so_far = np.cumsum(self.highest[:-1] * np.diff(self.radii_m))
        return float(self.radii_m[so_far.searchsorted(so_far[-1] / 2) + 1])

    @cached_property
    def _by_step(self) -> tuple[Indices, Singles, Singles]:
        """For each finest step: the first cell and the step of the ring inside it, and 1 / gap."""
        ring = self.rings.searchsorted(np.arange(self.rings[-1]), side="right") - 1
        return (
            ring * self.log_probability.shape[1],
            self.rings[ring].astype(np.float32),
            (1 / np.diff(self.rings)[ring]).astype(np.float32),
        )


_kept: WeakKeyDictionary[Release, PolarTable] = WeakKeyDictionary()


def table(release: Release) -> PolarTable:
    """Worked out once for as long as the release exists, while there is room to keep it."""
    found = _kept.get(release) or _tabulate(release)
    if len(_kept) < _MOST_KEPT or release.is_merged:
        _kept[release] = found
    return found


def _tabulate(release: Release) -> PolarTable:
    scenarios = release.scenarios
    sectors = scenarios[0].probability.shape[1] if scenarios else 1
    if release.is_merged and scenarios:
        return _tabulate_merged(release)
    per_sector = 2 * int(np.ceil(_BEARINGS / sectors / 2))
    effects = [(f.lethality, f.reach_m, weight) for f, weight in _rings.weights(scenarios).items()]
    rings = _rings.choose(effects, tolerance=_RING_TOLERANCE, in_logarithms=True)
    radii = _rings.radius(rings)
    total = np.zeros((len(rings), sectors, per_sector), np.float32)
    parts = _parts(scenarios)
    halves = {
        footprint: half_angle(footprint.lethality, radii[radii <= footprint.reach_m])
        for footprint in {so_far[-1] for so_far in parts}
    }
    for so_far, (added, probabilities) in parts.items():
        _add(total, radii, halves[so_far[-1]], added, np.sum(probabilities, axis=(0, 1)))
    return _in_logarithms(total, rings, scenarios)


def _tabulate_merged(release: Release) -> PolarTable:
    """Hundreds of footprints share a few patterns of wind, so they are summed round each ring
    first, and each sum is then spread over its winds."""
    from scipy import fft

    scenarios = release.scenarios
    sectors = scenarios[0].probability.shape[1]
    per_sector = 2 * int(np.ceil(_MERGED_BEARINGS / sectors / 2))
    half_turn = sectors * per_sector // 2
    effects = [(f.lethality, f.reach_m, weight) for f, weight in _rings.weights(scenarios).items()]
    rings = _rings.choose(effects, tolerance=_MERGED_TOLERANCE, in_logarithms=True)
    radii = _rings.radius(rings)
    # A cell is centred on each step of bearing off the wind, and half a cell lies at each end.
    edges = (np.arange(half_turn + 2) - 0.5).clip(0, half_turn) * np.pi / half_turn
    sums: dict[bytes, tuple[Array, Array]] = {}
    halves: dict[Footprint, Array] = {}
    for (*earlier, footprint), (added, probabilities) in _parts(scenarios).items():
        if footprint not in halves:
            halves[footprint] = half_angle(
                footprint.lethality, radii[radii <= footprint.reach_m], halvings=6
            )
        by_sector, half = np.sum(probabilities, axis=(0, 1)), halves[footprint]
        if not (half.any() and by_sector.any()):
            continue
        pattern = by_sector / by_sector.sum()
        if (key := pattern.round(9).tobytes()) not in sums:
            sums[key] = pattern, np.zeros((len(radii), half_turn + 1))
        lit = np.flatnonzero(half)
        # An earlier footprint can cut a sheer edge anywhere within this one.
        samples = _SAMPLES_ACROSS if earlier else _MERGED_SAMPLES
        arcs = _arcs(added, radii[lit], half[lit], edges, samples)
        sums[key][1][lit, : arcs.shape[1]] += by_sector.sum() * arcs
    total = np.zeros((len(radii), 2 * half_turn))
    for pattern, arcs in sums.values():
        arcs[:, [0, -1]] *= 2
        # The share of the time that the wind is in each cell, of which some straddle two sectors.
        winds = np.roll(np.repeat(pattern, per_sector), -per_sector // 2) / per_sector
        winds = (winds + np.roll(winds, 1)) / 2 * (half_turn / np.pi)
        spread = fft.irfft(fft.dct(arcs, type=1) * fft.rfft(winds), 2 * half_turn)
        total += np.where(spread > 1e-12 * spread.max(axis=1, keepdims=True), spread, 0)
    return _in_logarithms(
        total.astype(np.float32).reshape(-1, sectors, per_sector), rings, scenarios
    )


def _arcs(added: Lethality, distance_m: Array, half: Array, edges: Array, samples: int) -> Array:
    """∫ P dθ between each two `edges` of the angle off the wind, as far as the footprint goes."""
    step = half[:, None] / samples
    angles = step * (np.arange(samples) + 0.5)
    lethality = added(distance_m[:, None] * np.cos(angles), distance_m[:, None] * np.sin(angles))
    so_far = np.zeros((len(half), samples + 1))
    np.cumsum(lethality * step, axis=1, out=so_far[:, 1:])
    position = np.minimum(edges[: edges.searchsorted(half.max()) + 1] / step, samples)
    position += (samples + 1) * np.arange(len(half))[:, None]
    return np.diff(np.interp(position, np.arange(so_far.size), so_far.ravel()))


def _parts(
    scenarios: Sequence[Scenario],
) -> dict[tuple[Footprint, ...], tuple[Lethality, list[Array]]]:
    """Outcomes that begin with the same footprints, such as one fire, share that work."""
    parts: dict[tuple[Footprint, ...], tuple[Lethality, list[Array]]] = {}
    for scenario in scenarios:
        so_far: tuple[Footprint, ...] = ()
        for footprint, added in scenario.parts():
            so_far += (footprint,)
            parts.setdefault(so_far, (added, []))[1].append(scenario.probability)
    return parts


def _in_logarithms(total: Singles, rings: Indices, scenarios: Sequence[Scenario]) -> PolarTable:
    _, sectors, per_sector = total.shape
    logs = np.empty((len(total), sectors * per_sector + 2), np.int16)
    for start in range(0, len(total), _RINGS_AT_ONCE):
        lot = total[start : start + _RINGS_AT_ONCE].reshape(-1, sectors * per_sector)
        logs[start : start + len(lot), :-2] = np.rint(np.log(lot + _TINY) * (1 / _LOG_STEP))
    logs[:, -2:] = logs[:, :2]
    # What lies downwind of the first sector is half a turn from it.
    first = np.radians((scenarios[0].first_sector_deg if scenarios else 0) + 180)
    return PolarTable(logs, rings, float(first))


def _add(total: Singles, distances: Array, half: Array, added: Lethality, by_sector: Array) -> None:
    """Add a footprint's mean over each sector, times that sector's probability, to `total`."""
    _, sectors, per_sector = total.shape
    width = 2 * np.pi / sectors
    rings = np.flatnonzero(half)
    tails = _tail_integrals(added, distances[rings], half[rings])
    # Most rings are touched by a sector's near neighbours only, so they are grouped by how many.
    spans = np.minimum(np.ceil(half[rings] / width + 0.5), np.ceil(sectors / 2)).astype(int)
    breaks = np.flatnonzero((np.diff(spans) != 0) | (np.diff(rings) > 1)) + 1
    for start, stop in itertools.pairwise([0, *breaks, len(rings)] if len(rings) else []):
        rows, span = slice(start, stop), spans[start]
        mean = _sector_mean(tails[rows], half[rings[rows]], sectors, per_sector, span)
        both_sides = np.concatenate([mean[:, :0:-1], mean[:, :-1]], axis=1)
        # With an odd count of sectors the two sides overlap upwind, and one of them is left out.
        both_sides[:, sectors * per_sector :] = 0
        offsets = np.arange(sectors)[:, None] - np.arange(-span, span)
        weights = by_sector[offsets % sectors].astype(np.float32)
        means, run = both_sides.reshape(-1, 2 * span, per_sector), total[rings[start] :]
        for first in range(0, len(means), _RINGS_AT_ONCE):
            lot = means[first : first + _RINGS_AT_ONCE]
            run[first : first + len(lot)] += weights @ lot


def _tail_integrals(added: Lethality, distance_m: Array, half: Array) -> Singles:
    """∫ P dθ out to the footprint's edge, from each of evenly spaced angles off the wind."""
    step = half[:, None] / _SAMPLES_ACROSS
    angles = (step * (np.arange(_SAMPLES_ACROSS) + 0.5)).astype(np.float32)
    distance = distance_m[:, None]
    lethality = added(distance * np.cos(angles), distance * np.sin(angles))
    if not ((lethality >= 0) & (lethality <= 1)).all():
        raise ValueError("a footprint's probability of death must be from 0 to 1")
    tails = np.zeros((len(half), _SAMPLES_ACROSS + 2), np.float32)
    # Numbers too small for single precision are very slow to add, and are of no account.
    arcs = np.where(lethality > _TINY, lethality * step, 0)
    tails[:, :_SAMPLES_ACROSS] = np.cumsum(arcs[:, ::-1], axis=1)[:, ::-1]
    return tails


def _sector_mean(tails: Singles, half: Array, sectors: int, per_sector: int, span: int) -> Singles:
    """The mean over one sector's winds, at each bearing from its middle out to `span` sectors."""
    half_turn, half_sector = sectors * per_sector // 2, per_sector // 2
    needed = min(int(half.max() / np.pi * half_turn) + 2, half_turn + 1)
    steps = (np.pi / half_turn * _SAMPLES_ACROSS / half[:, None]).astype(np.float32)
    position = np.minimum(steps * np.arange(needed, dtype=np.float32), _SAMPLES_ACROSS)
    whole = np.floor(position)
    cell = whole.astype(np.intp) + tails.shape[1] * np.arange(len(tails))[:, None]
    position -= whole
    here, onward = tails.take(cell), tails.ravel()[1:].take(cell)
    # Where a plume's edge falls away steeply a straight line would overstate it, so it is bent by
    # how much the integral's slope changes from one step to the next.
    slopes = np.diff(tails, axis=1, prepend=2 * tails[:, :1] - tails[:, 1:2])
    bends = np.zeros_like(tails)
    bends[:, : _SAMPLES_ACROSS - 1] = (slopes[:, 2:-1] - slopes[:, :-3]) / 4
    curved = here + position * (onward - here + (position - 1) * bends.take(cell))
    tail = np.zeros((len(tails), (span + 1) * per_sector + 1), np.float32)
    tail[:, half_sector : half_sector + needed] = np.clip(curved, onward, here)
    # The integral runs on through the wind's own line, and through the line opposite.
    axis, back = half_sector, half_sector + half_turn
    tail[:, :axis] = 2 * tail[:, axis : axis + 1] - tail[:, 2 * axis : axis : -1]
    past = tail.shape[1] - 1 - back
    if past > 0:
        source = np.abs(back - np.arange(1, past + 1))
        tail[:, back + 1 :] = -tail[:, source]
    mean: Singles = (tail[:, :-per_sector] - tail[:, per_sector:]) * (sectors / (2 * np.pi))
    return mean
