"""What the frequency analysis prints on wind and weather."""

import pandas as pd

from qra_lib.analysis import wind as analysis
from qra_lib.frequency import stability
from qra_lib.report import show
from qra_lib.report.formatting import count, number
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.hourly_weather import Hourly
from qra_lib.study.sections.wind import Wind


def origin(study: Study, results: Results) -> None:
    """Say how the rose was made, and query weather that has no source."""
    if (wind := study.wind) is None:
        return
    show.bullets(account(wind))
    if wind.assumed and isinstance(wind.assumed, str):
        show.warning(f"The wind rose is assumed. {wind.assumed.rstrip('.')}.")
    if (hourly := wind.hourly) is None:
        return
    if not (wind.source or wind.assumed or hourly.source or hourly.assumed):
        results.query(f"The study does not say where the weather in {hourly.file} is from.")
    if hourly.stability_rules.is_template and not hourly.stability_column:
        results.method("stability_from_sunshine")


def weather(rose: pd.DataFrame) -> None:
    """Print the weather classes, and draw the rose."""
    if rose.empty:
        return
    from qra_lib.report.figures.wind import wind_rose

    note = f"Day is {number(100 * rose.probability[rose.period == 'day'].sum())} % of all time."
    show.table(analysis.weather_classes(rose), "Weather classes", note=note)
    caption = "Wind rose: the share of each period with the wind from each direction"
    show.figure(wind_rose(rose), caption)


def prevailing(rose: pd.DataFrame, directions: pd.DataFrame) -> None:
    """Say where the wind most often blows, and how often the air is stable."""
    if directions.empty:
        return
    most = directions.iloc[int(directions.all_time_percent.argmax())]
    stable = 100 * rose.probability[rose.stability.isin(["E", "F"])].sum()
    show.text(
        f"The wind blows most often from {most.wind_from} towards {most.blows_towards} "
        f"({number(most.all_time_percent, 2)} % of the time). The air is stable (class E or "
        f"F) for {number(stable, 2)} % of the time."
    )


def account(wind: Wind) -> list[str]:
    """Where the rose comes from and each rule that shaped it, in sentences."""
    shared = "shared evenly among the directions"
    if wind.calms == "as light winds":
        shared = "shared among the directions as the lightest winds of the same period are"
    calms = f"{number(100 * wind.calm_share())} % of the time"
    if wind.hourly:
        limit = f"{wind.hourly.calm_below_m_s:g} m/s"
        return [
            *_account_of_hours(wind.hourly),
            f"The wind is under {limit} for {calms}. These calms keep their period and stability, "
            f"count as {limit}, and are {shared}, as are any hours with no direction.",
            "Hours are grouped into weather classes. Each takes the harmonic mean of its winds, "
            "since the concentration in a plume goes as one over the wind.",
        ]
    sentences = ["The study gives the share of each period, direction and weather class together."]
    if wind.directions:
        sentences = [
            "The study gives the directions and the weather classes in separate tables, so within "
            "a period every class is taken to have the same directions."
        ]
    return sentences + ([f"Calms, {calms}, are {shared}."] if wind.calm_share() else [])


def _account_of_hours(hourly: Hourly) -> list[str]:
    hours = hourly.hours
    gaps = f"{count(hours.left_out, 'more hour')} lacked a reading" if hours.left_out else ""
    height = "at 10 m"
    if hourly.measured_at_m != 10:
        exponent = stability.NEUTRAL_EXPONENT
        height = f"at {hourly.measured_at_m:g} m, raised to 10 m with the exponent {exponent:g}"
    period = f"Day is any hour with more than {stability.DAYLIGHT_W_M2:g} W/m² of sunshine."
    if not hourly.has_sunshine:
        period = f"Day is from {hourly.day_starts_h:g} h to {hourly.day_ends_h:g} h by the clock."
    method = (
        "Stability follows from sunshine and wind by the method of EPA (2000), which needs no "
        "cloud data. Every night is taken to have an inversion."
    )
    if hourly.stability_column:
        method = "The file gives each hour's stability."
    elif not hourly.stability_rules.is_template:
        method = "Stability follows from sunshine and wind by the study's own table."
    if not (hourly.has_sunshine or hourly.stability_column):
        method += (
            " The file has no sunshine, so every day counts as overcast. That misses the unstable "
            "air that brings a high plume down early."
        )
    return [
        f"The rose is made from {count(len(hours.calm), 'hour')} of {hourly.file}"
        + (f"; {gaps}." if gaps else ".")
        + f" {hours.clock}".rstrip(),
        f"Speeds are read in {hourly.speed_unit or 'm/s'}, {height}. The mean wind is "
        f"{number(hours.wind_m_s.mean(), 2)} m/s and the highest "
        f"{number(hours.wind_m_s.max(), 2)} m/s.",
        f"{period} {method}",
    ]
