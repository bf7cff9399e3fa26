"""Contours of individual risk.

The risk at the nodes of a mesh shows which sides of its triangles a contour crosses. Each crossing
is then solved for on the risk itself, and points are added until the contour's straight pieces
stay within 0.3 % of their distance from the nearest source, or 0.1 m.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import shapely

from qra_lib._arrays import Array, positive
from qra_lib.risk.site import _geometry, _mesh, individual
from qra_lib.risk.site._geometry import Indices, Layout, Places
from qra_lib.risk.site.individual import LEVELS_PER_YEAR
from qra_lib.risk.site.merged import merged
from qra_lib.risk.site.sources import Source

_SHARE_OF_DISTANCE, _LEAST_M = 0.003, 0.1
_ON_LEVEL = 0.005  # In the logarithm of the risk.
_SHEER = 8.0  # Likewise.
_MOST_REFINEMENTS = 6
_FLOOR = 1e-30

Risk = Callable[[Places], Array]


@dataclass(frozen=True)
class Contour:
    level_per_year: float
    area: shapely.MultiPolygon
    """Where the risk is at the level or above, in metres east and north. It may be empty."""
    cut: bool
    """Whether the map's margin leaves some of the area out, so that it is larger than drawn."""
    beyond: shapely.MultiPolygon = field(default_factory=shapely.MultiPolygon)
    """The part that is left out."""

    @property
    def whole(self) -> shapely.Geometry:
        return self.area.union(self.beyond) if self.cut else self.area


@dataclass(frozen=True, eq=False)
class RiskMap:
    contours: list[Contour]
    nodes: Places
    """As east + i north, in m."""
    risk_per_year: Array
    """At each node."""
    triangles: Indices
    """Three nodes each."""
    margin_m: float | None

    @property
    def levels(self) -> list[float]:
        return [contour.level_per_year for contour in self.contours]


def risk_map(
    sources: Sequence[Source],
    levels_per_year: Sequence[float] = LEVELS_PER_YEAR,
    margin_m: float | None = None,
) -> RiskMap:
    """The contours of the `sources`: whole, or as far as a box `margin_m` clear of them."""
    levels = positive("levels_per_year", levels_per_year)
    sources = merged(sources)
    risk = partial(individual.at_places, sources, fineness=individual.QUICK)
    nodes = _mesh.nodes(sources, float(levels.min()))
    at_nodes, triangles = risk(nodes), _mesh.triangles(nodes)
    layout = Layout.of(sources)

    # All the levels are solved together, a ring after another.
    crossed = [_crossed_sides(triangles, at_nodes >= level) for level in levels]
    rings = [ring for of_level in crossed for ring in of_level]
    ring_level = np.repeat(levels, [len(of_level) for of_level in crossed])
    ring = np.repeat(np.arange(len(rings)), [len(each) for each in rings]).astype(np.intp)
    sides = np.concatenate([np.zeros((0, 2), np.intp), *rings]).T
    slack = _tolerance(layout, nodes[sides[0]]) / 3
    outline = _solve(risk, nodes[sides], at_nodes[sides], ring_level[ring], slack)
    outline, ring = _refined(risk, layout, outline, ring, ring_level)

    areas: dict[float, shapely.MultiPolygon] = {}
    higher = shapely.MultiPolygon()
    for level in sorted(set(levels.tolist()), reverse=True):
        area = _enclosed([outline[ring == each] for each in np.flatnonzero(ring_level == level)])
        # At a sheer edge several contours coincide, and rounding must not make them cross.
        higher = areas[level] = area if area.covers(higher) else _polygons(area.union(higher))
    contours = [Contour(level, areas[level], False) for level in levels.tolist()]
    if margin_m is not None:
        ends, clear = np.append(layout.start, layout.end), float(positive("margin_m", margin_m))
        west, south = ends.real.min() - clear, ends.imag.min() - clear
        box = shapely.box(west, south, ends.real.max() + clear, ends.imag.max() + clear)
        contours = [within(contour, box) for contour in contours]
    return RiskMap(contours, nodes, at_nodes, triangles, margin_m)


def within(contour: Contour, edge: shapely.Polygon) -> Contour:
    """A whole contour, cut at the map's `edge`."""
    if contour.area.is_empty or edge.covers(contour.area):
        return contour
    inside, outside = contour.area.intersection(edge), contour.area.difference(edge)
    return Contour(contour.level_per_year, _polygons(inside), True, _polygons(outside))


def _tolerance(layout: Layout, places: Places) -> Array:
    return np.maximum(_SHARE_OF_DISTANCE * layout.distance(places), _LEAST_M)


def _crossed_sides(triangles: Indices, inside: np.typing.NDArray[np.bool_]) -> list[Indices]:
    """For each ring of a contour, the sides that it crosses, as their nodes inside and outside.

    They come in order, with the area on the left.
    """
    flags = inside[triangles]
    mixed = flags.any(axis=1) & ~flags.all(axis=1)
    corners, flags = triangles[mixed], flags[mixed]
    onward, onward_flags = np.roll(corners, -1, axis=1), np.roll(flags, -1, axis=1)
    leaving, returning = flags & ~onward_flags, ~flags & onward_flags
    first = zip(corners[leaving].tolist(), onward[leaving].tolist(), strict=True)
    second = zip(onward[returning].tolist(), corners[returning].tolist(), strict=True)
    following = dict(zip(first, second, strict=True))
    rings = []
    while following:
        side, ring = next(iter(following)), []
        while side in following:
            ring.append(side)
            side = following.pop(side)
        rings.append(np.array(ring, np.intp))
    return rings


