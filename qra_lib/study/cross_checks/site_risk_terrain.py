"""The elevation model, the candidate pads and the times to ignition, against the sources."""

from collections.abc import Iterator

import numpy as np

from qra_lib.risk.site.drainage import lattice
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault, repeats, unknown_names
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_terrain import WHAT_TO_SUPPLY

_NEAR_M, _STEP_M = 500.0, 10.0


def faults(block: SiteRisk, study: Study) -> Iterator[Fault]:
    """Once every place is known to be sound."""
    lit = [*block.releases, *(study.facility.wells if study.facility else ())]
    if block.ignition_times_min and not any(row.deliberate_ignition for row in lit):
        yield ("ignition_times_min",), "has no effect, as no release has `deliberate_ignition`"
    if not (block.candidate_pads or block.elevation):
        return
    shapes = block.source_shapes()
    sites = [name for name, shape in shapes.items() if shape.geom_type == "Point"]
    yield from repeats("candidate_pads", block.candidate_pads)
    yield from unknown_names("candidate_pads", block.candidate_pads, "in_place_of", "source", sites)
    if block.candidate_pads and (block.receptor_table().kind == "worker").all():
        yield ("candidate_pads",), "are ranked by the risk to the public, but the study lists none"
    if block.elevation is None:
        return
    if (frame := block.locator.frame) is None:
        yield ("elevation",), "needs a place on the globe; use `wgs84` or a projected system"
        return
    import shapely

    pads = shapely.points(*block.locator.of(block.candidate_pads))
    named = [*shapes.items(), *zip((row.name for row in block.candidate_pads), pads, strict=True)]
    checked = shapely.Polygon()
    for name, shape in named:
        near = shape.buffer(_NEAR_M).difference(checked)
        if near.is_empty:
            continue
        checked = checked.union(near)
        east, north = lattice(near, _STEP_M)
        if (void := np.isnan(block.elevation.heights_m(frame, east, north))).any():
            away_m = shapely.distance(shape, shapely.points(east[void], north[void])).min()
            where = f"{away_m:,.0f} m from" if away_m > _STEP_M else "at"
            message = f"{block.elevation} has a void, or ends, {where} {name!r}"
            yield ("elevation",), f"{message}. {WHAT_TO_SUPPLY}"
            return
