"""How often each source releases, from whichever analysis gives it, and the sources in place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from qra_lib._arrays import Array
from qra_lib.analysis.consequences.site_releases import ignition_by_wind
from qra_lib.analysis.plant import whole
from qra_lib.frequency import scenarios
from qra_lib.risk.site import footprints, winds
from qra_lib.risk.site.leak import Vulnerability
from qra_lib.risk.site.sources import Release, Route, Site, Source
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_places import RiskSource

PIPELINE = "06_pipeline_tpd"
CASE, IN_AREA = "Release case of the facility", "Clouds that ignite late in the area"


@dataclass(frozen=True)
class Sources:
    """Each release at its place, with its frequency and all that can follow it."""

    mean: list[Source] = field(default_factory=list)
    bounds: dict[str, list[Source]] = field(default_factory=dict)
    """The same at their 5th percentiles, "p05", and their 95th, "p95", if any is uncertain."""
    on_flat_ground: list[Source] = field(default_factory=list)
    """`mean` without the terrain, if the study has an elevation model."""


@dataclass(frozen=True)
class Rated:
    """A source with its frequency, and how that was reached."""

    source: Source
    basis: str
    low: float = 1.0
    """The 5th percentile of the frequency, over the frequency used."""
    high: float = 1.0
    """The 95th, likewise."""


def source_frequencies(study: Study, results: Results) -> pd.DataFrame:
    """A row for each `source` and `release`, with its `frequency_per_year` and its `basis`."""
    if study.site_risk is None:
        return pd.DataFrame()
    by_name = {row.name: Release(row.name, ()) for row in whole.releases(study)}
    return frequency_table(rated(study, results, by_name))


def placed_sources(study: Study, results: Results, frequencies: pd.DataFrame) -> Sources:
    """The rows of `frequencies` on the map, with the outcomes and effects of their releases.

    A row that is taken out of the table, or a frequency that is changed in it, holds from here on.
    """
    if study.site_risk is None:
        return Sources()
    saved = saved_effects(study, results)
    flat = rated(study, results, footprints.releases(*saved))
    if study.site_risk.elevation is None:
        return in_place(study, flat, frequencies)
    in_terrain = on_ground([each.source for each in flat], *saved)
    both = [replace(each, source=source) for each, source in zip(flat, in_terrain, strict=True)]
    return replace(
        in_place(study, both, frequencies), on_flat_ground=in_place(study, flat, frequencies).mean
    )


def on_ground(
    sources: Sequence[Source],
    outcomes: pd.DataFrame,
    profiles: pd.DataFrame,
    rose: footprints.Rose,
    people: Vulnerability,
    by_wind: pd.DataFrame | None,
) -> list[Source]:
    """The sources, with releases of their own wherever the terrain adds to their `profiles`."""
    own: dict[tuple[str, str], Release] = {}
    for name in winds.on_hills(profiles):
        raised = profiles.release[profiles.source == name].unique()
        here = [each.release.name for each in sources if each.name == name]
        built = footprints.releases(
            outcomes[outcomes.release.isin(raised) & outcomes.release.isin(here)],
            profiles[profiles.release.isin(here)],
            *(rose, people, by_wind),
            source=name,
        )
        own |= {(name, key): release for key, release in built.items()}
    return [
        replace(each, release=own.get((each.name, each.release.name), each.release))
        for each in sources
    ]


def saved_effects(
    study: Study, results: Results
) -> tuple[pd.DataFrame, pd.DataFrame, footprints.Rose, Vulnerability, pd.DataFrame | None]:
    """The arguments of `footprints.releases`, from the earlier notebooks."""
    assert study.site_risk
    outcomes = results.load("02_frequency", "release_outcomes")
    return (
        outcomes.merge(results.load("03_consequence", "outcome_effects")),
        results.load("03_consequence", "effect_profiles"),
        footprints.Rose.of(results.load("02_frequency", "wind_rose")),
        study.site_risk.people,
        ignition_by_wind(results),
    )


def in_place(study: Study, sources: Sequence[Rated], frequencies: pd.DataFrame) -> Sources:
    """Those of the `sources` that are in the table, with its frequencies."""
    assert study.site_risk
    frame, true_north = study.site_risk.locator.frame, {}
    known = {(each.source.name, each.source.release.name, each.basis): each for each in sources}
    kept = []
    for row in frequencies.to_dict("records"):
        each = known.get((row["source"], row["release"], row["basis"]))
        if each is None:
            raise ValueError(
                f"the study has no release {row['release']!r} at {row['source']!r} on the basis "
                f"{row['basis']!r}; add a source in the study file, not in this table"
            )
        source = _with_frequency(each.source, row["frequency_per_year"])
        if frame:
            middle = float(np.mean(source.east_m)), float(np.mean(source.north_m))
            if middle not in true_north:
                true_north[middle] = frame.true_north_deg(*middle)
            source = replace(source, true_north_deg=true_north[middle])
        kept.append(replace(each, source=source))
    return Sources([each.source for each in kept], percentile_bounds(kept))


def outcome_frequencies(study: Study, results: Results, frequencies: pd.DataFrame) -> pd.DataFrame:
    """Each `release` and `outcome`, with its `frequency_per_year` from all sources."""
    if study.site_risk is None:
        return pd.DataFrame()
    by_release = frequencies.groupby("release").frequency_per_year.sum().reset_index()
    outcomes = results.load("02_frequency", "release_outcomes").merge(by_release)
    return outcomes.assign(frequency_per_year=outcomes.frequency_per_year * outcomes.probability)


def rated(study: Study, results: Results, releases: Mapping[str, Release]) -> list[Rated]:
    """Each row of `sources`, placed, with the frequency that the earlier notebooks saved."""
    block = study.site_risk
    assert block is not None
    found = []
    for row in block.sources:
        each = _whole_frequency(block, row, results, releases[row.release])
        if row.share is not None and row.share != 1:
            basis = f"{each.basis}, × a share of {row.share:g}"
            each = replace(each, source=_scaled(each.source, row.share), basis=basis)
        found.append(each)
    if study.facility:
        found += _of_facility(study, results, releases)
    return found


def _of_facility(study: Study, results: Results, releases: Mapping[str, Release]) -> list[Rated]:
    assert study.site_risk and study.facility
    cases = results.load("02_frequency", "release_cases")
    rows = [
        (*each, CASE)
        for each in zip(cases.section, cases.case, cases.frequency_per_year, strict=True)
    ]
    if results.has("02_frequency", "area_explosions"):
        blasts = results.load("02_frequency", "area_explosions")
        blasts = blasts.merge(cases[["case", "frequency_per_year"]])
        yearly = blasts.frequency_per_year * blasts.probability
        totals = yearly.groupby([blasts.area, blasts.blast], sort=False).sum().reset_index()
        rows += [
            (area, blast, total, IN_AREA) for area, blast, total in totals.itertuples(index=False)
        ]
    shapes = whole.source_shapes(study)
    routes = {row.name: study.site_risk.corners(row.name) for row in study.facility.pipelines}
    found = []
    for name, release, per_year, basis in rows:
        source: Source
        if corners := routes.get(name):
            ends = corners[2][[0, -1]]
            source = _route(name, releases[release], corners, ends, 1000 * per_year / np.diff(ends))
        else:
            source = Site(
                name=name,
                release=releases[release],
                east_m=shapes[name].x,
                north_m=shapes[name].y,
                is_case=True,
                frequency_per_year=per_year,
            )
        found.append(Rated(source, basis))
    return found


def frequency_table(sources: Sequence[Rated]) -> pd.DataFrame:
    rows = [
        (each.source.name, each.source.release.name, each.source.frequency_per_year, each.basis)
        for each in sources
    ]
    return pd.DataFrame(rows, columns=["source", "release", "frequency_per_year", "basis"])


def percentile_bounds(sources: Sequence[Rated]) -> dict[str, list[Source]]:
    """`Sources.bounds`. All sources move together, which gives the widest band."""
    if all(np.isclose(each.low, each.high) for each in sources):
        return {}
    return {
        "p05": [_scaled(each.source, each.low) for each in sources],
        "p95": [_scaled(each.source, each.high) for each in sources],
    }


def _whole_frequency(block: SiteRisk, row: RiskSource, results: Results, release: Release) -> Rated:
    corners = block.corners(row.name)
    if corners is None:
        per_year, low, high, basis = _yearly(row, results)
        (east,), (north,) = block.locator.of([row])
        site = Site(
            name=row.name,
            release=release,
            east_m=float(east),
            north_m=float(north),
            frequency_per_year=per_year,
        )
        return Rated(site, basis, low, high)
    ends, low, high = corners[2][[0, -1]], 1.0, 1.0
    if row.frequency_from == "pipeline":
        ends, per_km = _by_chainage(results, corners[2])
        basis = "Failure frequency of the pipeline, by chainage"
    elif row.frequency_per_km_year is not None:
        per_km, basis = np.array([row.frequency_per_km_year]), "Given"
    else:
        per_year, low, high, basis = _yearly(row, results)
        per_km = 1000 * per_year / np.diff(ends)
    return Rated(_route(row.name, release, corners, ends, per_km), basis, low, high)


def _route(
    name: str, release: Release, corners: tuple[Array, Array, Array], ends: Array, per_km: Array
) -> Route:
    return Route(
        name=name,
        release=release,
        east_m=corners[0],
        north_m=corners[1],
        chainage_m=corners[2],
        stretch_ends_m=ends,
        frequency_per_km_year=per_km,
    )


def _scaled(source: Source, factor: float) -> Source:
    if factor == 1:
        return source
    if isinstance(source, Route):
        return replace(source, frequency_per_km_year=factor * source.frequency_per_km_year)
    return replace(source, frequency_per_year=factor * source.frequency_per_year)


def _with_frequency(source: Source, per_year: float) -> Source:
    """A route keeps the pattern of its frequency along the line, if it has one."""
    if np.isclose(source.frequency_per_year, per_year, rtol=1e-12, atol=0):
        return source
    if isinstance(source, Site):
        return replace(source, frequency_per_year=per_year)
    if not source.frequency_per_year:
        source = replace(source, frequency_per_km_year=source.frequency_per_km_year + 1)
    return _scaled(source, per_year / source.frequency_per_year)


def _yearly(row: RiskSource, results: Results) -> tuple[float, float, float, str]:
    """The frequency a year, its percentiles over it, and its basis."""
    wells = row.wells_per_year or 0
    drilled = f"per well × {wells:g} drilled a year"
    if row.frequency_from == "fault_tree":
        tree = results.load("02_frequency", "fault_trees").set_index("name").loc[row.case]
        chances = np.array([tree[f"{key}_probability"] for key in ("mean", "p05", "p95")], float)
        basis = f"Mean of the fault tree “{row.case}”"
        if wells:
            yearly = scenarios.per_year(probability_per_well=chances, wells_per_year=wells)
            basis += f", {drilled}"
        else:  # A probability over a year is that of one release or more.
            yearly = -np.log1p(-chances.clip(0, 1 - 1e-9))
        low, high = yearly[1:] / yearly[0] if yearly[0] else (1, 1)
        return float(yearly[0]), float(low), float(high), basis
    if row.frequency_from == "blowouts":
        blowouts = results.load("02_frequency", "blowouts").set_index("quantity").value
        if not wells:
            return float(blowouts["Blowouts per year"]), 1, 1, "Blowouts per year of the campaign"
        per_well = blowouts["Blowouts per well drilled"]
        yearly = scenarios.per_year(probability_per_well=per_well, wells_per_year=wells)
        return float(yearly), 1, 1, f"Blowouts {drilled}"
    if row.frequency_from == "lopa":
        losses = results.load("05_lopa", "loss_of_containment")
        loss = losses[losses.adopted & (losses.consequence == row.case)].iloc[0]
        basis = f"Loss of containment in the LOPA: “{row.case}”, {loss.option}"
        return float(loss.frequency_per_year), 1, 1, basis
    assert row.frequency_per_year is not None
    return row.frequency_per_year, 1, 1, "Given"


def _by_chainage(results: Results, chainage_m: Array) -> tuple[Array, Array]:
    """The ends of the line's segments that lie along the route, and their frequencies."""
    segments = results.load(PIPELINE, "failure_frequency")
    starts = 1000 * segments.from_km.to_numpy(float)
    first, last = chainage_m[[0, -1]]
    ends = np.concatenate([[first], starts[(starts > first) & (starts < last)], [last]])
    within = starts.searchsorted((ends[:-1] + ends[1:]) / 2) - 1
    return ends, segments.frequency_per_km_year.to_numpy(float)[within]
