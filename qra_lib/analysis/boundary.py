"""How far an effect must reach to be off site."""

import math
from typing import TYPE_CHECKING

from qra_lib.analysis.plant import whole
from qra_lib.study.schema import Study

if TYPE_CHECKING:
    import shapely


def is_drawn(study: Study) -> bool:
    """Whether the study gives its boundary as a polygon."""
    return bool(study.site_risk and study.site_risk.boundary)


def least_distance_m(study: Study) -> float | None:
    """From a release that has no place on the map to the boundary. None if neither is given.

    It is the lesser of `site.boundary_m` and the distance from any source inside the polygon.
    """
    given = study.site.boundary_m if study.site else None
    if study.site_risk is None or not is_drawn(study):
        return given
    inside = [distance for distance in _clearances_m(study).values() if distance]
    return min(min(inside, default=0.0), given or math.inf)


def distance_by_scenario_m(study: Study, scenarios: list[str]) -> dict[str, float]:
    """For those `scenarios` that have a place: from their nearest source to the polygon."""
    block = study.site_risk
    if block is None or not is_drawn(study):
        return {}
    clear = _clearances_m(study)
    # A line that is not on the map is taken to run outside the fence.
    return {
        scenario: min((clear[name] for name in names), default=0.0)
        for scenario, names in sources_by_scenario(study, scenarios).items()
    }


def sources_by_scenario(study: Study, scenarios: list[str]) -> dict[str, list[str]]:
    """The names of the sources at which each scenario of the map, or of the pipeline, happens."""
    if (block := study.site_risk) is None:
        return {}
    sources = whole.source_names(study)
    found = {
        scenario: list(sources[release.name])
        for release in whole.releases(study)
        for scenario in release.scenario_names()
    }
    if study.facility:
        found |= {name: [item] for name, item in study.facility.scenario_items().items()}
    if study.pipeline:
        routes = [row.name for row in block.sources if row.frequency_from == "pipeline"]
        found |= {name: routes for name in scenarios if name.startswith(f"{study.pipeline.name}: ")}
    return found


def _clearances_m(study: Study) -> dict[str, float]:
    """By source. It is 0 for one that lies outside the boundary, in whole or in part."""
    assert study.site_risk
    area = study.site_risk.boundary_area
    return {name: _clearance_m(shape, area) for name, shape in whole.source_shapes(study).items()}


def _clearance_m(source: "shapely.Geometry", area: "shapely.Geometry") -> float:
    if not area.contains(source):
        return 0.0
    return math.floor(10 * float(area.boundary.distance(source)) + 1e-6) / 10
