"""Where the ground drains from each toxic source, who is there, and which way they should leave."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd
import shapely

from qra_lib._arrays import Array
from qra_lib.analysis.consequences.site_releases import leaks
from qra_lib.analysis.site_risk.frequencies import Sources
from qra_lib.frequency.wind_rose import COMPASS
from qra_lib.risk.site import people
from qra_lib.risk.site.drainage import ABOVE_FLOOR_M, Drainage, trace
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

ON_LINE, IN_HOLLOW = "On the line of drainage", "In a closed hollow"
HEADS = ["people_by_day", "people_by_night"]

_ALONG_ROUTE_M = 1000.0
_ONE_PLACE_M = 50.0
_FIRST_STRETCH_M = 300.0
_ESCAPE_STEPS_M = np.arange(25.0, 1001, 25)

Heights = Callable[[Array, Array], Array]
Drainages = Mapping[str, list[Drainage]]


def drainage(study: Study, sources: Sources) -> dict[str, list[Drainage]]:
    """By each source of a toxic or a liquefied gas: one for a site, one a kilometre for a route."""
    if study.site_risk is None or study.site_risk.elevation is None:
        return {}
    heights = study.site_risk.backdrop().heights_m
    assert heights
    sinking = {
        leak.name for leak in leaks(study) if leak.toxic_gas or leak.phase == "liquefied_gas"
    }
    found: dict[str, list[Drainage]] = {}
    known: dict[tuple[int, int], Drainage] = {}
    for source in sources.mean:
        if source.release.name not in sinking or source.name in found:
            continue
        found[source.name] = []
        for east, north in zip(*source.points(_ALONG_ROUTE_M)[:2], strict=True):
            if (cell := (round(east / _ONE_PLACE_M), round(north / _ONE_PLACE_M))) not in known:
                known[cell] = trace(heights, east, north)
            found[source.name].append(known[cell])
    return found


def drainage_table(study: Study, drainages: Drainages) -> pd.DataFrame:
    """Each `source`, with the way that its ground `drains_toward` at first, the line's `length_m`
    and `fall_m`, and the number of closed `hollows` in range."""
    if study.site_risk is None or study.site_risk.elevation is None:
        return pd.DataFrame()
    rows = []
    for name, own in drainages.items():
        lines = [each.line for each in own if not each.line.is_empty]
        ways = dict.fromkeys(_first_way(line) for line in lines)
        hollows = shapely.union_all([each.hollows for each in own])
        count = 0 if hollows.is_empty else len(shapely.get_parts(hollows))
        longest = max(shapely.length(lines), default=0.0)
        rows.append((name, ", ".join(ways), longest, max(each.fall_m for each in own), count))
    return pd.DataFrame(rows, columns=["source", "drains_toward", "length_m", "fall_m", "hollows"])


def people_in_low_ground(
    study: Study, sources: Sources, drainages: Drainages, receptors: pd.DataFrame
) -> pd.DataFrame:
    """Each `receptor` that low ground touches, and `where`, with the nearest `source` that drains
    there. It is left by going `escape_m` toward `escape_toward`, which climbs `climb_m`."""
    if study.site_risk is None or not drainages or receptors.empty:
        return pd.DataFrame()
    heights, shapes = study.site_risk.backdrop().heights_m, people.shapes(receptors)
    assert heights
    placed = {each.name: people.shape_of(each) for each in sources.mean}
    low = shapely.union_all(
        [a for own in drainages.values() for each in own for a in (each.floor, each.hollows)]
    )
    found = []
    for name, own in drainages.items():
        for where, part in ((ON_LINE, "floor"), (IN_HOLLOW, "hollows")):
            area = shapely.union_all([getattr(each, part) for each in own])
            inside = shapely.intersects(area, shapes)
            touched = receptors[inside].assign(low=shapely.intersection(shapes[inside], area))
            for receptor, rows in touched.groupby("receptor", sort=False):
                parts = rows.low.to_numpy()
                away_m = shapely.distance(placed[name], parts)
                start = parts[away_m.argmin()].point_on_surface()
                way_out = partial(_way_out, heights, low, placed[name])
                found.append(
                    (
                        receptor,
                        rows.kind.iloc[0],
                        *rows[HEADS].sum(),
                        where,
                        name,
                        away_m.min(),
                        *way_out(start),
                    )
                )
    columns = ["receptor", "kind", *HEADS, "where", "source", "distance_m"]
    table = pd.DataFrame(found, columns=[*columns, "escape_toward", "escape_m", "climb_m"])
    table = table.sort_values(["where", "distance_m"], ascending=[False, True], kind="stable")
    return table.drop_duplicates("receptor")


def escape_directions(study: Study, results: Results) -> pd.DataFrame:
    """For the emergency plan: each `place` in low ground, or source, with its `direction`."""
    if not (study.emergency and study.site_risk and study.site_risk.elevation):
        return pd.DataFrame()
    rows = []
    for row in results.load("04_risk_evaluation", "drainage").to_dict("records"):
        if row["drains_toward"]:
            advice = (
                f"Leave upwind or across the wind. Do not go downhill, to the "
                f"{row['drains_toward']}."
            )
            rows.append((row["source"], "Source", advice))
    saved = "04_risk_evaluation", "people_in_low_ground"
    for row in results.load(*saved).to_dict("records") if results.has(*saved) else ():
        advice = "No way out of the low ground was found within 1 km. Plan one on the spot."
        if row["escape_toward"]:
            climb = f", climbing {row['climb_m']:,.0f} m" if row["climb_m"] >= 1 else ""
            advice = (
                f"Leave the low ground to the {row['escape_toward']}: {row['escape_m']:,.0f} "
                f"m{climb}."
            )
        rows.append((row["receptor"], row["where"], advice))
    return pd.DataFrame(rows, columns=["place", "where", "direction"])


def _compass(east: float, north: float) -> str:
    return COMPASS[
        round(float(np.arctan2(east, north)) / (2 * np.pi) * len(COMPASS)) % len(COMPASS)
    ]


def _first_way(line: shapely.Geometry) -> str:
    start, ahead = (line.interpolate(each) for each in (0, _FIRST_STRETCH_M))
    return _compass(ahead.x - start.x, ahead.y - start.y)


def _way_out(
    heights: Heights, low: shapely.Geometry, source: shapely.Geometry, start: shapely.Point
) -> tuple[str, float, float]:
    """The shortest straight way out that ends no lower, and at no step comes nearer the source."""
    turns = 2 * np.pi * np.arange(len(COMPASS))[:, None] / len(COMPASS)
    east, north = (
        start.x + _ESCAPE_STEPS_M * np.sin(turns),
        start.y + _ESCAPE_STEPS_M * np.cos(turns),
    )
    climb = heights(east, north) - heights(np.array([start.x]), np.array([start.y]))
    nearer = shapely.distance(source, shapely.points(east, north)) < 0.95 * source.distance(start)
    out = ~shapely.intersects_xy(low, east, north) & (climb >= 0) & (nearer.cumsum(axis=1) == 0)
    if not out.any():
        return "", np.nan, np.nan
    # Of ways that are equally long, the one that climbs most.
    cost = np.where(out, _ESCAPE_STEPS_M - np.minimum(climb, 2 * ABOVE_FLOOR_M), np.inf)
    way, step = np.unravel_index(cost.argmin(), cost.shape)
    return COMPASS[way], float(_ESCAPE_STEPS_M[step]), float(climb[way, step])
