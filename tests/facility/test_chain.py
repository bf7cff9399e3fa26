"""The release cases feed every measure of risk."""

import numpy as np
import pytest
from in_process import compute
from small_plants import bullet, loaded, one_hole, part, plant_study, section, tank
from small_sites import D5_AND_F2, gas_release, receptor, site_study, source

from qra_lib.analysis import facility
from qra_lib.analysis.consequences.site_releases import leaks
from qra_lib.analysis.facility.frequencies import as_edited

RISK = "04_risk_evaluation"
BOOK = {"ignition": "purple book", "delayed_ignition": 0.1}
UNEXPOSED = {"bleve_per_year": None, "burst_pressure_barg": None}
LPG = {"substance": "propane", "phase": "liquefied_gas", "pressure_barg": 10}


def square(east, north, half):
    turns = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    return {
        "corners": [{"easting": east + half * x, "northing": north + half * y} for x, y in turns]
    }


def pll(computed):
    return computed.table("04_", "pll_by_source").pll_per_year.sum()


def test_frequency_is_conserved_from_part_to_outcome(tmp_path):
    study = plant_study(
        D5_AND_F2,
        sections=[section(vertical_share=0.4), section("Pumps", easting=20, **LPG)],
        parts=[part(count=12), part("steel pipe", section="Pumps", length_m=30)],
        ignition_sources=[
            {"name": "Heater", "kind": "outdoor furnace", "easting": 40, "northing": 0}
        ],
        more={"risk_matrix": {}, "emergency": {}},
    )
    found = compute(tmp_path, study)
    total = found.table("02_", "part_frequencies").frequency_per_year.sum()
    for chapter, name in [
        ("02_", "release_cases"),
        ("04_", "source_frequencies"),
        ("04_", "outcome_frequencies"),
    ]:
        assert found.table(chapter, name).frequency_per_year.sum() == pytest.approx(total)
    ranked = found.table("04_", "severity_frequencies").groupby("scenario").frequency_per_year
    assert ranked.max().sum() == pytest.approx(total)
    assert found.table("04_", "contributors").pll_per_year.sum() == pytest.approx(pll(found))
    assert len(found.table("07_dmp", "planning_zones"))


def test_a_section_gives_the_risk_of_the_same_leak_typed_as_a_release(tmp_path):
    people = {"receptors": [receptor("Homes", 35, 0, 10)]}
    plant = one_hole(isolation="none", feed_kg_s=1000, **BOOK)
    derived = compute(tmp_path / "plant", plant_study(site_risk=people, **plant), RISK)
    leak = gas_release(hole_mm=50, pressure_barg=50, temperature_c=20, discharge_coefficient=1)
    leak |= {"rate_kg_s": None, "duration_min": 30, "immediate_ignition": 0.04}
    leak |= {"delayed_ignition": 0.1, "explosion_share": 0}
    typed = compute(
        tmp_path / "typed", site_study(releases=[leak], sources=[source()], **people), RISK
    )
    ours, theirs = (
        each.table("04_", "receptor_risk").risk_per_year[0] for each in (derived, typed)
    )
    assert ours == pytest.approx(theirs, rel=0.02)
    assert ours > 1e-6
    assert pll(derived) == pytest.approx(pll(typed), rel=0.02)


def test_what_escapes_is_the_feed_until_the_valves_close_and_then_the_inventory(tmp_path):
    def escaping_kg(**changes):
        study = loaded(tmp_path, plant_study(**one_hole(**changes)))
        held_kg = facility.inventory(study).inventory_kg[0]
        return held_kg, [leak.escape.outflow.total_kg for leak in leaks(study)]

    held_kg, (isolated, not_isolated) = escaping_kg()
    assert held_kg == pytest.approx(5 * 36.8, rel=0.03)  # Methane at 51 bar and 20 °C, Z = 0.91.
    assert isolated == pytest.approx(10 * 120 + held_kg, rel=0.02)
    assert not_isolated == pytest.approx(10 * 1800 + held_kg, rel=0.02)
    # An orifice with the leak's effective area takes half of what is left.
    vent = {"blowdown_mm": 50 / 0.62**0.5, "blowdown_failure": 0.01, "feed_kg_s": 30}
    _, (blown_down, shut_in, _) = escaping_kg(**vent)
    assert shut_in - blown_down == pytest.approx(held_kg / 2, rel=0.08)


