"""The threat zones round the sources, and who is inside them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from qra_lib._arrays import Array
from qra_lib.analysis.site_risk.frequencies import PIPELINE, Sources
from qra_lib.risk.site import people
from qra_lib.risk.site.sources import Release, Source
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

ZONE = ["scenario", "effect", "level"]
"""The columns that name a zone."""


def threat_zones(study: Study, results: Results) -> pd.DataFrame:
    """The `distance_m` of each `scenario`, `effect` and `level`, with the `release` it is of.

    The pipeline chapter's zones are among them if its route is a source here.
    """
    if study.site_risk is None:
        return pd.DataFrame()
    zones = [results.load("03_consequence", "threat_distances")]
    if study.facility:  # An item's cases share their scenarios, whose zone is the longest.
        longest = zones[0].sort_values("distance_m", ascending=False, kind="stable")
        zones = [longest.drop_duplicates(ZONE).sort_index()]
    if _pipeline_routes(study):
        zones.append(results.load(PIPELINE, "zones").assign(release=PIPELINE))
    return pd.concat(zones)


def receptors_inside(
    study: Study, sources: Sources, zones: pd.DataFrame, receptors: pd.DataFrame
) -> pd.DataFrame:
    """A row for each `receptor` in each zone, with its `people_by_day` and `people_by_night`."""
    if study.site_risk is None:
        return pd.DataFrame()
    return touched(zones, zone_sources(study, sources.mean), receptors)


def anyone_inside(
    study: Study, sources: Sources, zones: pd.DataFrame, receptors: pd.DataFrame
) -> pd.DataFrame:
    """As `receptors_inside`, for each `effect` and `level`, whichever scenario's zone it is."""
    if study.site_risk is None:
        return pd.DataFrame()
    return touched(zones, zone_sources(study, sources.mean), receptors, ["effect", "level"])


def zone_sources(study: Study, sources: Sequence[Source]) -> list[Source]:
    """The sources, and the pipeline's route once more, for the zones of its own chapter."""
    rupture, names = Release(PIPELINE, ()), _pipeline_routes(study)
    return [*sources, *(replace(each, release=rupture) for each in sources if each.name in names)]


def touched(
    zones: pd.DataFrame, sources: Sequence[Source], receptors: pd.DataFrame, by: list[str] = ZONE
) -> pd.DataFrame:
    """A zone lies round every source of its release. A village or a building that it touches
    counts in full, and once in all the zones that agree in the columns `by`."""
    by_place: dict[tuple[str, ...], Array] = {}
    apart = {}
    for release, sharing in _by_name(sources).items():
        if (names := tuple(each.name for each in sharing)) not in by_place:
            by_place[names] = people.distances_from(sharing, receptors)
        apart[release] = by_place[names]
    nowhere = np.full(len(receptors), np.inf)
    heads, rows = ["people_by_day", "people_by_night"], []
    touches: dict[tuple[object, ...], np.typing.NDArray[np.bool_]] = {}
    for *key, release, distance in zones[[*by, "release", "distance_m"]].to_numpy(object):
        inside = apart.get(release, nowhere) <= distance
        touches[tuple(key)] = inside | touches.get(tuple(key), False)
    totals: dict[bytes, list[tuple[object, ...]]] = {}
    for name, inside in touches.items():
        if inside.tobytes() not in totals:
            summed = receptors[inside].groupby("receptor", sort=False)[heads].sum()
            totals[inside.tobytes()] = list(summed.itertuples())
        rows += [(*name, *row) for row in totals[inside.tobytes()]]
    return pd.DataFrame(rows, columns=[*by, "receptor", *heads]).astype(receptors[heads].dtypes)


def zone_area(sources: Sequence[Source], release: str, distance_m: float) -> shapely.Geometry:
    """The ground within `distance_m` of any source of the `release`."""
    shapes = [people.shape_of(source) for source in _of_release(sources, release)]
    # The polygon's sides touch the circle, so it leaves nobody out.
    return shapely.union_all(shapely.buffer(shapes, distance_m / np.cos(np.pi / 64), quad_segs=16))


def _by_name(sources: Sequence[Source]) -> dict[str, list[Source]]:
    found: dict[str, list[Source]] = {}
    for source in sources:
        found.setdefault(source.release.name, []).append(source)
    return found


def _of_release(sources: Sequence[Source], release: str) -> list[Source]:
    return [source for source in sources if source.release.name == release]


def _pipeline_routes(study: Study) -> set[str]:
    rows = study.site_risk.sources if study.site_risk else ()
    return {row.name for row in rows if row.frequency_from == "pipeline"}
