import gzip

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qra_lib.analysis.wind import shares as rose_of
from qra_lib.ranges import RangeWarning
from qra_lib.study import StudyError, load
from qra_lib.study.files import weather_file

HOURS = """\
When,Speed,From,Sun,Rain
2025-03-01 03:00,5.4,90,0,0
2025-03-01 04:00,0,,0,0
2025-03-01 12:00,14.4,270,700,0
2025-03-01 13:00,,270,650,0
"""
HOURLY = """\
calms: evenly
hourly:
  file: w.csv
  sectors: 4
  speed_unit: km/h
  speed_column: speed
  direction_column: from
  solar_column: sun
"""
EPW = "calms: evenly\nhourly: {file: w.epw, sectors: 4}"
# One hour each: F from the east, a calm, and B from the west. 2 / (1 / 1.5 + 1 / 1) is 1.2.
ROSE = {("night", bearing, "F", 1.2): 1 / 12 for bearing in (0, 180, 270)}
ROSE |= {("night", 90, "F", 1.2): 5 / 12, ("day", 270, "B", 4): 1 / 3}
TABLES = """\
day_share: 0.4
calms: as light winds
directions:
  - {wind_from: N, day: 100%, night: 60%}
  - {wind_from: east, day: 0, night: 20%}
  - {wind_from: 180, day: 0, night: 0}
  - {wind_from: 270°, day: 0, night: 0}
  - {wind_from: Calm, day: 0, night: 20%}
weather:
  - {stability: D, wind_m_s: 5, day: 1, night: 0.5}
  - {stability: f, wind_m_s: 1.5, day: 0, night: 0.5}
"""


@pytest.fixture
def wind(tmp_path):
    def wind(block, name="w.csv", content=HOURS):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        text = "format: 1\ntitle: T\nwind:\n  " + block.replace("\n", "\n  ")
        (tmp_path / "study.yaml").write_text(text, encoding="utf-8")
        return load(tmp_path / "study.yaml").wind

    return wind


def shares(wind):
    return {
        (share.period, share.wind_from_deg, share.stability, share.wind_m_s): share.probability
        for share in rose_of(wind)
        if share.probability
    }


def epw(*hours):
    head = ["LOCATION,São Paulo", *["COMMENTS"] * 6, "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31"]
    lines = [
        f"{'1,' * 13}{sun}{',1' * 6},{bearing},{speed}{',1' * 13}" for sun, bearing, speed in hours
    ]
    return "\r\n".join([*head, *lines, ""]).encode("cp1252")


def test_hourly_csv(wind):
    read = wind(HOURLY)
    assert shares(read) == pytest.approx(ROSE)
    assert (read.hourly.hours.left_out, read.calm_share()) == (1, pytest.approx(1 / 3))


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(HOURS.encode()),
        HOURS.replace(",", ";").replace(".", ",").encode("utf-16"),
        "Station 7\n\n" + HOURS.replace(",90,", ",E,").replace(",0,,", ",Calm,VRB,"),
        HOURS.replace(",90,0,", ",90,4,").replace(",,0,", ",,-2,"),
    ],
    ids=["gzip", "continental", "words", "sensor offset"],
)
def test_the_same_hours_written_otherwise(wind, content):
    assert shares(wind(HOURLY, content=content)) == pytest.approx(ROSE)


def test_a_stated_marker_for_no_reading(wind):
    read = wind(HOURLY + "  missing: [-999]", content=HOURS.replace(",,", ",-999.0,"))
    assert shares(read) == pytest.approx(ROSE)


@pytest.mark.parametrize(("suffix", "pack"), [("", bytes), (".gz", gzip.compress)])
def test_epw(wind, suffix, pack):
    content = epw((0, 90, 1.5), (0, 999, 0), (700, 270, 4), (650, 270, 999), (9999, 0, 3))
    read = wind(EPW.replace(".epw", f".epw{suffix}"), f"w.epw{suffix}", pack(content))
    assert shares(read) == pytest.approx(ROSE)


@pytest.mark.parametrize(("unit", "m_s"), [("m/s", 14.4), ("knots", 7.408), ("mph", 6.437376)])
def test_units(wind, unit, m_s):
    assert wind(HOURLY.replace("km/h", unit)).hourly.hours.wind_m_s[-1] == pytest.approx(m_s)


