import shutil

import pandas as pd
import pytest
from running import ROOT

from qra_lib.analysis import shelters
from qra_lib.study import StudyError, load

ZONES = pd.DataFrame(
    [
        ("Fire", "Heat radiation", "37.5 kW/m²", 80.0, True),
        ("Fire", "Heat radiation", "5 kW/m²", 300.0, False),
        ("Cloud", "Flammable cloud", "LFL", 200.0, True),
    ],
    columns=["scenario", "effect", "level", "distance_m", "lethal"],
)


def study_with(tmp_path, points):
    path = tmp_path / "study.yaml"
    path.write_text(
        "format: 1\ntitle: T\nsite: {name: S, boundary_m: 50}\n"
        f"emergency:\n  assembly_points: {points}\n"
    )
    return load(path)


def test_one_point_outside_the_lethal_zone_is_enough(tmp_path):
    study = study_with(tmp_path, "[{name: Near, distance_m: 60}, {name: Far, distance_m: 150}]")
    checked = shelters.zones_over_shelters(study, ZONES)
    assert checked.is_inside.tolist() == [True, True, True, False, True, True]
    assert shelters.with_no_safe_place(checked, shelters.ASSEMBLY_POINT).scenario.tolist() == [
        "Cloud"
    ]


def test_with_no_map_a_point_needs_its_distance(tmp_path):
    with pytest.raises(StudyError, match=r"line 5: .*distance_m: is missing"):
        study_with(tmp_path, "[{name: Gate, easting: 3, northing: 4}]")


def test_on_a_map_the_distance_is_from_the_scenarios_own_source(tmp_path):
    study = load(shutil.copytree(ROOT / "parameters", tmp_path / "p") / "gathering_station.yaml")
    checked = shelters.zones_over_shelters(
        study, ZONES.assign(scenario="Crude tank A, not ignited")
    )
    # The tank is at (55, -65), and the west gate at (-115, 20).
    own = checked[checked.place == "West gate"]
    assert own.from_release_m.tolist() == pytest.approx([(170**2 + 85**2) ** 0.5] * 3)
