"""The maps of individual risk, the distances to its contours, and the exclusion zone."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from qra_lib.analysis.site_risk.frequencies import Sources
from qra_lib.frequency.wind_rose import COMPASS
from qra_lib.report import show, statements
from qra_lib.report.chapters.site_risk.wording import HEADINGS, power, who
from qra_lib.risk.site.contours import Contour, RiskMap
from qra_lib.risk.site.distances import BEYOND_GRID, NOT_REACHED, REACHED, greatest, rounded_up
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_MOST_TABLES = 3
"""With more sources than this, each has a row in place of a table."""


def maps(
    study: Study,
    results: Results,
    risk_map: RiskMap | None,
    sources: Sources,
    receptors: pd.DataFrame,
) -> None:
    """Draw the contours, and the inner ones again if they are small."""
    if study.site_risk is None or risk_map is None:
        return
    from qra_lib.report.figures.risk_map import contour_map

    backdrop = study.site_risk.backdrop()
    caption = "Contours of individual risk"
    show.figure(contour_map(risk_map.contours, sources.mean, receptors, backdrop), caption)
    if inner := close_up(risk_map.contours):
        show.figure(
            contour_map(inner, sources.mean, receptors, backdrop, close_up=True),
            "The inner contours",
        )
    if cut := [power(contour.level_per_year) for contour in risk_map.contours if contour.cut]:
        caveat = f"The grid's edge cuts the risk contours of {show.join(cut)} a year."
        show.warning(f"{caveat} They are larger than drawn, and give no distance there.")
        results.query(caveat)


def distances(table: pd.DataFrame) -> None:
    if table.empty:
        return
    caption, names = "Separation distance to each level of risk per year", table.source.unique()
    if len(names) > _MOST_TABLES:
        note = (
            "The longest in any direction, to the part of a contour that has no nearer source. So "
            "a home must keep its distance from every source. The results hold each direction's."
        )
        show.table(by_level(greatest(own_side(table)), "source"), caption, note=note, most_rows=120)
        return
    note = (
        "It runs to the far edge of any contour that joins this source's." if len(names) > 1 else ""
    )
    for name in names:
        own = by_level(table[table.source == name], "direction")
        show.table(own, f"{caption}: {name}", note=note)


def distance_bands(study: Study, table: pd.DataFrame, bands: pd.DataFrame) -> None:
    if study.site_risk is None or bands.empty:
        return
    bounds = {str(key): rows for key, rows in bands.groupby("percentile")}
    if table.source.nunique() > _MOST_TABLES:  # As in `distances`, for the two levels that decide.
        shown = with_band(own_side(table), {key: own_side(rows) for key, rows in bounds.items()})
        shown = shown[shown.level_per_year.isin([study.site_risk.exclusion_per_year, 1e-6])]
    else:
        shown = with_band(table, bounds)
    note = (
        "The band has every fault tree at its 5th percentile, and then at its 95th. It leaves out "
        "the uncertainty of the other frequencies and of the consequences."
    )
    caption = "The longest distance to each level, and its band of uncertainty"
    show.table(shown, caption, headings=HEADINGS, note=note)


def exclusion_zone(
    study: Study, results: Results, table: pd.DataFrame, feature_risk: pd.DataFrame
) -> None:
    """Say how far the zone reaches, and who is inside it."""
    if study.site_risk is None:
        return
    level = study.site_risk.exclusion_per_year
    zone = f"The public exclusion zone (individual risk {power(level)} a year)"
    finding = f"{zone} {extent(table, level)}."
    if level != 1e-6:
        finding += f" The 10⁻⁶ contour {extent(table, 1e-6)}."
    statements.finding(results, finding)
    zoned = table[table.level_per_year == level]
    if (zoned.state == NOT_REACHED).all():
        return
    inside = feature_risk
    if len(inside):
        inside = inside[(inside.kind != "worker") & (inside.risk_per_year >= level)]
    # Where a fence is drawn, the section on the boundary says whether the zone passes it.
    if len(inside) or study.site_risk.boundary is None:
        advice = (
            f"Keep the public outside the {power(level)} a year contour, which "
            f"{extent(table, level)}."
        )
        advice += f" Now inside: {who(inside)}" if len(inside) else ""
        statements.recommendation(results, advice)


def distance_texts(distances: pd.DataFrame) -> list[str]:
    """Each row of `distances.to_contours` as text. A distance is rounded up, to three figures.

    >>> distance_texts(pd.DataFrame({"distance_m": [1201.0, 40.2], "state": "Reached"}))
    ['1,210', '41']
    """
    texts = []
    for distance, state in zip(distances.distance_m, distances.state, strict=True):
        if state == REACHED:
            state = f"{rounded_up(distance):,}"
        texts.append("–" if state == NOT_REACHED else state)
    return texts


def by_level(distances: pd.DataFrame, index: str) -> pd.DataFrame:
    """A row for each source or direction, and a column for each level."""
    texts = distances.assign(text=distance_texts(distances))
    wide = texts.pivot_table("text", index, "level_per_year", aggfunc="first", sort=False)
    return wide.rename(columns=lambda level: f"To {power(level)} (m)")


def with_band(distances: pd.DataFrame, bounds: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The greatest distance from each source to each level, and the same for each bound."""
    table = greatest(distances)
    table["direction"] = table.direction.where(table.state == REACHED, "–")
    texts = {key: distance_texts(greatest(bound)) for key, bound in bounds.items()}
    table = table.assign(distance_m=distance_texts(table), **texts)
    reached = (table[["distance_m", *bounds]] != "–").any(axis=1)
    return table.loc[reached, ["source", "level_per_year", "direction", "distance_m", *bounds]]


def own_side(distances: pd.DataFrame) -> pd.DataFrame:
    """`distances.to_contours` without the stretches of contour that lie nearer to another source.

    A source that has no stretch of its own keeps its whole distances.
    """
    any_own = distances.groupby(["source", "level_per_year"]).as_nearest_m.transform("max") > 0
    return distances.assign(distance_m=distances.as_nearest_m.where(any_own, distances.distance_m))


def extent(distances: pd.DataFrame, level_per_year: float) -> str:
    """How far a contour reaches from the nearest source, to follow its name in a sentence."""
    rows = distances[distances.level_per_year == level_per_year]
    if (rows.state == BEYOND_GRID).any():
        return "runs past the edge of the grid, so its extent is not known"
    if (rows.state == NOT_REACHED).all():
        return "is not reached"
    rows = rows.assign(distance_m=rows.as_nearest_m) if rows.as_nearest_m.max() > 0 else rows
    far = rows.nlargest(1, "distance_m").assign(text=distance_texts).iloc[0]
    way = str(far.direction)
    way = f"to the {way}" if way in COMPASS else way.lower()
    return f"reaches {far.text} m from {far.source} ({way})"


def close_up(traced: Sequence[Contour]) -> list[Contour]:
    """The contours down to 1e-6, if they are too small to read on the map of them all."""
    inner = [each for each in traced if each.level_per_year >= 1e-6 and not each.area.is_empty]
    if not inner:
        return []
    sizes = [
        np.ptp(np.reshape(each.area.bounds, (2, 2)), axis=0).max()
        for each in (inner[-1], traced[-1])
    ]
    return inner if sizes[0] < 0.45 * sizes[1] else []
