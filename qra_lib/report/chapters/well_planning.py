"""How the risk changes with the time to deliberate ignition, and from one pad to another."""

import pandas as pd

from qra_lib.report import show, statements
from qra_lib.report.chapters.site_risk.wording import power, risk_text
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

__all__ = ["candidate_pads", "ignition_times"]

_WORTH_SAYING = 0.9


def ignition_times(study: Study, results: Results, table: pd.DataFrame) -> None:
    if table.empty:
        return
    note = (
        "The share of blowouts that are never ignited is the same in every row. Toxic exposure is "
        "cut off at the longest time of the table of vulnerability, so a later ignition adds no "
        "more."
    )
    times = table.ignited_after_min.map(show.number).where(
        ~table.is_studied, lambda t: t + ", as studied"
    )
    _print(
        study,
        table.assign(ignited_after_min=times),
        "Risk against the time to deliberate ignition",
        note,
    )
    studied, first, last = table[table.is_studied].iloc[0], table.iloc[0], table.iloc[-1]
    times_min = f"{show.number(first.ignited_after_min)} to {show.number(last.ignited_after_min)}"
    finding = (
        f"As the time to deliberate ignition goes from {times_min} minutes, the 10⁻⁶ contour goes "
        f"from {first.contour_m:,} to {last.contour_m:,} m"
    )
    if "pll_per_year" not in table:
        statements.finding(results, f"{finding}.")
        return
    plls = f"{risk_text(first.pll_per_year)} to {risk_text(last.pll_per_year)}"
    statements.finding(results, f"{finding}, and the PLL from {plls} a year.")
    gains = [first[key] < _WORTH_SAYING * studied[key] for key in ("pll_per_year", "contour_m")]
    if any(gains) and studied.pll_per_year:
        sooner, now = (show.number(row.ignited_after_min) for row in (first, studied))
        statements.recommendation(
            results,
            f"Equip and drill the crew to ignite a blowout within {sooner} minutes, in place of "
            f"{now}. That brings the 10⁻⁶ contour from {studied.contour_m:,} to "
            f"{first.contour_m:,} m, and lowers the PLL by {_fall(first, studied)}. Its cost was "
            "not assessed.",
        )


def candidate_pads(study: Study, results: Results, table: pd.DataFrame) -> None:
    if table.empty:
        return
    note = (
        "For that source alone, and for the public: the crew moves with the well. The pads are "
        "ranked by PLL. Access, geology and cost were not assessed."
    )
    for name, rows in table.groupby("source", sort=False):
        shown = rows.assign(pad=rows.pad.where(~rows.is_studied, rows.pad + ", as studied"))
        _print(
            study,
            shown.drop(columns="source"),
            f"Candidate pads for {name}, the safest first",
            note,
        )
        best, studied = rows.iloc[0], rows[rows.is_studied].iloc[0]
        if best.pll_per_year >= studied.pll_per_year:
            statements.finding(
                results, f"No candidate pad gives the public a lower PLL than {name}'s own."
            )
        else:
            advice = (
                f"Of the pads compared for {name}, prefer {best.pad}. It lowers the public's PLL "
                f"by {_fall(best, studied)}, and has {show.number(best.people_inside)} people "
                f"inside the 10⁻⁶ contour, against {show.number(studied.people_inside)}."
            )
            if best.get("people_downhill", 0) > studied.get("people_downhill", 0):
                advice += (
                    f" But its ground drains toward {show.number(best.people_downhill)} people, "
                    f"against {show.number(studied.people_downhill)}, which the PLL does not count."
                )
            if best.risk_per_year > studied.risk_per_year:
                advice += (
                    f" Its highest individual risk is higher, at {risk_text(best.risk_per_year)} "
                    f"a year."
                )
            statements.recommendation(results, advice)
        fewest = rows.iloc[int(rows.people_inside.argmin())]
        if fewest.people_inside < best.people_inside:
            show.text(
                f"{fewest.pad} has the fewest people inside the 10⁻⁶ contour, but a higher PLL."
            )


def _fall(better: "pd.Series[float]", studied: "pd.Series[float]") -> str:
    share = 1 - better.pll_per_year / studied.pll_per_year
    amount = f"{100 * share:.0f} %" if share < 0.99 else "over 99 %"
    return f"{amount}, to {risk_text(better.pll_per_year)} a year"


def _print(study: Study, table: pd.DataFrame, caption: str, note: str) -> None:
    assert study.site_risk
    headings = {
        "ignited_after_min": "Ignited after (min)",
        "lethal_to_m": "Cloud until then, to 1 % deaths (m)",
        "exclusion_m": f"To {power(study.site_risk.exclusion_per_year)} a year (m)",
        "contour_m": "To 10⁻⁶ a year (m)",
        "people_inside": "Public inside 10⁻⁶",
        "risk_per_year": "Highest LSIR of the public (per year)",
        "people_downhill": "Public in low ground downhill",
    }
    risks = [key for key in ("risk_per_year", "pll_per_year") if key in table]
    shown = table.drop(columns="is_studied").assign(
        **{key: table[key].map(risk_text) for key in risks}
    )
    show.table(shown, caption, headings=headings, note=note, missing="–", numeric=risks)
