"""Studies with an elevation model."""

import numpy as np
import pytest
import shapely
from in_process import compute
from scipy.stats import norm
from small_plants import loaded
from small_sites import D5_AND_F2, corners, receptor, site_study, sour_release, source
from terrain_trials import write_ground

from qra_lib.risk.site import drainage
from qra_lib.study import StudyError

RISK, EAST, NORTH = "04_risk_evaluation", 500_000, 3_000_000
F2 = [{"stability": "F", "wind_m_s": 2, "day": 1, "night": 1}]
RICH = {"substances": [{"name": "Sour", "composition": {"methane": 0.75, "h2s": 0.25}}]}
LIT = {"deliberate_ignition": 0.9, "ignited_after_min": 15, "vertical_share": 0, "rate_kg_s": 3}


def slope_to_the_east(east, north):
    return np.clip(0.25 * (east - 20), 0, 200) + 0 * north


def well(weather=F2, release=None, more=None, **block):
    homes = [
        receptor(name, EAST + east, NORTH, 10) for name, east in (("East", 230), ("West", -230))
    ]
    block = {"sources": [source(east=EAST, north=NORTH)], "receptors": homes} | block
    releases = [sour_release(**{"vertical_share": 1} | (release or {}))]
    return site_study(
        weather, consequences=RICH, more=more, coordinates="EPSG:32646", releases=releases, **block
    )


def on(folder, height, study, until=RISK, half_m=10_500):
    folder.mkdir(exist_ok=True)
    write_ground(folder / "ground.tif", height, half_m=half_m, cell_m=50)
    study["site_risk"]["elevation"] = "ground.tif"
    return compute(folder, study, until)


def risks(computed):
    return computed.table("04_", "receptor_risk").set_index("receptor").risk_per_year


def test_a_level_model_gives_the_flat_result(tmp_path):
    release = {"vertical_share": 0.5, "immediate_ignition": 0.2, "rate_kg_s": 5}
    flat = compute(tmp_path / "flat", well(D5_AND_F2, release), RISK)
    level = on(tmp_path / "level", lambda east, north: 640.0, well(D5_AND_F2, release))
    assert risks(flat).min() > 1e-7
    assert risks(level).to_dict() == pytest.approx(risks(flat).to_dict(), rel=0.01)
    assert level.table("04_", "drainage").drains_toward.item() == ""


def test_a_slope_catches_a_jet_that_flat_ground_does_not(tmp_path):
    places = [{"name": "Hut", "easting": EAST + 230, "northing": NORTH}]
    sources = [source(east=EAST, north=NORTH), source("On the top", EAST + 3000, NORTH)]
    found = on(tmp_path, slope_to_the_east, well(places=places, sources=sources))
    assert risks(found)["East"] > 1e-6 > 1e3 * risks(found)["West"]
    assert found.table("04_", "pll_by_source").query("pll_per_year > 0").source.tolist() == ["Well"]
    distances = found.table("04_", "terrain_distances").query("level_per_year == 1e-7")
    reach_m = distances.groupby("ground").distance_m.max()
    assert reach_m["In terrain"] > 230 > 10 * reach_m["Flat ground"]
    section = found.table("04_", "terrain_section")
    assert 20 < section.toward_deg[0] < 160
    assert found.table("04_", "place_effects").h2s_ppm.max() > 300
    assert found.table("03_", "lethal_distances").to_1_percent_m.max() > 230
    assert "checked against AERMOD and not against measurements" in found.text


def test_the_risk_on_the_slope_is_the_saved_plume_summed_over_the_winds(tmp_path):
    found = on(tmp_path, slope_to_the_east, well())
    profiles = found.table("03_", "effect_profiles").query("source == 'Well'")
    winds, total = np.arange(0.05, 360, 0.1), 0
    for wind_from, own in profiles.groupby("wind_from_deg"):
        off = np.radians(winds[np.abs(winds - wind_from) < 2.5] - 270)
        x, y = 230 * np.cos(off), 230 * np.sin(off)
        along = np.log(np.maximum(x, 0.1)), np.log(own.distance_m)
        probit = np.interp(*along, own.probit) - (y / np.interp(*along, own.width_m)) ** 2
        total += norm.cdf(probit - 5)[x > 0].sum() / len(winds)
    assert risks(found)["East"] == pytest.approx(1e-3 * total, rel=0.03)


