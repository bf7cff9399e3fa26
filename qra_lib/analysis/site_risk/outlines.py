"""Shapes for the maps of later chapters: the contours, the lethal zones and one footprint."""

import numpy as np
import pandas as pd
import shapely
from contourpy import contour_generator

from qra_lib.analysis import boundary
from qra_lib.analysis.plant import whole
from qra_lib.analysis.site_risk.frequencies import Sources
from qra_lib.risk.site.contours import Contour, RiskMap
from qra_lib.risk.site.sources import Site
from qra_lib.study.schema import Study

_ONE_PERCENT = 0.01
_LOWEST_DRAWN_PER_YEAR = 1e-6


def contour_outlines(risk_map: RiskMap | None) -> pd.DataFrame:
    """The `east_m` and `north_m` round each `ring` of each `part` of a contour, for the summary.

    It has the levels down to 1e-6 a year, or else the highest that is reached.
    """
    if risk_map is None:
        return pd.DataFrame()
    reached = [each for each in risk_map.contours if not each.area.is_empty]
    drawn = [each for each in reached if each.level_per_year >= _LOWEST_DRAWN_PER_YEAR]
    rows = [
        (each.level_per_year, each.cut, part, ring, *point)
        for each in drawn or reached[:1]
        for part, polygon in enumerate(shapely.get_parts(each.area))
        for ring, outline in enumerate(shapely.get_rings(polygon.simplify(polygon.length / 5000)))
        for point in np.round(outline.coords, 2).tolist()
    ]
    return pd.DataFrame(
        rows, columns=["level_per_year", "cut", "part", "ring", "east_m", "north_m"]
    )


def contours_of(outlines: pd.DataFrame) -> list[Contour]:
    """The reverse of `contour_outlines`."""
    found = []
    for _, rows in outlines.groupby("level_per_year", sort=False):
        polygons = []
        for _, part in rows.groupby("part"):
            shell, *holes = (
                ring[["east_m", "north_m"]].to_numpy() for _, ring in part.groupby("ring")
            )
            polygons.append(shapely.Polygon(shell, holes))
        first = rows.iloc[0]
        found.append(Contour(first.level_per_year, shapely.MultiPolygon(polygons), bool(first.cut)))
    return found


def lethal_areas(study: Study, zones: pd.DataFrame) -> dict[str, shapely.Geometry]:
    """For each effect, by a label: its longest lethal level, round the sources of each scenario."""
    lethal = zones[zones.lethal.astype(bool) & (zones.distance_m > 0)].reset_index(drop=True)
    shapes, found = whole.source_shapes(study), {}
    sources = boundary.sources_by_scenario(study, lethal.scenario.tolist())
    lethal = lethal.assign(source=lethal.scenario.map(sources)).explode("source")
    for effect, rows in lethal.dropna(subset="source").groupby("effect", sort=False):
        level = rows["level"].iloc[int(rows.distance_m.argmax())]
        reach = rows[rows["level"] == level].groupby("source").distance_m.max()
        circles = shapely.buffer(
            [shapes[name] for name in reach.index], reach.to_numpy(), quad_segs=24
        )
        found[f"{effect}, {level}"] = shapely.union_all(circles)
    return found


def longest_footprint(sources: Sources) -> tuple[str, shapely.Geometry] | None:
    """Where the outcome that reaches farthest kills 1 % or more, in its likeliest wind."""
    candidates = [
        (site, scenario)
        for site in sources.mean
        if isinstance(site, Site) and site.frequency_per_year
        for scenario in site.release.scenarios
        if scenario.reach_m and scenario.probability.any()
    ]
    if not candidates:
        return None
    site, scenario = max(candidates, key=lambda pair: pair[1].reach_m)
    # Points crowd round the axis, so that a thin plume is resolved.
    along = 1.05 * scenario.reach_m * np.linspace(-1, 1, 301)
    across = 1.05 * scenario.reach_m * np.sinh(np.linspace(-5, 5, 151)) / np.sinh(5)
    x, y = np.meshgrid(along, across)
    dying = np.sum([added(x, y) for _, added in scenario.parts()], axis=0)
    dying[np.hypot(x, y) > scenario.reach_m] = 0
    by_sector = scenario.probability.sum(axis=0)
    wind_from = scenario.first_sector_deg + 360 * by_sector.argmax() / len(by_sector)
    downwind = np.exp(1j * np.radians(270 - wind_from - site.true_north_deg))
    rings = []
    for line in contour_generator(x, y, dying).lines(_ONE_PERCENT):
        at = (np.asarray(line) @ [1, 1j]) * downwind + site.east_m + 1j * site.north_m
        rings.append(shapely.make_valid(shapely.Polygon(np.column_stack([at.real, at.imag]))))
    name = f"“{site.release.name}” ({scenario.outcome}) in a wind from {wind_from % 360:.0f}°"
    return (name, shapely.union_all(rings).buffer(0)) if rings else None
