"""What the summary prints."""

from collections.abc import Sequence

import pandas as pd

from qra_lib.analysis import boundary
from qra_lib.report import show
from qra_lib.report.chapters import summary_wording as wording
from qra_lib.report.chapters.summary_contents import Contents, contents
from qra_lib.report.figures import style
from qra_lib.risk.site.contours import Contour
from qra_lib.study.schema import Study

__all__ = ["contents"]

_MOST_DISTANCES = 4
_MOST_RISKS = 4
_ROUND_THE_MAP_PT = 95


def proposal(page: Contents) -> None:
    show.text(page.proposal)


def conclusion(page: Contents) -> None:
    show.text(page.conclusion)


def risk_map(study: Study, page: Contents, contours: Sequence[Contour] | None) -> None:
    if contours is None:
        return
    from qra_lib.report.figures.site_maps import summary_map

    height_mm = (page.map_height_pt - _ROUND_THE_MAP_PT) * 25.4 / 72
    show.figure(summary_map(study, contours, height_mm), "The risk map")


def verdicts(page: Contents) -> None:
    table = page.verdicts
    colours = style.band_colours(["", wording.MET, wording.WITH_CONDITIONS, wording.NOT_MET])
    fills = {
        text: colours[standing]
        for text, standing in zip(table.verdict, table.standing, strict=True)
        if standing
    }
    show.table(
        table.filter(["subject", "verdict", "basis"]),
        "Verdicts against the study's criteria",
        headings={"subject": "Question"},
        fills={"verdict": fills},
        note=page.verdicts_note,
    )


def recommendations(page: Contents) -> None:
    show.bullets(page.recommendations, numbered=True, small=True)


def findings(page: Contents) -> None:
    show.bullets(page.findings, small=True)


def highest_risks(study: Study, page: Contents, ranking: pd.DataFrame) -> None:
    if study.risk_matrix is None or not page.has_tables:
        return
    bands = [band.name for band in study.risk_matrix.bands]
    show.table(
        ranking,
        "The highest risks on the matrix",
        ["scenario", "frequency_per_year", "likelihood", "severity", "significance"],
        fills={"significance": style.band_colours(bands)},
        most_rows=_MOST_RISKS,
    )


def distances(study: Study, page: Contents, longest: pd.DataFrame) -> None:
    if not page.has_tables:
        return
    main, note = main_distances(longest), ""
    if len(main) < len(longest):
        note = f"The main {len(main)} of {len(longest)} thresholds. "
    if boundary_m := boundary.least_distance_m(study):
        note += f"The site boundary is taken as {show.number(boundary_m)} m from a release."
    columns = ["effect", "level", "distance_m", "scenario"]
    headings = {"level": "Threshold"}
    show.table(main, "The longest hazard distances", columns, headings=headings, note=note)


def limits(page: Contents) -> None:
    show.bullets(page.limits, small=True)


def main_distances(zones: pd.DataFrame) -> pd.DataFrame:
    """If there are many planning zones: each effect's longest, and its longest lethal one."""
    if len(zones) <= _MOST_DISTANCES:
        return zones
    longest = zones.groupby("effect").distance_m.idxmax()
    lethal = zones[zones.lethal.astype(bool)].groupby("effect").distance_m.idxmax()
    return zones[zones.index.isin([*longest, *lethal])]
