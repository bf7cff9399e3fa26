"""From a row of a study to its source term, which both kinds of release go through."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from qra_lib._units import ZERO_C_K
from qra_lib.analysis.consequences.releases import (
    Row,
    air,
    block,
    with_rates,
)
from qra_lib.analysis.outflow import outflow, rate_kg_s
from qra_lib.consequence.atmosphere import Air
from qra_lib.consequence.escape import Escape, Hole
from qra_lib.consequence.evaporation import AT_ONCE_S, Ground
from qra_lib.consequence.history import ENDLESS_S, History
from qra_lib.study.schema import Study
from qra_lib.study.sections import scenarios
from qra_lib.study.sections.releases import Consequences


def escape(cases: Consequences, row: scenarios.Release) -> Escape:
    """The row's source term: a level, obstructed jet, unless the row says otherwise."""
    substance = cases.substance(row.substance)
    mass_kg = row.mass_kg if isinstance(row, scenarios.Dispersing) else None
    found = Escape(
        substance=substance,
        phase=row.phase or ("liquid" if isinstance(row, scenarios.PoolFire) else "gas"),
        outflow=History((0.0, AT_ONCE_S), (0.0, mass_kg)) if mass_kg else outflow(row, substance),
        is_sudden=bool(mass_kg),
        is_severed=row.is_severed,
        hole=_hole(row),
        pressure_pa=None if row.pressure_barg is None else scenarios.absolute_pa(row.pressure_barg),
        temperature_k=_kelvin(row.temperature_c),
        ground=ground(row) if isinstance(row, scenarios.Spilling) else Ground(),
    )
    if isinstance(row, scenarios.Dispersing):
        found = replace(found, height_m=row.height_m or 0.0, velocity_m_s=row.velocity_m_s)
    if isinstance(row, scenarios.GasCloud):
        found = replace(
            found,
            vapour_temperature_k=_kelvin(row.vapour_temperature_c),
            elevation_deg=90 if row.vertical else 0,
            obstructed=not row.vertical and row.obstructed is not False,
        )
    return found


def ground(row: scenarios.Spilling) -> Ground:
    sides = [side for side in (row.bund_length_m, row.bund_width_m) if side]
    return Ground(
        surface=row.surface or "concrete",
        least_thickness_m=row.least_thickness_mm and row.least_thickness_mm / 1000,
        bund_area_m2=row.bund_floor_m2,
        bund_height_m=row.bund_height_m,
        bund_width_m=min(sides, default=None),
    )


def as_listed(
    cases: Consequences, row: scenarios.Release, rate: float | None, lasts_s: float | None
) -> Escape:
    """The row's source term; or a steady one, if its rate or duration was changed in a table."""
    found = escape(cases, row)
    if rate is None:
        return found
    same_duration = np.isclose(lasts_s or ENDLESS_S, found.outflow.duration_s)
    if same_duration and np.isclose(rate, rate_kg_s(row, found.substance) or 0, atol=0):
        return found
    return replace(found, outflow=History.steady(rate, lasts_s))


def fire_rate(
    cases: Consequences, row: scenarios.Release, rate: float | None, lasts_s: float | None
) -> float | None:
    """The rate that feeds its fire."""
    if rate is None or cases.is_screened(row) or not (row.hole_mm and row.is_limited):
        return rate
    return as_listed(cases, row, rate, lasts_s).outflow.for_fire().rate_kg_s


def fire_rates(
    study: Study, rows: Iterable[Row], releases: pd.DataFrame
) -> Iterator[tuple[Row, float | None]]:
    for row, rate, lasts_s in with_rates(rows, releases):
        yield row, fire_rate(block(study), row, rate, lasts_s)


def source_terms(study: Study, releases: pd.DataFrame) -> pd.DataFrame:
    """For each `scenario` that is a cloud, or whose rate falls: the mass, the rates that stand for
    it, its jet, and its pool in the weather that is worst for each figure."""
    cases, escapes = block(study), {}
    rows = [row for row in cases.all_scenarios() if isinstance(row, scenarios.Release)]
    clouds = {row.name for row in rows if isinstance(row, scenarios.GasCloud)}
    for row, rate, lasts_s in with_rates(rows, releases):
        falls = row.hole_mm and row.is_limited and not isinstance(row, scenarios.Spill)
        if (falls or row.name in clouds) and not cases.is_screened(row):
            escapes[row.name] = as_listed(cases, row, rate, lasts_s)
    airs = [air(study, weather.name) for weather in cases.weathers] if clouds else []
    parts = [
        described({name: each}, airs if name in clouds else []) for name, each in escapes.items()
    ]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def described(escapes: Mapping[str, Escape], airs: Sequence[Air]) -> pd.DataFrame:
    rows = []
    for name, each in escapes.items():
        flow, is_endless = each.outflow, each.outflow.duration_s > ENDLESS_S / 2
        row: dict[str, object] = {
            "scenario": name,
            "mass_kg": np.nan if is_endless else flow.total_kg,
        }
        if not each.is_sudden:
            row["fire_rate_kg_s"] = flow.for_fire().rate_kg_s
            row["dose_rate_kg_s"] = flow.for_dose().rate_kg_s
        if airs and (jet := each.jet(air_k := airs[0].temperature_k)):
            rained = each.pool_share(air_k)
            if rained < 1 and not each.is_sudden:
                row["velocity_m_s"] = jet.velocity_m_s
            if each.phase != "gas":
                row["flash_percent"] = 100 * jet.flash.flash_share
                row["to_pool_percent"] = round(100 * rained, 3)
        if pools := [pool for weather in airs if (pool := each.pool(weather))]:
            row["pool_diameter_m"] = max(pool.widest_m for pool in pools)
            row["pool_vapour_kg_s"] = max(pool.vapour().for_fire().rate_kg_s for pool in pools)
        rows.append(row)
    return pd.DataFrame(rows).dropna(axis="columns", how="all")


def _hole(row: scenarios.Release) -> Hole | None:
    if not (row.hole_mm and row.discharge_coefficient):
        return None
    return Hole(
        diameter_m=min(row.hole_mm, row.line_bore_mm or row.hole_mm) / 1000,
        discharge_coefficient=row.discharge_coefficient,
        head_m=row.head_m or 0.0,
        pipe_length_m=row.pipe_length_m or 0.0,
    )


def _kelvin(celsius: float | None) -> float | None:
    return None if celsius is None else celsius + ZERO_C_K
