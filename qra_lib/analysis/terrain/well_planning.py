"""The risk again, with another time to deliberate ignition, or with a well on another pad."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from qra_lib.analysis.consequences.site_releases import leaks, profiles_of
from qra_lib.analysis.site_risk.frequencies import Sources, on_ground, saved_effects
from qra_lib.analysis.site_risk.maps import require_ground
from qra_lib.risk.site import contours, distances, footprints, peaks, people, reach, societal
from qra_lib.risk.site.drainage import trace
from qra_lib.risk.site.leak import Leak
from qra_lib.risk.site.sources import Source
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.site_risk import SiteRisk

LEVEL_PER_YEAR = 1e-6
"""The contour by which alternatives are compared, beside the exclusion zone."""


def ignition_times(
    study: Study, results: Results, sources: Sources, receptors: pd.DataFrame
) -> pd.DataFrame:
    """A row for the study's own time, and one for each of `ignition_times_min`.

    `lethal_to_m` is the reach of 1 % deaths in the cloud until it is lit. The rest is `_measures`.
    """
    if (block := study.site_risk) is None or not block.ignition_times_min:
        return pd.DataFrame()
    lit = [leak for leak in _leaks(study, results) if leak.ignited_after_s]
    names, own_min = {leak.name for leak in lit}, {(leak.ignited_after_s or 0) / 60 for leak in lit}
    changed = [each for each in sources.mean if each.release.name in names]
    others = [each for each in sources.mean if each.release.name not in names]

    def row(placed: Sequence[Source], profiles: pd.DataFrame) -> dict[str, object]:
        lethal = reach.lethal_distances(
            profiles[profiles.effect.str.endswith("until lit")], block.people
        )
        return {"lethal_to_m": lethal.to_1_percent_m.max(), **_measures(block, placed, receptors)}

    as_studied = row(sources.mean, results.load("03_consequence", "effect_profiles"))
    rows = [{"ignited_after_min": max(own_min), "is_studied": True, **as_studied}]
    for minutes in dict.fromkeys(block.ignition_times_min):
        if {minutes} != own_min:
            later = [replace(leak, ignited_after_s=60 * minutes) for leak in lit]
            rebuilt, profiles = _rebuilt(study, results, changed, later, {})
            found = row([*others, *rebuilt], profiles)
            rows.append({"ignited_after_min": minutes, "is_studied": False, **found})
    return pd.DataFrame(rows).sort_values("ignited_after_min", kind="stable")


def candidate_pads(
    study: Study, results: Results, sources: Sources, receptors: pd.DataFrame
) -> pd.DataFrame:
    """For each `source` that has candidates: its own place and each `pad`, the safest first.

    The `_measures` are of that source alone, and of the public: the crew moves with the well.
    """
    if (block := study.site_risk) is None or not block.candidate_pads:
        return pd.DataFrame()
    public, heights, rows = receptors[receptors.kind != "worker"], block.backdrop().heights_m, []
    frame = block.locator.frame
    for name in dict.fromkeys(pad.in_place_of for pad in block.candidate_pads):
        own = [each for each in sources.mean if each.name == name]
        its_leaks = [e for e in _leaks(study, results) if e.name in {s.release.name for s in own}]
        options = {name: own}
        for pad in (pad for pad in block.candidate_pads if pad.in_place_of == name):
            east, north = (float(each[0]) for each in block.locator.of([pad]))
            turn = frame.true_north_deg(east, north) if frame else 0.0
            moved = [replace(each, east_m=east, north_m=north, true_north_deg=turn) for each in own]  # type: ignore[arg-type]
            if heights:
                moved, _ = _rebuilt(
                    study, results, moved, its_leaks, {name: shapely.Point(east, north)}
                )
            options[pad.name] = moved
        for pad_name, placed in options.items():
            row = {"source": name, "pad": pad_name, "is_studied": placed is own}
            row |= _measures(block, placed, public)
            if heights:
                at = people.shape_of(placed[0])
                row["people_downhill"] = _heads_within(trace(heights, at.x, at.y).floor, public)
            rows.append(row)
    return pd.DataFrame(rows).sort_values(
        ["source", "pll_per_year", "people_inside"], kind="stable"
    )


def _leaks(study: Study, results: Results) -> list[Leak]:
    return leaks(study, results.load("03_consequence", "risk_releases"))


def _rebuilt(
    study: Study,
    results: Results,
    sources: Sequence[Source],
    changed: Sequence[Leak],
    moved: Mapping[str, shapely.Geometry],
) -> tuple[list[Source], pd.DataFrame]:
    outcomes, _, rose, vulnerability, by_wind = saved_effects(study, results)
    outcomes = outcomes[outcomes.release.isin([leak.name for leak in changed])]
    profiles = profiles_of(study, changed, outcomes, rose, moved)
    saved = outcomes, profiles, rose, vulnerability, by_wind
    flat = footprints.releases(*saved)
    on_flat = [replace(each, release=flat[each.release.name]) for each in sources]
    return on_ground(on_flat, *saved), profiles


def _measures(
    block: SiteRisk, sources: Sequence[Source], receptors: pd.DataFrame
) -> dict[str, object]:
    """The reach of the exclusion zone and of the 10⁻⁶ contour, the public inside the latter, the
    highest individual risk among them, and everyone's potential loss of life."""
    traced = contours.risk_map(sources, [block.exclusion_per_year, LEVEL_PER_YEAR]).contours
    require_ground(block, traced)
    found: dict[str, object] = {}
    for key, contour in zip(("exclusion_m", "contour_m"), traced, strict=True):
        reaches = distances.to_contours(sources, [contour]).as_nearest_m.fillna(0)
        found[key] = distances.rounded_up(reaches.max())
    if len(public := receptors[receptors.kind != "worker"]):
        exposed = peaks.most_exposed(sources, public)
        found["people_inside"] = _heads_within(traced[1].area, public)
        found["risk_per_year"] = exposed.risk_per_year.max()
    if len(receptors):
        events = societal.assess(sources, receptors).everyone.events
        found["pll_per_year"] = float(events.deaths @ events.frequency_per_year)
    return found


def _heads_within(area: shapely.Geometry, receptors: pd.DataFrame) -> int:
    """By day or by night, whichever has more."""
    shares = people.shares_within(area, people.shapes(receptors))
    return int(np.ceil((shares @ receptors[["people_by_day", "people_by_night"]]).max() - 1e-9))
