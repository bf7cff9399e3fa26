"""The `risk_matrix` block against the scenarios of the other blocks."""

from collections.abc import Iterator

from qra_lib.study.errors import unknown
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault
from qra_lib.study.sections.risk_matrix import RiskMatrix


def faults(matrix: RiskMatrix, study: Study) -> Iterator[Fault]:
    computed = [link.scenario for link in study.frequency.links()] if study.frequency else []
    ranked = [row.scenario for row in matrix.scenarios]
    for name in dict.fromkeys(computed):
        if name not in ranked:
            yield ("scenarios",), f"the scenario {name!r} needs a row with its severity"
    if study.site_risk and set(ranked) - set(computed):
        computed += study.site_risk.scenario_names()
        computed += study.facility.scenario_items() if study.facility else []
    for index, row in enumerate(matrix.scenarios):
        if (row.frequency_per_year is None) != (row.scenario in computed):
            twice = "its frequency is computed; to depart from it use `likelihood_override`"
            message = twice if row.hazard else unknown("scenario", row.scenario, computed)
            yield ("scenarios", index, "scenario"), message
        if row.hazard and (fault := study.hazard_fault(row.hazard)):
            yield ("scenarios", index, "hazard"), fault
        if row.consequence:
            known = study.consequences.scenario_names() if study.consequences else []
            if row.consequence not in known:
                message = unknown("consequence scenario", row.consequence, known)
                yield ("scenarios", index, "consequence"), message
