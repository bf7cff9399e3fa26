"""The risk at the site's boundary, and the contours that pass it."""

import math

import pandas as pd

from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.site_risk.wording import power, risk_table, risk_text
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.site_risk_places import DEGREES


def risk_off_site(
    study: Study, results: Results, highest: pd.DataFrame, contours: pd.DataFrame
) -> None:
    if study.site_risk is None or highest.empty:
        return
    from qra_lib.report.figures.graticule import axis_names

    locator, placed = study.site_risk.locator, highest.drop(columns=["east_m", "north_m"])
    decimals = 5 if locator.system == DEGREES else 0
    given = locator.given(highest.east_m.to_numpy(), highest.north_m.to_numpy())
    for column, (name, values) in enumerate(zip(axis_names(locator.system), given, strict=True), 1):
        placed.insert(
            column, name, [f"{value:,.{decimals}f}".replace("-", "−") for value in values]
        )
    risk_table(placed, "The highest individual risk off site")
    passing = contours[contours.area_off_site_m2 > 0]
    shown = passing.assign(
        level_per_year=passing.level_per_year.map(power),
        area_off_site_m2=passing.area_off_site_m2.map(math.ceil).astype(float),
        beyond_boundary_m=passing.beyond_boundary_m.map(math.ceil).astype(float),
    )
    risk_table(shown, "Contours that reach off site")
    on_boundary, off_site = highest.risk_per_year
    finding = f"The highest individual risk on the site boundary is {risk_text(on_boundary)} a year"
    if risk_text(off_site) != risk_text(on_boundary):
        finding += f", and beyond it {risk_text(off_site)}"
    if crossing := shown.level_per_year[shown.crosses_boundary].tolist():
        finding += f". The boundary is crossed by the contours of {show.join(crossing)} a year."
    else:
        finding += ". No contour crosses the boundary."
    statements.finding(results, finding)
    zone = passing[passing.level_per_year == study.site_risk.exclusion_per_year]
    for beyond_m in zone.beyond_boundary_m:
        statements.recommendation(
            results,
            f"The public exclusion zone reaches {math.ceil(beyond_m):,} m beyond the site "
            f"boundary, over {math.ceil(zone.area_off_site_m2.iloc[0]):,} m². Gain control of that "
            f"land, or lower the risk there by a factor of more than "
            f"{formatting.factor(off_site / study.site_risk.exclusion_per_year)}.",
        )
