"""The criteria, the receptors, and the verdicts on their individual risk."""

from collections.abc import Iterator

import pandas as pd

from qra_lib.analysis.site_risk.receptors import one_row_each
from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.site_risk.remedies import what_it_takes
from qra_lib.report.chapters.site_risk.wording import LEAST_PER_YEAR, power, risk_table, risk_text
from qra_lib.risk.criteria import INTOLERABLE, KINDS, ROAD, WORST_FIRST, Criteria
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

RISK = "04_risk_evaluation"
_PEOPLE = ["people_by_day", "people_by_night", "day_share_indoors", "night_share_indoors"]


def criteria(study: Study) -> None:
    if study.site_risk is None:
        return
    limits = study.site_risk.chosen_criteria
    note = f"{limits.note} {study.site_risk.criteria_sets.credit}".strip()
    show.table(criteria_table(limits), f"Risk criteria: {limits.title}", note=note)


def receptors(study: Study, results: Results, table: pd.DataFrame) -> None:
    """List the receptors, and query any of the public that the study puts inside the boundary."""
    if (block := study.site_risk) is None:
        return
    nearest_first = one_row_each(table.sort_values("distance_m", kind="stable"))
    notes = ["The distance is from the nearest source to the near edge."]
    if block.roads:
        notes.append("A road's people are those on it at one time.")
    notes += [rows.credit for rows in (block.receptors, block.populations, block.roads) if rows]
    shown = nearest_first.filter(["receptor", "kind", *_PEOPLE, "distance_m", "on_site"])
    risk_table(shown, "Receptors", " ".join(dict.fromkeys(notes)))
    if "on_site" in table:
        inside = table.receptor[table.on_site & (table.kind != "worker")].unique().tolist()
        if inside:
            statements.caution(
                results,
                f"Members of the public are inside the site boundary: {formatting.some(inside)}. "
                "Check their places and the boundary.",
            )


def receptor_risk(table: pd.DataFrame) -> None:
    shown = table.filter(["receptor", "feature", "kind", "risk_per_year", "p05", "p95", "verdict"])
    note = "The risk is that at the receptor's most exposed point."
    if "feature" in shown:
        shown = shown.assign(feature=shown.feature.replace("", "–"))
        note += " The feature of the map file that holds this point is named; the results list all."
    risk_table(shown, "Individual risk at the receptors", note)


def shares(table: pd.DataFrame, receptor_risk: pd.DataFrame) -> None:
    if len(table):
        caption = "What the risk at each receptor comes from"
        note = "Shares under 5 % are left out here. The results hold them all."
        risk_table(main_shares(table, receptor_risk), caption, note)


def verdicts(study: Study, results: Results, receptor_risk: pd.DataFrame) -> None:
    """Give the worst verdict for the public and for workers, and name what is intolerable."""
    if study.site_risk is None or receptor_risk.empty:
        return
    limits = study.site_risk.chosen_criteria
    for subject, verdict, basis in individual_verdicts(receptor_risk, limits):
        show.text(f"{subject}: {verdict}. {basis}")
        results.verdict(subject, verdict, basis)
    too_high = receptor_risk[receptor_risk.verdict == INTOLERABLE]
    for is_worker, rows in too_high.groupby(too_high.kind == "worker"):
        over = rows.risk_per_year / rows.kind.map(limits.limit)
        worst, parts = rows.iloc[int(over.argmax())], results.load(RISK, "receptor_shares")
        by_source = parts[parts.receptor == worst.receptor].groupby("source").risk_per_year.sum()
        remedy = what_it_takes(worst.risk_per_year, worst.risk_per_year / over.max(), by_source)
        others = [name for name in rows.receptor if name != worst.receptor]
        also = f" It is intolerable at {formatting.some(others, 5)} too." if others else ""
        statements.recommendation(
            results,
            f"Move the people at {worst.receptor}, or lower the individual risk there "
            f"{remedy}{also}",
            f"Individual risk to {'workers' if is_worker else 'the public'}",
        )


def criteria_table(limits: Criteria) -> pd.DataFrame:
    acceptable = limits.broadly_acceptable_per_year
    rows = [
        (f"Individual risk: {kind}", power(limit), power(acceptable) if acceptable else "–")
        for kind in KINDS
        if (limit := limits.limit(kind))
    ]
    if limits.line_per_year:
        name = (
            f"Frequency of {limits.line_deaths:g} or more deaths, on a line of slope "
            f"−{limits.line_slope:g} from N = {limits.line_from_deaths:g}"
        )
        lower = limits.acceptable_line_per_year
        rows.append((name, power(limits.line_per_year), power(lower) if lower else "–"))
    columns = ["measure", "Intolerable from (per year)", "Broadly acceptable below (per year)"]
    return pd.DataFrame(rows, columns=columns)


def main_shares(shares: pd.DataFrame, exposed: pd.DataFrame) -> pd.DataFrame:
    """The shares of 5 % or more, in the order of the receptors that have any risk to speak of."""
    table = exposed.loc[exposed.risk_per_year >= LEAST_PER_YEAR, ["receptor"]].merge(
        shares[shares.share >= 0.05].sort_values("share", ascending=False, kind="stable")
    )
    table["share_percent"] = (100 * table.pop("share")).round().astype(int)
    return table


def individual_verdicts(exposed: pd.DataFrame, limits: Criteria) -> Iterator[tuple[str, str, str]]:
    """The subject, the worst verdict and its basis, for the public and for workers."""
    worker = exposed.kind == "worker"
    public = exposed[~worker & (exposed.kind != ROAD)]
    for whom, rows in (("the public", public), ("workers", exposed[worker])):
        if len(rows):
            ordered = rows.assign(rank=rows.verdict.map(WORST_FIRST.index))
            worst = ordered.sort_values(["rank", "risk_per_year"], ascending=[True, False]).iloc[0]
            limit = limits.limit(worst.kind)
            against = f"; the limit is {power(limit)} ({limits.title})" if limit else ""
            basis = (
                f"At {worst.receptor} the LSIR is {risk_text(worst.risk_per_year)} a year{against}."
            )
            if "p95" in rows:
                high = [limits.individual(*pair) for pair in zip(rows.p95, rows.kind, strict=True)]
                if (upper := min(high, key=WORST_FIRST.index)) != worst.verdict:
                    basis += f" At the 95th percentile the verdict is “{upper}”."
            yield f"Individual risk to {whom}", worst.verdict, basis