def _solve(risk: Risk, ends: Places, at_ends: Array, level: Array, slack_m: Array) -> Places:
    """Where the risk meets its `level`, between `ends[0]` inside and `ends[1]` outside."""
    ends, excess = ends.copy(), np.log((at_ends + _FLOOR) / level)

    def interpolated(at_sheer_edge: float) -> Array:
        fall = np.maximum(excess[0] - excess[1], _FLOOR)
        return np.where(fall > _SHEER, at_sheer_edge, np.clip(excess[0] / fall, 0, 1))

    unsolved = np.flatnonzero(np.abs(ends[1] - ends[0]) > slack_m)
    attempt = 0
    while len(unsolved):
        # Interpolation can creep up from one side, so every third attempt is a plain halving.
        share = 0.5 if attempt % 3 == 2 else np.clip(interpolated(0.5)[unsolved], 0.02, 0.98)
        tried = ends[0, unsolved] + share * (ends[1, unsolved] - ends[0, unsolved])
        found = np.log((risk(tried) + _FLOOR) / level[unsolved])
        end = (found < 0).astype(np.intp)
        ends[end, unsolved], excess[end, unsolved] = tried, found
        wide = np.abs(ends[1, unsolved] - ends[0, unsolved]) > slack_m[unsolved]
        steep = excess[0, unsolved] - excess[1, unsolved] > 1
        unsolved = unsolved[wide & (steep | (np.abs(found) > _ON_LEVEL))]
        attempt += 1
    # At a sheer edge, as of a flash fire, the outer end is the safe one to take.
    return np.asarray(ends[0] + interpolated(1) * (ends[1] - ends[0]))


def _refined(
    risk: Risk, layout: Layout, outline: Places, ring: Indices, ring_level: Array
) -> tuple[Places, Indices]:
    """The rings, with a point added wherever the middle of a straight piece is off the contour."""
    doubtful = np.ones(len(ring), bool)
    for _ in range(_MOST_REFINEMENTS):
        last = np.diff(ring, append=-1) != 0
        onward = np.where(last, ring.searchsorted(ring), np.arange(len(ring)) + 1)
        piece = np.flatnonzero(doubtful)
        along = outline[onward[piece]] - outline[piece]
        slack = _tolerance(layout, outline[piece] + along / 2)
        long = np.abs(along) > 3 * slack
        piece, along, slack = piece[long], along[long], slack[long]
        middle, level = outline[piece] + along / 2, ring_level[ring[piece]]
        moved, found = _across(risk, middle, along, level, slack)
        if not len(moved):
            break
        doubtful[:] = False
        doubtful[piece[moved]] = True
        after = piece[moved] + 1
        outline, ring = np.insert(outline, after, found), np.insert(ring, after, ring[after - 1])
        doubtful = np.insert(doubtful, after, True)
    return outline, ring


def _across(
    risk: Risk, middle: Places, along: Places, level: Array, slack_m: Array
) -> tuple[Indices, Places]:
    """Which pieces have the contour over `slack_m` from their middle, and where it is instead."""
    at_middle = risk(middle)
    inside = at_middle >= level
    way = np.where(inside, -1j, 1j) * along / np.abs(along)
    ends, at_ends = np.array([middle, middle]), np.array([at_middle, at_middle])
    searching = np.flatnonzero(np.abs(np.log((at_middle + _FLOOR) / level)) > _ON_LEVEL)
    moved, slacks = np.zeros(len(middle), bool), 1
    while len(searching):
        ends[0, searching], at_ends[0, searching] = ends[1, searching], at_ends[1, searching]
        ends[1, searching] = (middle + slacks * slack_m * way)[searching]
        at_ends[1, searching] = risk(ends[1, searching])
        crossed = (at_ends[1] >= level)[searching] != inside[searching]
        moved[searching[crossed]] = slacks > 1
        searching = searching[~crossed & (slacks * slack_m < np.abs(along) / 2)[searching]]
        slacks *= 3
    ends, at_ends = (np.where(inside, each, each[::-1])[:, moved] for each in (ends, at_ends))
    return np.flatnonzero(moved), _solve(risk, ends, at_ends, level[moved], slack_m[moved] / 3)


def _enclosed(rings: Sequence[Places]) -> shapely.MultiPolygon:
    """The area on the left of the rings: those that run clockwise are holes."""
    shells: list[shapely.Geometry] = []
    holes: list[shapely.Geometry] = []
    for ring in rings:
        polygon = shapely.Polygon(np.column_stack([ring.real, ring.imag]))
        turning = ((ring - ring[0]).conj() * np.roll(ring - ring[0], -1)).imag.sum()
        valid = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
        (shells if turning > 0 else holes).append(valid)
    parts = []
    for shell in shells:
        own = [hole for hole in holes if hole.area < shell.area and shell.intersects(hole)]
        parts.append(shell.difference(shapely.union_all(own)) if own else shell)
    return _polygons(shapely.union_all(parts))


def _polygons(shape: shapely.Geometry) -> shapely.MultiPolygon:
    parts, _ = _geometry.single_parts(np.array([shape]))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > 0]))
