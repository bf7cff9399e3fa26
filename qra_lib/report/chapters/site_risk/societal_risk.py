"""The F-N curve, the potential loss of life, and the severities that deaths give."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.site_risk.remedies import for_the_curve
from qra_lib.report.chapters.site_risk.wording import LEAST_PER_YEAR, NEXT_TO_NIL, risk_table
from qra_lib.risk.criteria import INTOLERABLE, Criteria
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_PERCENTILES = {"p05": "5th percentile", "p95": "95th percentile"}


def fn_curve(
    study: Study,
    results: Results,
    curve: pd.DataFrame,
    bands: Mapping[str, pd.DataFrame],
    public_curve: pd.DataFrame,
) -> None:
    """The curves of everyone and of the public against the criteria, and their points."""
    if study.site_risk is None:
        return
    if curve.columns.empty:
        results.not_assessed("Societal risk, as the study lists no receptors.")
        return
    results.method("societal_risk")
    if curve.empty:
        return
    from qra_lib.report.figures.risk_curves import fn_chart

    limits = study.site_risk.chosen_criteria
    curves, points = _labelled(curve, bands), fn_points(curve, limits)
    if not public_curve.columns.empty:
        curves = {"Everyone": curves.pop("This study"), **curves, "The public": public_curve}
        of_public = [_frequency_of(count, public_curve) for count in points.iloc[:, 0]]
        points.insert(2, "Among the public alone (per year)", of_public)
    show.figure(fn_chart(curves, limits), f"F-N curve, against the criteria: {limits.title}")
    show.table(points, "Points of the F-N curve", missing="–")


def loss_of_life(
    by_source: pd.DataFrame, by_outcome: pd.DataFrame, by_receptor: pd.DataFrame
) -> None:
    if by_source.empty:
        return
    risk_table(by_source, "Potential loss of life by source")
    by_outcome = by_outcome[by_outcome.pll_per_year > LEAST_PER_YEAR]
    risk_table(by_outcome, "Potential loss of life by outcome")
    by_receptor = by_receptor.sort_values("pll_per_year", ascending=False, kind="stable")
    risk_table(by_receptor, "Potential loss of life by receptor")


def societal_verdict(
    study: Study,
    results: Results,
    events: pd.DataFrame,
    curve: pd.DataFrame,
    bands: Mapping[str, pd.DataFrame],
    public_events: pd.DataFrame,
    public_curve: pd.DataFrame,
) -> None:
    """Judge the risk to everyone, and that to the public if there are workers too."""
    if study.site_risk is None or events.columns.empty:
        return
    limits = study.site_risk.chosen_criteria
    verdict = limits.societal(curve).verdict
    finding, basis = pll_sentence(events), societal_basis(_labelled(curve, bands), limits)
    show.text(f"{finding} Societal risk: {verdict}. {basis}")
    results.finding(finding, "driver")
    results.verdict("Societal risk", verdict, basis)
    if not public_events.columns.empty:
        of_public = limits.societal(public_curve).verdict
        finding = pll_sentence(public_events, "the public alone")
        basis = societal_basis({"The public": public_curve}, limits)
        show.text(f"{finding} Societal risk to the public: {of_public}. {basis}")
        results.finding(finding, "detail")
        results.verdict("Societal risk to the public", of_public, basis)
        if of_public == INTOLERABLE and not public_curve.equals(curve):
            remedy = for_the_curve("of the public", public_events, public_curve, limits)
            statements.recommendation(results, remedy, "Societal risk to the public")
    if verdict == INTOLERABLE:
        subjects = ["Societal risk", *["Societal risk to the public"] * public_curve.equals(curve)]
        statements.recommendation(
            results, for_the_curve("people", events, curve, limits), *subjects
        )
    by_source = (events.deaths * events.frequency_per_year).groupby(events.source).sum()
    if (
        study.facility is None and by_source.sum() >= LEAST_PER_YEAR
    ):  # A facility ranks its failures.
        keys = [events.source, events.release, events.outcome]
        parts = (events.deaths * events.frequency_per_year).groupby(keys).sum().nlargest(3)
        shares = [
            f"{', '.join(dict.fromkeys(names))} ({100 * pll / by_source.sum():.0f} %)"
            for names, pll in zip(parts.index, parts, strict=True)
        ]
        text = f"The largest contributors to the loss of life are: {'; '.join(shares)}."
        statements.finding(results, text, "driver")


def severities(study: Study, reached: pd.DataFrame) -> None:
    if study.site_risk is None or reached.empty:
        return
    risk_table(
        severity_table(reached, study.site_risk.severity_from_deaths),
        "Frequency per year of each severity or a worse one",
        study.site_risk.severities.credit,
    )


def _labelled(curve: pd.DataFrame, bands: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    return {"This study": curve} | {_PERCENTILES[key]: band for key, band in bands.items()}


def _frequency_of(deaths: float, curve: pd.DataFrame) -> float:
    return float(curve.frequency_per_year[curve.deaths >= deaths].to_numpy().max(initial=0))


def fn_points(curve: pd.DataFrame, limits: Criteria) -> pd.DataFrame:
    """The F-N curve at round numbers of deaths, beside the intolerable line."""
    counts = [n for n in (1, 3, 10, 30, 50, 100, 300, 1000, 3000) if n <= curve.deaths.max()]
    table = pd.DataFrame({"Deaths, N": counts})
    table["Frequency of N or more (per year)"] = [_frequency_of(n, curve) for n in counts]
    if limits.line_from_deaths:
        judged = np.array(counts) >= limits.line_from_deaths
        table["Intolerable from (per year)"] = np.where(judged, limits.line(counts), np.nan)
    return table


def severity_table(reached: pd.DataFrame, from_deaths: Mapping[float, int]) -> pd.DataFrame:
    """`severity.by_severity`, with a column for each severity."""
    headings = {
        rank: f"Severity {rank}: " + (f"{deaths:g} deaths or more" if deaths else "any release")
        for deaths, rank in reversed(list(from_deaths.items()))
    }
    wide = reached.pivot_table("frequency_per_year", "scenario", "severity", sort=False)
    return wide.rename(columns=headings).rename_axis(columns=None).reset_index()


def societal_basis(curves: Mapping[str, pd.DataFrame], limits: Criteria) -> str:
    """Why the first of the F-N `curves` has its verdict, and that of the last if it differs."""
    judged, *bounds = map(limits.societal, curves.values())
    upper = bounds[-1].verdict if bounds else judged.verdict
    differs = (
        f" At the 95th percentile the verdict is “{upper}”." if upper != judged.verdict else ""
    )
    if judged.share_of_limit is None:
        return f"The criteria ({limits.title}) have no F-N line."
    if judged.at_deaths is None:
        return f"No event reaches N = {limits.line_from_deaths:g}, where the line starts.{differs}"
    share = formatting.number(100 * judged.share_of_limit, 2)
    share = f"{share} % of" if judged.share_of_limit >= 1e-4 else "under 0.01 % of"
    if judged.share_of_limit >= 2:
        share = f"{formatting.factor(judged.share_of_limit)} times"
    return (
        f"The F-N curve peaks at {share} the intolerable line ({limits.title}), at "
        f"N = {judged.at_deaths:,.0f}.{differs}"
    )


def pll_sentence(events: pd.DataFrame, whom: str = "the people at the mapped receptors") -> str:
    pll = float(events.deaths @ events.frequency_per_year)
    whose = f"Among {whom}, the potential loss of life (PLL) is"
    if pll < LEAST_PER_YEAR:
        return f"{whose} {NEXT_TO_NIL} a year."
    most = events.get("most_deaths", events.deaths).max()
    worst = f"about {most:,.0f}" if most >= 1 else "less than one person on average"
    return f"{whose} {formatting.number(pll, 2)} a year; the worst event kills {worst}."
