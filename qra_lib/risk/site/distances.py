"""How far each contour reaches from each source, measured on the contour as the map draws it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
import shapely

from qra_lib._arrays import Array
from qra_lib.frequency.wind_rose import COMPASS
from qra_lib.risk.site import _geometry, individual, people
from qra_lib.risk.site._geometry import Indices, Layout, Places, Shapes
from qra_lib.risk.site.contours import Contour
from qra_lib.risk.site.sources import Route, Source

REACHED, NOT_REACHED, BEYOND_GRID = "Reached", "Not reached", "Beyond the grid"

_COLUMNS = ["source", "direction", "level_per_year", "state", "distance_m", "as_nearest_m"]
_MOST_LENGTHS, _EVEN_LENGTHS = 16, 8
_LEAST_SHARE = 0.05
_TRIED_ON_OUTLINE = 48
# A route's midlines are drawn from points along it, so a place on one is only nearly equally far.
_EQUALLY_NEAR, _EQUALLY_NEAR_M = 1.005, 0.01


def to_contours(sources: Sequence[Source], contours: Sequence[Contour]) -> pd.DataFrame:
    """The least distance from each source, in each direction, that lies outside each contour.

    A site has 16 compass sectors. A route has its two sides, along lengths that end where its
    frequency changes, and is measured from its nearest point. A part of a contour counts for a
    source that stands in it or gives 5 % of the risk somewhere on its outline.

    The columns are `source`, `direction`, `level_per_year`, `state` and, where the state is
    `REACHED`, two distances. `distance_m` runs to the far edge of those parts, whichever source
    that edge lies beside. `as_nearest_m` counts only what no other of their sources is nearer to,
    and ends at `east_m` and `north_m`.
    """
    named: dict[str, list[Source]] = {}
    for source in sources:
        named.setdefault(source.name, []).append(source)
    views = [_View.of(own) for own in named.values()]
    reach_m = max(source.release.reach_m for source in sources)
    midlines: dict[bytes, shapely.Geometry] = {}
    rows: list[list[tuple[object, ...]]] = [[] for _ in views]
    for contour in contours:
        parts, _ = _geometry.single_parts(np.array([contour.whole]))
        owned = _owners(views, parts)
        owners, tried = [], []
        for shape, of in zip(parts, owned.T, strict=True):
            own = [source for index in np.flatnonzero(of) for source in views[index].own]
            if of.tobytes() not in midlines:
                midlines[of.tobytes()] = _midlines(own, reach_m)
            owners.append(Layout.of(own))
            tried.append(_tried_in(shape, midlines[of.tobytes()]))
        least = [layout.distance(places) for layout, places in zip(owners, tried, strict=True)]
        for view, own_parts, own_rows in zip(views, owned, rows, strict=True):
            places, nearest = [np.zeros(0, complex)], [np.zeros(0)]
            for part in np.flatnonzero(own_parts):
                on_edges = view.sector_edges_on(parts[part])
                places += [tried[part], on_edges]
                nearest += [least[part], owners[part].distance(on_edges)]
            own_rows += _rows(view, contour, np.concatenate(places), np.concatenate(nearest))
    listed = [row for own_rows in rows for row in own_rows]
    return pd.DataFrame(listed, columns=[*_COLUMNS, "east_m", "north_m"])


def rounded_up(distance_m: float) -> int:
    """To the metre, and to three figures.

    >>> rounded_up(1201.0), rounded_up(40.2), rounded_up(0)
    (1210, 41, 0)
    """
    step: int = 10 ** max(math.floor(math.log10(max(distance_m, 1))) - 2, 0)
    return math.ceil(distance_m / step) * step


def greatest(table: pd.DataFrame) -> pd.DataFrame:
    """The row of `to_contours` that reaches farthest, for each source and level."""
    rank = table.distance_m.fillna(0).where(table.state != BEYOND_GRID, np.inf)
    rows = rank.groupby([table.source, table.level_per_year], sort=False).idxmax()
    return table.loc[rows.to_numpy()].reset_index(drop=True)


@dataclass(frozen=True, eq=False)
class _View:
    """The sources of one name, and the directions that their distances are listed by."""

    own: Sequence[Source]
    layout: Layout
    labels: Sequence[str]
    cuts_m: Array | None = None
    """The chainages between a route's lengths."""

    @classmethod
    def of(cls, own: Sequence[Source]) -> "_View":
        routes = [each for each in own if isinstance(each, Route)]
        if len(routes) < len(own):
            return cls(own, Layout.of(own), COMPASS)
        cuts = _cuts(routes)
        labels = [
            f"{side} of km {start / 1000:.3f} to {end / 1000:.3f}"
            for start, end in pairwise(cuts)
            for side in ("Left", "Right")
        ]
        return cls(own, Layout.of(own), labels, cuts[1:-1])

    def measure(self, places: Places) -> tuple[Array, list[Indices]]:
        """Each place's distance, and its direction: two, as it may lie on the edge between them."""
        foot, line = self.layout.nearest(places)
        away = places - foot
        if self.cuts_m is None:
            bearing = np.degrees(np.arctan2(away.real, away.imag)) - self.own[0].true_north_deg
            sector = bearing / 360 * len(COMPASS)
            either = [np.rint(sector + by).astype(np.intp) % len(COMPASS) for by in (-1e-6, 1e-6)]
            return np.abs(away), either
        start, end = self.layout.start[line], self.layout.end[line]
        right = (away * (end - start).conj()).imag < 0
        first, last = self._chainages()[:, line]
        chainage = first + (last - first) * np.abs(foot - start) / np.abs(end - start).clip(1e-9)
        either = [2 * self.cuts_m.searchsorted(chainage + by) + right for by in (-1e-3, 1e-3)]
        return np.abs(away), either

    def sector_edges_on(self, part: shapely.Polygon) -> Places:
        """Where the lines between neighbouring directions cross a contour's outline."""
        if self.cuts_m is None:
            ways = np.exp(2j * np.pi * (np.arange(len(COMPASS)) + 0.5) / len(COMPASS))
            ways *= np.exp(-1j * np.radians(self.own[0].true_north_deg))
            starts = np.full(len(ways), self.layout.start[0])
        else:
            route = self.own[0]
            assert isinstance(route, Route)
            east, north = route.at(self.cuts_m + np.array([[0], [0.01]]))
            here, ahead = east + 1j * north
            left = 1j * np.exp(1j * np.angle(ahead - here))
            starts, ways = np.append(here, here), np.append(left, -left)
        corners, onward, _ = _geometry.sides(shapely.get_rings(part))
        before, after = ((each - starts[:, None]) / ways[:, None] for each in (corners, onward))
        ray, side = np.nonzero((before.imag < 0) != (after.imag < 0))
        before, after = before[ray, side], after[ray, side]
        out = (before + (after - before) * before.imag / (before.imag - after.imag)).real
        return np.asarray((starts[ray] + ways[ray] * out)[out > 0])

    def _chainages(self) -> Array:
        """At the start and the end of each line of the layout."""
        legs: dict[tuple[complex, complex], Array] = {}
        for route in self.own:
            assert isinstance(route, Route)
            corners = _geometry.corners_of(route).tolist()
            for leg in range(len(corners) - 1):
                legs.setdefault((corners[leg], corners[leg + 1]), route.chainage_m[leg : leg + 2])
        return np.array(list(legs.values())).T


