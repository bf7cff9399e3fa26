"""The individual risk per annum of each group of workers."""

import pandas as pd

from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.site_risk.wording import power, risk_table, risk_text
from qra_lib.risk.criteria import INTOLERABLE
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.site_risk_places import ROUNDING


def irpa(study: Study, results: Results, exposure: pd.DataFrame, groups: pd.DataFrame) -> None:
    """Print where each group spends its time and its IRPA, and judge the highest."""
    block = study.site_risk
    if block is None or groups.empty:
        return
    note = "The risks outdoors and indoors are those of someone who is there all year."
    risk_table(exposure, "Time and risk at each place", f"{note} {block.worker_groups.credit}")
    risk_table(groups, "Individual risk per annum (IRPA) of each group")
    worst, limits = groups.iloc[int(groups.irpa_per_year.argmax())], block.chosen_criteria
    basis = f"For {worst.group} it is {risk_text(worst.irpa_per_year)} a year"
    if limits.worker_per_year:
        basis += f"; the limit is {power(limits.worker_per_year)} ({limits.title})"
    show.text(f"IRPA of the most exposed workers: {worst.verdict}. {basis}.")
    results.verdict("IRPA of the most exposed workers", worst.verdict, f"{basis}.")
    if names := groups.group[groups.verdict == INTOLERABLE].tolist():
        own = exposure[exposure.group == worst.group]
        most = own.iloc[int(own.irpa_per_year.argmax())]
        factor = formatting.factor(worst.irpa_per_year / (limits.worker_per_year or 1))
        statements.recommendation(
            results,
            f"Reduce the intolerable IRPA of {formatting.some(names)}. For {worst.group} it must "
            f"fall by a factor of more than {factor}. Start with the "
            f"{show.number(most.hours_per_year)} hours a year at {most.place}, which give "
            f"{100 * most.irpa_per_year / worst.irpa_per_year:.0f} % of it.",
            "IRPA of the most exposed workers",
        )
    for group in block.worker_groups:
        if group.time_placed < 1 - ROUNDING:
            statements.caution(
                results,
                f"The IRPA of {group.name} counts only {100 * group.time_placed:.3g} % of their "
                "hours. The rest has no place, and is taken as free of risk.",
                "unsafe",
            )
    if names := groups.group[groups.from_other_causes_per_year.isna()].tolist():
        results.not_assessed(
            f"In the IRPA of {formatting.some(names)}: accidents at work and in travel, which a "
            "limit for workers also covers."
        )
    if "worker" not in {row.kind for row in block.receptors} | {
        row.kind for row in block.populations
    }:
        statements.caution(
            results,
            "The societal risk leaves out the workers, as no receptor gives their number.",
            "unsafe",
        )
