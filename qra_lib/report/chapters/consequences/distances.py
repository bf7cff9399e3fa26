"""The distances of any kind of effect, and its footprints."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from qra_lib.analysis import boundary
from qra_lib.analysis.consequences.reach import ANY_WEATHER, ONE_PERCENT, RANGE_M, Effect, Kind
from qra_lib.analysis.consequences.releases import block
from qra_lib.consequence.harm import Probit
from qra_lib.report import show
from qra_lib.study.schema import Study
from qra_lib.study.sections.releases import LETHALITY, Consequences


def distance_table(
    study: Study, effects: Sequence[Effect], distances: pd.DataFrame, caption: str = ""
) -> None:
    """Print the `distances` of these `effects`, with the probit and levels behind them."""
    if distances.empty:
        return
    kind = effects[0].kind
    caption = caption or f"Reach of {kind.prefix.strip()}"
    show_distances(distances, kind, caption, _harm_note(block(study), kind))


def footprints(study: Study, effects: Sequence[Effect], distances: pd.DataFrame) -> None:
    """For each scenario, draw the effect against distance and the planning zones' footprints."""
    if not distances.empty:
        show_figures(effects, distances, effects[0].kind, boundary_m(study))


def boundary_m(study: Study) -> float | None:
    return boundary.least_distance_m(study)


def _harm_note(cases: Consequences, kind: Kind) -> str:
    if not kind.probit:
        return ""
    probit = cases.probit(kind.probit)
    if kind.probit == "overpressure":
        return probit_note(probit)
    if kind.probit != "heat":
        return f"{probit_note(probit)} {levels_note(cases, kind.probit)}"
    if kind.exposure_s:
        return probit_note(probit, f"{kind.exposure_s:g} s")
    return (
        f"{probit_note(probit, 'as long as the fireball burns')} The heat thresholds describe "
        "longer exposures, so they overstate a brief one's harm."
    )


def show_distances(found: pd.DataFrame, kind: Kind, caption: str, note: str = "") -> None:
    """The levels run across the page, or down it if their thresholds need a column."""
    vague = (found.distance_m > RANGE_M) & ~found.level.isin(kind.zones.level)
    cells = found.distance_m.astype(object).mask(vague, f"Over {show.number(RANGE_M)}")
    across = "weather" if kind.threshold_column else "level"
    down = ["scenario", "level" if kind.threshold_column else "weather"]
    wide = found.assign(cell=cells).pivot(index=down, columns=across, values="cell")
    wide = wide[found[across].unique()].rename(columns="{} (m)".format)
    rows = found.drop_duplicates(down)
    table = rows[down].copy()
    if kind.threshold_column:
        table[kind.axis] = rows.threshold.astype(object).where(rows.threshold.notna(), "–")
    table = table.join(wide, on=down)
    if across == "level" and (found.weather == ANY_WEATHER).all():
        table = table.drop(columns="weather")
    show.table(table, caption, missing="Not reached", note=note)


def show_figures(
    effects: Sequence[Effect], found: pd.DataFrame, kind: Kind, boundary_m: float | None
) -> None:
    from qra_lib.report.figures.footprints import curves_and_footprints

    for scenario, rows in found.groupby("scenario", sort=False):
        own = [effect for effect in effects if effect.scenario == scenario]
        axis = kind.axis
        if not own[0].levels:  # A gas that has a probit, but no AEGL or the like.
            axis, levels = "Probability of death", {LETHALITY: ONE_PERCENT}
            own = [Effect(e.scenario, e.weather, e.death, levels) for e in own if e.death]
        drawn = [level for level in own[0].levels if level in set(kind.zones.level)]
        figure = curves_and_footprints(own, rows, drawn or list(own[0].levels), axis, boundary_m)
        show.figure(figure, f"{scenario}: the effect against distance, and its footprint")
        if kind.probit not in ("heat", "overpressure"):
            show.note(_why_downwind(own))


def _why_downwind(effects: Sequence[Effect]) -> str:
    """Of a cloud that is weaker near its source than farther off."""
    x = np.geomspace(1, RANGE_M, 120)
    peaks_m = [
        x[values.argmax()]
        for values in (np.asarray(each.value(x, 0 * x)) for each in effects)
        if values[0] < 0.1 * values.max()
    ]
    if not peaks_m or max(peaks_m) < 20:
        return ""
    return (
        "The cloud starts above head height, and has to spread or sink before it reaches people. "
        f"So its peak at the ground lies up to {show.number(max(peaks_m), 2)} m downwind, and a "
        "place near the source can be safer than one farther off."
    )


def levels_note(cases: Consequences, gas: str) -> str:
    rows = [row for row in cases.table("toxic_levels") if row["substance"] == gas]
    if not rows:
        return ""
    sources = "; ".join(dict.fromkeys(row["source"] for row in rows))
    return (
        "A level is the one for the shortest listed exposure that covers the release, up to "
        f"{show.number(max(row['exposure_min'] for row in rows))} minutes; a longer exposure can "
        f"do harm farther out. For a puff it covers the passage, and is held against the peak. "
        f"Source: {sources}."
    )


def probit_note(probit: Probit, exposure: str = "") -> str:
    a, b, n = (show.number(value, 4) for value in (probit.a, probit.b, probit.n))
    unit = probit.unit.replace("m2", "m²").replace("m3", "m³")
    time = {"heat": " and s", "overpressure": ""}.get(probit.effect, " and minutes")
    return (
        f"Lethality is by the {probit.author} probit (a = {a}, b = {b}, n = {n}, in {unit}{time}; "
        f"source: {probit.source}){f', for {exposure}' if exposure else ''}."
    )
