"""The effects of each outcome of a release, against distance, as a table that can be saved.

Nothing here depends on how often the release happens. A row is a point of one profile, which is
named by `release`, `effect`, `weather` and, for imported concentrations, `wind_from_deg`. Where
hilly ground adds to a plume, a `source` has a profile of its own for that wind. Between
rows, `level` is linear in logarithms against `distance_m`. By `kind`:

- toxic: `level` is ppm on the centre line, where the probit is `probit`. Across a Gaussian plume
  it is `bell_probit` - (y / `width_m`)², but no more than on the centre line: the two differ where
  the gas is still undiluted. At that distance upwind it is `upwind_probit`, where the integral
  model gives one. A Britter-McQuaid cloud is even out to `half_angle_deg` off the wind.
- flash fire: the cloud burns out to `half_angle_deg` off the wind.
- heat: `level` is kW/m² along a ray at `angle_deg` off the wind. From `certain_probit` up all die.
  The fire lasts `burns_s`.
- blast: `level` is bar, at a distance from a point `centre_m` downwind.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from qra_lib import ranges
from qra_lib._arrays import Array
from qra_lib.consequence.release_cloud import follow
from qra_lib.frequency import scenarios
from qra_lib.risk.site import _fire_profiles as fires
from qra_lib.risk.site import _toxic_profiles as toxic
from qra_lib.risk.site import clouds
from qra_lib.risk.site._profile_rows import BLAST as BLAST
from qra_lib.risk.site._profile_rows import FLASH as FLASH
from qra_lib.risk.site._profile_rows import HEAT as HEAT
from qra_lib.risk.site._profile_rows import TOXIC as TOXIC
from qra_lib.risk.site._profile_rows import Columns
from qra_lib.risk.site.hills import Aloft, Surroundings
from qra_lib.risk.site.leak import Leak, Setting, Weather

SEPARATOR, SAME_AS = "; ", " | "

Model = Callable[[Leak, Weather, Setting], Iterator[Columns]]

_NUMBERS = (
    *("wind_from_deg", "angle_deg", "distance_m", "level", "probit", "bell_probit"),
    *("certain_probit", "width_m", "half_angle_deg", "centre_m", "duration_s", "upwind_probit"),
    "burns_s",
)


def of_outcomes(leak: Leak, outcomes: pd.DataFrame) -> list[str]:
    """For each row of `frequency.scenarios.outcomes`, the names of its effects, joined by "; "."""
    return [names(leak, *way) for way in zip(outcomes.direction, outcomes.ignition, strict=True)]


def names(leak: Leak, direction: str, ignition: str) -> str:
    return SEPARATOR.join(_effects(leak, direction, ignition))


def profiles(
    leak: Leak,
    outcomes: pd.DataFrame,
    weathers: Sequence[Weather],
    setting: Setting,
    sectors_deg: Sequence[float] = (),
) -> pd.DataFrame:
    """Every effect of the `outcomes` in every weather. Imported concentrations need the middles
    of the wind rose's sectors. A profile that harms nobody is a single row with a `level` of 0."""
    return of_leaks([leak], outcomes.assign(release=leak.name), weathers, setting, sectors_deg)


def of_leaks(
    leaks: Sequence[Leak],
    outcomes: pd.DataFrame,
    weathers: Sequence[Weather],
    setting: Setting,
    sectors_deg: Sequence[float] = (),
    *,
    items: Mapping[str, str] | None = None,
    grounds: Mapping[str, Mapping[str, Surroundings]] | None = None,
) -> pd.DataFrame:
    """The `profiles` of several leaks. Given the item of each, a fire's profile that repeats one of
    the same item is a single row, whose `same_as` names that one's release, effect and weather.

    `grounds` has the ground round each source of each leak.
    """
    follow_clouds(leaks, outcomes, weathers, setting)
    ways, parts = _ways(outcomes), []
    first: dict[tuple[str, bytes], str] = {}
    for leak in ranges.naming(leaks, lambda each: each.name):
        models = _models(leak, ways, sectors_deg)
        for (effect, model), weather in itertools.product(models.items(), weathers):
            named = {"release": leak.name, "effect": effect, "weather": str(weather)}
            for columns in model(leak, weather, setting):
                raised = columns.pop("raised", None)
                part = {**named, "gas": "", "same_as": "", "source": "", **columns}
                if items and columns["kind"] == HEAT:
                    content = np.array([columns[key] for key in ("distance_m", "level", "probit")])
                    name = SAME_AS.join(named.values())
                    if (
                        earlier := first.setdefault((items[leak.name], content.tobytes()), name)
                    ) != name:
                        part = {key: value for key, value in part.items() if not np.ndim(value)}
                        part["same_as"] = earlier
                parts.append(part)
                for source, around in grounds[leak.name].items() if grounds and raised else ():
                    on_hills = raised.among(around, weather, setting)
                    parts += [part | own | {"source": source} for own in on_hills]
    sizes = [np.size(part.get("distance_m", 0)) for part in parts]
    texts = [
        "release",
        "effect",
        "kind",
        "method",
        "gas",
        "weather",
        *(["same_as"] if items else []),
        *(["source"] if grounds else []),
    ]
    table = {
        key: np.array([part[key] for part in parts], object).repeat(sizes or 0) for key in texts
    }
    ends = np.cumsum(sizes).tolist()
    for key in _NUMBERS:
        column = np.full(sum(sizes), np.nan)
        for part, size, end in zip(parts, sizes, ends, strict=True):
            if key in part:
                column[end - size : end] = part[key]
        table[key] = _six_figures(column)
    return pd.DataFrame(table)


