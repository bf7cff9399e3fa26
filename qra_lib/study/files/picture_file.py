"""A picture, and where it lies if it is a GeoTIFF or has a world file."""

import io
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qra_lib._arrays import Array
from qra_lib.study.errors import file_error
from qra_lib.study.files import gis_file, text
from qra_lib.study.files.geometry_file import Feature, Layer, Part
from qra_lib.study.reading import Reading

_MOST_BYTES, _MOST_TIFF_BYTES = 30 * 2**20, 250 * 2**20
_MOST_PIXELS, _WIDEST_KEPT = 80_000_000, 2400
_WORLD_FILES = (".pgw", ".pngw", ".jgw", ".jpgw", ".jpw", ".tfw", ".tifw", ".wld")
_TIFF = (b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")


@dataclass(frozen=True)
class Picture:
    name: str
    content: bytes
    """PNG or JPEG."""
    corners: Layer | None = None
    """One line through its bottom left, bottom right and top left."""

    def __str__(self) -> str:
        return self.name


def read(name: str, reading: Reading) -> Picture:
    is_tiff = name.lower().endswith((".tif", ".tiff"))
    path, content = reading.open(name, _MOST_TIFF_BYTES if is_tiff else _MOST_BYTES)
    terms, system = None, ""
    if content.startswith(_TIFF):
        content, size, terms, system = _tiff(name, content)
    else:
        size = _size(name, content)
    if terms is None and (world := reading.beside(name, _WORLD_FILES)):
        terms = _world_terms(*reading.open(world))
        if projection := reading.beside(name, [".prj"]):
            found, stated = reading.open(projection)
            system = text.decode(stated, found).strip()
    if terms is None:
        return Picture(name, content)
    corners = np.array([[0, size[1], 1], [*size, 1], [0, 0, 1]]) @ terms.T
    if not np.isfinite(corners).all() or not np.linalg.det(terms[:, :2]):
        raise file_error(path, "is placed with pixels of no size")
    outline = Feature("", "its corners", (Part("line", (corners,)),), {})
    return Picture(name, content, gis_file.in_known_system(Layer(name, (outline,), system), path))


def _size(name: str, content: bytes) -> tuple[int, int]:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
            width, height = picture.size
            if width * height <= _MOST_PIXELS:
                picture.load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise ValueError(f"{name} is not a PNG or JPEG image that can be read") from None
    if width * height > _MOST_PIXELS:
        raise ValueError(f"{name} has {width * height:,} pixels, and the limit is {_MOST_PIXELS:,}")
    return width, height


def _world_terms(path: Path, content: bytes) -> Array:
    """From a pixel's column and row to x and y. The file gives the middle of the first pixel."""
    try:
        a, d, b, e, c, f = map(float, text.decode(content, path).replace(",", ".").split())
    except ValueError:
        raise file_error(
            path, "is not a world file: expected six numbers, one on each line"
        ) from None
    return np.array([[a, b, c - (a + b) / 2], [d, e, f - (d + e) / 2]])


def _tiff(name: str, content: bytes) -> tuple[bytes, tuple[int, int], Array | None, str]:
    """As a PNG that is small enough to print, with its own size, terms and coordinate system."""
    import rasterio
    from PIL import Image

    try:
        with warnings.catch_warnings(), rasterio.MemoryFile(content) as memory:
            warnings.simplefilter("ignore")
            with memory.open(driver="GTiff") as file:
                step = -(-max(file.shape) // _WIDEST_KEPT)
                shape = max(file.height // step, 1), max(file.width // step, 1)
                bands = file.read([1, 2, 3] if file.count >= 3 else [1], out_shape=shape)
                opacity = file.dataset_mask(out_shape=shape)
                if file.colorinterp[0].name == "palette":
                    colours = np.array([each[:3] for _, each in sorted(file.colormap(1).items())])
                    bands = np.moveaxis(colours[bands[0]], 2, 0).astype(np.uint8)
                terms = (
                    None if file.transform.is_identity else np.reshape(file.transform[:6], (2, 3))
                )
                size, system = (file.width, file.height), file.crs.to_wkt() if file.crs else ""
    except (rasterio.errors.RasterioError, ValueError, IndexError):
        raise ValueError(f"{name} is not a TIFF image that can be read") from None
    if bands.dtype != np.uint8:
        bands = np.nan_to_num(bands)
        low, high = np.percentile(bands[:, opacity > 0] if opacity.any() else bands, [1, 99])
        bands = (255 * (bands - low) / (high - low or 1)).clip(0, 255).astype(np.uint8)
    png = io.BytesIO()
    pixels = np.dstack([*np.broadcast_to(bands, (3, *shape)), opacity]).astype(np.uint8)
    Image.fromarray(pixels).save(png, "PNG", compress_level=1)
    return png.getvalue(), size, terms, system
