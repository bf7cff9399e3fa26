"""Places that a wrong digit, swapped axes or the wrong kind of coordinate may have moved."""

from collections.abc import Iterator, Mapping

import numpy as np

from qra_lib.study.errors import Location
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_places import DEGREES, Place, RoutePoint

_FROM_ALL_M, _FROM_SOURCES_M, _FROM_PLANT_M = 5000.0, 12_000.0, 2000.0
_ASK = "Is a digit wrong, or are its coordinates swapped?"


def doubts(study: Study, holders: Mapping[Location, object]) -> Iterator[Fault]:
    if (block := study.site_risk) is None:
        return
    import shapely

    placed = {at: row for at, row in holders.items() if isinstance(row, Place) and row.xy}
    given = np.array([row.xy for row in placed.values()], float)
    if block.coordinates != DEGREES and _are_like_degrees(given):
        message = (
            "every place lies within 1 m of the others. Are they degrees? Then give `latitude` and "
            "`longitude`, with `coordinates: wgs84`."
        )
        yield ("site_risk", "coordinates"), message
    sources = block.source_shapes()
    together = shapely.union_all(list(sources.values()))
    points = shapely.points(*block.locator.of(list(placed.values())))
    lines = [shape for shape in sources.values() if shape.geom_type != "Point"]
    distinct = [*dict.fromkeys(points), *lines]
    (index, _), apart = shapely.STRtree(distinct).query_nearest(
        points, exclusive=True, return_distance=True, all_matches=False
    )
    nearest = dict(zip(index.tolist(), apart.tolist(), strict=True))
    from_sources = shapely.distance(points, together)
    for number, (at, row) in enumerate(placed.items()):
        alone_m, source_m = nearest.get(number, 0.0), from_sources[number]
        # One source and one receptor are equally far from each other, and one doubt is enough.
        is_alone = alone_m > _FROM_ALL_M and (source_m > 0 or len(distinct) > 2)
        if isinstance(row, RoutePoint):
            continue
        if source_m > _FROM_SOURCES_M:
            message = (
                f"lies {source_m / 1000:,.1f} km from the nearest source, so it is at no risk."
            )
        elif is_alone:
            message = f"lies {alone_m / 1000:,.1f} km from every other place."
        else:
            continue
        yield (*at, _first_key(block)), f"{message} {_ASK}"
    yield from _spikes(block)
    yield from _strays_of_plant(study, block)


def _first_key(block: SiteRisk) -> str:
    return "latitude" if block.coordinates == DEGREES else "easting"


def _are_like_degrees(given: np.typing.NDArray[np.float64]) -> bool:
    return len(given) > 1 and 0 < np.ptp(given, axis=0).max() < 1 < np.abs(given).max() <= 180


def _spikes(block: SiteRisk) -> Iterator[Fault]:
    """A corner to which a route runs far out, and straight back."""
    for name in dict.fromkeys(point.route for point in block.routes):
        rows = [index for index, point in enumerate(block.routes) if point.route == name]
        east, north = block.locator.of([block.routes[index] for index in rows])
        at = east + 1j * north
        legs, direct = np.abs(np.diff(at)), np.abs(at[2:] - at[:-2])
        shorter = np.minimum(legs[:-1], legs[1:])
        for corner in np.flatnonzero((shorter > _FROM_ALL_M) & (shorter > 2 * direct)):
            message = f"takes the route {shorter[corner] / 1000:,.1f} km out and back. {_ASK}"
            yield ("site_risk", "routes", rows[corner + 1], _first_key(block)), message


def _strays_of_plant(study: Study, block: SiteRisk) -> Iterator[Fault]:
    """Wells and pipelines lie anywhere, but the rest of a plant stands together."""
    located = study.facility.located() if study.facility else ()
    items: dict[Location, Place] = {}
    for at, row in located:
        if isinstance(row, Place) and at[0] != "wells":
            items[at] = row
    if len(items) < 3:
        return
    east, north = block.locator.of(list(items.values()))
    apart = np.hypot(east - east[:, None], north - north[:, None])
    for at, nearest_m in zip(items, np.sort(apart, axis=1)[:, 1], strict=True):
        if _FROM_PLANT_M < nearest_m <= _FROM_ALL_M:
            message = f"lies {nearest_m / 1000:,.1f} km from the rest of the plant. {_ASK}"
            yield ("facility", *at, _first_key(block)), message
