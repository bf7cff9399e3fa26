"""An elevation model in a GeoTIFF file, read a window at a time."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._arrays import Array

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

__all__: list[str] = []

_WIDEST_WINDOW = 2400
# Files often mark a void with a number such as -32768 and do not declare it.
_LOWEST_M, _HIGHEST_M = -450.0, 8900.0
_METRES_A_UNIT = {
    **dict.fromkeys(["m", "metre", "metres", "meter", "meters"], 1.0),
    **dict.fromkeys(["ft", "foot", "feet", "international foot"], 0.3048),
    **dict.fromkeys(["us survey foot", "us survey feet", "ftus", "us-ft", "foot us"], 1200 / 3937),
    **dict.fromkeys(["cm", "centimetre", "centimeter"], 0.01),
}
_UNIT_TAGS = ("unit", "units", "unittype", "vertical_unit", "vertical_units", "z_units")
_SUPPLY = (
    "Supply a GeoTIFF of heights with its coordinate system, such as an SRTM or Copernicus tile"
)


@dataclass(frozen=True)
class Ground:
    path: Path
    crs: "CRS"
    """Its horizontal part."""
    to_cells: tuple[float, ...]
    """The six terms that turn x and y into a column and a row."""
    shape: tuple[int, int]
    metres_a_unit: float
    unit: str
    """Of the heights, as the file states it. Empty if it does not, and they are taken as metres."""

    def to_degrees(self, x: float, y: float) -> tuple[float, float]:
        """Longitude and latitude on WGS 84 of a place in the file's own system."""
        longitude, latitude = self._from_degrees.transform(x, y, direction="INVERSE")
        return longitude, latitude

    def heights_m(self, longitude_deg: ArrayLike, latitude_deg: ArrayLike) -> Array:
        """Interpolated between the cells' middles. NaN in a void and outside the file."""
        from scipy.ndimage import map_coordinates

        column, row = self._cells(longitude_deg, latitude_deg)
        rows, columns = self.shape
        inside = (column >= 0) & (column <= columns) & (row >= 0) & (row <= rows)
        found = np.full(column.shape, np.nan)
        if not inside.any():
            return found
        column, row = column[inside], row[inside]
        left, top = max(int(column.min()) - 1, 0), max(int(row.min()) - 1, 0)
        right, bottom = min(int(column.max()) + 2, columns), min(int(row.max()) + 2, rows)
        cells = self._window(left, top, right - left, bottom - top)
        at = [
            (row - top) * cells.shape[0] / (bottom - top) - 0.5,
            (column - left) * cells.shape[1] / (right - left) - 0.5,
        ]
        found[inside] = map_coordinates(cells, at, order=1, mode="nearest")
        return found

    def from_place(
        self, longitude_deg: float, latitude_deg: float, east_m: ArrayLike, north_m: ArrayLike
    ) -> Array:
        """`heights_m` at offsets from a place, toward true east and north."""
        from pyproj import Geod

        east, north = np.broadcast_arrays(np.asarray(east_m, float), np.asarray(north_m, float))
        start = np.full(east.shape, longitude_deg), np.full(east.shape, latitude_deg)
        bearing = np.degrees(np.arctan2(east, north))
        longitude, latitude, _ = Geod(ellps="WGS84").fwd(*start, bearing, np.hypot(east, north))
        return self.heights_m(longitude, latitude)

    def cell_m(self, longitude_deg: float, latitude_deg: float) -> float:
        """The size of a cell from south to north, at a place."""
        step_deg = 1e-3
        column, row = self._cells([longitude_deg] * 2, [latitude_deg, latitude_deg - step_deg])
        return float(111_200 * step_deg / np.hypot(np.ptp(column), np.ptp(row)))

    @cached_property
    def _from_degrees(self) -> "Transformer":
        from pyproj import Transformer

        return Transformer.from_crs("EPSG:4326", self.crs, always_xy=True)

    def _cells(self, longitude_deg: ArrayLike, latitude_deg: ArrayLike) -> tuple[Array, Array]:
        longitude, latitude = np.broadcast_arrays(longitude_deg, latitude_deg)
        pair = self._from_degrees.transform(longitude.ravel().tolist(), latitude.ravel().tolist())
        x, y = (np.reshape(each, longitude.shape) for each in pair)
        a, b, c, d, e, f = self.to_cells
        if self.crs.is_geographic and a > 0 and not b:  # Some files run from 0° to 360°.
            x = (x + c / a) % 360 - c / a
        with np.errstate(invalid="ignore"):
            return np.asarray(a * x + b * y + c), np.asarray(d * x + e * y + f)

    def _window(self, left: int, top: int, width: int, height: int) -> Array:
        from rasterio.windows import Window

        step = -(-max(width, height) // _WIDEST_WINDOW)
        shape = -(-height // step), -(-width // step)
        with _opened(self.path) as file:
            cells = file.read(
                1, window=Window(left, top, width, height), out_shape=shape, masked=True
            )
            heights = cells.astype(float).filled(np.nan) * file.scales[0] + file.offsets[0]
        heights *= self.metres_a_unit
        return np.where((heights >= _LOWEST_M) & (heights <= _HIGHEST_M), heights, np.nan)


def read(path: str | os.PathLike[str]) -> Ground:
    """The ground of a GeoTIFF, in degrees or in a projected system. Only its heading is read now.

    Heights in feet are converted if the file says so. Raises `ValueError` for a file that is not
    an elevation model with a coordinate system.
    """
    from pyproj import CRS

    path = Path(path).absolute()
    with _opened(path) as file:
        if not file.crs or file.transform.is_identity or not file.transform.determinant:
            raise ValueError(f"{path.name} has no coordinate system. {_SUPPLY}")
        if file.count >= 3:
            raise ValueError(f"{path.name} is a picture of {file.count} bands. {_SUPPLY}")
        crs, shape, to_cells = CRS(file.crs.to_wkt()), file.shape, tuple(~file.transform)[:6]
        tags = {key.lower(): text for key, text in (file.tags() | file.tags(1)).items()}
        stated = [file.units[0], *(tags.get(key) for key in _UNIT_TAGS)]
    stated += [axis.unit_name for axis in crs.axis_info if axis.direction == "up"]
    crs = crs.sub_crs_list[0] if crs.is_compound else crs.to_2d()
    if not (crs.is_geographic or crs.is_projected):
        raise ValueError(f"{path.name} has a local coordinate system, off the globe. {_SUPPLY}")
    unit = next(filter(None, stated), "")
    metres = _METRES_A_UNIT.get(unit.strip().lower().replace("_", " ") or "m")
    if metres is None:
        raise ValueError(f"{path.name} gives its heights in {unit!r}; expected metres or feet")
    return Ground(path, crs, to_cells, shape, metres, unit)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    """As a GeoTIFF alone: other formats, and files beside it, could lead outside the audit
    trail."""
    import rasterio
    from rasterio.errors import NotGeoreferencedWarning, RasterioError

    if not path.is_file():
        raise ValueError(f"{path.name}: no such file")
    options = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO"}
    try:
        with warnings.catch_warnings(), rasterio.Env(GTIFF_REPORT_COMPD_CS="YES", **options):
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            with rasterio.open(path, driver="GTiff") as file:
                yield file
    except (RasterioError, UnicodeError):
        raise ValueError(f"{path.name} is damaged, or is no GeoTIFF. {_SUPPLY}") from None
