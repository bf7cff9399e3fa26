"""Emergency levels, planning zones and action cards, from the zones of the earlier notebooks."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from qra_lib.analysis import boundary
from qra_lib.emergency import levels, zones
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.emergency import Emergency

_RISK = "04_risk_evaluation"
_KINDS_OF_EVENT = {
    "Heat radiation": "Fire",
    "Overpressure": "Explosion",
    "Flammable cloud": "Flammable gas cloud",
    "Toxic gas": "Toxic gas release",
    "Spill": "Spill",
    "Unknown": "Event with no computed zone",
}


@dataclass(frozen=True)
class ActionCard:
    name: str
    level: int
    scenarios: pd.DataFrame
    """Its rows of `scenario_levels`."""
    zones: pd.DataFrame
    """The longest zone of each threshold among those scenarios."""
    steps: list[str]


def boundary_m(study: Study) -> float:
    """The distance beyond which the effect of a release with no place on the map is off site."""
    if (distance_m := boundary.least_distance_m(study)) is None:
        raise ValueError("the emergency plan needs `boundary_m` in the block `site`")
    return distance_m


def triggers(plan: Emergency, study: Study) -> list[levels.Trigger]:
    """Each level's criteria. Severity is one only where a risk matrix defines it."""
    given = [level.trigger for level in plan.levels]
    if study.risk_matrix:
        return given
    return [dataclasses.replace(trigger, from_severity=None) for trigger in given]


def hazard_distances(study: Study, results: Results) -> pd.DataFrame:
    """The `zones` of all earlier notebooks: `scenario`, `effect`, `level` and `distance_m`."""
    if study.emergency is None:
        return pd.DataFrame()
    return results.gather("zones")


def scenario_levels(study: Study, results: Results, distances: pd.DataFrame) -> pd.DataFrame:
    """Each `scenario` with its `severity`, `reach_m`, emergency `level` and `because_of`."""
    if study.emergency is None:
        return pd.DataFrame()
    return levels.classify_scenarios(
        ranking=results.load(_RISK, "ranking") if results.has(_RISK, "ranking") else None,
        zones=distances,
        boundary_m=boundary_m(study),
        triggers=triggers(study.emergency, study),
        own_boundaries_m=boundary.distance_by_scenario_m(study, distances.scenario.tolist()),
    )


def planning_zones(study: Study, results: Results, distances: pd.DataFrame) -> pd.DataFrame:
    """By `effect` and `level`: the longest `radius_m`, its `scenario`, and who is `inside`."""
    if study.emergency is None:
        return pd.DataFrame()
    planning = zones.planning_zones(distances).rename(columns={"distance_m": "radius_m"})
    if results.has(_RISK, "zone_head_counts"):
        # A shorter zone of the same level, round another source, may hold other people.
        anyone = planning[["effect", "level"]].merge(
            results.load(_RISK, "zone_head_counts"), "left"
        )
        planning["inside"] = anyone.inside.fillna(planning.inside)
    return planning.set_index(["effect", "level"])


def widest_off_site(study: Study, results: Results) -> "pd.Series | None":
    """The longest of the zones that pass the boundary, with its `boundary_m`. None if none does."""
    every = hazard_distances(study, results)
    own = boundary.distance_by_scenario_m(study, every.scenario.tolist())
    every["boundary_m"] = every.scenario.map(own).astype(float).fillna(boundary_m(study))
    passing = every[every.distance_m > every.boundary_m]
    return passing.iloc[int(passing.distance_m.argmax())] if len(passing) else None


def understated_zones(planning: pd.DataFrame) -> list[tuple[str, str, str]]:
    """Each outer zone that lies inside a lethal one, with that one's scenario and level."""
    return zones.understated(planning.reset_index().rename(columns={"radius_m": "distance_m"}))


def action_cards(
    study: Study, scenarios: pd.DataFrame, planning: pd.DataFrame, distances: pd.DataFrame
) -> list[ActionCard]:
    """A card for each kind of event, with only the steps that are its own."""
    if study.emergency is None or scenarios.empty:
        return []
    steps: dict[str, tuple[str, ...]] = {row.effect: row.steps for row in study.emergency.actions}
    reached = distances[distances.distance_m > 0].sort_values(
        "distance_m", ascending=False, kind="stable"
    )
    found = []
    for effect, name in _KINDS_OF_EVENT.items():
        own = reached[reached.effect == effect]
        rows = scenarios[
            scenarios.consequence.isin(own.scenario) | scenarios.scenario.isin(own.scenario)
        ]
        if effect == "Unknown":
            rows = scenarios[scenarios.reach_m.isna()]
        if len(rows):
            line = study.pipeline and f"{study.pipeline.name}: "
            on_a_line = bool(line and own.scenario.str.startswith(line).any())
            todo = [*steps.get(effect, ()), *(steps.get("Pipeline", ()) if on_a_line else ())]
            rows = rows.sort_values("reach_m", ascending=False, kind="stable")
            found.append(
                ActionCard(name, int(rows["level"].max()), rows, zones.planning_zones(own), todo)
            )
    return found


def response_steps(plan: Emergency, study: Study, hazard: str, effects: Iterable[str]) -> list[str]:
    """All the steps for one scenario: the first, the hazard's own, those of its effects, the
    last."""
    by_effect: dict[str, tuple[str, ...]] = {row.effect: row.steps for row in plan.actions}
    register = study.hazards.identified if study.hazards else ()
    own = [step for row in register if row.name == hazard for step in row.response]
    keys = [*(list(effects) or ["Unknown"]), "Last"]
    later = [step for key in keys for step in by_effect.get(key, ())]
    return list(dict.fromkeys([*by_effect.get("First", ()), *own, *later]))