def test_terrain_never_lowers_a_result(tmp_path):
    release = {"vertical_share": 0.5, "rate_kg_s": 5}
    flat = compute(tmp_path / "flat", well(release=release), RISK)
    hilly = on(
        tmp_path / "hills",
        lambda east, north: 0.3 * east.clip(-600, 600) + 0 * north,
        well(release=release),
    )
    assert (risks(hilly) >= 0.995 * risks(flat)[risks(hilly).index]).all()


def test_a_route_takes_the_worst_ground_along_it(tmp_path):
    line = {"name": "Line", "release": "Leak", "frequency_per_km_year": 1e-2}
    study = well(sources=[line], routes=corners("Line", (EAST, NORTH - 200), (EAST, NORTH + 200)))
    found = risks(on(tmp_path, slope_to_the_east, study))
    assert found["East"] > 1e-6 > 1e3 * found["West"]


def test_the_line_of_drainage_fills_a_hollow_and_runs_on_down_the_valley():
    def heights(east, north):
        def pit(x, y):
            return 30 * np.exp(-((east - x) ** 2 + (north - y) ** 2) / (2 * 60**2))

        return 0.1 * np.abs(north) - 0.02 * east - pit(800, 0) - pit(-1500, 900)

    found = drainage.trace(heights, 0, 300)
    assert found.line.coords[-1] == pytest.approx((3000, 0), abs=30)
    assert found.fall_m == pytest.approx(30 + 60, abs=1)
    low = shapely.intersects_xy(found.floor, [800, 2000, 2000, -600], [0, 80, 150, 0])
    assert low.tolist() == [True, True, False, False]  # The floor is 100 m wide on each side.
    assert shapely.intersects_xy(found.hollows, [800, -1500], [0, 900]).all()


def test_people_downhill_reach_the_summary_and_the_escape_directions(tmp_path):
    homes = [receptor("Ford", EAST + 900, NORTH + 40, 30), receptor("Top", EAST, NORTH + 900, 30)]
    study = well(receptors=homes, more={"emergency": {}})
    found = on(tmp_path, lambda east, north: 0.1 * np.abs(north) - 0.02 * east, study, "07_dmp")
    assert found.table("04_", "people_in_low_ground").receptor.tolist() == ["Ford"]
    assert found.table("04_", "notes").text.str.contains(r"drainage.*Ford \(30\)").any()
    ways = found.table("07_dmp", "escape_directions").set_index("place").direction
    assert "Do not go downhill, to the E" in ways["Well"]
    assert "to the N:" in ways["Ford"]


def test_another_time_to_ignition_is_a_study_with_that_time(tmp_path):
    found = compute(tmp_path / "asked", well(release=LIT, ignition_times_min=[3]), RISK)
    sooner = compute(tmp_path / "sooner", well(release=LIT | {"ignited_after_min": 3}), RISK)
    table = found.table("04_", "ignition_times").set_index("ignited_after_min")
    for minutes, study in ((3, sooner), (15, found)):
        pll = study.table("04_", "pll_by_source").pll_per_year.item()
        assert table.pll_per_year[minutes] == pytest.approx(pll, rel=1e-3)
    assert table.pll_per_year[3] < 0.8 * table.pll_per_year[15]


def test_a_candidate_pad_is_a_study_of_the_well_there(tmp_path):
    pad = {"name": "Nearer", "in_place_of": "Well", "easting": EAST + 30, "northing": NORTH + 40}
    found = on(tmp_path / "asked", slope_to_the_east, well(candidate_pads=[pad]))
    moved = well(sources=[source(east=EAST + 30, north=NORTH + 40)])
    there = on(tmp_path / "there", slope_to_the_east, moved)
    table = found.table("04_", "candidate_pads").set_index("pad")
    assert table.risk_per_year["Nearer"] == pytest.approx(risks(there).max(), rel=0.02)
    assert table.risk_per_year["Well"] == pytest.approx(risks(found).max(), rel=0.001)
    assert table.pll_per_year.is_monotonic_increasing


def test_a_file_that_is_too_small_or_has_a_void_says_what_to_supply(tmp_path):
    with pytest.raises(StudyError, match=r"ends, 8\d\d m from the sources, inside.*Supply"):
        on(tmp_path / "small", slope_to_the_east, well(release={"vertical_share": 0}), half_m=800)

    def with_void(east, north):
        return np.where(np.hypot(east - 300, north) < 60, -32768, 100)

    with pytest.raises(StudyError, match=r"line \d+: site_risk.elevation.*void.*'Well'.*Supply"):
        on(tmp_path / "void", with_void, well())
    local = site_study(releases=[sour_release()], sources=[source()], elevation="void/ground.tif")
    with pytest.raises(StudyError, match="needs a place on the globe"):
        loaded(tmp_path, local)
