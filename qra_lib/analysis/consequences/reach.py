"""A scenario's effect over the ground, and the search for how far each level of it reaches."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from qra_lib import ranges
from qra_lib._arrays import Array
from qra_lib._text import join
from qra_lib.consequence import distance
from qra_lib.ranges import RangeWarning
from qra_lib.study.sections.releases import LETHALITY

OverGround = Callable[[ArrayLike, ArrayLike], Array]
"""A function of x, downwind, and y, both in m."""

ANY_WEATHER = "Any"
ONE_PERCENT = 0.01
RANGE_M = 10_000.0
ZONE_COLUMNS = ["scenario", "effect", "level", "distance_m", "lethal", "action"]

_REACHED, _NOT_REACHED, _OUT_OF_RANGE = "reached", "not reached", "outside the model's range"
_SEARCH_M = 100_000.0


@dataclass(frozen=True)
class Kind:
    """What the chapter calls a kind of effect, and which of its levels are planning zones."""

    name: str
    axis: str
    zones: pd.DataFrame
    """The columns level, lethal and action."""
    prefix: str = ""
    """Goes before a level's name in the emergency plan, as in "H₂S AEGL-2"."""
    threshold_column: bool = False
    """Whether the table gives each level's value, as its name does not."""
    probit: str = ""
    """What its probit is for: "heat", "overpressure" or a gas."""
    exposure_s: float | None = None
    """To heat. None is as long as a fireball burns."""


def _unnamed() -> Kind:
    return Kind("", "", pd.DataFrame())


@dataclass(frozen=True)
class Effect:
    """One scenario in one weather."""

    scenario: str
    weather: str
    value: OverGround
    levels: Mapping[str, float]
    """Thresholds by name, in the unit of `value`."""
    death: OverGround | None = None
    """The probability of death."""
    nearest_m: float = 0.0
    """Where the model's range starts."""
    kind: Kind = field(default_factory=_unnamed)


def distances(effects: Iterable[Effect]) -> pd.DataFrame:
    """For each `scenario`, `weather` and `level`, the farthest `distance_m` downwind.

    The distance is missing if the level is not reached, and is the search's end if it is passed;
    `result` says which. `nearly` marks a level that is not reached, though half of it is.
    """
    rows = []
    for effect in ranges.naming(effects, lambda each: each.scenario):
        searches = [(level, effect.value, value, value) for level, value in effect.levels.items()]
        if effect.death:
            searches.insert(0, (LETHALITY, effect.death, ONE_PERCENT, math.nan))
        for level, function, threshold, stated in searches:
            reach = distance.farthest(
                effect=_downwind(function), threshold=threshold, limit_m=_SEARCH_M
            )
            result = _NOT_REACHED
            if reach is not None:
                result = _REACHED if effect.nearest_m <= reach <= RANGE_M else _OUT_OF_RANGE
            nearly = reach is None and level != LETHALITY and _is_met(function, threshold / 2)
            reach = math.nan if reach is None else min(reach, _SEARCH_M)
            rows.append((effect.scenario, effect.weather, level, stated, reach, result, nearly))
    return table(rows, "scenario weather level threshold distance_m result nearly")


def planning_zones(effects: Sequence[Effect], distances: pd.DataFrame) -> pd.DataFrame:
    """For each scenario and each level that is a planning zone, the longest over the weathers.

    The columns are `scenario`, `effect`, `level`, `distance_m`, `lethal` and `action`.
    """
    return zones_of_kind(distances, effects[0].kind) if len(distances) else pd.DataFrame()


def zones_of_kind(found: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    chosen = found.merge(kind.zones[["level", "lethal", "action"]], on="level")
    ranked = chosen.sort_values("distance_m", ascending=False, kind="stable")
    longest = ranked.drop_duplicates(["scenario", "level"]).sort_index()
    outside = longest[longest.result == _OUT_OF_RANGE]
    sentences = {
        False: "is under 100 m, where the Gaussian spreads are extrapolated.",
        True: f"passes {RANGE_M / 1000:g} km, where the models no longer hold. The search for it "
        f"ends at {_SEARCH_M / 1000:g} km.",
    }
    for far, rows in outside.groupby(outside.distance_m > RANGE_M):
        subject = f"A planning zone of {join(rows.scenario.unique())}"
        warnings.warn(f"{subject} {sentences[bool(far)]}", RangeWarning, stacklevel=2)
    missed = longest[longest.distance_m.isna()][["scenario", "level"]]
    near = missed.merge(found[found.nearly]).drop_duplicates(["scenario", "level"])
    for scenario, levels in near.groupby("scenario", sort=False)["level"]:
        warnings.warn(
            f"{scenario} comes within a factor of two of {join(kind.prefix + levels)} without "
            "reaching it. The models can err by as much, so a zone cannot be ruled out.",
            RangeWarning,
            stacklevel=2,
        )
    return longest.assign(effect=kind.name, level=kind.prefix + longest.level)[ZONE_COLUMNS]


def all_zones(zones: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The tables of zones end to end, for the risk matrix, the emergency plan and the summary."""
    parts = [part[ZONE_COLUMNS] for part in zones.values() if len(part)]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def table(rows: Sequence[tuple[object, ...]], columns: str) -> pd.DataFrame:
    """With no rows it has no columns either, as the table of an unused part."""
    return pd.DataFrame(rows, columns=columns.split()) if rows else pd.DataFrame()


def all_round(function: Callable[..., Array]) -> OverGround:
    """From a function of `distance_m` to one of x and y."""
    return lambda x_m, y_m: function(distance_m=np.hypot(x_m, y_m))


def highest_up_to_head_height(function: Callable[..., Array]) -> OverGround:
    """From a function of `x_m`, `y_m` and `z_m` to one of x and y."""
    return lambda x_m, y_m: np.max([function(x_m=x_m, y_m=y_m, z_m=z) for z in (0, 1, 2)], axis=0)


def _is_met(function: OverGround, threshold: float) -> bool:
    return distance.farthest(effect=_downwind(function), threshold=threshold) is not None


def _downwind(function: OverGround) -> Callable[[Array], Array]:
    return lambda x_m: function(x_m, np.zeros_like(x_m))
