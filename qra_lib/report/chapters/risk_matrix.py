"""What the risk matrix and the mitigation measures print."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from qra_lib.analysis.risk_matrix import worst_severities
from qra_lib.report import formatting, show, statements
from qra_lib.risk.ranking.matrix import Matrix
from qra_lib.study.results import Results, Standing
from qra_lib.study.schema import Study

_MOST_RANKED = 60
_MOST_REMEDIES = 3
_SUBJECT = "Highest risk on the matrix"


def criteria(study: Study) -> None:
    """The likelihood ranks, the severity ranks and the bands, highest first."""
    if (matrix := study.risk_matrix) is None:
        return
    likelihoods = matrix.likelihoods.to_frame()
    likelihoods["below_per_year"] = likelihoods.from_per_year.shift(-1)
    note = matrix.likelihoods.credit
    show.table(_by_rank(likelihoods), "Likelihood ranks", missing="–", note=note)
    severities = matrix.severities.to_frame().drop(columns="bands")
    severities = severities.loc[:, (severities != "").any()]
    show.table(_by_rank(severities), "Severity ranks", note=matrix.severities.credit)
    bands = matrix.bands.to_frame().rename(columns={"name": "significance"})[::-1]
    columns, note = ["significance", "action"], matrix.bands.credit
    if matrix.by_score:
        columns.insert(1, "from_score")
        note = f"The score is likelihood × severity. {note}"
    show.table(bands, "Significance and required action", columns, fills=_fills(study), note=note)


def unranked(results: Results, scenarios: pd.DataFrame) -> None:
    """Query each scenario that has no severity."""
    if scenarios.empty:
        return
    for name in scenarios.scenario[scenarios.severity.isna()]:
        results.query(f"{name} has no severity, so it is not on the risk matrix.", "unsafe")


def ranking(study: Study, ranked: pd.DataFrame, severities: pd.DataFrame) -> None:
    """The table of the ranking, and the matrix."""
    if study.risk_matrix is None or ranked.empty:
        return
    from qra_lib.report.figures.risk_matrix import risk_matrix

    columns = ["id", "scenario", "frequency_per_year", "reach_m", "likelihood", "severity"]
    columns += ["score", "significance"] if study.risk_matrix.by_score else ["significance"]
    note = "Reach is the longest hazard distance; a dash means that none was computed."
    if len(severities):
        note += (
            " Where the severity comes from an outcome's deaths, the frequency is that of this "
            "severity or a worse one, and the outcome can be worse more rarely."
        )
    show.table(
        ranked,
        "Risk ranking, highest first",
        columns,
        headings={"id": "No."},
        fills=_fills(study),
        missing="–",
        note=note,
        most_rows=_MOST_RANKED,
    )
    show.figure(risk_matrix(study.risk_matrix, ranked), "The scenarios on the risk matrix")


def overrides(study: Study, results: Results, ranked: pd.DataFrame) -> None:
    """Print and query each rank that the analyst has put in place of a computed one."""
    if study.risk_matrix is None or ranked.empty:
        return
    overridden = ranked[ranked.likelihood_override.notna()]
    show.table(
        overridden,
        "Likelihood ranks overridden by the analyst",
        ["id", "scenario", "computed_likelihood", "likelihood", "override_reason"],
        headings={"id": "No.", "likelihood": "Likelihood used", "override_reason": "Reason"},
        note="On the matrix, a number in brackets marks the computed rank.",
    )
    matrix = study.risk_matrix.build()
    for row in overridden.to_dict("records"):
        computed = matrix.band(likelihood=row["computed_likelihood"], severity=row["severity"])
        results.query(
            f"{row['scenario']}: the computed likelihood rank {row['computed_likelihood']} "
            f"({computed}) is overridden with {row['likelihood']} ({row['significance']}). "
            f"{row['override_reason']}"
        )


def severity_departures(results: Results, departures: pd.DataFrame) -> None:
    """Print and query each severity of the analyst's that is not the computed one."""
    if departures.empty:
        return
    show.table(
        departures.assign(reason=departures.reason.replace("", "None is given")),
        "Severities in which the analyst departs from the computed one",
        headings={"analysts_severity": "Analyst's severity"},
        note="Without a reason, the analyst's severity is used only if it ranks higher.",
    )
    for row in departures.to_dict("records"):
        both = (
            f"{row['scenario']}: the computed severity is {row['computed_severity']}, and the "
            f"analyst's is {row['analysts_severity']}."
        )
        if row["reason"]:
            results.query(f"{both} {row['reason']}")
        else:
            statements.caution(
                results,
                f"{both} A reason is required (severity_reason), and none is given. Severity "
                f"{row['severity_used']} is used, as it ranks higher.",
            )


