"""What a downloaded weather file says of itself: its columns, units, height, clock and place.

The layouts are those of NASA POWER, Open-Meteo, the Iowa Environmental Mesonet (IEM) and NOAA's
Integrated Surface Database (ISD), each as CSV.
"""

import csv
import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from qra_lib.study.files.cells import Cell
from qra_lib.study.files.headings import as_key
from qra_lib.study.files.table_file import TableFile

POWER, OPEN_METEO, IEM, ISD = "NASA POWER", "Open-Meteo", "IEM", "NOAA ISD"

_HEAD_LINES = 60
_UNIT_IN_HEADING = {
    "m/s": r"m_s|mps|ws\d+m|wnd",
    "km/h": "km_?hr?|kph|kmph",
    "knots": "knots?|kts?|kn|sknt",
    "mph": "mph|mp_h|sped",
}
_COLUMNS = {
    POWER: {"speed": r"ws\d+m", "direction": r"wd\d+m", "solar": "allsky_sfc_sw_dwn", "time": "hr"},
    OPEN_METEO: {
        "speed": r"wind_?speed_\d+m.*",
        "direction": r"wind_?direction_\d+m.*",
        "solar": "shortwave_radiation.*",
        "time": "time",
    },
    IEM: {"speed": "sknt|sped", "direction": "drct", "time": "valid.*"},
    ISD: {"speed": "wnd", "direction": "wnd", "time": "date"},
}
_MISSING = {POWER: ("-999",), OPEN_METEO: ("NaN",), IEM: ("M", "null"), ISD: ()}
_ISD_DOUBTFUL = "2367"
"""The quality codes of a reading that is suspect or wrong."""


@dataclass(frozen=True)
class Source:
    provider: str = ""
    headings: dict[str, str] = field(default_factory=dict)
    """The file's own, for speed, direction, solar and time."""
    is_utc: bool | None = None
    """None if the file does not say."""
    longitude: float | None = None
    w_m2_a_unit: float = 1.0
    """Of its sunshine."""

    @property
    def missing(self) -> tuple[str, ...]:
        return _MISSING.get(self.provider, ())


def recognise(text: str) -> Source:
    """From the start of a file. The provider is empty if it is none of the four."""
    lines = [line[:5000] for line in text.splitlines()[:_HEAD_LINES]]
    rows = [next(csv.reader([line], delimiter=max(",;\t", key=line.count)), []) for line in lines]
    below = {
        as_key(heading): cell.strip()
        for row, following in reversed(list(pairwise(rows)))
        for heading, cell in zip(row, following, strict=False)
    }
    for provider, patterns in _COLUMNS.items():
        for row in rows:
            found = {key: _heading(row, pattern) for key, pattern in patterns.items()}
            if found["speed"] and found["direction"] and found["time"]:
                headings = {key: heading for key, heading in found.items() if heading}
                return _described(Source(provider, headings), "\n".join(lines), below)
    return _described(Source(), "\n".join(lines), below)


def speed_unit(heading: str) -> str | None:
    """
    >>> [speed_unit(each) for each in ("sknt", "WS50M", "wind_speed_10m (km/h)", "Speed")]
    ['knots', 'm/s', 'km/h', None]
    """
    named = (
        unit
        for unit, words in _UNIT_IN_HEADING.items()
        if re.search(f"(^|_)({words})(_|$)", as_key(heading))
    )
    return next(named, None)


def height_m(heading: str) -> int | None:
    """
    >>> [height_m(each) for each in ("WS50M", "Wind at 2 m (m/s)", "Wind 10 m/s")]
    [50, 2, None]
    """
    found = re.search(r"(?:^|_|[a-z])(\d{1,4})_?m(?!_s(?:_|$))(?:_|$)", as_key(heading))
    return int(found[1]) if found else None


def says_utc(heading: str, first_time: str) -> bool | None:
    """By a time column's heading or its first cell. None if neither says."""
    if zone := re.search(r":\d\d(?:\.\d+)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)$", first_time.upper()):
        return not re.search("[1-9]", zone[1])
    if re.search(r"(utc|gmt) ?[+-] ?0?[1-9]", heading, re.I):
        return False
    return True if {"utc", "gmt", "z", "zulu"} & set(as_key(heading).split("_")) else None


def hourly_reports(file: TableFile, source: Source) -> TableFile:
    """A station's file with one report an hour, and ISD's wind in a column for each of its parts.

    Extra reports are made in bad weather, and would weigh it too much.
    """
    if source.provider not in (IEM, ISD):
        return file
    by_hour: dict[str, tuple[int, list[Cell]]] = {}
    for line, cells in file.rows:
        row = {key: cells[at] if at < len(cells) else "" for key, at in file.columns.items()}
        if source.provider == ISD and row["speed"] == row["direction"]:
            row["direction"], row["speed"] = _isd_wind(str(row["speed"]))
        hour = str(row["time"])[:13] if re.match(r"\d{4}-", str(row.get("time"))) else str(line)
        if hour not in by_hour or by_hour[hour][1][0] in ("", *source.missing):
            by_hour[hour] = (
                line,
                [row["speed"], *(cell for key, cell in row.items() if key != "speed")],
            )
    keys = ["speed", *(key for key in file.columns if key != "speed")]
    return replace(
        file,
        rows=list(by_hour.values()),
        columns={key: keys.index(key) for key in keys},
        shown_columns=file.columns,
    )


def _isd_wind(group: str) -> tuple[str, str]:
    """Its bearing, and its speed in tenths of a m/s, each with a quality code."""
    found = re.fullmatch(r"(\d{3}),(\w),(\w),(\d{4}),(\w)", group)
    if not found:
        return group, group  # Which is then reported as neither a bearing nor a speed.
    bearing, of_bearing, kind, tenths, of_speed = found.groups()
    speed = "" if tenths == "9999" or of_speed in _ISD_DOUBTFUL else f"{int(tenths)}e-1"
    return (
        "" if bearing == "999" or of_bearing in _ISD_DOUBTFUL else bearing,
        "0" if kind == "C" else speed,
    )


def _heading(row: list[str], pattern: str) -> str:
    """Of several, the one that was measured nearest to 10 m."""
    fitting = [cell.strip() for cell in row if re.fullmatch(pattern, as_key(cell))]
    return min(fitting, key=lambda cell: abs((height_m(cell) or 10) - 10), default="")


def _described(source: Source, head: str, below: dict[str, str]) -> Source:
    said = re.search(r"Longitude:? +(-?[\d.]+)", head)
    longitude = said[1] if said else below.get("longitude") or below.get("lon") or ""
    if re.fullmatch(r"-?\d{1,3}([.,]\d+)?", longitude):
        source = replace(source, longitude=float(longitude.replace(",", ".")))
    if "utc_offset_seconds" in below:
        return replace(source, is_utc=below["utc_offset_seconds"] == "0")
    if source.provider == POWER:
        clock = re.search(r"\bin (UTC|LST)\b", head)
        in_megajoules = re.search(r"ALLSKY_SFC_SW_DWN .*\(MJ/", head)
        return replace(
            source,
            is_utc=clock[1] == "UTC" if clock else None,
            w_m2_a_unit=1e6 / 3600 if in_megajoules else 1.0,
        )
    return replace(source, is_utc=True) if source.provider == ISD else source
