"""Writes valley.tif, the made-up ground of the study `sour_gas_well`."""

from pathlib import Path

import numpy as np
import rasterio

WELL_DEG, CELL_DEG, HALF_CELLS = (107.5, 31.0), 0.0005, 215


def height_m(east_m, north_m):
    """A valley that falls to the south-east. The well is on its north-east side, under a ridge."""
    down, across = (east_m - north_m) / 2**0.5, (east_m + north_m) / 2**0.5
    off_stream = across + 420 - 140 * np.sin(down / 900)
    sides = np.where(off_stream > 0, 230, 170) * (1 - np.exp(-((off_stream / 1050) ** 2)))
    spurs = 1 + 0.22 * np.sin(down / 330 + 1) * np.tanh(np.abs(off_stream) / 700)
    knoll = 60 * np.exp(-((east_m - 420) ** 2 + (north_m - 330) ** 2) / (2 * 190**2))
    old_quarry = 45 * np.exp(-((east_m + 650) ** 2 + (north_m + 900) ** 2) / (2 * 70**2))
    return 520 - 0.018 * down + sides * spurs + knoll - old_quarry


if __name__ == "__main__":
    steps_deg = CELL_DEG * np.arange(-HALF_CELLS, HALF_CELLS + 1)
    heights = height_m(95_500 * steps_deg, -110_870 * steps_deg[:, None])
    edge_deg = CELL_DEG * (HALF_CELLS + 0.5)
    corner = rasterio.Affine(
        CELL_DEG, 0, WELL_DEG[0] - edge_deg, 0, -CELL_DEG, WELL_DEG[1] + edge_deg
    )
    layout = {"width": len(steps_deg), "height": len(steps_deg), "count": 1, "dtype": "int16"}
    layout |= {"crs": "EPSG:4326", "transform": corner, "compress": "deflate", "predictor": 2}
    with rasterio.open(Path(__file__).with_name("valley.tif"), "w", "GTiff", **layout) as file:
        file.write(np.rint(10 * heights).astype("int16"), 1)
        file.units, file.scales = ["metre"], [0.1]
