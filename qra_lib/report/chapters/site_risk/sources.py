"""The sources' frequencies, and what they leave out."""

import numpy as np
import pandas as pd

from qra_lib.analysis.site_risk.frequencies import CASE, IN_AREA
from qra_lib.report import show, statements
from qra_lib.report.chapters.site_risk.wording import risk_table
from qra_lib.risk.site import coordinates
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_places import DEGREES, ROUNDING, shared_out


def frequencies(table: pd.DataFrame) -> None:
    if len(table) and table.basis.str.contains("well").any():
        show.text(
            "A probability per well is multiplied by the wells drilled in a year. That is the risk "
            "in a year of drilling: it is not spread over the field's life."
        )
    if len(table):
        table = table[~table.basis.isin([CASE, IN_AREA])].drop(
            columns="by_escalation_per_year", errors="ignore"
        )
        table = table.sort_values("frequency_per_year", ascending=False, kind="stable")
        risk_table(table, "Frequency of each release")


def omissions(study: Study, results: Results) -> None:
    """Caution against each part of a computed frequency that is left out, or counted twice."""
    for sentence in omitted(study):
        statements.caution(results, sentence, "" if "twice" in sentence else "unsafe")


def omitted(study: Study) -> list[str]:
    if (block := study.site_risk) is None:
        return []
    sentences = [
        f"The risk contours count only {100 * total:.3g} % of {name}."
        for name, (total, _) in shared_out(block.sources).items()
        if total < 1 - ROUNDING
    ]
    routes = {row.name for row in block.sources if row.frequency_from == "pipeline"}
    if routes and study.pipeline:
        mapped = sum(np.ptp(corners[2]) for name in routes if (corners := block.corners(name)))
        whole = study.pipeline.end_km - study.pipeline.start_km
        if mapped / 1000 < (1 - ROUNDING) * whole:
            sentences += [
                f"The risk contours cover {mapped / 1000:.3g} km of the {whole:g} km pipeline."
            ]
    blowouts = study.frequency and study.frequency.blowouts
    if (
        blowouts
        and blowouts.releases
        and "blowouts" in {row.frequency_from for row in block.sources}
    ):
        sentences += [
            "The same blowouts are split into scenarios twice: by their event tree, and for the "
            "risk contours. The two sets of frequencies must not be added."
        ]
    return sentences + _rough_datum(block)


def _rough_datum(block: SiteRisk) -> list[str]:
    if block.coordinates in (DEGREES, coordinates.LOCAL):
        return []
    shift = coordinates.datum_shift(block.coordinates, *block.locator.origin)
    if not shift.is_rough:
        return []
    how = "No datum shift to WGS 84 is known here"
    if shift.accuracy_m is not None:
        how = f"The datum shift to WGS 84 is good only to about {shift.accuracy_m:g} m here"
    return [
        f"{how} for {block.coordinates}. Distances between places in that system hold, but the GIS "
        "files, and anything that is read in degrees, may sit off their true places."
    ]
