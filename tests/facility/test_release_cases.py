"""From a plant to its table of release cases, against sums by hand."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_plants import bullet, loaded, one_hole, part, plant_study, section, tank
from small_sites import corners

from qra_lib.analysis import facility, frequency
from qra_lib.frequency import ignition, parts

# IOGP 434-01, 2006-2015, for holes of 1-3, 3-10, 10-50, 50-150 and over 150 mm.
TABLE = {
    ("steel pipe", 152.4): [9.5e-6, 3.9e-6, 1.6e-6, 3.2e-7, 2.0e-7],
    ("flanged joint", 152.4): [7.0e-6, 3.1e-6, 1.4e-6, 3.2e-7, 5.7e-7],
    ("manual valve", 50.8): [1.5e-5, 8.0e-6, 4.6e-6, 2.7e-6, 0],
    ("actuated valve", 152.4): [7.9e-5, 3.7e-5, 1.8e-5, 4.3e-6, 3.6e-6],
    ("process vessel", 200): [3.3e-4, 1.7e-4, 9.3e-5, 2.5e-5, 2.4e-5],
}


@pytest.fixture
def cases_of(tmp_path):
    def derive(site_risk=None, **keys):
        return facility.release_cases(loaded(tmp_path, plant_study(site_risk=site_risk, **keys)))

    return derive


def by(cases, key):
    return cases.groupby(key, sort=False).frequency_per_year.sum().to_dict()


def test_a_section_agrees_with_a_hand_sum_from_the_table(cases_of):
    amounts = [{"length_m": 60}, {"count": 24}, {"count": 10}, {"count": 2}, {"count": 1}]
    count = [part(*key, **amount) for key, amount in zip(TABLE, amounts, strict=True)]
    found = by(cases_of(sections=[section()], parts=count), "hole_class")
    expected = np.array([60, 24, 10, 2, 1]) @ np.array(list(TABLE.values()))
    assert list(found.values()) == pytest.approx(expected, rel=0.06)


def test_every_cell_of_the_table_for_one_size(outside_data):
    table = pd.read_csv(outside_data / "frequencies" / "iogp_leak_table.csv")
    table = table[(table.period == "2006-2015") & (table.sheet <= 4)]
    assert len(table) > 80
    for row in table.itertuples():
        name = next(name for name, own in parts.iogp_parts().items() if own["sheet"] == row.sheet)
        bore_mm = 25.4 * float(row.equipment_size.split()[0])
        bounds = [row.hole_min_mm, 1e4 if math.isnan(row.hole_max_mm) else row.hole_max_mm]
        found = parts.by_class(part=name, diameter_mm=bore_mm, from_mm=bounds)[0]
        assert found == pytest.approx(row.frequency, rel=0.06)


@given(
    st.sampled_from(sorted(parts.iogp_parts())),
    st.floats(1, 1500),
    st.lists(st.floats(1.01, 1000), max_size=6, unique=True),
)
def test_the_classes_share_out_all_the_leaks_and_none_is_negative(name, bore_mm, bounds):
    bounds = [1, *sorted(bounds)]
    found = parts.by_class(part=name, diameter_mm=bore_mm, from_mm=bounds)
    assert (found >= 0).all()
    assert found.sum() == pytest.approx(parts.wider_than(part=name, diameter_mm=bore_mm, hole_mm=1))
    assert not found[np.array(bounds) > bore_mm].any()


def test_no_hole_is_wider_than_its_part(cases_of):
    cases = cases_of(sections=[section()], parts=[part(diameter_mm=20), part(diameter_mm=80)])
    assert sorted(set(cases.hole_mm)) == [2, 6, 20, 25, 80]


def test_other_hole_classes_keep_the_total(cases_of):
    plant = {"sections": [section()], "parts": [part(diameter_mm=200)]}
    classes = [{"name": "Leak", "from_mm": 1, "hole_mm": 10}, {"name": "Break", "from_mm": 40}]
    two = cases_of(**plant, hole_classes=classes)
    assert set(two.hole_mm) == {10, 200}
    assert two.frequency_per_year.sum() == pytest.approx(cases_of(**plant).frequency_per_year.sum())


def test_the_purple_books_pipe_and_a_share_of_the_year(cases_of):
    cases = cases_of(
        frequencies="purple book",
        sections=[section(share_of_year=0.25)],
        parts=[part("steel pipe", 100, length_m=40)],
    )
    expected = {"10 mm hole": 10 * 2e-6, "100 mm pipe severed": 10 * 3e-7}
    assert by(cases, "failure") == pytest.approx(expected)


def test_detection_isolation_and_blowdown_are_branches(cases_of):
    system = {"name": "ESD", "closing_time_s": 30, "closing_failure": 0.02}
    system |= {"detection_time_s": 20, "detection_failure": 0.1}
    plant = one_hole(isolation="ESD", blowdown_mm=20, blowdown_failure=0.05)
    cases = cases_of(**plant, isolation_systems=[system])
    works = 0.9 * 0.98
    expected = [1e-3 * share for share in (works * 0.95, works * 0.05, 1 - works)]
    assert list(cases.frequency_per_year) == pytest.approx(expected)
    assert list(cases.fed_for_s) == [50, 50, 1800]


def test_a_leak_too_small_to_detect_is_not_isolated(cases_of):
    system = {"name": "ESD", "closing_time_s": 30, "closing_failure": 0, "least_detected_kg_s": 1}
    cases = cases_of(**one_hole(2, isolation="ESD"), isolation_systems=[system])
    assert list(cases.isolation) == ["not isolated"]


def test_storage_loading_wells_and_pipelines(cases_of):
    hose = section("Hose", by="hose", diameter_mm=50, hours_per_year=500)
    hose |= {"rupture_per_hour": 4e-6, "leak_per_hour": 4e-5}
    arm = section("Arm", by="arm", diameter_mm=80, transfers_per_year=200)
    arm |= {"rupture_per_transfer": 1e-7, "leak_per_transfer": 0}
    shared = {"substance": "Sweet", "phase": "gas", "vertical_share": 0.5}
    shared |= {"ignition": "small gas plant"}
    well = {"easting": 0, "northing": 0, "rate_kg_s": 20, "duration_min": 30, "height_m": 1}
    line = {"pressure_barg": 40, "temperature_c": 20, "feed_kg_s": 5, "isolation": "remote"}
    cases = cases_of(
        site_risk={"routes": corners("Line", (0, 0), (1500, 2000))},
        tanks=[tank(leak_per_year=1e-3, failure_per_year=5e-6)],
        vessels=[bullet(share_of_year=0.5)],
        loading=[hose, arm],
        wells=[
            {"name": "New", "activity": "drilling", "wells_per_year": 3, "blowout_per_well": 2e-4}
            | well
            | shared,
            {"name": "Old", "activity": "producing", "wells": 4, "blowout_per_well_year": 1e-5}
            | well
            | shared,
        ],
        pipelines=[{"name": "Line", "bore_mm": 200, "between_valves_km": 5} | line | shared],
        pipeline_holes=[{"pipeline": "Line", "hole_mm": 200, "frequency_per_km_year": 2e-5}],
    )
    assert by(cases, "section") == pytest.approx(
        {
            "Tank": 1e-3 + 5e-6 + 1e-4,
            "Bullet": 0.5 * (1e-5 + 5e-7 + 5e-7 + 1e-6),
            "Hose": 500 * 4.4e-5,
            "Arm": 200 * 1e-7,
            "New": 6e-4,
            "Old": 4e-5,
            "Line": 2.5 * 2e-5,
        }
    )
    emptying = cases.set_index("case").loc["Bullet, emptying in ten minutes"]
    assert emptying.rate_kg_s == pytest.approx(20 * 500 / 600, rel=0.03)  # 500 kg/m³ at 20 °C.


def test_a_curve_gives_the_total_ignition_and_the_study_may_split_it(cases_of):
    flat = [{"curve": "Ours", "rate_kg_s": 1, "probability": 0.2}]
    for split, at_once in (({}, 0.001), ({"immediate_share": 0.3}, 0.06)):
        case = cases_of(**one_hole(ignition="Ours"), ignition_curves=flat, **split).iloc[0]
        assert case.immediate_ignition == pytest.approx(at_once)
        assert at_once + (1 - at_once) * case.delayed_ignition == pytest.approx(0.2)


def test_the_purple_books_ignition_goes_by_the_rate_and_the_gas(cases_of):
    book = {"ignition": "purple book", "delayed_ignition": 0.1}
    methane = cases_of(**one_hole(50, **book)).iloc[0]
    assert 10 < methane.rate_kg_s < 100
    assert (methane.immediate_ignition, methane.delayed_ignition) == (0.04, 0.1)
    burst = cases_of(vessels=[bullet(volume_m3=10)]).set_index("failure").loc["sudden failure"]
    assert burst.immediate_ignition == 0.5  # Five tonnes of propane.


@given(st.floats(1e-3, 1e5), st.floats(1e-3, 1e5))
def test_a_curve_rises_with_the_rate_and_holds_its_ends(one, other):
    low, high = ignition.on_curve(
        rate_kg_s=sorted([one, other]), rates_kg_s=[0.1, 3, 500], probabilities=[0.001, 0.014, 0.6]
    )
    assert 0.001 * (1 - 1e-9) <= low <= high * (1 + 1e-9) <= 0.6 * (1 + 1e-8)


@given(st.floats(0, 1), st.floats(0.1, 100), st.floats(1, 3600))
def test_two_sources_miss_a_cloud_as_often_as_one_does_twice(strength, count, lasts_s):
    one, two = ignition.by_source(
        in_one_minute=strength, count=[count, 2 * count], duration_s=lasts_s
    )
    assert 1 - two == pytest.approx((1 - one) ** 2, abs=1e-12)


def test_the_outcomes_of_each_case_add_up_to_one(tmp_path):
    plant = one_hole(vertical_share=0.3) | {"tanks": [tank(failure_per_year=1e-5)]}
    study = loaded(tmp_path, plant_study(**plant, vessels=[bullet()]))
    totals = frequency.release_outcomes(study).groupby("release").probability.sum()
    assert set(totals.index) == set(facility.release_cases(study).case)
    assert list(totals) == pytest.approx([1] * len(totals))
