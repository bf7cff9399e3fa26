"""The contours of individual risk, and the distances to them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from qra_lib.analysis.site_risk.frequencies import Sources
from qra_lib.consequence import terrain
from qra_lib.risk.site import checks, contours, distances
from qra_lib.risk.site.contours import RiskMap
from qra_lib.risk.site.drainage import lattice
from qra_lib.study.errors import Problem, StudyError
from qra_lib.study.schema import Study
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_terrain import WHAT_TO_SUPPLY


def risk_map(study: Study, sources: Sources) -> RiskMap | None:
    """The contours of individual risk, highest level first."""
    if (block := study.site_risk) is None:
        return None
    found = contours.risk_map(sources.mean, block.levels_per_year, block.margin_m)
    require_ground(block, found.contours)
    return found


def require_ground(block: SiteRisk, traced: Sequence[contours.Contour]) -> None:
    """A contour must not rest on ground that the elevation model lacks."""
    if (heights := block.backdrop().heights_m) is None:
        return
    for contour in traced:
        if contour.whole.is_empty:
            continue
        east, north = lattice(contour.whole, 15)
        sources = shapely.union_all(list(block.source_shapes().values()))
        void = np.isnan(heights(east, north))
        away_m = shapely.distance(sources, shapely.points(east[void], north[void]))
        if (away_m < terrain.RANGE_M).any():
            message = (
                f"has a void, or ends, {away_m.min():,.0f} m from the sources, inside the risk "
                f"contour of {contour.level_per_year:g} a year. {WHAT_TO_SUPPLY}"
            )
            raise StudyError([Problem(str(block.elevation), "", "site_risk.elevation", message)])


def contour_areas(risk_map: RiskMap | None) -> pd.DataFrame:
    """The `area_km2` inside each `level_per_year`. A contour that the grid cuts has none."""
    return pd.DataFrame() if risk_map is None else areas(risk_map.contours)


def areas(traced: Sequence[contours.Contour]) -> pd.DataFrame:
    rows = [(each.level_per_year, np.nan if each.cut else each.area.area / 1e6) for each in traced]
    return pd.DataFrame(rows, columns=["level_per_year", "area_km2"])


def least_distances(sources: Sources, risk_map: RiskMap | None) -> pd.DataFrame:
    """The `distance_m` from each `source`, in each `direction`, to each `level_per_year`."""
    if risk_map is None:
        return pd.DataFrame()
    table = distances.to_contours(sources.mean, risk_map.contours)
    checks.distances_against_contours(sources.mean, table, risk_map.contours)
    return table


def distance_bands(sources: Sources, risk_map: RiskMap | None) -> pd.DataFrame:
    """`least_distances` at each `percentile` of the frequencies, if any is uncertain."""
    if risk_map is None or not sources.bounds:
        return pd.DataFrame()
    bands = []
    for percentile, bound in sources.bounds.items():
        traced = contours.risk_map(bound, risk_map.levels, risk_map.margin_m).contours
        bands.append(distances.to_contours(bound, traced).assign(percentile=percentile))
    return pd.concat(bands)
