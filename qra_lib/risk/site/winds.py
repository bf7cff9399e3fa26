"""The winds in which each outcome happens, and the saved profiles that hold in them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from qra_lib._arrays import Array
from qra_lib.frequency import scenarios
from qra_lib.risk.site import effects
from qra_lib.risk.site.leak import Weather
from qra_lib.risk.site.sources import PERIODS

__all__: list[str] = []

Profile = Mapping[str, Any]
"""The columns of one profile, as arrays."""
Key = tuple[str, str, str, float | None]
"""A profile's release, effect, weather and any wind direction."""

_LEAST_FINE_SECTORS = 72


@dataclass(frozen=True)
class Rose:
    """The probability of each weather, by period and by the sector that the wind blows from."""

    probability: Mapping[Weather, Array]
    sectors_deg: tuple[float, ...]

    @classmethod
    def of(cls, table: pd.DataFrame) -> "Rose":
        """From the columns `period`, `wind_from_deg`, `stability`, `wind_m_s` and `probability`."""
        sectors = np.unique(table.wind_from_deg % 360)
        if not np.allclose(np.diff(sectors), 360 / len(sectors), atol=0.01):
            raise ValueError("the wind rose must list evenly spaced sectors, all the way round")
        if not np.isclose(table.probability.sum(), 1):
            raise ValueError(f"the wind rose adds to {table.probability.sum():g}, not to 1")
        by_weather: dict[Weather, Array] = {}
        for row in table[table.probability > 0].to_dict("records"):
            weather = Weather(row["stability"], row["wind_m_s"])
            cells = by_weather.setdefault(weather, np.zeros((len(PERIODS), len(sectors))))
            sector = sectors.searchsorted(row["wind_from_deg"] % 360)
            cells[PERIODS.index(row["period"]), sector] += row["probability"]
        ordered = sorted(by_weather, key=lambda weather: (weather.stability, weather.wind_m_s))
        return cls({weather: by_weather[weather] for weather in ordered}, tuple(sectors.tolist()))

    @property
    def weathers(self) -> list[Weather]:
        return list(self.probability)

    def finer(self) -> "Rose":
        """The same rose in sectors of 5° or less, for what depends on the lie of the site."""
        count = len(self.sectors_deg)
        parts = math.ceil(_LEAST_FINE_SECTORS / count)
        within = 360 / count * ((np.arange(parts) + 0.5) / parts - 0.5)
        sectors = np.add.outer(self.sectors_deg, within).ravel()
        split = {key: np.repeat(each / parts, parts, 1) for key, each in self.probability.items()}
        return Rose(split, tuple(sectors.tolist()))


@dataclass(frozen=True)
class Situation:
    """An outcome in one weather, over the sectors in which it has the same profiles."""

    outcome: Mapping[Any, Any]
    """Its row of the table of outcomes."""
    profiles: tuple[Key, ...]
    probability: Array
    """Given the release, by period and by the sector that the wind blows from."""
    first_sector_deg: float
    sectors: NDArray[np.bool_]


def situations(
    outcomes: pd.DataFrame,
    profiles: Mapping[Key, Profile],
    rose: Rose,
    ignition_by_wind: pd.DataFrame | None = None,
) -> Iterator[Situation]:
    """`ignition_by_wind` has the `late_factor` and the `unlit_factor` on the outcomes of a
    `release` and `direction`, in each `weather`, for each sector of the finer rose in turn."""
    directed: dict[tuple[str, str, str], list[float]] = {}
    for release, effect, label, sector in profiles:
        if sector is not None:
            directed.setdefault((release, effect, label), []).append(sector)
    factors: dict[Any, Array] = {}
    if ignition_by_wind is not None and len(ignition_by_wind):
        values = ignition_by_wind[["late_factor", "unlit_factor"]].to_numpy(float)
        groups = ignition_by_wind.groupby(["release", "direction", "weather"]).indices
        factors = {key: values[rows].T for key, rows in groups.items()}
    finely = {key[0] for key in factors}
    finely |= {key[0] for key, own in directed.items() if len(own) > len(rose.sectors_deg)}
    on_hills = {key for key in directed if (*key, None) in profiles}
    finely |= {key[0] for key in on_hills}
    fine = rose.finer()
    for row in outcomes.to_dict("records"):
        own = fine if row["release"] in finely else rose
        names = [name for name in row["effects"].split(effects.SEPARATOR) if name]
        for weather, chances in own.probability.items():
            probability, label = row["probability"] * chances, str(weather)
            by_wind = factors.get((row["release"], row.get("direction"), label))
            if by_wind is not None and row["ignition"] != scenarios.AT_ONCE:
                is_late = row["ignition"] in (scenarios.FLASH_FIRE, scenarios.EXPLOSION)
                probability = probability * by_wind[0 if is_late else 1]
            keys = [(row["release"], name, label) for name in names]
            for chosen, sectors in _by_sector(keys, directed, on_hills, own.sectors_deg):
                yield Situation(row, chosen, probability * sectors, own.sectors_deg[0], sectors)


