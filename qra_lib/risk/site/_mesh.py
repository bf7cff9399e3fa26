"""The nodes of the map: close together at each source, and farther apart with the distance.

A site has rings of nodes. A route has rows beside it, with stations that close up toward its
ends, its bends, its changes of frequency and any other source. Each place keeps only the nodes of
its nearest source, so a distant source changes nothing.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from qra_lib._arrays import Array
from qra_lib.risk.site import _geometry, _polar, individual
from qra_lib.risk.site._geometry import Indices, Layout, Places
from qra_lib.risk.site.merged import merged
from qra_lib.risk.site.sources import Route, Source

_RING_STEP, _ROW_STEP, _STATION_STEP = 0.1, 0.18, 0.25
_LEAST_BEARINGS = 64
_LONGEST_STATION_M = 500.0
_BEND_RAD = np.radians(8)
_FREQUENCY_STEP = 0.1


def nodes(sources: Sequence[Source], lowest_per_year: float) -> Places:
    """Nodes out to where the risk is below `lowest_per_year`."""
    from scipy.spatial import KDTree

    sources = merged(sources)
    together: dict[tuple[complex, ...], list[Source]] = {}
    for source in sources:
        together.setdefault(tuple(_geometry.corners_of(source).tolist()), []).append(source)
    groups, layout = list(together.values()), Layout.of(sources)
    graded, offsets, kept, lines = [], [], [], []
    for own, outer in zip(
        groups, _outer_radii(groups, lowest_per_year / len(sources)), strict=True
    ):
        routes = [each for each in own if isinstance(each, Route)]
        if routes:
            others = Layout.of([group[0] for group in groups if group is not own])
            lines.append(_stations(routes, others))
            found = list(_beside_route(routes, lines[-1], outer))
        else:
            centre, ways = _geometry.corners_of(own[0]), _bearings(own[0])
            radii = _radii(2.0, _RING_STEP, outer)
            found = [(centre + radius * ways, radius) for radius in radii]
            kept += [centre, *(centre + radius * ways for radius in _ridges(own))]
        graded += [places for places, _ in found]
        offsets += [np.full(len(places), offset) for places, offset in found]
    places = np.concatenate(graded)
    nearest = layout.distance(places) >= 0.99 * np.concatenate(offsets)
    places = np.concatenate([places[nearest], *kept, *lines])
    # A route must run along sides of triangles, or a thin contour would break into beads. It does
    # where no node lies within the circle on two neighbouring stations.
    start = np.concatenate([places[:0], *(line[:-1] for line in lines)])
    end = np.concatenate([places[:0], *(line[1:] for line in lines)])
    for _ in range(8 if lines else 0):
        middle, radius = (start + end) / 2, np.abs(end - start) / 2
        apart, _ = KDTree(_rows(places), balanced_tree=False).query(_rows(middle.astype(complex)))
        split = (apart < radius - 1e-6) & (radius > 0.5)
        if not split.any():
            break
        places = np.append(places, middle[split])
        start, end = (
            np.append(start, middle[split]),
            np.append(np.where(split, middle, end), end[split]),
        )
    return np.unique(places.round(6))


def triangles(places: Places) -> Indices:
    """The Delaunay triangles of some nodes, each as three indices, anticlockwise."""
    from scipy.spatial import Delaunay

    return np.asarray(Delaunay(_rows(places - places.mean())).simplices, np.intp)


def _rows(places: Places) -> Array:
    return np.column_stack([places.real, places.imag])


def _outer_radii(groups: Sequence[Sequence[Source]], share_per_year: float) -> Array:
    """Where each source gives less than its share of a level, so does their sum. A source within
    the reach of a larger one goes as far as that one, whose nodes it displaces."""
    own = np.array([max(individual.reach_of(s, share_per_year) for s in each) for each in groups])
    corners = [_geometry.corners_of(each[0]) for each in groups]
    centre = np.array([each.mean() for each in corners])
    size = np.array([np.abs(each - each.mean()).max() for each in corners])
    apart = np.abs(centre - centre[:, None]) - size - size[:, None]
    return np.asarray(1.05 * np.where(apart <= 2.5 * own, own, 0).max(axis=1) + 1)


def _radii(inner_m: float, step: float, outer_m: float) -> Array:
    return inner_m * np.expm1(step * np.arange(1, np.log1p(outer_m / inner_m) / step + 2))


def _bearings(source: Source) -> Places:
    """Unit steps, with some through the middle and along the edges of every sector of the rose."""
    scenarios = source.release.scenarios
    sectors = scenarios[0].probability.shape[1] if scenarios else 1
    first = np.radians(scenarios[0].first_sector_deg + source.true_north_deg) if scenarios else 0
    count = 2 * sectors * int(np.ceil(_LEAST_BEARINGS / sectors / 2))
    return np.asarray(-1j * np.exp(-1j * (first + 2 * np.pi * np.arange(count) / count)))


def _ridges(own: Sequence[Source]) -> Array:
    radii = np.unique(np.concatenate([_polar.table(each.release).ridges_m for each in own]))
    _, apart = np.unique(np.round(np.log(radii) / 0.02), return_index=True)
    return radii[apart]


def _stations(routes: Sequence[Route], others: Layout) -> Places:
    route = routes[0]
    corners = _geometry.corners_of(route)
    bends = np.abs(np.angle(np.diff(corners)[1:] * np.diff(corners)[:-1].conj())) > _BEND_RAD
    breaks = [route.chainage_m[np.concatenate([[True], bends, [True]])]]
    for each in routes:
        before, after = each.frequency_per_km_year[:-1], each.frequency_per_km_year[1:]
        steps = np.abs(after - before) > _FREQUENCY_STEP * np.maximum(before, after)
        breaks.append(
            np.interp(each.stretch_ends_m[1:-1][steps], each.chainage_m, route.chainage_m)
        )
    marks = np.unique(np.concatenate(breaks))
    closest = max(min(_polar.table(each.release).typical_m for each in routes) / 3, 0.5)
    chainages = np.unique(np.concatenate([route.chainage_m, marks, (marks[1:] + marks[:-1]) / 2]))
    while True:
        middle = (chainages[1:] + chainages[:-1]) / 2
        east, north = route.at(middle)
        after = marks.searchsorted(middle)
        clear = np.minimum(marks[after] - middle, middle - marks[after - 1])
        clear = np.minimum(clear, others.distance(east + 1j * north))
        longest = np.minimum(np.maximum(2 * _STATION_STEP * clear, closest), _LONGEST_STATION_M)
        split = np.diff(chainages) > longest
        if not split.any():
            east, north = route.at(chainages)
            stations = east + 1j * north
            return np.asarray(stations[np.append(True, np.abs(np.diff(stations)) > 1e-6)])
        chainages = np.sort(np.append(chainages, middle[split]))


def _beside_route(
    routes: Sequence[Route], stations: Places, outer_m: float
) -> Iterator[tuple[Places, float]]:
    """Each row of nodes round the route, with its distance from it."""
    legs = np.diff(stations)
    headings = np.angle(np.concatenate([[-legs[0]], legs, [-legs[-1]]]))
    turns = (np.diff(headings) + np.pi) % (2 * np.pi) - np.pi
    turns[[0, -1]] = np.pi
    # Where the route turns, its outer side has a fan of nodes, as each of its ends has.
    fanned = np.abs(turns) > 1e-6
    counts = np.ceil(np.abs(turns) / (2 * np.pi) * _LEAST_BEARINGS - 1e-9).astype(np.intp)
    fan, step = _geometry.runs(np.where(fanned, counts + 1, 0))
    outward = headings[fan] + turns[fan] * step / counts[fan] - np.sign(turns[fan]) * np.pi / 2
    left = 1j * np.exp(1j * (headings[:-1] + turns / 2))
    along = np.append(0, np.cumsum(np.abs(legs)))
    inner = float(np.clip(min(_polar.table(r.release).typical_m for r in routes) / 4, 1, 6))
    for offset in np.union1d(_radii(inner, _ROW_STEP, outer_m), _ridges(routes)):
        # Far rows skip the stations that crowd together.
        _, some = np.unique(along // (offset * _RING_STEP), return_index=True)
        some = some[~fanned[some]]
        rows = [stations[some] + offset * left[some], stations[some] - offset * left[some]]
        yield np.concatenate([*rows, stations[fan] + offset * np.exp(1j * outward)]), offset
