"""The rate of a study's release, and how it falls in time."""

from typing import Any

from qra_lib._units import ZERO_C_K
from qra_lib.consequence.atmosphere import GRAVITY_M_S2
from qra_lib.consequence.history import History
from qra_lib.consequence.substances import Substance
from qra_lib.study.sections import scenarios

_LEAST_INVENTORY_KG = 1e-6


def rate_kg_s(row: scenarios.Release, substance: Substance) -> float | None:
    """As given, or the first through the hole. A severed line has two."""
    if not row.hole_mm:
        return row.rate_kg_s
    from qra_lib.consequence import discharge

    given: dict[str, Any] = {
        "hole_diameter_m": min(row.hole_mm, row.line_bore_mm or row.hole_mm) / 1000,
        "discharge_coefficient": row.discharge_coefficient,
        "pressure_pa": None
        if row.pressure_barg is None
        else scenarios.absolute_pa(row.pressure_barg),
        "head_m": row.head_m,
        "pipe_length_m": row.pipe_length_m,
        "temperature_k": None if row.temperature_c is None else row.temperature_c + ZERO_C_K,
    }
    given = {key: value for key, value in given.items() if value is not None}
    try:
        if row.phase == "gas":
            rate = discharge.gas_rate(substance=substance, **given)
        elif row.phase == "liquid":
            density = substance.require("liquid_density_kg_m3")
            given.pop("temperature_k", None)
            rate = discharge.liquid_rate(density_kg_m3=density, **given)
        else:
            rate = discharge.flashing_rate(substance=substance, **given)
    except ValueError as error:
        raise ValueError(f"The scenario {row.name!r}: {error}") from None
    if not rate > 0:
        raise ValueError(f"The scenario {row.name!r}: nothing flows; give `head_m`")
    return float(2 * rate if row.is_severed else rate)


def outflow(row: scenarios.Release, substance: Substance) -> History:
    """The release in time. A given rate holds, and so does that of a vessel of liquefied gas,
    whose vapour keeps its pressure up."""
    rate = rate_kg_s(row, substance)
    assert rate is not None
    if not (row.hole_mm and row.is_limited):
        return History.steady(rate, duration_s(row, rate))
    from qra_lib.consequence import blowdown

    pressure_pa = None if row.pressure_barg is None else scenarios.absolute_pa(row.pressure_barg)
    at_k, mass_kg = (row.temperature_c or 0) + ZERO_C_K, row.inventory_kg or _LEAST_INVENTORY_KG
    if row.line_length_km and row.line_bore_mm:
        emptying = blowdown.of_line(
            substance=substance,
            phase=str(row.phase),
            pressure_pa=pressure_pa,
            temperature_k=at_k,
            length_m=1000 * row.line_length_km,
            bore_m=row.line_bore_mm / 1000,
            rate_kg_s=rate,
        )
    elif row.phase == "gas" and pressure_pa:
        emptying = blowdown.of_gas(
            gas=substance,
            pressure_pa=pressure_pa,
            temperature_k=at_k,
            mass_kg=mass_kg,
            rate_kg_s=rate,
        )
    elif row.phase == "liquid" and row.head_m:
        head_pa = substance.require("liquid_density_kg_m3") * GRAVITY_M_S2 * row.head_m
        share = head_pa / (head_pa + 1e5 * (row.pressure_barg or 0))
        emptying = blowdown.of_tank(mass_kg=mass_kg, rate_kg_s=rate, share_from_head=share)
    elif row.inflow_kg_s is None:
        return History.steady(rate, duration_s(row, rate))
    else:
        emptying = blowdown.of_tank(mass_kg=mass_kg, rate_kg_s=rate, share_from_head=0)
    return emptying.history(row.isolation_time_s or 0, row.inflow_kg_s, row.vent_over_hole)


def duration_s(row: scenarios.Release, rate_kg_s: float | None) -> float | None:
    """At that rate throughout. None if nothing limits it."""
    if row.given_duration_s:
        return row.given_duration_s
    if row.inventory_kg is None or rate_kg_s is None:
        return None
    from qra_lib.consequence import discharge

    return float(
        discharge.duration(
            rate_kg_s=rate_kg_s,
            inventory_kg=row.inventory_kg,
            isolation_time_s=row.isolation_time_s or 0,
        )
    )
