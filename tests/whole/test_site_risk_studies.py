"""The shipped sour gas well, and a field whose sources take frequencies from every chapter."""

import json
import shutil

import numpy as np
import pytest
import shapely
from PIL import Image
from running import ROOT, Report, qra

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]

RISK = "04_risk_evaluation"
RUPTURE = "Line rupture with sour gas release"
JOINED = f"""
site: {{name: Joined field, air_temperature_c: 25}}
frequency:
  duration_years: 2
  blowouts: {{hazard: Blowout, wells: 10, per_well: 1e-3,
             releases: [{{name: Gas, fluid: gas, share: 1, rate_kg_s: 5}}]}}
wind:
  day_share: 0.5
  directions:
    - {{wind_from: 45, day: 0, night: 0}}
    - {{wind_from: 135, day: 0, night: 0}}
    - {{wind_from: 225, day: 0.8, night: 0.8}}
    - {{wind_from: 315, day: 0.2, night: 0.2}}
  weather: [{{stability: D, wind_m_s: 5, day: 1, night: 1}}]
consequences: {{terrain: rural, relative_humidity_percent: 70}}
site_risk:
  coordinates: local
  criteria: dutch
  margin_m: 400
  cell_m: 20
  site_plan: {{file: plan.png, west: 0, east: 3000, south: -1000, north: 1000}}
  releases:
    - {{name: Sour, substance: sour_gas, phase: gas, rate_kg_s: 10, duration_min: 30, height_m: 1,
       vertical_share: 0, immediate_ignition: 0, delayed_ignition: 0}}
    - {{name: LPG, substance: lpg, phase: liquefied_gas, rate_kg_s: 20, duration_min: 5,
       height_m: 0, vertical_share: 0, immediate_ignition: 0.3, fireball_mass_kg: 5000,
       delayed_ignition: 0.5, explosion_share: 0.4, flame_mach: 0.7}}
    - {{name: Oil, substance: crude_oil, phase: liquid, rate_kg_s: 10, duration_min: 60,
       immediate_ignition: 0.1, delayed_ignition: 0}}
  concentrations: tunnel.csv
  sources:
    - {{name: Pad A, release: Sour, easting: 0, northing: 600, frequency_from: blowouts,
       share: 0.4}}
    - {{name: Pad B, release: Oil, easting: 900, northing: 600, frequency_from: blowouts,
       wells_per_year: 3}}
    - {{name: Manifold, release: Sour, easting: 2000, northing: 600, frequency_from: lopa,
       case: {RUPTURE}, share: 0.25}}
    - {{name: Tank, release: Oil, easting: 2900, northing: -900, frequency_per_year: 1e-3}}
    - {{name: Line, release: LPG, frequency_from: pipeline}}
  routes:
    - {{route: Line, easting: 0, northing: 0, chainage_km: 0}}
    - {{route: Line, easting: 2000, northing: 0, chainage_km: 2}}
    - {{route: Line, easting: 2600, northing: 800, chainage_km: 3}}
  receptors:
    - {{name: "Village #1 *east*", kind: residential, easting: 200, northing: 800, radius_m: 60,
       people_by_day: 80, people_by_night: 120, day_share_indoors: 0.2, night_share_indoors: 0.5}}
    - {{name: Shop, kind: commercial, easting: 1000, northing: 40, people_by_day: 12,
       people_by_night: 0, day_share_indoors: 1, night_share_indoors: 1}}
"""


