"""Our plume in terrain against AERMOD's. Run it with the folder of outside data, for the
figures."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import rasterio
from pyproj import Proj

from qra_lib.consequence import terrain

SITES = {"missoula_floor": (726840, 5205000), "missoula_spur": (726040, 5205000)}


def write_ground(path, height, *, half_m=6000, cell_m=30, crs="EPSG:32646", unit=None, **options):
    """`height` is a function of the metres east and north of 500000, 3000000."""
    count = 2 * round(half_m / cell_m) + 1
    steps = cell_m * (np.arange(count) - count // 2)
    heights = np.broadcast_to(height(steps, -steps[:, None]), (count, count))
    edge = cell_m * count / 2
    corner = rasterio.Affine(cell_m, 0, 500_000 - edge, 0, -cell_m, 3_000_000 + edge)
    shape = {"width": count, "height": count, "count": 1, "dtype": "float32"}
    with rasterio.open(path, "w", "GTiff", crs=crs, transform=corner, **shape, **options) as file:
        file.write(heights.astype("float32"), 1)
        if unit:
            file.units = [unit]
    return path


def peak_ratios(folder):
    """Our peak over AERMOD's, by direction, for raised sources where it gives over 1e-6 s/m³."""
    ground = terrain.read(folder / "missoula_valley.tif")
    weathers = pd.read_csv(folder / "aermod_weather.csv").set_index("weather")
    table = pd.read_csv(folder / "aermod_real.csv").query("height_m > 2")
    rows = []
    for (site, name, wind_from, height), own in table.groupby(
        ["terrain", "weather", "wind_from_deg", "height_m"]
    ):
        if own.c_s_m3.max() <= 1e-6:
            continue
        place, weather = SITES[site], weathers.loc[name]
        # AERMOD's bearings are from the grid's north.
        turn = Proj(ground.crs).get_factors(*ground.to_degrees(*place)).meridian_convergence
        ours = terrain.plume(
            *(ground, *place, 1, height, weather.wind_10m_m_s, weather.stability),
            *(wind_from + turn, np.hypot(own.x_m, own.y_m)),
        )
        rows.append((site, name, ours.max() / own.c_s_m3.max()))
    return pd.DataFrame(rows, columns=["site", "weather", "ratio"])


def summary(ratio):
    within = ratio.between(1 / 3, 3).mean()
    return {"median": ratio.median(), "within_three": within, "under_half": (ratio < 0.5).mean()}


if __name__ == "__main__":
    found = peak_ratios(Path(sys.argv[1]) / "terrain")
    print("All", len(found), summary(found.ratio))
    for label, part in found.groupby("weather"):
        print(label, len(part), summary(part.ratio))
