"""The releases of the `site_risk` block against the substances, the air and the wind."""

from collections.abc import Iterator

from qra_lib.study.errors import unknown
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault
from qra_lib.study.sections.releases import Consequences
from qra_lib.study.sections.site_risk_releases import Releases, RiskRelease
from qra_lib.study.sections.substances import KEY_OF


def faults(site_risk: Releases, study: Study) -> Iterator[Fault]:
    if study.wind is None:
        yield (), "needs the block `wind`"
    if study.site is None or study.site.air_temperature_c is None:
        yield (), "needs `air_temperature_c` in the block `site`"
    cases = study.consequences
    if cases is None or cases.terrain is None or cases.relative_humidity_percent is None:
        yield (), "needs `terrain` and `relative_humidity_percent` in the block `consequences`"
        return
    for index, row in enumerate(site_risk.releases):
        if fault := study.hazard_fault(row.hazard):
            yield ("releases", index, "hazard"), fault if row.hazard else "is missing"
        for key, fault in release_faults(site_risk, row, cases):
            yield ("releases", index, key), fault
    if not (study.wind and (site_risk.concentrations or cases.dispersion_coefficients)):
        return
    classes = study.wind.stabilities()
    for name in dict.fromkeys(row.release for row in site_risk.concentrations):
        given = {row.stability for row in site_risk.concentrations if row.release == name}
        if None not in given and (lacking := sorted(classes - given)):
            yield ("concentrations",), f"{name!r} has no rows for class {', '.join(lacking)}"
    covered = {
        row["stability"]
        for row in cases.table("dispersion_coefficients")
        if row["terrain"] == cases.terrain
    }
    if lacking := sorted(classes - covered):
        yield (), f"`dispersion_coefficients` has no row for class {', '.join(lacking)}"


def release_faults(
    site_risk: Releases, row: RiskRelease, cases: Consequences
) -> Iterator[tuple[str, str]]:
    if row.substance not in cases.substance_names():
        yield "substance", unknown("substance", row.substance, cases.substance_names())
        return
    substance = cases.substance(row.substance)
    needs = cases.release_needs(row, substance)
    if lacking := [KEY_OF[name] for name in needs if not getattr(substance, name)]:
        yield "substance", f"{row.substance!r} has no `{'`, `'.join(lacking)}`, which is needed"
    if row.discharge_method == "flashing_discharge" and not substance.fluids:
        yield "substance", "has no equation of state for a flashing flow; give `rate_kg_s`"
    if row.phase != "liquid" and (substance.boiling_point_k or 0) > 300:
        yield "phase", f"{row.substance!r} is a liquid in the open air"
    for (key, *_), message in (*row.phase_faults(substance), *cases.screening_faults(row)):
        yield str(key), message
    if cases.is_screened(row):
        if row.mass_kg:
            yield "mass_kg", "needs the integral model, and not the screening ones"
        if row.phase == "liquid" and (row.explosion_share or not row.burns):
            yield "phase", "the screening models have no pool's vapour; use the integral one"
    elif row.phase == "liquid" and (row.explosion_share or not row.burns):
        vapour = ["molar_mass_kg_mol", "boiling_point_k"]
        if not substance.fluids and not all(getattr(substance, name) for name in vapour):
            keys = "`, `".join(KEY_OF[name] for name in vapour)
            yield "substance", f"{row.substance!r} needs `{keys}` for its pool's vapour"
    # A liquid whose toxic part has no probit is assessed without it, and the annex says so.
    for gas in row.gases(substance) if row.phase != "liquid" or not row.burns else ():
        try:
            cases.probit(gas)
        except ValueError as error:
            yield "substance", f"{row.substance!r} gives {gas}, and {error}"
    if not row.gases(substance):
        if any(each.release == row.name for each in site_risk.concentrations):
            yield "name", "has imported concentrations, but holds no toxic gas"
        if not row.burns:
            yield "name", "neither ignites nor holds a toxic gas, so it has no effect to assess"
    speeds = sorted(curve["flame_mach"] for curve in cases.table("blast_curves"))
    if row.flame_mach and not speeds[0] <= row.flame_mach <= speeds[-1]:
        yield "flame_mach", f"must be from {speeds[0]:g} to {speeds[-1]:g}"
