"""The `hourly` part of the `wind` block: a weather file, and how to read it."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PrivateAttr, ValidationInfo, model_validator

from qra_lib._arrays import Array
from qra_lib.frequency import stability
from qra_lib.study.errors import StudyError
from qra_lib.study.files import table_file, text, weather_file, weather_source
from qra_lib.study.files.weather_source import Source
from qra_lib.study.reading import current
from qra_lib.study.section import Fault, Section, invalid
from qra_lib.study.table import Table, lookup
from qra_lib.study.values import Choice, Name, NonNegative, Number, Positive, PositiveCount, Texts

Period = Choice[Literal["day", "night"]]
Stability = Choice[Literal["A", "B", "C", "D", "E", "F"]]

_M_S = {"m/s": 1.0, "km/h": 1 / 3.6, "knots": 1852 / 3600, "mph": 0.44704}
_COLUMNS = ("speed", "direction", "solar", "time", "stability")
_DULLEST_NOON_W_M2 = 50


class StabilityRule(Section):
    period: Period
    least_solar_w_m2: NonNegative
    least_wind_m_s: NonNegative
    stability: Stability
    """The class of an hour for which this is the first row of its period that it reaches."""


class WeatherGroup(Section):
    holds: Texts
    """The stability classes of the hours that may join."""
    least_wind_m_s: NonNegative
    stability: Stability
    """The class that stands for the hours for which this is the first row that fits."""


@dataclass(frozen=True, eq=False)
class Hours:
    """The usable hours of a record."""

    is_day: NDArray[np.bool_]
    wind_from_deg: Array
    """NaN for a calm, and for an hour with no direction."""
    wind_m_s: Array
    """At 10 m, as recorded."""
    calm: NDArray[np.bool_]
    stability: NDArray[np.str_]
    left_out: int
    clock: str = ""
    """How its times were turned into local ones, if they were."""
    clock_doubt: str = ""


class Hourly(Section):
    file: Name
    """A CSV, XLSX or EPW file with a row an hour, gzipped or not. One from NASA POWER, Open-Meteo,
    IEM or NOAA ISD needs no headings, unit or height."""
    speed_unit: Choice[Literal["m/s", "km/h", "knots", "mph"]] | None = None
    """The unit of the wind speed. An EPW file needs none: it is in m/s."""
    speed_column: Name | None = None
    """The heading of the wind speed."""
    direction_column: Name | None = None
    """The heading of the direction that the wind blows from, in degrees or as a compass point."""
    solar_column: Name | None = None
    """The heading of the sunshine on level ground in W/m², which gives day, night and stability."""
    time_column: Name | None = None
    """Without sunshine: the heading of the time. Days then count as overcast."""
    day_starts_h: Annotated[NonNegative, Field(lt=24)] | None = None
    """With `time_column`: the hour at which day starts."""
    day_ends_h: Annotated[Positive, Field(le=24)] | None = None
    """With `time_column`: the hour at which night starts."""
    times: Choice[Literal["local", "utc"]] | None = None
    """The clock of `time_column`. Left out, it is what the file says, or else local."""
    utc_offset_h: Number | None = None
    """Local time less UTC, for a file in UTC. Left out, it follows from the longitude."""
    stability_column: Name | None = None
    """The heading of the Pasquill class, if the file gives it."""
    measured_at_m: Annotated[Positive, Field(ge=1, le=100)] = 10
    """The height of the anemometer. Left out, it is that in the speed's heading, if it has one."""
    calm_below_m_s: Annotated[Positive, Field(ge=0.1, le=2)] = 1
    """A slower hour is calm: its direction is not used, and it counts at this speed."""
    sectors: Annotated[PositiveCount, Field(ge=4, le=72)] = 16
    """The number of wind directions."""
    missing: Texts = ()
    """What the file writes for no reading, such as -999 or NA, besides an empty cell."""
    sheet: Name | None = None
    """The sheet, if the workbook has several."""
    decimal: Choice[Literal["point", "comma"]] | None = None
    """The decimal mark, which settles numbers such as 1,250."""
    encoding: Name | None = None
    """The code page of a CSV file that is not in UTF-8, UTF-16 or Windows-1252."""
    stability_rules: Table[StabilityRule] = lookup(StabilityRule, "stability")
    """Stability from sunshine and wind."""
    weather_groups: Table[WeatherGroup] = lookup(WeatherGroup, "weather_classes")
    """How hours are grouped into weather classes."""

    _hours: Hours = PrivateAttr()

    @property
    def hours(self) -> Hours:
        return self._hours

    @property
    def has_sunshine(self) -> bool:
        return self.time_column is None

    @model_validator(mode="before")
    @classmethod
    def _from_the_file(cls, data: Any, info: ValidationInfo) -> Any:
        """What the study leaves out is taken from the file, wherever the file says it."""
        if not (isinstance(data, dict) and isinstance(name := data.get("file"), str)):
            return data
        if weather_file.is_epw(name):
            return data
        headings = dict(_source(*_opened(name.strip(), info)).headings)
        if "time_column" in data or "day_starts_h" in data:
            headings.pop("solar", None)
        if "solar_column" in data or "solar" in headings:
            headings.pop("time", None)
        data = {f"{key}_column": heading for key, heading in headings.items()} | data
        speed = str(data.get("speed_column"))
        said = {
            "speed_unit": weather_source.speed_unit(speed),
            "measured_at_m": weather_source.height_m(speed),
        }
        return {key: str(value) for key, value in said.items() if value} | data

    def problems(self) -> Iterator[Fault]:
        yield from self._unreachable_rows()
        for key in ("times", "utc_offset_h") if self.has_sunshine else ():
            if getattr(self, key) is not None:
                yield (key,), "is used only with `time_column`"
        if self.times == "local" and self.utc_offset_h is not None:
            yield ("utc_offset_h",), "has no effect, as `times` is local"
        clock = ("day_starts_h", "day_ends_h")
        if weather_file.is_epw(self.file):
            of_tables = ("sheet", "decimal", "encoding")
            for key in (*(f"{name}_column" for name in _COLUMNS), *clock, *of_tables):
                if getattr(self, key) is not None:
                    yield (key,), "is not used with an EPW file"
            if self.speed_unit not in (None, "m/s"):
                yield ("speed_unit",), "is m/s in an EPW file"
            return
        if self.speed_unit is None:
            yield ("speed_unit",), f"is missing, and is never guessed; one of {', '.join(_M_S)}"
        yield from self._at_odds_with_heading()
        for key in ("speed_column", "direction_column"):
            if getattr(self, key) is None:
                yield (key,), "is missing; give the column's heading in the file"
        if (self.solar_column is None) == (self.time_column is None):
            yield (), "give `solar_column`, or `time_column` if the file has no sunshine"
        for key in clock:
            if (getattr(self, key) is None) != (self.time_column is None):
                yield (key,), "and `time_column` are given together or not at all"
        if self.day_ends_h and (self.day_starts_h or 0) >= self.day_ends_h:
            yield ("day_ends_h",), "must be after `day_starts_h`, on the 24-hour clock"

    def _at_odds_with_heading(self) -> Iterator[Fault]:
        unit = weather_source.speed_unit(self.speed_column or "")
        if unit and self.speed_unit not in (None, unit):
            yield ("speed_unit",), f"is {self.speed_unit}, but the heading says {unit}"

    def _unreachable_rows(self) -> Iterator[Fault]:
        fault = "is never reached, as an earlier row takes its hours; put the highest limits first"
        rules, groups = list(self.stability_rules), list(self.weather_groups)
        for index, rule in enumerate(rules):
            if any(
                earlier.period == rule.period
                and earlier.least_solar_w_m2 <= rule.least_solar_w_m2
                and earlier.least_wind_m_s <= rule.least_wind_m_s
                for earlier in rules[:index]
            ):
                yield ("stability_rules", index), fault
        for index, group in enumerate(groups):
            slower = [row for row in groups[:index] if row.least_wind_m_s <= group.least_wind_m_s]
            if set(group.holds) <= {name for row in slower for name in row.holds}:
                yield ("weather_groups", index), fault

    def weather_classes(self) -> tuple[NDArray[np.str_], Array]:
        """The stability and the wind speed of the class that each hour joins."""
        return stability.weather_classes(
            stability=self._hours.stability,
            wind_m_s=self._hours.wind_m_s.clip(min=self.calm_below_m_s),
            rows=[dict(row) for row in self.weather_groups],
        )

    @model_validator(mode="after")
    def _read(self, info: ValidationInfo) -> Self:
        path, content = _opened(self.file, info)
        source = _source(path, content)
        if weather_file.is_epw(self.file):
            file = weather_file.epw_table(content, path)
        else:
            headings = {key: name for key in _COLUMNS if (name := getattr(self, f"{key}_column"))}
            shared = len(headings) - len(set(map(table_file.as_key, headings.values())))
            if shared > (source.provider == weather_source.ISD):
                raise ValueError("one heading is given for two columns")
            file = table_file.read(
                content,
                path,
                keys=list(headings.values()),
                required=list(headings.values()),
                sheet=self.sheet,
                encoding=self.encoding,
                renamed={},
                ignored=None,
            )
            file = replace(
                file, columns={key: file.columns[name] for key, name in headings.items()}
            )
            file = weather_source.hourly_reports(file, source)
        unit, missing = _M_S[self.speed_unit or "m/s"], (*self.missing, *source.missing)
        read = weather_file.columns(file, m_s_per_unit=unit, decimal=self.decimal, missing=missing)
        clock = doubt = ""
        if "time" in read:
            ahead_h, clock, doubt = self._clock(file, source, info)
            read["time"] = (read["time"] + ahead_h) % 24
        if "solar" in read and self.solar_column == source.headings.get("solar"):
            read["solar"] = read["solar"] * source.w_m2_a_unit
        self._hours = replace(self._usable(read), clock=clock, clock_doubt=doubt)
        try:
            self.weather_classes()
        except ValueError as error:
            raise invalid([(("weather_groups",), str(error))]) from None
        return self

    def _clock(
        self, file: table_file.TableFile, source: Source, info: ValidationInfo
    ) -> tuple[float, str, str]:
        """The hours to add to the file's times, a sentence on that, and any doubt."""
        at = file.columns["time"]
        first = next((str(cells[at]) for _, cells in file.rows if cells[at:] and cells[at]), "")
        said = weather_source.says_utc(self.time_column or "", first)
        said = source.is_utc if said is None else said
        if self.times and said is not None and said != (self.times == "utc"):
            raise invalid([(("times",), f"is {self.times}, but the file says otherwise")])
        if said is False and self.utc_offset_h is not None:
            raise invalid([(("utc_offset_h",), "has no effect, as the file's times are not UTC")])
        if (ahead_h := self.utc_offset_h) is not None:
            return ahead_h, f"Its times are UTC, and {ahead_h:+g} h makes them local.", ""
        is_unsaid = said is None and self.times is None and source.provider == weather_source.IEM
        if not (said or self.times == "utc" or is_unsaid):
            return 0.0, "", ""
        ask = "Give `utc_offset_h`, the hours by which local time is ahead of UTC"
        doubt = f"IEM gives UTC unless another zone was chosen. {ask}, or `times: local`."
        longitude, of_site = source.longitude, current(info).longitude
        if longitude is None and of_site:
            longitude = of_site()
        if longitude is not None:
            sentence = (
                f"Its times are UTC, and {longitude / 15:+.1f} h makes them solar time at the "
                f"longitude of {longitude:.1f}°."
            )
            return longitude / 15, sentence, doubt if is_unsaid else ""
        if is_unsaid:
            return 0.0, "", doubt
        if source.provider == weather_source.ISD:
            return 0.0, "", f"ISD's times are UTC, but were taken as local. {ask}."
        fault = f"is in UTC, and neither the file nor the study has a longitude. {ask}"
        raise invalid([(("time_column",), fault)])

    def _usable(self, read: dict[str, Array]) -> Hours:
        # Stations leave out the direction in a calm, so that gap does not lose the hour.
        usable = ~np.isnan([values for key, values in read.items() if key != "direction"]).any(0)
        read = {key: values[usable] for key, values in read.items()}
        if np.isnan(read["direction"]).all():
            raise invalid([(("file",), f"{self.file} has no hour with all its readings")])
        if self.has_sunshine:
            solar = read["solar"]
            is_day = solar > stability.DAYLIGHT_W_M2
            if solar.max() < _DULLEST_NOON_W_M2:
                fault = f"the sunshine never exceeds {solar.max():g}; it must be in W/m²"
                raise invalid([(("solar_column",), fault)])
        else:
            solar = np.zeros(usable.sum())
            start, end = self.day_starts_h or 0, self.day_ends_h or 24
            is_day = (read["time"] >= start) & (read["time"] < end)
        if is_day.all() or not is_day.any():
            fault = f"{self.file} has no usable hour by {'night' if is_day.any() else 'day'}"
            advice = (
                "an empty cell is a gap, not a zero" if self.has_sunshine else "check its times"
            )
            raise invalid([(("file",), f"{fault}; {advice}")])
        wind = stability.wind_at_10_m(wind_m_s=read["speed"], measured_at_m=self.measured_at_m)
        calm = wind < self.calm_below_m_s - 1e-9
        if "stability" in read:
            classes = np.array(list(weather_file.STABILITIES))[read["stability"].astype(int)]
        else:
            rules = [dict(row) for row in self.stability_rules]
            try:
                classes = stability.pasquill(
                    wind_m_s=wind, solar_w_m2=solar, is_day=is_day, rows=rules
                )
            except ValueError as error:
                raise invalid([(("stability_rules",), str(error))]) from None
        bearings = np.where(calm, np.nan, read["direction"])
        return Hours(is_day, bearings, wind, calm, classes, left_out=int((~usable).sum()))


def _opened(name: str, info: ValidationInfo) -> tuple[Path, bytes]:
    try:
        path, content = current(info).open(name)
        return path, weather_file.unpack(content, path)
    except StudyError as error:
        raise invalid([(("file",), error)]) from None


def _source(path: Path, content: bytes) -> Source:
    is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    head = content[:100_000]
    try:
        return weather_source.recognise(text.decode(head[: head.rfind(b"\n") + 1 + is_wide], path))
    except (StudyError, csv.Error):  # A workbook, or a fault that the reader proper will place.
        return Source()