def _by_sector(
    keys: list[tuple[str, str, str]],
    directed: Mapping[tuple[str, str, str], list[float]],
    on_hills: set[tuple[str, str, str]],
    sectors_deg: tuple[float, ...],
) -> Iterator[tuple[tuple[Key, ...], NDArray[np.bool_]]]:
    """A sector takes the profile of the nearest direction. On hills it has its own, or the flat."""
    if not any(key in directed for key in keys):
        yield tuple((*key, None) for key in keys), np.ones(len(sectors_deg), bool)
        return
    columns: list[list[Key]] = []
    for key in keys:
        if listed := directed.get(key):
            turns = np.abs((np.subtract.outer(sectors_deg, listed) + 180) % 360 - 180)
            is_flat = (turns.min(axis=1) > 0.01) & (key in on_hills)
            columns.append(
                [
                    (*key, None if flat else listed[nearest])
                    for nearest, flat in zip(turns.argmin(axis=1), is_flat, strict=True)
                ]
            )
        else:
            columns.append([(*key, None)] * len(sectors_deg))
    masks: dict[tuple[Key, ...], NDArray[np.bool_]] = {}
    for sector, chosen in enumerate(zip(*columns, strict=True)):
        masks.setdefault(chosen, np.zeros(len(sectors_deg), bool))[sector] = True
    yield from masks.items()


def on_hills(profiles: pd.DataFrame) -> list[str]:
    """The sources that have profiles of their own."""
    return [name for name in profiles.source.unique() if name] if "source" in profiles else []


def every(profiles: pd.DataFrame) -> Iterator[tuple[Key, Profile]]:
    """Those of flat ground, and those of every source. Two may have one key."""
    parts = profiles.groupby("source", sort=False) if on_hills(profiles) else [("", profiles)]
    for source, own in parts:
        yield from split(own, str(source)).items()


def split(profiles: pd.DataFrame, source: str = "") -> dict[Key, Profile]:
    """Each profile at a source, by its release, effect, weather and any wind direction.

    With no source, they are those of flat ground.
    """
    if "source" in profiles:
        profiles = profiles[profiles.source.isin(["", source])]
    columns = {str(key): values.to_numpy() for key, values in profiles.items()}
    names = ["release", "effect", "weather", "wind_from_deg"]
    group = profiles.groupby(names, sort=False, dropna=False).ngroup().to_numpy()
    if (np.diff(group) < 0).any():
        order = np.argsort(group, kind="stable")
        group, columns = group[order], {key: each[order] for key, each in columns.items()}
    starts = np.flatnonzero(np.diff(group, prepend=-1)).tolist()
    found: dict[Key, Profile] = {}
    for start, end in zip(starts, [*starts[1:], len(group)], strict=False):
        release, effect, weather, sector = (columns[name][start] for name in names)
        key = release, effect, weather, None if math.isnan(sector) else float(sector)
        found[key] = {name: values[start:end] for name, values in columns.items()}
        if "same_as" in columns and (same_as := columns["same_as"][start]):
            *release, effect, weather = same_as.split(effects.SAME_AS)
            earlier = found.get((effects.SAME_AS.join(release), effect, weather, None))
            if earlier is None:
                raise ValueError(f"the profiles lack “{same_as}”, which {key[0]} shares")
            own = {name: found[key][name] for name in ("release", "effect", "weather", "burns_s")}
            found[key] = {**earlier, **own}
    return found
