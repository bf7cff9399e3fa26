"""The distances of a facility's cases, their escalation, and their shares of the risk."""

import pandas as pd

from qra_lib.analysis.consequences.releases import block
from qra_lib.analysis.facility.ranking import CREDIBLE, LETHAL, WORST
from qra_lib.report import show, statements
from qra_lib.report.chapters.facility.frequencies import MOST_ITEMS
from qra_lib.report.chapters.site_risk.wording import HEADINGS, MOST_ROWS
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_MOST_CONTRIBUTORS = 20


def key_cases(study: Study, results: Results, table: pd.DataFrame) -> None:
    if (facility := study.facility) is None or table.empty:
        return
    if any(tank.fire_per_year for tank in facility.tanks):
        results.method("tank_fire")
    levels = _main_levels(study, table)
    shown = table.assign(case=table.case, **{LETHAL: table[LETHAL].where(table[LETHAL] > 0)})
    shown["effect"] = (
        (
            shown.effect.str.replace(", (obstructed|spill|sudden)", "", regex=True)
            + ", "
            + shown.weather
        )
        .str.strip(", ")
        .replace("", "–")
    )
    headings = HEADINGS | {level: f"To {level} (m)" for level in levels} | {"effect": "By"}
    columns = ["case", "frequency_per_year", "rate_kg_s", LETHAL, "effect", *levels]
    credible = show.number(facility.credible_per_year)
    notes = {
        WORST: "The case that is lethal farthest, however rare. The rate is the first; a case with "
        "none is released at once. Each distance is the longest in any weather and outcome, and a "
        "dash means not reached. The workbook has every case and level.",
        CREDIBLE: f"The worst of the failures that happen at least {credible} times a year, on "
        "its likeliest branch. An item with none so frequent has its most frequent case.",
    }
    for kind, note in notes.items():
        own = shown[shown.chosen_as.str.contains(kind, case=False)]
        own = own.sort_values(LETHAL, ascending=False, kind="stable")
        caption = f"The {kind.lower()} case of each item"
        show.table(
            own,
            caption,
            columns,
            headings=headings,
            missing="–",
            note=note,
            digits={"frequency_per_year": 2},
            most_rows=MOST_ITEMS,
        )
        if (top := own.iloc[0])[LETHAL] > 0:
            results.finding(
                f"Of the {kind.lower()} cases, “{top.case}” is lethal farthest: 1 % of unprotected "
                f"people die at {show.number(top[LETHAL])} m. It happens "
                f"{show.number(top.frequency_per_year, 2)} times a year."
            )
    show.note(
        f"The discharge coefficient is {facility.gas_discharge_coefficient:g} for a hole in a gas "
        f"and {facility.liquid_discharge_coefficient:g} for one in a liquid. A severed pipe has 1, "
        "and flows from both ends."
    )


def _main_levels(study: Study, table: pd.DataFrame) -> list[str]:
    """The flammable limit, the least heat threshold, and each gas's level for danger to life."""
    heat = min(row["flux_kw_m2"] for row in block(study).table("heat_thresholds"))
    wanted = [
        f"{show.number(heat)} kW/m²",
        "LFL",
        *(key for key in table.columns if key.endswith("AEGL-3")),
    ]
    return [key for key in wanted if key in table and table[key].notna().any()]


def escalation(study: Study, results: Results, table: pd.DataFrame) -> None:
    """`table` is `facility.escalation_by_target`."""
    facility = study.facility
    if facility is None or not (facility.tanks or any(not v.mounded for v in facility.vessels)):
        return
    results.method("escalation")
    rule = facility.escalation
    limits = show.join(
        f"{row.heat_kw_m2:g} kW/m² or {row.overpressure_kpa:g} kPa on a {row.target}"
        for row in rule.thresholds
    )
    if table.empty:
        show.text(f"No fire or blast reaches {limits}.")
        return
    note = (
        f"The thresholds are {limits}. The level and the duration are the greatest of the source's "
        f"cases, and the workbook lists each case. {rule.thresholds.credit}"
    )
    shown = table if rule.add_frequency else table.drop(columns="failures_per_year")
    headings = {
        "duration_min": "Longest fire (min)",
        "failures_per_year": "Failures added (per year)",
    }
    digits = {"frequency_per_year": 2, "failures_per_year": 2}
    caption = "Fires and blasts that reach a tank or a vessel"
    shown = shown.dropna(axis="columns", how="all")
    show.table(
        shown,
        caption,
        headings=headings,
        missing="–",
        note=note,
        digits=digits,
        most_rows=MOST_ROWS,
    )
    totals = table.groupby("target")[["frequency_per_year", "failures_per_year"]].sum()
    most = str(totals.frequency_per_year.idxmax())
    sentence = (
        f"Fire or blast can reach {len(totals)} of the tanks and vessels, "
        f"most often {most}, {show.number(totals.frequency_per_year[most], 2)} times a year."
    )
    if rule.add_frequency:
        statements.finding(
            results,
            f"{sentence} The risk includes {show.number(totals.failures_per_year.sum(), 2)} "
            "failures a year that follow from that.",
        )
    else:
        statements.caution(
            results, f"{sentence} The failures that may follow are not in the risk.", "unsafe"
        )


def contributors(results: Results, table: pd.DataFrame) -> None:
    if table.empty or not table.pll_per_year.any():
        return
    shown = table[table.share_percent >= 0.1].head(_MOST_CONTRIBUTORS).copy()
    shown["running_total_percent"] = shown.share_percent.cumsum()
    columns = [
        "source",
        "failure",
        "frequency_per_year",
        "pll_per_year",
        "share_percent",
        "running_total_percent",
    ]
    digits = dict.fromkeys(columns[2:5], 2)
    note = "The workbook ranks them all, with the receptor whose risk each drives most."
    show.table(
        shown, "The failures that add most to the loss of life", columns, digits=digits, note=note
    )
    top = [
        f"{row['source']}, {row['failure']} ({row['share_percent']:.0f} %)"
        for row in shown.head(3).to_dict("records")
    ]
    results.finding(
        f"The largest contributors to the loss of life are: {'; '.join(top)}.", "driver"
    )
