"""A pipeline's risk transect, and its worst kilometre."""

import pandas as pd

from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.site_risk.societal_risk import societal_basis
from qra_lib.report.chapters.site_risk.wording import LEAST_PER_YEAR, risk_table, risk_text
from qra_lib.risk.criteria import INTOLERABLE, WORST_FIRST
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_MOST_FIGURES = 3


def transects(study: Study, table: pd.DataFrame) -> None:
    """Draw the transects of the routes with the highest risk."""
    if study.site_risk is None or table.empty:
        return
    from qra_lib.report.figures.risk_curves import transect

    highest = table.groupby("route").risk_per_year.max().sort_values(ascending=False, kind="stable")
    for name, risk in highest.head(_MOST_FIGURES).items():
        across = table[table.route == name]
        where = f"{name} at km {across.chainage_m.iloc[0] / 1000:.3f}"
        show.text(f"Across {where}, the risk peaks at {risk_text(risk)} a year.")
        if risk >= 10 * LEAST_PER_YEAR:
            chart = transect(across, study.site_risk.chosen_criteria)
            show.figure(chart, f"Risk transect of {where}")
    if len(highest) > _MOST_FIGURES:
        show.note(f"The results hold the transects of all {len(highest)} routes.")


def worst_kilometres(
    study: Study, results: Results, kilometres: pd.DataFrame, curves: pd.DataFrame
) -> None:
    """List each route's worst kilometre, and draw and judge the worst of them."""
    if study.site_risk is None or kilometres.empty:
        return
    from qra_lib.report.figures.risk_curves import fn_chart

    limits = study.site_risk.chosen_criteria
    ranked = kilometres.sort_values("pll_per_year", ascending=False, kind="stable")
    ranked = ranked.sort_values("verdict", key=lambda v: v.map(WORST_FIRST.index), kind="stable")
    ends = {key: ranked[key].map("{:.3f}".format) for key in ("from_km", "to_km")}
    risk_table(ranked.assign(**ends), "The worst kilometre of each route")
    worst = ranked.iloc[0]
    where = f"{worst.route}, km {worst.from_km:.3f} to {worst.to_km:.3f}"
    curve = curves[curves.route == worst.route]
    if len(curve):
        chart = fn_chart({"The worst kilometre": curve}, limits)
        show.figure(chart, f"F-N curve of the worst kilometre: {where}")
    basis = f"{where}. {societal_basis({where: curve}, limits)}"
    show.text(f"Societal risk of the worst kilometre: {worst.verdict}. {basis}")
    subject = "Societal risk of the worst kilometre"
    results.verdict(subject, worst.verdict, basis)
    if worst.verdict == INTOLERABLE:
        factor = formatting.factor(limits.societal(curve).share_of_limit or 1)
        statements.recommendation(
            results,
            f"Reroute {where}, or make its failures more than {factor} times rarer, which brings "
            "that kilometre under the line.",
            subject,
        )
