"""Whether the places of `site_risk` lie together, round its own sources and the facility."""

from collections.abc import Iterator

import numpy as np

from qra_lib.risk.site import coordinates
from qra_lib.study.cross_checks import site_risk_terrain
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault, unknown_names
from qra_lib.study.sections import site_risk_layers as layers
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_places import Place

_CHAINAGE_OVER_MAP = (0.95, 2.0)


def faults(block: SiteRisk, study: Study) -> Iterator[Fault]:
    names = [row.name for row in block.sources]
    if study.facility:
        names += [row.name for row in study.facility.pipelines]
    elif not block.sources:
        yield ("sources",), "needs at least one row, unless the study has a `facility`"
        return
    yield from unknown_names("routes", block.routes, "route", "source", names)
    if is_placed(block, study):
        found = list(_position_faults(block))
        plant = [place for _, place in block._plant]
        yield from found
        if not found and not any(block.locator.faults(plant)):
            yield from site_risk_terrain.faults(block, study)


def is_placed(block: SiteRisk, study: Study) -> bool:
    """Whether every item of the facility has its coordinates, so that the map has an origin."""
    routes = {point.route for point in block.routes}
    return not any(
        any(item.placing_faults(block.coordinates))
        if isinstance(item, Place)
        else item.name not in routes
        for item in (study.facility.items if study.facility else ())
    )


def _position_faults(block: SiteRisk) -> Iterator[Fault]:
    locator = block.locator
    found: list[Fault] = [
        ((*keys, index), fault)
        for keys, places in [(("sources",), block.sources), *block.tables_of_places().items()]
        for index, fault in locator.faults(places)
    ]
    if found:
        yield from found
        return
    if block.site_plan and (fault := block.site_plan.fault(locator)):
        yield ("site_plan",), fault
    elif block.map_lines and (fault := _map_lines_fault(block)):
        yield ("map_lines",), fault
    for name in dict.fromkeys(point.route for point in block.routes):
        found += _route_faults(block, name)
    yield from found or _shape_faults(block)


def _map_lines_fault(block: SiteRisk) -> str:
    try:
        points = np.concatenate(block.backdrop().lines_m)
    except ValueError as error:
        return str(error)
    if np.hypot(*points.T).max() <= 10 * coordinates.FARTHEST_M:
        return ""
    unit = "longitude and then latitude" if block.locator.frame else "metres"
    return f"lies far from the sources; expected {unit}"


def _shape_faults(block: SiteRisk) -> Iterator[Fault]:
    if not (block.populations or block.roads or block.boundary):
        return
    import shapely

    sources = shapely.union_all(list(block.source_shapes().values()))
    for key in ("populations", "roads"):
        for index, row in enumerate(getattr(block, key)):
            try:
                placed = row.receptors(block.locator)["shape"].to_numpy()
                fault = layers.far_off(row.file, row.chosen, placed, sources)
            except ValueError as error:
                fault = str(error)
            if fault:
                yield (key, index, "file"), fault
    if block.boundary and (fault := block.boundary.fault(block.locator, sources)):
        yield ("boundary",), fault


def _route_faults(block: SiteRisk, name: str) -> Iterator[Fault]:
    rows = [index for index, point in enumerate(block.routes) if point.route == name]
    if len(rows) < 2:
        yield ("routes", rows[0]), "is the only corner of its route"
    elif len({block.routes[index].chainage_km is None for index in rows}) > 1:
        yield ("routes", rows[0], "chainage_km"), "give it for every corner or for none"
    elif corners := block.corners(name):
        east, north, chainage = np.diff(corners)
        low, high = _CHAINAGE_OVER_MAP
        for index, mapped, along in zip(rows[1:], np.hypot(east, north), chainage, strict=True):
            if mapped == 0:
                yield ("routes", index), "is at the same place as the corner before it"
            elif not (along > 0 and low * mapped - 10 <= along <= high * mapped + 10):
                yield (
                    ("routes", index, "chainage_km"),
                    f"is {along:,.0f} m on from the corner before, but the two are "
                    f"{mapped:,.0f} m apart on the map",
                )