def test_a_source_on_the_map_lights_only_the_clouds_that_reach_it(tmp_path):
    def late(east):
        flare = {"name": "Flare", "kind": "flare", "easting": east, "northing": 0}
        plant = one_hole(isolation="none", **LPG, ignition="purple book")
        study = plant_study(**plant, ignition_sources=[flare])
        found = compute(tmp_path / str(east), study, "02_frequency")
        outcomes = found.table("02_", "release_outcomes")
        return found, outcomes.probability[outcomes.outcome.str.contains("lash")].sum()

    assert late(3000)[1] == 0
    found, probability = late(25)
    assert 0.01 < probability < 0.25
    by_wind = found.table("02_", "ignition_by_wind").set_index("wind_from_deg").delayed_ignition
    assert by_wind[abs(by_wind.index - 270) < 4].min() == pytest.approx(1)
    assert by_wind[by_wind.index < 180].max() == 0


def test_a_cloud_explodes_only_where_it_lies_in_a_congested_area(tmp_path):
    areas = [
        {"name": name, "outline": square(east, 0, 5), "height_m": 3, "flame_mach": 0.7}
        for name, east in (("Racks", 20), ("Far shed", 2000))
    ]
    study = plant_study(**one_hole(isolation="none", **LPG, **BOOK), congested_areas=areas)
    found = compute(tmp_path, study, RISK)
    blasts = found.table("02_", "area_explosions")
    assert set(blasts.area) == {"Racks"}
    lit_late = (1 - found.table("02_", "release_cases").immediate_ignition[0]) * 0.1
    # The area alone takes up 37° of the 360.
    assert 37 / 360 * 0.8 < blasts.probability.sum() / lit_late < 0.3
    sources = found.table("04_", "source_frequencies").groupby("source").frequency_per_year.sum()
    assert sources["Racks"] == pytest.approx(1e-3 * blasts.probability.sum())


def test_a_fire_escalates_to_its_neighbour_one_step_deep(tmp_path):
    study = plant_study(
        tanks=[tank(), tank("Far tank", easting=400)],
        vessels=[bullet(easting=8), bullet("Buried", northing=8, mounded=True, **UNEXPOSED)],
        escalation={"add_frequency": True, "withstands_min": 10, "failure_probability": 0.5},
    )
    found = compute(tmp_path, study, RISK)
    table = found.table("04_", "escalation")
    assert not {"Far tank", "Buried"} & set(table.target)
    row = table.set_index(["target", "release"]).loc["Bullet", "Tank, tank-top fire"]
    assert row.frequency_per_year == pytest.approx(1e-4)  # Its end lies in the flame.
    assert row.failures_per_year == pytest.approx(5e-5)
    assert row.duration_min > 60
    bleve = found.table("04_", "source_frequencies").set_index("release").loc["Bullet, BLEVE"]
    added = table.failures_per_year[table.target == "Bullet"].sum()
    assert bleve.frequency_per_year == pytest.approx(1e-6 + added)


@pytest.mark.parametrize(
    "change",
    [
        {"item": "Separator", "isolation": "automatic"},
        {"item": "Bullet", "easting": -150, "northing": 0},
        {"item": "Bullet", "volume_m3": 2},
    ],
    ids=["faster isolation", "moved", "smaller inventory"],
)
def test_an_option_has_the_risk_of_a_study_of_the_changed_plant(tmp_path, change):
    def study(**more):
        plant = one_hole(isolation="manual", substance="Sour")
        plant["vessels"] = [bullet(northing=20, bleve_per_year=1e-4)]
        return plant_study(**plant, more=more)

    decision = {
        "name": "Choice",
        "risk_from": "site_risk",
        "changes": [{"option": "New", **change}],
    }
    decision["options"] = [{"name": name, "capital_cost": 0} for name in ("Old", "New")]
    money = {"currency": "€", "value_of_preventing_a_fatality": 2e6, "disproportion_factor": 3}
    money |= {"remaining_life_years": 20, "discount_rate": 0, "safety_discount_rate": 0}
    found = compute(tmp_path / "option", study(cost_benefit=money | {"decisions": [decision]}))
    old, new = found.table("06b", "options").pll_per_year
    rebuilt = study()
    for item in (*rebuilt["facility"]["sections"], *rebuilt["facility"]["vessels"]):
        if item["name"] == change["item"]:
            item |= {key: value for key, value in change.items() if key != "item"}
    assert old == pytest.approx(pll(found))
    assert new == pytest.approx(pll(compute(tmp_path / "rebuilt", rebuilt, RISK)), rel=1e-3)
    assert new < 0.98 * old


def test_a_notebook_may_change_a_cases_frequency_and_nothing_else(tmp_path):
    study = loaded(tmp_path, plant_study(**one_hole()))
    cases = facility.release_cases(study)
    doubled = as_edited(study, cases.assign(frequency_per_year=2 * cases.frequency_per_year))
    assert np.sum([per_year for _, per_year in doubled]) == pytest.approx(2e-3)
    with pytest.raises(ValueError, match="'hole_mm' was changed"):
        as_edited(study, cases.assign(hole_mm=5.0))
