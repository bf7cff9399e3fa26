"""A facility's flammable clouds on its plan: what lights them, and where they explode."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import shapely

from qra_lib._arrays import Array
from qra_lib.analysis.consequences.releases import block
from qra_lib.analysis.consequences.site_releases import leaks_of, setting
from qra_lib.analysis.facility.frequencies import as_edited
from qra_lib.analysis.plant import whole
from qra_lib.analysis.plant.whole import LEAST_MIXTURE_M3, MIXTURE_J_M3, Congestion
from qra_lib.consequence.release_cloud import ReleaseCloud, follow
from qra_lib.frequency import ignition, scenarios
from qra_lib.risk.site import clouds, effects
from qra_lib.risk.site.cover import Patch
from qra_lib.risk.site.winds import Rose
from qra_lib.study.schema import Study
from qra_lib.study.sections.facility_releases import CaseRelease
from qra_lib.study.sections.facility_tables import IgnitionSource

_WINDS_A_SECTOR = 5
_LEAST_CONTACT_S = 60.0
_CASES_AT_ONCE = 80


@dataclass(frozen=True)
class OnPlan:
    outcomes: pd.DataFrame
    """As `frequency.release_outcomes`, with what the plan adds."""
    ignition_by_wind: pd.DataFrame = field(default_factory=pd.DataFrame)
    """As `risk.site.winds.situations` takes it."""
    explosions: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The `probability` that each `case` gives each `blast` of each `area`."""


@dataclass(frozen=True)
class _View:
    """The ignition sources and the congested areas, as seen from one item."""

    sources: Sequence[tuple[IgnitionSource, Patch]]
    areas: Sequence[tuple[Congestion, Patch]]
    first_deg: float
    directions: int

    def covered(self, patch: Patch, cloud: ReleaseCloud) -> Array:
        if not (cloud.over_limit(patch.radii_m, 0) > 1).any():
            return np.zeros(self.directions)
        return patch.covered(cloud.over_limit, first_deg=self.first_deg, directions=self.directions)


def on_plan(
    study: Study, cases: pd.DataFrame, rose: pd.DataFrame, outcomes: pd.DataFrame
) -> OnPlan:
    """The `outcomes` of the listed releases and of these `cases`, once each cloud has been turned
    through every wind over the ignition sources and the congested areas."""
    if (facility := study.facility) is None:
        return OnPlan(outcomes)
    kept = [case.release for case, _ in as_edited(study, cases)]
    dropped = {row.name for row in whole.releases(study) if isinstance(row, CaseRelease)}
    dropped -= {row.name for row in kept}
    if not (facility.ignition_sources or facility.congested_areas):
        return OnPlan(outcomes[~outcomes.release.isin(dropped)])
    fine = Rose.of(rose).finer()
    changed: dict[str, list[tuple[object, ...]]] = {}
    factors, blasts = [], []
    for release, way, share, view, by_weather in _clouds(study, kept, fine):
        chance = (
            np.repeat(
                [each.sum(axis=0) for each in fine.probability.values()], _WINDS_A_SECTOR, axis=1
            )
            / _WINDS_A_SECTOR
        )
        missed = np.array([_missed(view, cloud) for cloud in by_weather])
        late = 1 - (1 - release.delayed_ignition) * missed
        mean = min(float((chance * late).sum()), 1.0)
        exploding = np.zeros(late.shape, bool)
        for area, patch in view.areas:
            sizes = np.array([_blast_size(view, area, patch, cloud) for cloud in by_weather])
            exploding |= sizes >= 0
            lit = share * (1 - release.immediate_ignition) * chance * late
            totals = np.bincount(sizes[sizes >= 0], lit[sizes >= 0], len(area.blasts))
            blasts += [
                (release.name, area.row.name, blast.name, total)
                for blast, total in zip(area.blasts.values(), totals, strict=True)
                if total > 0
            ]
        exploded = release.explosion_share
        if view.areas and mean:
            exploded = min(float((chance * late)[exploding].sum()) / mean, 1.0)
        laid = release.model_copy(update={"delayed_ignition": mean, "explosion_share": exploded})
        changed.setdefault(release.name, []).extend(
            (*row, release.name, release.hazard, release.scenario(row[2]))
            for row in laid.outcome_rows()
            if row[1] == way
        )
        if (missed < 1).any() and 0 < mean < 1:
            factors.append(_factors(release.name, way, fine, late, mean))
    explosions = pd.DataFrame(blasts, columns=["case", "area", "blast", "probability"])
    dropped = (dropped - set(explosions.blast)) | set(changed)
    rows = [row for own in changed.values() for row in own]
    parts = [
        outcomes[~outcomes.release.isin(dropped)],
        pd.DataFrame(rows, columns=outcomes.columns),
    ]
    return OnPlan(
        pd.concat([part for part in parts if len(part)], ignore_index=True),
        pd.concat(factors, ignore_index=True) if factors else pd.DataFrame(),
        explosions if len(explosions) else pd.DataFrame(),
    )