def test_without_sunshine_the_clock_gives_the_period_and_days_are_neutral(wind):
    clock = "time_column: when\n  day_starts_h: 6\n  day_ends_h: 18"
    found = shares(wind(HOURLY.replace("solar_column: sun", clock)))
    assert found["day", 270, "D", 4] == pytest.approx(1 / 3)
    assert found["night", 90, "F", 1.2] == pytest.approx(5 / 12)


def test_a_files_own_stability_is_used(wind):
    content = HOURS.replace(",0\n", ",e\n")
    found = shares(wind(HOURLY + "  stability_column: rain", content=content))
    assert {stability for _, _, stability, _ in found} == {"E"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("  speed_unit: km/h\n", "", "speed_unit: is missing"),
        ("calms: evenly\n", "", "calms: is missing"),
        ("  solar_column: sun\n", "", "give `solar_column`, or `time_column`"),
        ("column: sun", "column: sunshine", "w.csv, line 1: the column 'sunshine' is missing"),
        (",700,", ",2.5,", "must be in W/m²"),
        ("column: sun", "column: speed", "one heading is given for two"),
        ("5.4,", "999,", "w.csv, line 2, column B: speed: expected 0 to 324, not '999'"),
        (",90,", ",400,", "w.csv, line 2, column C: direction: expected 0 to 360"),
        (",0,0\n", ",,0\n", "no usable hour by night; an empty cell is a gap"),
    ],
)
def test_faults_of_an_hourly_file(wind, old, new, message):
    with pytest.raises(StudyError, match=message):
        wind(HOURLY.replace(old, new), content=HOURS.replace(old, new))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HOURS, "is not an EPW file"),
        (epw((0, 90, 1), (0, 90, "1,5")), "line 10: expected 22 to 35 fields"),
        (gzip.compress(epw((0, 90, 1)))[:-20], "damaged gzip"),
    ],
    ids=["csv", "decimal comma", "cut short"],
)
def test_faults_of_an_epw_file(wind, content, message):
    with pytest.raises(StudyError, match=message):
        wind(EPW, "w.epw", content)


@pytest.mark.filterwarnings("ignore:The air is calm")
def test_directions_times_weather(wind):
    expected = {("day", 0, "D", 5): 0.4}
    for weather in (("D", 5), ("F", 1.5)):
        expected |= {("night", 0, *weather): 0.6 * 0.5 * 0.75, ("night", 90, *weather): 0.075}
    assert shares(wind(TABLES)) == pytest.approx(expected)


def test_a_joint_table_keeps_its_own_sectors_and_is_scaled_to_one(wind):
    rows = ["day,45,B,3,0.5", "night,135,F,1,0.495", "night,225,F,1,0", "night,315,F,1,0"]
    table = "\n".join(["period,wind_from,stability,wind_m_s,probability", *rows])
    assert shares(wind("rose: w.csv", content=table)) == pytest.approx(
        {("day", 45, "B", 3): 0.5 / 0.995, ("night", 135, "F", 1): 0.495 / 0.995}
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("night: 60%", "night: 50%", "`night` adds to 0.9, not to 1"),
        ("wind_from: 180", "wind_from: 170", "evenly spaced"),
        ("wind_from: 180", "wind_from: 360", "used twice"),
        ("wind_from: 180", "wind_from: up", "a compass point such as NNE"),
        ("day_share: 0.4\n", "", "day_share: and `directions` are given together"),
        ("calms: as light winds\n", "", "calms: is missing"),
    ],
)
def test_faults_of_the_tables(wind, old, new, message):
    with pytest.raises(StudyError, match=message):
        wind(TABLES.replace(old, new))


@given(st.text("NESW0123456789.,-° ", max_size=6))
def test_a_bearing_is_on_the_compass_or_refused(text):
    try:
        degrees = weather_file.bearing(text)
    except ValueError:
        return
    assert 0 <= degrees < 360