def verdict(study: Study, results: Results, ranked: pd.DataFrame, severities: pd.DataFrame) -> None:
    """State the highest risk, and recommend the action of each band that needs one."""
    if study.risk_matrix is None or ranked.empty:
        return
    top, tally = ranked.iloc[0], ranked.significance.value_counts(sort=False)
    finding = (
        f"The risk matrix ranks {show.count(len(ranked), 'scenario')}: "
        f"{show.join(f'{count} {band}' for band, count in tally.items())}. The highest is "
        f"{top.scenario}, at {show.number(top.frequency_per_year)} per year"
    )
    from_deaths = top.scenario in worst_severities(study.risk_matrix, severities)
    finding += f" for severity {top.severity}." if from_deaths else "."
    show.text(finding)
    bands = [band.name for band in study.risk_matrix.bands]
    urgent = [band.name for band in study.risk_matrix.bands if band.needs_action]
    # Of several bands that call for action, the lowest is tolerable on that condition.
    failing = urgent[1:] or urgent
    standing: Standing = "with conditions" if top.significance in urgent else "met"
    standing = "not met" if top.significance in failing else standing
    results.verdict(_SUBJECT, top.significance, finding, standing)
    for band in reversed(study.risk_matrix.bands):
        names = ranked.scenario[ranked.significance == band.name].tolist()
        if names and band.needs_action:
            show.text(f"{band.name} risk: {formatting.some_of(names)}. {band.action}")
    matrix, too_high = study.risk_matrix.build(), ranked[ranked.significance.isin(failing)]
    for row in too_high.head(_MOST_REMEDIES).to_dict("records"):
        statements.recommendation(results, _remedy(matrix, row, failing), _SUBJECT)
    if more := too_high.scenario.iloc[_MOST_REMEDIES:].tolist():
        results.recommend(f"Do the same for: {formatting.some_of(more, 5)}.", [_SUBJECT])
    if study.site_risk is None:
        results.finding(f"“{top.scenario}” ranks highest on the risk matrix.", "driver")
    gravest = worst_severities(study.risk_matrix, severities)
    quiet = ranked[ranked.significance.isin(set(bands) - set(urgent))].scenario
    if rare := [name for name in quiet if gravest.get(name) == len(matrix.cells)]:
        show.text(
            "These can reach the highest severity, yet are so rare that the matrix calls for no "
            f"action: {formatting.some_of(rare, 5)}. A matrix cannot tell two deaths from a "
            "hundred, so the F-N curve judges them, and the emergency plan covers them."
        )


def _remedy(matrix: Matrix, row: Mapping[Any, Any], failing: Sequence[str]) -> str:
    """How much rarer a scenario must be to leave the bands that fail."""
    start = f"“{row['scenario']}” is a {row['significance']} risk."
    for rank in range(int(row["likelihood"]) - 1, 0, -1):
        if (band := matrix.band(likelihood=rank, severity=int(row["severity"]))) not in failing:
            bound = matrix.from_per_year[rank]
            if row["frequency_per_year"] < bound:
                return f"{start} It ranks {band} once its overridden likelihood is down to {rank}."
            return (
                f"{start} Add barriers that bring it from {show.number(row['frequency_per_year'])} "
                f"to under {show.number(bound)} a year, or limit its harm. It then ranks {band}."
            )
    return f"{start} No lower frequency is enough at severity {row['severity']}: limit its harm."


def measures(study: Study, results: Results, by_hazard: pd.DataFrame, ranked: pd.DataFrame) -> None:
    """Print the measures. Query a hazard that is not ranked, or that needs some and has none."""
    if by_hazard.empty:
        return
    has_measures = by_hazard.measures.map(len) > 0
    listed = by_hazard[has_measures]
    show.table(
        listed,
        "Measures by hazard",
        [key for key in ("hazard", "significance", "measures") if key in listed],
        headings={"significance": "Highest risk"},
        missing="Not ranked",
        fills=_fills(study),
    )
    if study.risk_matrix is None:
        return
    on_matrix = set(ranked.hazard) if len(ranked) else set()
    covered = by_hazard.hazard.isin(on_matrix) | by_hazard.assessed_under.isin(on_matrix)
    if left_out := by_hazard.hazard[by_hazard.screened_in & ~covered].tolist():
        results.query(
            f"Screened in, but not ranked on the matrix: {'; '.join(left_out)}.", "unsafe"
        )
    if len(ranked):
        urgent = [band.name for band in study.risk_matrix.bands if band.needs_action]
        if bare := sorted(by_hazard.hazard[by_hazard.significance.isin(urgent) & ~has_measures]):
            results.query(f"No mitigation measure is given for: {'; '.join(bare)}.")


def _by_rank(table: pd.DataFrame) -> pd.DataFrame:
    return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="rank"))[::-1]


def _fills(study: Study) -> dict[str, dict[str, str]]:
    if study.risk_matrix is None:
        return {}
    from qra_lib.report.figures import style

    return {"significance": style.band_colours([band.name for band in study.risk_matrix.bands])}
