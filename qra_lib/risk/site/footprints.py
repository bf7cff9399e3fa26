"""From the saved profiles of `effects` to probabilities of death, and to whole releases."""

import numpy as np
import pandas as pd

from qra_lib._arrays import Array
from qra_lib.risk.site import effects
from qra_lib.risk.site.leak import Vulnerability
from qra_lib.risk.site.sources import Footprint, Lethality, Release, Scenario
from qra_lib.risk.site.winds import Profile as Profile
from qra_lib.risk.site.winds import Rose as Rose
from qra_lib.risk.site.winds import situations
from qra_lib.risk.site.winds import split as split

_NEGLIGIBLE_PROBIT = -0.7  # A probability of 6e-9.
_NIL_PROBIT = -3.0  # 6e-16.
_NEAREST_M = 1e-3


def releases(
    outcomes: pd.DataFrame,
    profiles: pd.DataFrame,
    rose: Rose,
    vulnerability: Vulnerability,
    ignition_by_wind: pd.DataFrame | None = None,
    *,
    source: str = "",
) -> dict[str, Release]:
    """Each release with its scenarios: outcome × weather × period × wind direction.

    `outcomes` has the columns `release`, `outcome`, `probability` and `effects`. They are on
    flat ground, unless the `source` has profiles of its own.
    """
    saved = split(profiles, source)
    found: dict[int, Footprint | None] = {}

    def of(profile: Profile) -> Footprint | None:
        """Profiles that share their rows share their footprint."""
        if (rows := id(profile["level"])) not in found:
            found[rows] = _footprint(profile, vulnerability)
        return found[rows]

    scenarios: dict[str, dict[object, Scenario]] = {name: {} for name in outcomes.release}
    for each in situations(outcomes, saved, rose, ignition_by_wind):
        prints = tuple(footprint for key in each.profiles if (footprint := of(saved[key])))
        if prints and each.probability.any():
            # Winds whose own profiles harm nobody are left with the same footprints.
            own, key = scenarios[each.outcome["release"]], (each.outcome["outcome"], prints)
            own[key] = Scenario(
                outcome=each.outcome["outcome"],
                footprints=prints,
                probability=np.minimum(
                    each.probability + (own[key].probability if key in own else 0), 1
                ),
                first_sector_deg=each.first_sector_deg,
            )
    return {name: Release(name, tuple(own.values())) for name, own in scenarios.items()}


def last_crossing(profile: Profile, column: str, threshold: float) -> float:
    """The farthest distance in m at which a profile's `column` is at `threshold`, on any ray.

    It is 0 if the threshold is not reached, and infinite if it is still met at the profile's end.
    """
    distance, values = profile["distance_m"], profile[column]
    met = np.flatnonzero(values >= threshold)
    if not len(met):
        return 0.0
    if column == "level":
        values, threshold = np.log(np.maximum(values, 1e-30)), float(np.log(threshold))
    # Rays follow one another, so a ray ends where the distance drops.
    ends = np.append(np.diff(distance) <= 0, True)
    if ends[met].any():
        return np.inf
    last = met[np.append(met[1:] - met[:-1] > 1, True)]
    part = (values[last] - threshold) / (values[last] - values[last + 1])
    return float((distance[last] * (distance[last + 1] / distance[last]) ** part).max(initial=0))


def upwind_probit(profile: Profile) -> Array | None:
    """None for a screening cloud, which has no upwind part, and in a table that was saved so."""
    values = profile.get("upwind_probit")
    return None if values is None or np.isnan(values[0]) else values


def _footprint(profile: Profile, people: Vulnerability) -> Footprint | None:
    if not profile["level"].any():
        return None
    build = {
        effects.TOXIC: _toxic,
        effects.FLASH: _flash,
        effects.HEAT: _heat,
        effects.BLAST: _blast,
    }
    footprint = build[profile["kind"][0]](profile, people)
    return footprint if footprint.reach_m else None


def _reach(profile: Profile) -> float:
    return min(last_crossing(profile, "probit", _NEGLIGIBLE_PROBIT), profile["distance_m"].max())


def log_distance(distance_m: Array) -> Array:
    return np.log(np.maximum(distance_m, _NEAREST_M))


def _probability(probit: Array) -> Array:
    from scipy.special import ndtr

    # Most of a footprint's surroundings are harmless, and the function is dear.
    probit = np.asarray(probit)
    probability, felt = np.zeros(probit.shape), ~(probit < _NIL_PROBIT)
    probability[felt] = ndtr(probit[felt] - 5)
    return probability


