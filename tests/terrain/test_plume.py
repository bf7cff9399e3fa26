"""The two-state plume and the reader of elevation models."""

import math
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import rasterio
import terrain_trials
from hypothesis import given
from hypothesis import strategies as st
from rasterio.windows import Window
from terrain_trials import write_ground

from qra_lib.consequence import dispersion, terrain

PLACE = 500_000, 3_000_000


def ridge(east, north):
    return 150 * np.exp(-((east - 1000) ** 2) / (2 * 250**2)) + 0 * north


@pytest.fixture(scope="module")
def ground(tmp_path_factory):
    return terrain.read(write_ground(tmp_path_factory.mktemp("ridge") / "ridge.tif", ridge))


def flat(height_m, wind_m_s, stability, x_m):
    air = {"stability": stability, "height_m": height_m}
    wind = max(dispersion.carrying_wind(wind_m_s=wind_m_s, **air), 1)
    return dispersion.plume(rate_kg_s=1, wind_m_s=wind, x_m=x_m, y_m=0, z_m=0, **air)


def test_level_ground_gives_the_flat_plume(tmp_path):
    level = terrain.read(write_ground(tmp_path / "level.tif", lambda east, north: 812.0))
    x = np.geomspace(50, 5000, 30)
    assert terrain.plume(level, *PLACE, 1, 40, 2, "E", 123, x) == pytest.approx(flat(40, 2, "E", x))


def test_in_neutral_air_half_the_plume_strikes_the_hill(ground):
    # At the ridge's top, 150 m up, as is the plume. σy is 76.3 m and σz 37.9 m; u is 5 × 15^0.15.
    level = 1 / (2 * math.pi * 7.506 * 76.28 * 37.95)
    following = 2 * level * math.exp(-0.5 * (150 / 37.95) ** 2)
    found = terrain.plume(ground, *PLACE, 1, 150, 5, "D", 270, 1000)
    assert found == pytest.approx((level + following) / 2, rel=0.005)


def test_in_stable_air_the_part_below_the_dividing_height_strikes_it_too(ground):
    # The ridge is 40 m up, as is the plume, so the flow has 80 m to pass. N is 0.03451 a second.
    x = 1000 - 250 * math.sqrt(2 * math.log(150 / 40))
    across, upward = dispersion.plume_sigmas(stability="F", x_m=x)
    wind = 1.5 * 4**0.55
    dividing = terrain.dividing_in(1.5, "F", "rural", 288.15)(np.array(80.0))
    assert dividing + 1.5 * (dividing / 10) ** 0.55 / 0.03451 == pytest.approx(80, rel=0.002)
    below = terrain.share_below(dividing_height_m=dividing, height_m=40, sigma_z_m=upward)
    expected = (1 + below) / 2 / (2 * math.pi * wind * across * upward)
    assert terrain.plume(ground, *PLACE, 1, 40, 1.5, "F", 270, x) == pytest.approx(
        expected, rel=0.01
    )


@given(st.floats(0, 200), st.floats(3, 12), st.sampled_from("ABCDEF"), st.floats(0, 360))
def test_terrain_never_lowers_a_result_nor_passes_the_plumes_own_peak(
    ground, height, wind, stability, way
):
    x = np.linspace(100, 3000, 30)
    found = terrain.plume(ground, *PLACE, 1, height, wind, stability, way, x)
    assert (found >= flat(height, wind, stability, x) * (1 - 1e-9)).all()
    carried = dispersion.carrying_wind(wind_m_s=wind, stability=stability, height_m=height)
    across, upward = dispersion.plume_sigmas(stability=stability, x_m=x)
    assert (found <= (1 + 1e-9) / (np.pi * carried * across * upward)).all()


def test_the_share_below_the_dividing_height_is_aermods(outside_data):
    terms = pd.read_csv(outside_data / "terrain" / "aermod_terms.csv")
    found = terrain.share_below(
        dividing_height_m=terms.dividing_height_m,
        height_m=terms.height_m,
        sigma_z_m=terms.sigma_z_m,
    )
    assert np.abs(found - terms.phi).max() <= 0.005


def test_the_peaks_at_real_sites_are_near_aermods(outside_data):
    found = terrain_trials.summary(terrain_trials.peak_ratios(outside_data / "terrain").ratio)
    assert 1 <= found["median"] <= 2
    assert found["within_three"] >= 0.6
    assert found["under_half"] <= 0.1


@pytest.mark.parametrize(
    "options",
    [{"unit": "ft"}, {"unit": "US survey foot"}, {"crs": "EPSG:32646+6360"}],
    ids=["band", "survey foot", "vertical system"],
)
def test_heights_in_feet_are_converted(tmp_path, options):
    path = write_ground(tmp_path / "feet.tif", lambda east, north: 1000.0, half_m=300, **options)
    found = terrain.read(path)
    assert found.heights_m(*found.to_degrees(*PLACE)) == pytest.approx(304.8, rel=1e-5)


def test_what_is_no_elevation_model_is_refused(tmp_path):
    level = {"height": lambda east, north: 5.0, "half_m": 300}
    (tmp_path / "text.tif").write_text("<VRTDataset/>", encoding="utf-8")
    faults = {
        write_ground(tmp_path / "bare.tif", crs=None, **level): "no coordinate system. Supply",
        write_ground(tmp_path / "slope.tif", unit="degrees", **level): "expected metres or feet",
        tmp_path / "text.tif": "no GeoTIFF",
        tmp_path / "absent.tif": "no such file",
    }
    for path, expected in faults.items():
        with pytest.raises(ValueError, match=expected):
            terrain.read(path)
    with pytest.raises(ValueError, match="no height 900 m downwind"):
        terrain.plume(
            terrain.read(write_ground(tmp_path / "small.tif", **level)),
            *PLACE,
            1,
            9,
            3,
            "D",
            0,
            [100, 900],
        )


def test_a_continent_is_read_by_window(tmp_path):
    size, cell = 144_000, 1 / 3600  # 41 GB if it were read whole.
    layout = {"width": size, "height": size, "count": 1, "dtype": "int16", "nodata": -32768}
    layout |= {"tiled": True, "blockxsize": 1024, "blockysize": 1024, "sparse_ok": True}
    corner = rasterio.Affine(cell, 0, 70, 0, -cell, 45)
    with rasterio.open(
        tmp_path / "asia.tif", "w", "GTiff", crs="EPSG:4326", transform=corner, **layout
    ) as file:
        file.write(
            np.full((2048, 2048), 700, "int16"), 1, window=Window(71_000, 71_000, 2048, 2048)
        )
    tracemalloc.start()
    found = terrain.plume(terrain.read(tmp_path / "asia.tif"), 90, 25, 1, 30, 4, "D", 0, [800.0])
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert found == pytest.approx(flat(30, 4, "D", [800]))
    assert peak < 300e6
