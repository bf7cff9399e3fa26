"""The site's risk once an option has changed some items of its facility."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import pandas as pd

from qra_lib.analysis import frequency
from qra_lib.analysis import site_risk as site
from qra_lib.analysis.consequences import site_releases
from qra_lib.analysis.facility.escalation import escalation, with_escalation
from qra_lib.analysis.facility.frequencies import release_cases
from qra_lib.analysis.facility.plan import on_plan
from qra_lib.analysis.plant import whole
from qra_lib.risk.site import peaks, societal
from qra_lib.risk.site.winds import Rose
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.facility_changes import Change

_FREQUENCY, _CONSEQUENCE, _RISK = "02_frequency", "03_consequence", "04_risk_evaluation"
_KEY = ["source", "release"]


class SiteTables(NamedTuple):
    events: pd.DataFrame
    receptor_shares: pd.DataFrame
    receptor_risk: pd.DataFrame


class _Trial(Results):
    """The saved results, with some tables replaced. It saves nothing."""

    def __init__(self, saved: Results, tables: Mapping[str, pd.DataFrame]) -> None:
        self._saved, self.tables = saved, dict(tables)

    def has(self, chapter: str, name: str) -> bool:
        return (
            bool(len(self.tables[name])) if name in self.tables else self._saved.has(chapter, name)
        )

    def load(self, chapter: str, name: str) -> pd.DataFrame:
        return self.tables[name] if name in self.tables else self._saved.load(chapter, name)


def with_changes(study: Study, results: Results, changes: Collection[Change]) -> SiteTables:
    """The changed items go through the whole chain again. The others keep their saved effects."""
    variant, items = study.with_changes(changes), {change.item for change in changes}
    trial, redone = _effects(study, variant, results, items)
    before = results.load(_RISK, "source_frequencies")
    now = site.source_frequencies(variant, trial)
    primary = before.frequency_per_year - before.get("by_escalation_per_year", 0.0)
    as_derived = site.source_frequencies(study, results)
    now = _with_edits(now, as_derived, before.assign(frequency_per_year=primary), _KEY)
    now = with_escalation(variant, now, escalation(variant, trial, now))
    sources = site.placed_sources(variant, trial, now)
    receptors = site.placed_receptors(variant, sources)
    exposed = site.risk_at_receptors(peaks.most_exposed(sources.mean, receptors))

    # An event's deaths do not depend on its frequency, so only what is new is assessed.
    old, new = (table.groupby(_KEY).frequency_per_year.sum() for table in (before, now))
    kept = old[(old > 0) & ~old.index.get_level_values("release").isin(redone)]
    events = results.load(_RISK, "events").join((new / kept).rename("factor"), on=_KEY)
    events = events[events.factor.notna()]
    events["frequency_per_year"] *= events.pop("factor")
    fresh = [each for each in sources.mean if (each.name, each.release.name) not in kept.index]
    events = _together(events, societal.assess(fresh, receptors).everyone.events)
    return SiteTables(events, site.risk_shares(sources, exposed), exposed)


def _effects(
    study: Study, variant: Study, results: Results, items: Collection[str]
) -> tuple[_Trial, set[str]]:
    """The first two chapters' tables for the variant, and the releases that are new in them."""
    saved = results.load(_FREQUENCY, "release_cases")
    cases = release_cases(variant)
    cases = _with_edits(cases[cases.section.isin(items)], release_cases(study), saved, ["case"])
    rose = results.load(_FREQUENCY, "wind_rose")
    plan = on_plan(variant, cases, rose, frequency.release_outcomes(variant))
    gone = set(saved.case[saved.section.isin(items)])
    known = set(results.load(_FREQUENCY, "release_outcomes").release) - gone
    outcomes = plan.outcomes[~plan.outcomes.release.isin(known)]
    redone = set(outcomes.release)

    def replaced(chapter: str, name: str, key: str, new: pd.DataFrame) -> pd.DataFrame:
        if not results.has(chapter, name):
            return new
        table = results.load(chapter, name)
        return _together(table[~table[key].isin(gone)], new)

    tables = {
        "release_cases": replaced(_FREQUENCY, "release_cases", "case", cases),
        "release_outcomes": replaced(_FREQUENCY, "release_outcomes", "release", outcomes),
        "ignition_by_wind": replaced(
            _FREQUENCY, "ignition_by_wind", "release", plan.ignition_by_wind
        ),
        "area_explosions": replaced(_FREQUENCY, "area_explosions", "case", plan.explosions),
    }
    assert variant.site_risk and variant.consequences
    rows = [row for row in whole.releases(variant) if row.name in redone]
    leaks = site_releases.leaks_of(variant.site_risk, variant.consequences, rows)
    trial = _Trial(results, tables)
    effects = site_releases.outcome_effects(variant, trial, site_releases.leak_table(leaks))
    profiles = site_releases.profiles_of(variant, leaks, effects, Rose.of(rose))
    effects = effects[["release", "outcome", "effects"]]
    trial.tables["outcome_effects"] = replaced(_CONSEQUENCE, "outcome_effects", "release", effects)
    trial.tables["effect_profiles"] = replaced(_CONSEQUENCE, "effect_profiles", "release", profiles)
    return trial, redone


def _with_edits(
    table: pd.DataFrame, derived: pd.DataFrame, saved: pd.DataFrame, keys: list[str]
) -> pd.DataFrame:
    """Whatever factor a notebook put on a frequency of the base case holds for the option too."""
    ours, theirs = (each.groupby(keys).frequency_per_year.sum() for each in (derived, saved))
    factor = (theirs.reindex(ours.index, fill_value=0.0) / ours).rename("factor")
    factors = table.join(factor, on=keys).factor.where(lambda each: each < float("inf"), 1.0)
    return table.assign(frequency_per_year=table.frequency_per_year * factors)


def _together(*tables: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([table for table in tables if len(table)] or tables[:1], ignore_index=True)
