"""The `facility` block against the map, the substances and the hazard register."""

from collections.abc import Iterator

from qra_lib.study.cross_checks.site_risk_places import is_placed
from qra_lib.study.cross_checks.site_risk_releases import release_faults
from qra_lib.study.errors import Location
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault, Section
from qra_lib.study.sections import facility_items as items
from qra_lib.study.sections.facility import ITEM_TABLES, Facility, spelt
from qra_lib.study.sections.facility_releases import CaseRelease
from qra_lib.study.sections.releases import Consequences
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_places import Place
from qra_lib.study.table import Table

_FARTHEST_AREA_M = 5000.0


def faults(facility: Facility, study: Study) -> Iterator[Fault]:
    yield from _unsourced(facility, study)
    yield from _hazard_faults(facility, study)
    if not any(_can_fail(facility, item) for item in facility.items):
        yield (), "every frequency of the facility is 0, so it has no release case"
    if (site := study.site_risk) is None:
        yield (), "needs the block `site_risk`, which gives the coordinates and the criteria"
        return
    yield from list(_placing_faults(facility, site)) or _position_faults(facility, site, study)
    if (cases := study.consequences) is None:
        return
    for location, item in facility.located():
        for key, message in _substance_faults(facility, item, site, cases):
            yield (*location, key if key in type(item).model_fields else "substance"), message
    speeds = sorted(curve["flame_mach"] for curve in cases.table("blast_curves"))
    given: list[tuple[Location, float | None]] = [((), facility.flame_mach)]
    for index, area in enumerate(facility.congested_areas):
        given.append((("congested_areas", index), area.flame_mach))
    for location, mach in given:
        if mach and not speeds[0] <= mach <= speeds[-1]:
            yield (*location, "flame_mach"), f"must be from {speeds[0]:g} to {speeds[-1]:g}"


def _can_fail(facility: Facility, item: items.Item) -> bool:
    own = [getattr(item, key) for key in item.own_frequencies]
    if isinstance(item, items.Vessel):  # What it leaves out, but for the BLEVE, is generic.
        return None in own[:3] or any(own)
    if isinstance(item, items.Pipeline):
        return any(
            row.frequency_per_km_year
            for row in facility.pipeline_holes
            if row.pipeline == item.name
        )
    if own:
        return any(own)
    given: dict[str, bool] = {}
    for row in facility.part_frequencies:
        name = spelt(row.part)
        given[name] = given.get(name, False) or bool(row.per_item_year or row.per_m_year)
    return any(
        given.get(spelt(row.part), True) for row in facility.parts if row.section == item.name
    )


def _unsourced(facility: Facility, study: Study) -> Iterator[Fault]:
    """The frequencies that the study has to give itself, and gives with no source."""
    fixed = {
        "part_frequencies": ("per_item_year", "per_m_year"),
        "pipeline_holes": ("frequency_per_km_year",),
    }
    for name in (*ITEM_TABLES, *fixed):
        table = getattr(facility, name)
        if _is_marked(study, "facility") or _is_marked(facility, name):
            continue
        for index, row in enumerate(table):
            for key in fixed.get(name) or row.own_frequencies:
                given = getattr(row, key) is not None
                if given and not (_is_marked(row, key) or _is_marked(table, key)):
                    message = "needs a `source`, or `assumed` with the reason, on its row or table"
                    yield (name, index, key), message


def _is_marked(holder: Section | Table[Section], key: str) -> bool:
    marks = holder.source, holder.assumed
    return any(mark.get(key) if isinstance(mark, dict) else mark for mark in marks)


def _hazard_faults(facility: Facility, study: Study) -> Iterator[Fault]:
    if facility.hazard and (fault := study.hazard_fault(facility.hazard)):
        yield ("hazard",), fault
    for key in (*ITEM_TABLES, "congested_areas"):
        for index, row in enumerate(getattr(facility, key)):
            if (row.hazard or not facility.hazard) and (fault := study.hazard_fault(row.hazard)):
                missing = "is missing; give it here, or once for the whole `facility`"
                yield (key, index, "hazard"), fault if row.hazard else missing


def _places(facility: Facility) -> Iterator[tuple[Location, Place]]:
    for location, item in facility.located():
        if isinstance(item, Place):
            yield location, item
    for index, source in enumerate(facility.ignition_sources):
        yield ("ignition_sources", index), source
    for index, area in enumerate(facility.congested_areas):
        for number, corner in enumerate(area.outline.corners):
            yield ("congested_areas", index, "outline", "corners", number), corner


def _placing_faults(facility: Facility, site: SiteRisk) -> Iterator[Fault]:
    for location, place in _places(facility):
        for inner, message in place.placing_faults(site.coordinates):
            yield (*location, *inner), message
    routes = {point.route for point in site.routes}
    taken = {row.name for row in site.sources} | {row.name for row in site.releases}
    for key in (*ITEM_TABLES, "congested_areas"):
        for index, row in enumerate(getattr(facility, key)):
            if row.name in taken:
                yield (key, index, "name"), "is also a source or a release in `site_risk`"
            elif key == "pipelines" and row.name not in routes:
                yield (key, index, "name"), "needs its corners in `routes` of the block `site_risk`"


def _position_faults(facility: Facility, site: SiteRisk, study: Study) -> Iterator[Fault]:
    located = list(_places(facility))
    if not is_placed(site, study):
        return
    if far := list(site.locator.faults([place for _, place in located])):
        yield from ((located[index][0], fault) for index, fault in far)
        return
    for index, area in enumerate(facility.congested_areas):
        location = ("congested_areas", index, "outline")
        try:
            plots = area.outline.plots(site.locator)
        except ValueError as error:
            yield location, str(error)
            continue
        if len(plots) != 1:
            yield location, f"has {len(plots)} polygons; choose one with `features`"
        elif min(map(plots[0].distance, site.source_shapes().values())) > _FARTHEST_AREA_M:
            yield location, "lies far from the facility; check its coordinates"


def _substance_faults(
    facility: Facility, item: items.Item, site: SiteRisk, cases: Consequences
) -> Iterator[tuple[str, str]]:
    burns = True
    if item.substance in cases.substance_names():
        substance = cases.substance(item.substance)
        burns = bool(substance.heat_of_combustion_j_kg or substance.lower_flammable_limit)
        if burns and not item.ignition:
            yield (
                "ignition",
                f"is missing; {item.substance!r} burns. Name a curve, or `purple book`",
            )
        elif item.ignition and not burns:
            yield "ignition", f"has no effect, as {item.substance!r} does not burn; leave it out"
        if isinstance(item, items.Tank) and item.fire_per_year and not burns:
            yield "fire_per_year", f"must be 0, as {item.substance!r} does not burn"
    chance = 0.5 if burns else 0.0
    leak = CaseRelease.of(
        facility,
        item,
        hole_mm=None if isinstance(item, items.Well) else 10.0,
        immediate_ignition=chance,
        delayed_ignition=chance,
        burst_pressure_barg=getattr(item, "burst_pressure_barg", None),
        flame_mach=None,
    )
    yield from release_faults(site, leak, cases)