def _inside_edge(profile: Profile) -> Lethality:
    logs, edge = np.log(profile["distance_m"]), np.radians(profile["half_angle_deg"])

    def inside(x_m: Array, y_m: Array) -> Array:
        half = np.interp(log_distance(np.hypot(x_m, y_m)), logs, edge, right=0)
        return np.where((np.arctan2(np.abs(y_m), x_m) <= half * (1 + 1e-5)) & (half > 0), 1.0, 0.0)

    return inside


def _toxic(profile: Profile, people: Vulnerability) -> Footprint:
    logs, probit = np.log(profile["distance_m"]), profile["probit"]
    log_width, inside, highest = np.log(profile["width_m"]), _inside_edge(profile), probit.max()

    upwind = upwind_probit(profile)

    def gaussian(x_m: Array, y_m: Array) -> Array:
        along = log_distance(x_m)
        fall = (y_m * np.exp(-np.interp(along, logs, log_width))) ** 2
        bell = np.interp(along, logs, profile["bell_probit"], right=-9)
        if upwind is None:
            return _probability(np.minimum(bell - fall, highest)) * (x_m >= 0)
        behind = np.interp(log_distance(-x_m), logs, upwind, right=-9)
        return _probability(np.where(x_m >= 0, bell, behind) - fall)

    def dense(x_m: Array, y_m: Array) -> Array:
        value = np.interp(log_distance(np.hypot(x_m, y_m)), logs, probit, right=-9)
        return _probability(value) * inside(x_m, y_m)

    lethality = dense if np.isnan(log_width[0]) else gaussian
    reach = _reach(profile)
    if upwind is not None and reach:  # A cloud that slumps can be wider than it is long.
        spare = np.maximum(probit, upwind) - _NEGLIGIBLE_PROBIT
        corners = np.hypot(profile["distance_m"], profile["width_m"] * np.sqrt(spare.clip(0)))
        reach = max(reach, float(corners[spare > 0].max()))
    return Footprint(
        lethality=lethality,
        indoors=lambda x_m, y_m: people.indoor_toxic_factor * lethality(x_m, y_m),
        reach_m=reach,
    )


def _flash(profile: Profile, people: Vulnerability) -> Footprint:
    return Footprint(lethality=_inside_edge(profile), reach_m=profile["distance_m"][-1])


def _heat(profile: Profile, people: Vulnerability) -> Footprint:
    angles, ray = np.unique(profile["angle_deg"], return_inverse=True)
    nearest, farthest = np.log([profile["distance_m"].min(), profile["distance_m"].max()])
    # The rays are laid end to end, so that one look-up serves any of them.
    apart = farthest - nearest + 1
    keys = np.log(profile["distance_m"]) + apart * ray
    certain = profile["certain_probit"][0]

    def probit(x_m: Array, y_m: Array) -> Array:
        out = np.clip(log_distance(np.sqrt(x_m * x_m + y_m * y_m)), nearest, farthest)
        turn = np.interp(np.arctan2(np.abs(y_m), x_m), np.radians(angles), np.arange(len(angles)))
        whole = np.floor(turn)
        inner = np.interp(out + apart * whole, keys, profile["probit"])
        outer = np.interp(out + apart * (whole + 1), keys, profile["probit"])
        return np.asarray(inner + (outer - inner) * (turn - whole))

    def dying(factor: float, within_m: float) -> Lethality:
        def lethality(x_m: Array, y_m: Array) -> Array:
            x, y = np.broadcast_arrays(x_m, y_m)
            near = x * x + y * y <= within_m**2
            value, deaths = probit(x[near], y[near]), np.zeros(x.shape)
            deaths[near] = np.where(value >= certain, 1.0, factor and factor * _probability(value))
            return deaths

        return lethality

    reach = _reach(profile)
    return Footprint(
        lethality=dying(1, reach),
        outdoors=dying(people.clothing_factor, reach),
        indoors=dying(0, last_crossing(profile, "probit", certain)),
        reach_m=reach,
    )


def _blast(profile: Profile, people: Vulnerability) -> Footprint:
    centre = profile["centre_m"][0]
    certain, indoor = (
        last_crossing(profile, "level", bar)
        for bar in (people.certain_overpressure_bar, people.indoor_overpressure_bar)
    )

    def outdoors(x_m: Array, y_m: Array) -> Array:
        return np.where(np.hypot(x_m - centre, y_m) < certain, 1.0, 0.0)

    def indoors(x_m: Array, y_m: Array) -> Array:
        collapse = people.indoor_blast_deaths * (np.hypot(x_m - centre, y_m) < indoor)
        return np.asarray(np.maximum(outdoors(x_m, y_m), collapse))

    return Footprint(lethality=outdoors, indoors=indoors, reach_m=indoor and centre + indoor)
