"""What a study says of the project itself, gathered from its blocks."""

import numpy as np
import pandas as pd

from qra_lib._text import words
from qra_lib.study.schema import Study


def substances(study: Study) -> pd.DataFrame:
    """Each `substance`, `where` it is, and the `quantity_tonnes` held there if that is known."""
    rows: list[tuple[str, str, float]] = []
    if study.facility:
        from qra_lib.analysis.facility import inventory

        held = inventory(study)
        rows += zip(held.substance, held["item"], held.inventory_kg / 1000, strict=True)
    listed = [*(study.consequences.all_scenarios() if study.consequences else ())]
    listed += study.site_risk.releases if study.site_risk else ()
    rows += [(words(row.substance), row.name, np.nan) for row in listed]
    if pipe := study.pipeline:
        tonnes = np.nan
        if pipe.bore_mm and pipe.density_kg_m3:
            volume_m3 = np.pi / 4 * (pipe.bore_mm / 1000) ** 2 * pipe.route.line.length_m.sum()
            tonnes = volume_m3 * pipe.density_kg_m3 / 1000
        rows.append(("The pipeline's product", pipe.name, tonnes))
    table = pd.DataFrame(rows, columns=["substance", "where", "quantity_tonnes"])
    by_substance = table.groupby("substance", sort=False)
    where, tonnes_held = by_substance["where"].unique(), by_substance.quantity_tonnes
    found = {"where": where.map(list), "quantity_tonnes": tonnes_held.sum(min_count=1)}
    return pd.DataFrame(found).reset_index()


def has_wells(study: Study) -> bool:
    """False only where the study describes a plant or a line, and nothing in it is a well."""
    if study.facility is None and study.pipeline is None:
        return True
    listed = study.site_risk.sources if study.site_risk else ()
    return bool(
        (study.facility and study.facility.wells)
        or any(row.frequency_from != "pipeline" for row in listed)
        or study.frequency
        or study.loss_of_life
        or (study.lopa and study.lopa.gathering)
    )
