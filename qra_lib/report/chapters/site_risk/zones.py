"""Who is inside the threat zones, and the files for a GIS."""

import pandas as pd

from qra_lib.analysis.site_risk import outlines
from qra_lib.analysis.site_risk.frequencies import Sources
from qra_lib.analysis.site_risk.zones import ZONE, zone_sources
from qra_lib.report import show
from qra_lib.report.chapters.site_risk.wording import who
from qra_lib.risk.site.contours import RiskMap
from qra_lib.study.chapters import is_used
from qra_lib.study.results import Results
from qra_lib.study.schema import Study


def zones_for_the_plan(
    zones: pd.DataFrame, inside: pd.DataFrame, receptors: pd.DataFrame
) -> pd.DataFrame:
    """The zones as the emergency plan takes them, each with a sentence on who is `inside`."""
    return with_head_counts(zones, inside, receptors).drop(columns="release", errors="ignore")


def with_head_counts(
    zones: pd.DataFrame, inside: pd.DataFrame, receptors: pd.DataFrame
) -> pd.DataFrame:
    if zones.columns.empty:
        return zones
    if receptors.empty:
        return zones.assign(inside="")
    sentences = {zone: who(rows) for zone, rows in inside.groupby(ZONE)}
    nobody = who(inside.head(0))
    names = zones[ZONE].itertuples(index=False, name=None)
    return zones.assign(inside=[sentences.get(zone, nobody) for zone in names])


def head_counts(inside: pd.DataFrame) -> pd.DataFrame:
    """For each `effect` and `level`, a sentence on who is `inside` any scenario's zone."""
    if inside.columns.empty:
        return pd.DataFrame()
    rows = [
        (*level, who(receptors.drop_duplicates("receptor")))
        for level, receptors in inside.groupby(["effect", "level"], sort=False)
    ]
    table = pd.DataFrame(rows, columns=["effect", "level", "inside"])
    return table.sort_values("effect", kind="stable")


def zones_on_the_plan(study: Study, sources: Sources, zones: pd.DataFrame) -> None:
    """Draw each effect's lethal zone, and within them the footprint of one release."""
    if zones.empty or not (areas := outlines.lethal_areas(study, zones)):
        return
    from qra_lib.report.figures.site_maps import zone_map

    note = "Each effect is drawn at its longest lethal level."
    if footprint := outlines.longest_footprint(sources):
        name, areas["One footprint, 1 % deaths"] = footprint
        note += f" The footprint is that of {name}."
    show.figure(zone_map(study, areas), "Threat zones on the site plan")
    show.note(note)


def people_inside(study: Study, counts: pd.DataFrame) -> None:
    """Print the head counts, unless the emergency plan does."""
    if len(counts) and is_used(study, "07_dmp"):
        show.text("The emergency plan lists who is inside a zone of each level.")
    else:
        show.table(counts, "Who is inside a zone of each level")


def gis_files(
    study: Study,
    results: Results,
    risk_map: RiskMap | None,
    sources: Sources,
    zones: pd.DataFrame,
    inside: pd.DataFrame,
    receptors: pd.DataFrame,
) -> None:
    """Write the contours, zones and places to `gis/`, as GeoJSON and KML."""
    if study.site_risk is None or risk_map is None:
        return
    if (frame := study.site_risk.locator.frame) is None:
        results.not_assessed("GeoJSON and KML files, as the study's coordinates are local.")
        return
    from qra_lib.report.gis import write_gis

    write_gis(
        results.folder,
        study.title,
        frame,
        traced=risk_map.contours,
        zones=with_head_counts(zones, inside, receptors),
        sources=zone_sources(study, sources.mean),
        receptors=receptors,
        backdrop=study.site_risk.backdrop(),
    )
