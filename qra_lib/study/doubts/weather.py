"""Weather that cannot be real."""

import itertools
from collections.abc import Iterator

import numpy as np

from qra_lib.study.section import Fault, Section
from qra_lib.study.sections.hourly_weather import Hourly
from qra_lib.study.sections.wind import Wind

_FASTEST_M_S = {"A": 4.0, "B": 6.0, "E": 6.0, "F": 4.0}
"""Pasquill's classes need light winds, with a margin."""
_LEAST_HOURS, _STUCK_HOURS = 48, 48
_MOST_FROM_ONE_SIDE = 0.9
_MEAN_M_S = (0.7, 11.0)


def doubts(section: Section) -> Iterator[Fault]:
    stability, wind_m_s = (getattr(section, key, None) for key in ("stability", "wind_m_s"))
    if stability in _FASTEST_M_S and wind_m_s and wind_m_s > _FASTEST_M_S[stability]:
        message = f"class {stability} does not occur at {wind_m_s:g} m/s."
        yield ("wind_m_s",), f"{message} Is it in km/h ({wind_m_s / 3.6:.2g}) or in knots?"
    if isinstance(section, Hourly):
        yield from _of_record(section)
    elif isinstance(section, Wind) and not section.hourly:
        shares: dict[float | str, float] = {}
        for row in section.joint_shares():
            shares[row.wind_from] = shares.get(row.wind_from, 0) + row.probability
        if (most := max(shares.values())) > _MOST_FROM_ONE_SIDE:
            key = "rose" if section.rose else "directions"
            yield (
                (key,),
                f"{100 * most:.0f} % of the wind is from one direction, as at no real site.",
            )


def _of_record(hourly: Hourly) -> Iterator[Fault]:
    hours = hourly.hours
    if hours.clock_doubt:
        yield ("time_column",), hours.clock_doubt
    bearings = hours.wind_from_deg[~np.isnan(hours.wind_from_deg)]
    if len(bearings) < _LEAST_HOURS:
        return
    turns = np.radians(bearings)
    longest = max(len(list(run)) for _, run in itertools.groupby(bearings.tolist()))
    if bearings.max() <= 36:
        fault = (
            f"no bearing is over {bearings.max():g}. Are they in tens of degrees, or in radians?"
        )
    elif longest >= _STUCK_HOURS:
        fault = f"the wind keeps one bearing for {longest:,} hours on end. Was the vane stuck?"
    elif np.hypot(np.sin(turns).mean(), np.cos(turns).mean()) > 0.97:
        fault = "nearly all the wind is from one side. Was the vane stuck?"
    else:
        fault = ""
    if fault:
        yield ("file",), fault
    mean = hours.wind_m_s.mean()
    if not np.ptp(hours.wind_m_s):
        yield ("file",), "the wind's speed never changes."
    elif not _MEAN_M_S[0] <= mean <= _MEAN_M_S[1]:
        yield ("speed_unit",), f"gives a mean wind of {mean:.2g} m/s. Is the unit right?"
