"""All the releases of a study and their sources: the facility's, beside those that it lists."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from qra_lib._text import number
from qra_lib.analysis.plant import cases, failures
from qra_lib.analysis.plant.cases import Case
from qra_lib.study.schema import Study
from qra_lib.study.sections.facility import Facility
from qra_lib.study.sections.facility_releases import AreaBlast
from qra_lib.study.sections.facility_tables import CongestedArea
from qra_lib.study.sections.releases import Consequences
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_releases import RiskRelease

if TYPE_CHECKING:
    import shapely

MIXTURE_J_M3 = 3.5e6
"""Assumed: about the heat of combustion of a stoichiometric mixture of a hydrocarbon in air."""
LEAST_MIXTURE_M3 = 10.0
_BLAST_FUEL = "propane"  # A blast goes by its energy alone, so any fuel serves.


@dataclass(frozen=True)
class Congestion:
    row: CongestedArea
    shape: "shapely.Geometry"
    """In metres east and north."""
    blasts: dict[float, AreaBlast]
    """By the volume of mixture in m³, rising to that of the whole area."""


@dataclass(frozen=True)
class Plant:
    cases: list[Case] = field(default_factory=list)
    areas: list[Congestion] = field(default_factory=list)


_latest: list[tuple[tuple[object, ...], Plant]] = []


def plant(study: Study) -> Plant:
    """Worked out once for a study. It is empty without a facility."""
    facility, site, fluids = blocks = study.facility, study.site_risk, study.consequences
    if facility is None or site is None or fluids is None:
        return Plant()
    for known, found in _latest:
        if all(one is other for one, other in zip(known, blocks, strict=True)):
            return found
    _latest[:] = [*_latest[-1:], (blocks, _derived(facility, site, fluids))]
    return _latest[-1][1]


def releases(study: Study) -> list[RiskRelease]:
    """Those that `site_risk` lists, the facility's cases, and each blast that an area can have."""
    found = plant(study)
    return [
        *(study.site_risk.releases if study.site_risk else ()),
        *(case.release for case in found.cases),
        *(blast for area in found.areas for blast in area.blasts.values()),
    ]


def source_shapes(study: Study) -> dict[str, "shapely.Geometry"]:
    """Each source as a point or a line, in metres east and north."""
    assert study.site_risk
    areas = {area.row.name: area.shape.centroid for area in plant(study).areas}
    return study.site_risk.source_shapes() | areas


def source_names(study: Study) -> dict[str, list[str]]:
    """The sources of each release."""
    found = {row.name: [row.item] for row in releases(study) if hasattr(row, "item")}
    for source in study.site_risk.sources if study.site_risk else ():
        found.setdefault(source.release, []).append(source.name)
    return found


def _derived(facility: Facility, site: SiteRisk, fluids: Consequences) -> Plant:
    routes = {row.name: site.corners(row.name) for row in facility.pipelines}
    lengths_km = {name: float(np.ptp(each[2])) / 1000 for name, each in routes.items() if each}
    by_item = failures.of_items(facility, lengths_km)
    found = [
        case
        for item in facility.items
        for case in cases.of_item(
            facility, item, by_item[item.name], fluids.substance(item.substance)
        )
    ]
    return Plant(
        found, [_congestion(facility, row, site, fluids) for row in facility.congested_areas]
    )


def _congestion(
    facility: Facility, row: CongestedArea, site: SiteRisk, fluids: Consequences
) -> Congestion:
    (shape,) = row.outline.plots(site.locator)
    volumes = [shape.area * row.height_m]
    while volumes[0] / 2 >= LEAST_MIXTURE_M3:
        volumes.insert(0, volumes[0] / 2)
    heat_j_kg = fluids.substance(_BLAST_FUEL).require("heat_of_combustion_j_kg")
    blasts = {
        volume: AreaBlast.model_construct(
            name=f"{row.name}, explosion of {number(volume)} m³",
            item=row.name,
            hazard=row.hazard or facility.hazard or "Explosion in a congested area",
            substance=_BLAST_FUEL,
            phase="gas",
            immediate_ignition=0.0,
            delayed_ignition=0.0,
            flame_mach=row.flame_mach,
            congested_mass_kg=volume * MIXTURE_J_M3 / heat_j_kg,
        )
        for volume in volumes
    }
    return Congestion(row, shape, blasts)
