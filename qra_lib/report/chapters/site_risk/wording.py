"""How this chapter writes a risk, a table of risks and a head count."""

import pandas as pd

from qra_lib.report import formatting, show
from qra_lib.risk.criteria import ACCEPTABLE, IF_ALARP, INTOLERABLE

HEADINGS = {
    "level_per_year": "Risk (per year)",
    "risk_per_year": "LSIR (per year)",
    "irpa_per_year": "IRPA (per year)",
    "hours_per_year": "Hours a year",
    "p05": "At the 5th percentile",
    "p95": "At the 95th percentile",
    "to_50_percent_m": "To 50 % deaths (m)",
    "to_1_percent_m": "To 1 % deaths (m)",
    "most_deaths": "Most deaths in one event",
    "day_share_indoors": "Indoors by day",
    "night_share_indoors": "Indoors by night",
}
MOST_ROWS = 40
LEAST_PER_YEAR = 1e-10
NEXT_TO_NIL = "under 10⁻¹⁰"

_RISKS = (
    *("risk_per_year", "p05", "p95", "pll_per_year", "irpa_per_year"),
    *("outdoors_per_year", "indoors_per_year", "from_releases_per_year"),
)


def risk_table(table: pd.DataFrame, caption: str, note: str = "") -> None:
    """Print a table, or the start of a long one, with its risks to two figures."""
    from qra_lib.report.figures import style

    shown = table.copy()
    for key in _RISKS:
        if key in shown and (negligible := shown[key] < LEAST_PER_YEAR).any():
            shown[key] = shown[key].astype(object).mask(negligible, NEXT_TO_NIL)
    show.table(
        shown,
        caption,
        note=note.strip(),
        digits=dict.fromkeys((*_RISKS, "most_deaths"), 2),
        missing="–",
        headings=HEADINGS,
        fills={"verdict": style.band_colours([ACCEPTABLE, IF_ALARP, INTOLERABLE])},
        most_rows=MOST_ROWS,
    )


def risk_text(risk_per_year: float) -> str:
    return formatting.number(risk_per_year, 2) if risk_per_year >= LEAST_PER_YEAR else NEXT_TO_NIL


def power(level_per_year: float) -> str:
    """
    >>> power(1e-5), power(3e-7)
    ('10⁻⁵', '3×10⁻⁷')
    """
    return formatting.number(level_per_year).removeprefix("1×")


def who(receptors: pd.DataFrame) -> str:
    """A sentence on the receptors inside a zone, with their head counts."""
    if receptors.empty:
        return "No listed receptor is inside."
    heads = receptors.groupby("receptor", sort=False)[["people_by_day", "people_by_night"]].sum()
    most = heads.max(axis="columns").sort_values(ascending=False, kind="stable")
    names = [f"{name} ({formatting.number(count)})" for name, count in most.items()]
    day, night = map(formatting.number, heads.sum())
    return f"{day} people by day and {night} by night: {formatting.some(names)}."