def _clouds(
    study: Study, releases: Sequence[CaseRelease], rose: Rose
) -> Iterator[tuple[CaseRelease, str, float, _View, list[ReleaseCloud]]]:
    """Each direction of each case that can have a cloud, with its share and a cloud a weather."""
    assert study.site_risk
    shapes, shared, views = whole.source_shapes(study), setting(study), {}
    rows = [
        row
        for row in releases
        if shapes[row.item].geom_type == "Point"
        and row.immediate_ignition + row.delayed_ignition > 0
        and row.immediate_ignition < 1
    ]
    for first in range(0, len(rows), _CASES_AT_ONCE):
        lot, wanted = rows[first : first + _CASES_AT_ONCE], []
        for row, leak in zip(lot, leaks_of(study.site_risk, block(study), lot), strict=True):
            shares: dict[str, float] = {}
            for _, way, _, probability in row.outcome_rows():
                shares[way] = shares.get(way, 0) + probability
            for way, share in (
                shares.items() if leak.gives_vapour and effects.can_flash(leak) else ()
            ):
                upward = way == scenarios.VERTICAL
                cases = [
                    clouds.case(leak, weather, shared, "flammable", vertical=upward)
                    for weather in rose.weathers
                ]
                wanted.append((row, way, share, cases))
        followed = iter(follow([case for *_, cases in wanted for case in cases]))
        for row, way, share, cases in wanted:
            if row.item not in views:
                views[row.item] = _view(study, shapes[row.item], rose)
            yield row, way, share, views[row.item], [next(followed) for _ in cases]


def _view(study: Study, point: shapely.Point, rose: Rose) -> _View:
    assert study.site_risk and study.facility
    locator, sources = study.site_risk.locator, study.facility.ignition_sources
    spots = shapely.points(*locator.of(sources)) if sources else []
    shapes = [
        spot.buffer(row.radius_m) if row.radius_m else spot
        for row, spot in zip(sources, spots, strict=True)
    ]
    frame = locator.frame
    true_north_deg = frame.true_north_deg(point.x, point.y) if frame else 0.0
    return _View(
        [
            (row, Patch.of(shape, point.x, point.y))
            for row, shape in zip(sources, shapes, strict=True)
        ],
        [(area, Patch.of(area.shape, point.x, point.y)) for area in whole.plant(study).areas],
        first_deg=rose.sectors_deg[0] - 180 / len(rose.sectors_deg) + 180 + true_north_deg,
        directions=_WINDS_A_SECTOR * len(rose.sectors_deg),
    )


def _missed(view: _View, cloud: ReleaseCloud) -> Array:
    """For each wind, the probability that no source on the map lights the cloud."""
    lasts_s = max(cloud.escape.outflow.duration_s, _LEAST_CONTACT_S)
    if cloud.escape.phase == "liquid" and (pool := cloud.escape.pool(cloud.air)):
        lasts_s = max(lasts_s, pool.vapour().duration_s)
    missed = np.ones(view.directions)
    for source, patch in view.sources:
        if not (covered := view.covered(patch, cloud)).any():
            continue
        # A point is in the cloud for a share of an arc of winds; of a circle, a share is in it.
        count, often = (source.count * covered, 1) if source.radius_m else (source.count, covered)
        lit = ignition.by_source(in_one_minute=source.strength, count=count, duration_s=lasts_s)
        missed *= 1 - source.share_of_time * often * lit
    return missed


def _blast_size(view: _View, area: Congestion, patch: Patch, cloud: ReleaseCloud) -> Array:
    """For each wind, the index of the area's least blast that holds the mixture; -1 for none."""
    fuel_kg, _ = cloud.flammable_mass
    most_m3 = fuel_kg * (cloud.escape.substance.heat_of_combustion_j_kg or 0) / MIXTURE_J_M3
    volumes = list(area.blasts)
    least_m3 = min(LEAST_MIXTURE_M3, volumes[-1])
    if most_m3 < least_m3:
        return np.full(view.directions, -1)
    covered = view.covered(patch, cloud.up_to(area.row.height_m))
    mixture_m3 = np.minimum(covered * volumes[-1], most_m3)
    return np.where(mixture_m3 >= 0.999 * least_m3, np.searchsorted(volumes, mixture_m3), -1)


def _factors(release: str, way: str, rose: Rose, late: Array, mean: float) -> pd.DataFrame:
    by_sector = late.reshape(len(late), -1, _WINDS_A_SECTOR).mean(axis=2).ravel()
    columns = {
        "release": release,
        "direction": way,
        "weather": np.repeat([str(weather) for weather in rose.weathers], len(rose.sectors_deg)),
        "wind_from_deg": np.tile(np.mod(rose.sectors_deg, 360), len(late)),
        "delayed_ignition": by_sector,
        "late_factor": by_sector / mean,
        "unlit_factor": (1 - by_sector) / (1 - mean),
    }
    return pd.DataFrame(columns)