@pytest.fixture(scope="module")
def well(built):
    return built("parameters/sour_gas_well.yaml")


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    folder = tmp_path_factory.mktemp("joined")
    pipeline = (ROOT / "tests/pipeline/raw_survey.yaml").read_text(encoding="utf-8")
    lopa = (ROOT / "parameters/sour_gas_gathering.yaml").read_text(encoding="utf-8")
    lopa = lopa[lopa.index("\nlopa:") :].partition("\ncost_benefit:")[0]
    (folder / "joined.yaml").write_text(pipeline + lopa + JOINED, encoding="utf-8")
    shutil.copytree(ROOT / "parameters/sour_gas_gathering", folder / "sour_gas_gathering")
    Image.linear_gradient("L").save(folder / "plan.png")
    rows = [
        f"Sour,{way},5,{distance},{ppm}"
        for way in ("N", "E", "S", "W")
        for distance, ppm in ((100, 3000), (1000, 150), (4000, 10))
    ]
    header = "release,wind_from,wind_m_s,distance_m,concentration_ppm"
    (folder / "tunnel.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    run = qra("run", folder / "joined.yaml", "--out", folder / "out")
    assert run.returncode == 0, run.stdout + run.stderr
    return Report(folder / "out" / "joined")


def test_the_wells_frequency_is_the_mean_of_its_fault_tree(well):
    per_well = well.table("02_frequency", "fault_trees").mean_probability.item()
    assert well.table(RISK, "source_frequencies").frequency_per_year.item() == per_well
    assert well.table(RISK, "outcome_frequencies").frequency_per_year.sum() == pytest.approx(
        per_well
    )


def test_the_risk_reaches_farthest_downwind_of_the_prevailing_wind(well):
    distances = well.table(RISK, "risk_distances").query("level_per_year == 1e-6")
    assert distances.set_index("direction").distance_m.idxmax() == "NW"


def test_the_band_of_the_fault_tree_brackets_every_distance(well):
    best = well.table(RISK, "risk_distances").distance_m.fillna(0).to_numpy()
    low, high = (
        well.table(RISK, "risk_distance_bands").distance_m.fillna(0).to_numpy().reshape(2, -1)
    )
    assert (low <= best).all()
    assert (high > best)[best > 0].all()


def test_pll_is_the_same_by_source_by_receptor_and_from_the_events(well):
    events = well.table(RISK, "events")
    for name in ("pll_by_source", "pll_by_receptor"):
        total = well.table(RISK, name).pll_per_year.sum()
        assert total == pytest.approx(events.deaths @ events.frequency_per_year)


def test_exported_contours_hold_the_receptors_whose_risk_is_above_them(well):
    def shapes(name, key):
        features = json.loads((well.folder / "gis" / name).read_bytes())["features"]
        return {f["properties"][key]: shapely.geometry.shape(f["geometry"]) for f in features}

    places = shapes("places.geojson", "name")
    for level, area in shapes("risk_contours.geojson", "level_per_year").items():
        for row in well.table(RISK, "receptor_risk").query("radius_m == 0").itertuples():
            assert area.contains(places[row.receptor]) == (row.risk_per_year > level)
    assert (well.folder / "gis/threat_zones.kml").exists()


def test_results_reach_the_matrix_the_summary_and_the_emergency_plan(well):
    ranking = well.table(RISK, "ranking").set_index("scenario")
    assert ranking.worst_severity["Blowout, not ignited"] == 5
    levels = well.table("07_dmp", "emergency_levels").set_index("scenario")
    assert levels.severity["Blowout, not ignited"] == 5
    summary = " ".join(well.pages[:6])
    for words in ("Individual risk to the public", "Societal risk", "public exclusion zone"):
        assert words in summary
    assert "The treatment of terrain is a screening" in summary
    assert "Integral model of a jet" in well.text
    zones = well.table("07_dmp", "planning_zones").set_index("level")
    assert zones.radius_m["Half LFL"] > zones.radius_m["LFL"]
    assert zones.scenario["H₂S AEGL-2"] == "Blowout, not ignited"
    widest = zones.inside["H₂S AEGL-2"]
    assert widest.startswith("1,044 people by day and 1,226 by night: Market village (650)")


def test_each_source_takes_its_frequency_from_its_own_chapter(field):
    found = field.table(RISK, "source_frequencies").set_index("source").frequency_per_year
    loss = field.table("05_lopa", "loss_of_containment").query("adopted").frequency_per_year.item()
    line = field.table("06_pipeline_tpd", "failure_frequency")
    expected = {
        "Pad A": 0.4 * 10 * 1e-3 / 2,
        "Pad B": 3e-3,
        "Manifold": 0.25 * loss,
        "Tank": 1e-3,
        "Line": line.frequency_per_km_year @ (line.to_km - line.from_km),
    }
    assert found.to_dict() == pytest.approx(expected)
    assert "must not be added" in field.text
    assert "count only 25 % of the whole field" in field.text


def test_every_source_has_a_pll_for_the_cost_benefit_analysis(field):
    pll = field.table(RISK, "pll_by_source").set_index("source").pll_per_year
    assert pll["Pad A"] > 0
    assert pll["Line"] > 0
    assert pll["Tank"] == 0


def test_a_contour_that_the_grid_cuts_is_said_to_be_cut(field):
    distances = field.table(RISK, "risk_distances")
    cut = distances[distances.state == "Beyond the grid"]
    assert len(cut)
    assert np.isnan(cut.distance_m).all()
    assert "edge cuts the risk contours" in field.text


def test_an_intolerable_risk_and_imported_concentrations_are_reported(field):
    assert "Move the people at Village #1 *east*, or lower the individual risk" in field.text
    assert "imported concentrations" in field.text
    assert not (field.folder / "gis").exists()