def _cuts(routes: Sequence[Route]) -> Array:
    """The route's ends and its largest changes of frequency, or else even lengths."""
    ends = np.unique(np.concatenate([route.stretch_ends_m for route in routes]).round(3))
    frequency = np.sum([np.diff(route.frequency_up_to(ends)) for route in routes], axis=0)
    per_m = frequency / np.diff(ends)
    change = np.abs(np.diff(per_m))
    largest = np.argsort(-change, kind="stable")[: _MOST_LENGTHS - 1]
    largest = largest[change[largest] > 1e-3 * per_m.max()]
    if not len(largest):
        return np.linspace(ends[0], ends[-1], _EVEN_LENGTHS + 1)
    cuts = np.concatenate([ends[:1], np.sort(ends[1:-1][largest]), ends[-1:]])
    # Lengths are named to the metre, and no two may share a name.
    return np.asarray(cuts[np.append(True, np.diff(cuts.round()) > 0)])


def _midlines(sources: Sequence[Source], reach_m: float) -> shapely.Geometry:
    """The lines that are equally far from two sources, or from two legs of a route."""
    corners = []
    for source in sources:
        if isinstance(source, Route):
            line = shapely.LineString(np.column_stack([source.east_m, source.north_m]))
            corners.append(_geometry.places_of(line.segmentize(max(line.length / 100, 1))))
        else:
            corners.append(_geometry.corners_of(source))
    points = shapely.multipoints(_geometry.points_at(np.unique(np.concatenate(corners).round(2))))
    return shapely.voronoi_polygons(
        points, extend_to=points.envelope.buffer(reach_m + 1), only_edges=True
    )


def _tried_in(part: shapely.Polygon, midlines: shapely.Geometry) -> Places:
    """The farthest place from the nearest source is a corner of the outline, or on a midline."""
    return np.append(_geometry.places_of(part), _geometry.places_of(part.intersection(midlines)))


def _owners(views: Sequence[_View], parts: Shapes) -> np.typing.NDArray[np.bool_]:
    """Whether each part of a contour, by column, counts for each source, by row."""
    if len(views) == 1 or not len(parts):
        return np.ones((len(views), len(parts)), bool)
    outlines = [_geometry.places_of(part) for part in parts]
    tried = [
        each[np.linspace(0, len(each) - 1, _TRIED_ON_OUTLINE).astype(int)] for each in outlines
    ]
    # Just outside a sheer edge no source gives any risk, so a place well inside is tried too.
    inside = _geometry.places_of(shapely.point_on_surface(parts))
    places = np.column_stack([tried, inside]).ravel()
    risks = np.array([individual.at_places(view.own, places, individual.QUICK) for view in views])
    shares = risks / np.maximum(risks.sum(axis=0), 1e-30)
    most = shares.reshape(len(views), len(parts), -1).max(axis=2)
    standing = [
        shapely.intersects(
            parts, shapely.GeometryCollection([people.shape_of(s) for s in view.own])
        )
        for view in views
    ]
    return np.asarray((most >= np.minimum(_LEAST_SHARE, most.max(axis=0) / 2)) | standing)


def _rows(
    view: _View, contour: Contour, places: Places, nearest_m: Array
) -> list[tuple[object, ...]]:
    distance, directions = view.measure(places)
    beyond = shapely.intersects_xy(contour.beyond, places.real, places.imag)
    is_nearest = distance <= _EQUALLY_NEAR * nearest_m + _EQUALLY_NEAR_M
    rows: list[tuple[object, ...]] = []
    for index, label in enumerate(view.labels):
        here = (directions[0] == index) | (directions[1] == index)
        state, found = REACHED, (np.nan,) * 4
        if beyond[here].any():
            state = BEYOND_GRID
        elif not distance[here].any():
            state = NOT_REACHED
        elif len(own := np.flatnonzero(here & is_nearest)):
            far = own[distance[own].argmax()]
            found = (distance[here].max(), distance[far], places[far].real, places[far].imag)
        else:
            found = (distance[here].max(), 0.0, np.nan, np.nan)
        rows.append((view.own[0].name, label, contour.level_per_year, state, *found))
    return rows
