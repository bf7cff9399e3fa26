"""Weather in the layouts of its providers. The wind is light from 18 h to 6 h, local time."""

import numpy as np
import pytest
from small_plants import loaded
from small_sites import gas_release, site_study

from qra_lib.study import StudyError

CLOCK = {"day_starts_h": 6, "day_ends_h": 18}


def hours(ahead_h, line):
    """Four days at 90° E, where solar time is UTC + 6 h."""
    rows = []
    for count in range(96):
        day, hour = divmod(count, 24)
        speed = 4.0 if 6 <= (hour + ahead_h) % 24 < 18 else 1.5
        rows.append(line(f"2025-01-{day + 1:02}", hour, (200 + 47 * count) % 360, speed))
    return "\n".join(rows) + "\n"


def power(clock, height=10):
    head = (
        f"-BEGIN HEADER-\nDates (month/day/year): 01/01/2025 through 01/04/2025 in {clock}\n"
        f"Location: Latitude  27.4   Longitude 90.0\n-END "
        f"HEADER-\nYEAR,MO,DY,HR,WS{height}M,WD{height}M\n"
    )
    ahead_h, factor = 6 if clock == "UTC" else 0, (height / 10) ** 0.15
    body = hours(
        ahead_h, lambda day, hour, way, speed: f"2025,1,1,{hour},{speed * factor:.4f},{way}"
    )
    return head + body + "2025,1,5,0,-999.0,-999.0\n"


def open_meteo(offset_s):
    head = (
        f"latitude,longitude,elevation,utc_offset_seconds,timezone\n27.4,90.0,120,{offset_s},X\n\n"
        "time,wind_speed_100m (km/h),wind_speed_10m (km/h),wind_direction_10m (°)\n"
    )
    line = "{}T{:02}:00,50,{speed:.2f},{}"
    return head + hours(
        0 if offset_s else 6,
        lambda day, hour, way, speed: line.format(day, hour, way, speed=3.6 * speed),
    )


def iem():
    def line(day, hour, way, speed):
        report = f"VEXX,{day} {hour:02}:{{}},90.0,27.4"
        winds = {10: "M,M", 30: f"{way},{speed / 0.514444:.4f}", 45: "90,40"}
        return "\n".join(f"{report.format(minute)},{wind}" for minute, wind in winds.items())

    return "#DEBUG: Format Typ -> comma\nstation,valid,lon,lat,drct,sknt\n" + hours(6, line)


def isd():
    line = '"4","{}T{:02}:00:00","27.4","90.0","{:03},1,N,{:04.0f},1"'
    body = hours(6, lambda day, hour, way, speed: line.format(day, hour, way, 10 * speed))
    gaps = '"4","2025-01-05T00:00:00","27.4","90.0","999,9,9,9999,9"\n'
    gaps += '"4","2025-01-05T01:00:00","27.4","90.0","100,1,N,0500,3"\n'
    return '"STATION","DATE","LATITUDE","LONGITUDE","WND"\n' + body + gaps


def read(folder, content, study=None, **keys):
    (folder / "wind.csv").write_text(content, encoding="utf-8")
    wind = {"calms": "evenly", "hourly": {"file": "wind.csv", **CLOCK, **keys}}
    return loaded(folder, (study or {"format": 1, "title": "Wind"}) | {"wind": wind})


def assert_light_by_night(study):
    found = study.wind.hourly.hours
    assert len(found.is_day) == 96
    assert found.wind_m_s == pytest.approx(np.where(found.is_day, 4, 1.5), rel=1e-3)
    assert (found.stability == "F").mean() == 0.5


@pytest.mark.parametrize(
    "content",
    [
        power("LST"),
        power("UTC", 50),
        power("LST", 2),
        open_meteo(0),
        open_meteo(21600),
        iem(),
        isd(),
    ],
    ids=["POWER", "POWER UTC 50 m", "POWER 2 m", "Open-Meteo", "Open-Meteo local", "IEM", "ISD"],
)
def test_a_download_needs_no_heading_unit_height_or_zone(tmp_path, content):
    assert_light_by_night(read(tmp_path, content))


def test_iems_clock_is_doubted_until_the_study_says(tmp_path):
    assert "IEM gives UTC" in read(tmp_path, iem()).doubts[0].message
    assert read(tmp_path, iem(), times="utc").doubts == ()


@pytest.mark.parametrize(
    ("heading", "ending"), [("time", "Z"), ("time", "+00:00"), ("time (UTC)", "")]
)
def test_utc_takes_an_offset_or_the_sites_longitude(tmp_path, heading, ending):
    body = hours(6, lambda day, hour, way, speed: f"{day}T{hour:02}:00:00{ending},{way},{speed}")
    content = f"{heading},dir,speed\n{body}"
    keys = {
        "time_column": heading,
        "direction_column": "dir",
        "speed_column": "speed",
        "speed_unit": "m/s",
    }
    with pytest.raises(StudyError, match=r"is in UTC.*utc_offset_h"):
        read(tmp_path, content, **keys)
    assert_light_by_night(read(tmp_path, content, utc_offset_h=6, **keys))
    well = {
        "name": "Well",
        "release": "Leak",
        "latitude": 27,
        "longitude": 90.1,
        "frequency_per_year": 1e-3,
    }
    site = site_study(coordinates="wgs84", releases=[gas_release()], sources=[well])
    assert_light_by_night(read(tmp_path, content, site, **keys))


@pytest.mark.parametrize(
    ("bearing", "expected"),
    [(lambda way: way // 10, "tens of degrees"), (lambda way: 180, "stuck")],
)
def test_a_record_that_cannot_be_real_is_doubted(tmp_path, bearing, expected):
    body = hours(0, lambda day, hour, way, speed: f"2025,1,1,{hour},{speed},{bearing(way)}")
    assert expected in read(tmp_path, f"YEAR,MO,DY,HR,WS10M,WD10M\n{body}").doubts[0].message