@pytest.mark.parametrize(
    ("name", "options", "calm", "positions", "unit"),
    [
        (
            "guwahati_hourly.csv",
            ", speed_unit: km/h, speed_column: wind_speed_10m, "
            "direction_column: wind_direction_10m, solar_column: shortwave_radiation",
            0.30,
            [3, 4, 7],
            3.6,
        ),
        ("chongqing.epw.gz", "", 0.22, [21, 20, 13], 1),
    ],
)
def test_real_files(wind, outside_data, name, options, calm, positions, unit, recwarn):
    path = outside_data / "weather" / name
    read = wind(f"calms: evenly\nhourly: {{file: {name}{options}}}", name, path.read_bytes())
    rose = pd.DataFrame(rose_of(read))
    doubts = ["at random" in str(warning.message) for warning in recwarn]
    assert doubts == ([True] if name.startswith("chongqing") else [])
    raw = pd.read_csv(path, header=None, skiprows=1 if options else 8)
    speed, bearing, sun = (raw[position] for position in positions)
    speed = (speed / unit).round(6)
    assert round(read.calm_share(), 2) == calm
    assert rose.probability.sum() == pytest.approx(1)
    assert rose.groupby(["stability", "wind_m_s"]).ngroups == 6
    stable = ((sun <= 10) & (speed < 2)).mean()
    assert rose.probability[rose.stability == "F"].sum() == pytest.approx(stable)
    north_east = (bearing.between(34, 56) & (speed >= 1)).mean() + (speed < 1).mean() / 16
    assert rose.probability[rose.wind_from_deg == 45].sum() == pytest.approx(north_east, rel=0.02)


@pytest.mark.parametrize(
    ("heading", "more", "message"),
    [
        ("Speed (m/s)", "", "is km/h, but the heading says m/s"),
        ("wind_kt", "", "the heading says knots"),
        (
            "speed",
            "  weather_groups:\n"
            "    - {holds: [A, B, C, D, E, F], least_wind_m_s: 0, stability: D}\n"
            "    - {holds: [F], least_wind_m_s: 0, stability: F}",
            "is never reached",
        ),
        (
            "speed",
            "  stability_rules:\n"
            "    - {period: day, least_solar_w_m2: 0, least_wind_m_s: 0, stability: D}\n"
            "    - {period: night, least_solar_w_m2: 0, least_wind_m_s: 0, stability: F}\n"
            "    - {period: night, least_solar_w_m2: 0, least_wind_m_s: 3, stability: D}",
            "is never reached",
        ),
    ],
)
def test_settings_that_would_misread_the_hours(wind, heading, more, message):
    block = HOURLY.replace("column: speed", f"column: {heading}") + more
    with pytest.raises(StudyError, match=message):
        wind(block, content=HOURS.replace("Speed", heading))


@pytest.mark.parametrize(
    ("odd_hour", "message"),
    [
        ("99,90", "stands far above all others"),
        ("9,0", "exactly north in 20 %"),
        ("9,360", "exactly north in 20 %"),
        ("9,", "no direction in 20 %"),
    ],
)
def test_codes_taken_for_readings_are_warned_of(wind, odd_hour, message):
    hours = [f"9,{hour + 1}" if hour % 5 else odd_hour for hour in range(300)]
    lines = [f"{hour},{500 * (index % 2)}" for index, hour in enumerate(hours)]
    with pytest.warns(RangeWarning, match=message):
        rose_of(wind(HOURLY, content="\n".join(["speed,from,sun", *lines])))


def test_a_very_high_mean_wind_is_warned_of(wind):
    content = "speed,from,sun\n12,90,0\n14,90,500"
    with pytest.warns(RangeWarning, match="mean wind is 13.0 m/s"):
        rose_of(wind(HOURLY.replace("km/h", "m/s"), content=content))


def test_tables_get_the_warnings_that_hours_do(wind):
    swapped = TABLES.replace("day: 1, night: 0.5", "day: 0.5, night: 1")
    swapped = swapped.replace("day: 0, night: 0.5", "day: 0.5, night: 0").replace("0.4", "0.2")
    with pytest.warns(RangeWarning) as caught:
        rose_of(wind(swapped))
    text = " ".join(str(warning.message) for warning in caught)
    assert all(part in text for part in ("may be swapped", "makes up 80 %", "calm in 16 %"))
