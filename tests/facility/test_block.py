"""What is wrong with a `facility` block is said, with its place."""

import pytest
from in_process import compute
from small_plants import bullet, loaded, one_hole, part, plant_study, section, tank

from qra_lib.study import StudyError


@pytest.mark.parametrize(
    ("plant", "expected"),
    [
        (
            {"sections": [section()], "parts": [part("flanged jiont")]},
            r"line \d+: facility.parts.*part.*flanged jiont.*flanged joint",
        ),
        (
            {"sections": [section()], "parts": [part(), part(section="Seperator")]},
            r"line \d+: facility.parts.*section.*Seperator.*Separator",
        ),
        (
            {"sections": [section(), section("Scrubber")], "parts": [part()]},
            "'Scrubber' has no parts",
        ),
        ({"sections": [section()], "parts": [part(count=0)]}, "'Separator' has no parts"),
        ({"sections": [section()], "parts": [part("steel pipe")]}, "goes by its `length_m`"),
        (one_hole(isolation="automatc"), "isolation.*automatic"),
        (one_hole(ignition=""), "ignition: is missing"),
        (one_hole(ignition="small liquid plant"), "a curve for liquids"),
        (one_hole(ignition="purple book"), "delayed_ignition: is missing"),
        (one_hole(blowdown_mm=20), "blowdown_failure: is missing"),
        (one_hole(per_year=1e3), "per_item_year"),
        ({"tanks": [tank(overtopping_share=None)]}, "overtopping_share: is missing"),
        ({"tanks": [tank(), tank()]}, "used twice"),
        ({"vessels": [bullet(volume_m3=200)]}, "shell can hold"),
        ({"vessels": [bullet(bleve_per_year=None)]}, "bleve_per_year: is missing"),
        ({}, "needs at least one row"),
    ],
)
def test_a_fault_is_named(tmp_path, plant, expected):
    with pytest.raises(StudyError, match=expected):
        loaded(tmp_path, plant_study(**plant))


def test_a_frequency_of_the_studys_own_needs_its_source(tmp_path):
    study = plant_study(tanks=[tank()])
    del study["assumed"]
    with pytest.raises(StudyError, match="fire_per_year: needs a `source`"):
        loaded(tmp_path, study)
    study["facility"]["tanks"] = [tank(source="The company's record")]
    assert loaded(tmp_path, study).facility.tanks[0].fire_per_year == 1e-4


@pytest.mark.parametrize(("wall_m", "overflows"), [(0.8, True), (0.9, False)])
def test_a_tank_that_overflows_its_bund_is_a_query(tmp_path, wall_m, overflows):
    study = plant_study(tanks=[tank(bund_height_m=wall_m)])  # 500 m³ on 600 m².
    assert ("overflow" in compute(tmp_path, study, "01_hazard_id").text) == overflows
