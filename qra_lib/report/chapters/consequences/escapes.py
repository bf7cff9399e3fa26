"""What enters the air, what was assumed to find that, and the clouds from the side."""

import re
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from qra_lib.analysis.consequences.clouds import SideView
from qra_lib.analysis.consequences.escapes import ground
from qra_lib.analysis.consequences.releases import block
from qra_lib.analysis.plant import whole
from qra_lib.consequence import volatility
from qra_lib.consequence.atmosphere import ROUGHNESS_M
from qra_lib.report import show, statements
from qra_lib.report.chapters.facility import listed_only
from qra_lib.report.formatting import some
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections import scenarios
from qra_lib.study.sections.facility_releases import CaseRelease
from qra_lib.study.sections.releases import Consequences
from qra_lib.study.sections.site_risk_releases import RiskRelease

_MOST_ROWS = 40
_LARGE_HOLE_MM = 100
# The assumptions that leave some harm out.
_UNSAFE = re.compile("not modelled|No vapour cloud|never to explode|not to burn|not assessed")
_HEADINGS = {
    "mass_kg": "Mass released (kg)",
    "fire_rate_kg_s": "Rate for fires (kg/s)",
    "dose_rate_kg_s": "Rate for a dose (kg/s)",
    "velocity_m_s": "Jet speed (m/s)",
    "to_pool_percent": "To a pool (%)",
    "pool_diameter_m": "Widest pool (m)",
    "pool_vapour_kg_s": "Vapour from it (kg/s)",
}


def source_terms(study: Study, results: Results, table: pd.DataFrame) -> None:
    """Print the source terms of the block `consequences`, or those of `site_risk`."""
    if table.empty:
        return
    cases = block(study)
    every: Sequence[scenarios.Scenario] = cases.all_scenarios()
    if "release" in table and study.site_risk:
        every = whole.releases(study)
    names = set(table.iloc[:, 0])
    rows = [row for row in every if row.name in names and isinstance(row, scenarios.Release)]
    results.method("source_term", *_methods(rows, table))
    notes = ["The rate for fires also feeds a flammable cloud."]
    if "mass_kg" not in table or table.mass_kg.isna().any():
        notes.append("With no mass, the release is taken not to stop.")
    pooled = (
        set(table.iloc[:, 0][table.pool_diameter_m.notna()]) if "pool_diameter_m" in table else ()
    )
    grounds = {
        ground(row) for row in rows if row.name in pooled and isinstance(row, scenarios.Spilling)
    }
    if beds := sorted({(each.surface, 1000 * each.thickness_m) for each in grounds}):
        listed = show.join(f"{show.number(mm)} mm on {surface}" for surface, mm in beds)
        notes.append(f"A pool's figures are those of its worst weather. It thins to {listed}.")
    note = " ".join(notes)
    table = listed_only(study, table) if "release" in table else table
    show.table(
        table, "Source terms", headings=_HEADINGS, missing="–", note=note, most_rows=_MOST_ROWS
    )
    for sentence in assumptions(cases, rows):
        statements.caution(results, sentence, "unsafe" if _UNSAFE.search(sentence) else "detail")


def assumptions(cases: Consequences, rows: Sequence[scenarios.Release]) -> Iterator[str]:
    """Whatever decides a result of these rows, and is not in the study or not in the models."""
    clouds = [row for row in rows if isinstance(row, scenarios.Dispersing)]
    risks = [row for row in clouds if isinstance(row, RiskRelease)]
    liquids = [row for row in clouds if row.phase == "liquid"]
    volatile = [row for row in liquids if volatility.is_known(cases.substance(row.substance))]
    by_sentence: dict[str, Iterable[scenarios.Release]] = {
        "The gas of {} is given by its rate, and is taken to leave at the speed of sound. A slow "
        "vent mixes less near the source; give its velocity_m_s.": [
            row for row in clouds if _is_taken_as_sonic(row)
        ],
        "Nothing limits {}, so the first rate through a large hole is held. It would soon fall; "
        "give the inventory, or the line's length and bore.": filter(_is_large_and_endless, rows),
        "The cloud of {} is that of its pool. The vapour and mist of a cascade, as from an "
        "overfilled tank, are not modelled, and can make a far larger cloud.": volatile,
        "No vapour cloud is assessed for {}, as the substance has no molar mass or no boiling "
        "point.": (row for row in liquids if row not in volatile),
        "The vapour of {} is taken never to explode, as the study gives no explosion_share.": (
            row
            for row in risks
            if row in volatile and row.delayed_ignition and row.explosion_share is None
        ),
        "Any pool of {} is taken not to burn, as the substance has no burning_rate_kg_m2_s.": (
            row
            for row in risks
            if row.phase == "liquefied_gas"
            and row.burns
            and not cases.substance(row.substance).burning_rate_kg_m2_s
        ),
        "The blast and fragments of the vessel's burst are not assessed for {}.": (
            row for row in risks if row.mass_kg and row.phase != "liquid"
        ),
        "The sudden release of {} is taken to start on the ground.": (
            row for row in clouds if row.mass_kg and (row.height_m or 0) > 2
        ),
    }
    for sentence, chosen in by_sentence.items():
        if names := dict.fromkeys(f"“{getattr(row, 'subject', row.name)}”" for row in chosen):
            yield sentence.format(some(list(names)))
    own_tables = [cases.dispersion_coefficients, cases.dense_gas_curves]
    if clouds and any(table is not None and not table.is_template for table in own_tables):
        yield (
            "The study's own dispersion coefficients and dense gas curves serve only the screening "
            "models. The integral model does not use them."
        )


def side_views(views: Iterable[SideView]) -> None:
    for view in views:
        from qra_lib.report.figures.side_view import side_view

        caption = f"{view.scenario}: the cloud from the side, to {view.level}"
        show.figure(side_view(view.outlines), caption)


def roughness(cases: Consequences) -> str:
    """A sentence on the roughness length that the integral model takes."""
    if cases.roughness_m:
        return f"The roughness length is {show.number(cases.roughness_m)} m."
    usual = show.number(ROUGHNESS_M[cases.terrain or "rural"])
    return f"The roughness length is taken as {usual} m, for {cases.terrain} terrain."


def _is_taken_as_sonic(row: scenarios.Dispersing) -> bool:
    is_vapour = isinstance(row, scenarios.GasCloud) and row.vapour_temperature_c is not None
    is_jet = not is_vapour or getattr(row, "vertical", False)
    return bool(row.phase == "gas" and row.rate_kg_s and row.velocity_m_s is None and is_jet)


def _is_large_and_endless(row: scenarios.Release) -> bool:
    is_large = (row.hole_mm or 0) >= _LARGE_HOLE_MM
    is_case = isinstance(row, CaseRelease)  # One that empties in ten minutes is held on purpose.
    return is_large and row.phase == "gas" and not row.is_limited and not is_case


def _methods(rows: Sequence[scenarios.Release], table: pd.DataFrame) -> Iterator[str]:
    for row in rows:
        if row.line_length_km:
            yield "line_blowdown"
        elif row.hole_mm and row.is_limited and row.phase == "gas":
            yield "vessel_blowdown"
    if "flash_percent" in table:
        yield "flash_and_rain_out"
    if "pool_diameter_m" in table:
        yield "pool_evaporation"