def plume_aloft(
    leak: Leak, outcomes: pd.DataFrame, effect: str, weather: Weather, setting: Setting
) -> Aloft:
    """The strongest plume of an effect that terrain can add to."""
    (columns,) = _models(leak, _ways(outcomes))[effect](leak, weather, setting)
    plumes: Sequence[Aloft] = columns["raised"].plumes
    return max(plumes, key=lambda each: float(np.median(each.peak_ppm)))


def _models(
    leak: Leak, ways: Mapping[str, list[tuple[str, str]]], sectors_deg: Sequence[float] = ()
) -> dict[str, Model]:
    models: dict[str, Model] = {}
    for direction, ignition in ways.get(leak.name, ()):
        models |= _effects(leak, direction, ignition, sectors_deg)
    return models


def _six_figures(values: Array) -> Array:
    """That is far finer than the models, and keeps the saved table readable."""
    known, codes = np.unique(values, return_inverse=True)
    return np.array([float(f"{value:.6g}") for value in known.tolist()])[codes]


def _ways(outcomes: pd.DataFrame) -> dict[str, list[tuple[str, str]]]:
    """The direction and the ignition of each release's outcomes."""
    found: dict[str, list[tuple[str, str]]] = {}
    for name, *way in zip(outcomes.release, outcomes.direction, outcomes.ignition, strict=True):
        found.setdefault(name, []).append((way[0], way[1]))
    return found


def follow_clouds(
    leaks: Sequence[Leak], outcomes: pd.DataFrame, weathers: Sequence[Weather], setting: Setting
) -> None:
    """Disperse all the clouds that these `outcomes` need at once, which is far quicker."""
    cases, ways = [], _ways(outcomes)
    for leak in leaks:
        if leak.escape is None or not leak.gives_vapour:
            continue
        for direction, ignition in ways.get(leak.name, ()):
            if ignition == scenarios.AT_ONCE:
                continue
            until_s = leak.ignited_after_s if ignition == scenarios.DELIBERATE else None
            for weather in weathers:
                case = partial(
                    clouds.case, leak, weather, setting, vertical=direction == scenarios.VERTICAL
                )
                if can_flash(leak):
                    cases.append(case("flammable"))
                if leak.toxic_gas and leak.measured is None:
                    cases.append(case("toxic", until_s=until_s))
    follow(list(dict.fromkeys(cases)))


def can_flash(leak: Leak) -> bool:
    """Whether its vapour has a flammable limit: its own, or that of a liquid's light ends."""
    fuel = leak.substance
    has_light_ends = leak.phase == "liquid" and len(fuel.fluids) > 1
    return bool(fuel.lower_flammable_limit or (has_light_ends and fuel.heat_of_combustion_j_kg))


def gas_name(gas: str) -> str:
    return {"h2s": "H₂S", "so2": "SO₂"}.get(gas, gas.replace(";", ","))


def _effects(
    leak: Leak, direction: str, ignition: str, sectors_deg: Sequence[float] = ()
) -> dict[str, Model]:
    vertical, way = direction == scenarios.VERTICAL, direction.lower()
    if leak.is_blast:
        return {"Blast": partial(fires.blast, vertical=False)}
    found: dict[str, Model] = {}
    if leak.toxic_gas and ignition != scenarios.AT_ONCE:
        name, until_s = f"{gas_name(leak.toxic_gas)} cloud, {way}", None
        if ignition == scenarios.DELIBERATE:
            if leak.ignited_after_s is None:
                raise ValueError(f"{leak.name} needs the time after which it is ignited")
            name, until_s = f"{name}, until lit", leak.ignited_after_s
        found[name] = _toxic_model(leak, vertical, until_s, sectors_deg)
    if leak.gives_vapour and can_flash(leak):
        if ignition in (scenarios.FLASH_FIRE, scenarios.EXPLOSION):
            found[f"Flash fire, {way}"] = partial(fires.flash, vertical=vertical)
        if ignition == scenarios.EXPLOSION and not leak.explodes_in_areas:
            found[f"Blast, {way}"] = partial(fires.blast, vertical=vertical)
    if ignition != scenarios.NOT_IGNITED:
        found |= _fires(leak, vertical, way, late=ignition != scenarios.AT_ONCE)
    return found


def _toxic_model(
    leak: Leak, vertical: bool, until_s: float | None, sectors_deg: Sequence[float]
) -> Model:
    if leak.escape is not None and leak.measured is None:
        return partial(toxic.unlit, vertical=vertical, until_s=until_s)
    lasts_s = min(until_s or leak.duration_s, leak.duration_s)
    return partial(
        toxic.screened_or_imported, vertical=vertical, lasts_s=lasts_s, sectors_deg=sectors_deg
    )


def _fires(leak: Leak, vertical: bool, way: str, *, late: bool) -> dict[str, Model]:
    found: dict[str, Model] = {}
    if leak.phase != "liquid":
        if not late and (leak.fireball_mass_kg or leak.is_sudden):
            found["Fireball"] = fires.ball
        if not leak.is_sudden:
            found[f"Jet fire, {way}"] = partial(fires.jet, vertical=vertical)
            if leak.substance.toxic_component == "h2s":
                found["SO₂ from the fire"] = toxic.fumes
    # A jet that burns from the start leaves no pool, and nor does a BLEVE.
    leaves_pool = late or (leak.is_sudden and not leak.burst_pressure_pa)
    can_burn = leak.escape is not None and leak.substance.burning_rate_kg_m2_s
    if leak.phase == "liquid" or (leak.phase == "liquefied_gas" and leaves_pool and can_burn):
        is_late = late and leak.escape is not None
        found["Pool fire, lit late" if is_late else "Pool fire"] = partial(fires.pool, late=is_late)
    return found
