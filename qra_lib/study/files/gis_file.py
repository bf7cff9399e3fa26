"""A map file of any format, in a system that the study can place.

Shapefiles, GeoPackages and DXF drawings are read by GDAL, from a copy of the bytes that were
checksummed, so that no other file can come into it.
"""

import io
import re
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any

import numpy as np

from qra_lib.study.errors import StudyError, file_error
from qra_lib.study.files import geometry_file
from qra_lib.study.files.geometry_file import MOST_BYTES, WGS84, Feature, Layer, Part
from qra_lib.study.reading import Reading

if TYPE_CHECKING:
    import shapely

ENDINGS = (".geojson", ".json", ".kml", ".kmz", ".shp", ".zip", ".gpkg", ".dxf")
LIKE_WGS84 = (WGS84, "EPSG:4979", "EPSG:4258", "EPSG:4269", "EPSG:4283", "EPSG:7844")
"""WGS 84, and the datums of Europe, North America and Australia that lie within 2 m of it."""

_SHAPEFILE = b"\x00\x00\x27\x0a"
_BESIDE_SHAPEFILE = (".shx", ".dbf", ".prj", ".cpg")
_DRAWING = re.compile(rb"\s*(999\r?\n.*\n\s*)*0\r?\n\s*SECTION|AutoCAD Binary DXF")
_DRAWING_UNITS_M = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 7: 1000.0, 21: 1200 / 3937}


def read(name: str, reading: Reading) -> Layer:
    """The format is told from the content, whatever the file's ending."""
    path, content = reading.open(name, MOST_BYTES)
    if content.startswith(b"AC10"):
        raise file_error(path, "is a DWG drawing; save it as DXF")
    if not (files := _for_gdal(name, path, content, reading)):
        return in_known_system(geometry_file.read(content, path, name), path)
    layers = [in_known_system(each, path) for each in _layers(name, path, files)]
    if len({each.system for each in layers}) > 1:
        layers = [_in_degrees(each, path) for each in layers]
    features = tuple(feature for each in layers for feature in each.features)
    layer = Layer(name, features, layers[0].system if layers else "")
    if unit := re.search(rb"\$INSUNITS\s+70\s+(\d{1,3})\s", content):
        layer = replace(layer, unit_m=_DRAWING_UNITS_M.get(int(unit[1])))
    return geometry_file.within_limit(layer, path)


def in_known_system(layer: Layer, path: Path) -> Layer:
    """A projected system with an EPSG code stays, and may be the study's. Others go to WGS 84."""
    if layer.system in ("", *LIKE_WGS84):
        return layer
    system = _system(layer, path)
    if not (system.is_projected or system.is_geographic):  # A plant's own grid.
        return replace(layer, system="")
    code = f"EPSG:{system.to_epsg(90)}"
    if code in LIKE_WGS84 or (system.is_projected and code != "EPSG:None"):
        return replace(layer, system=code)
    return _in_degrees(layer, path)


def _system(layer: Layer, path: Path) -> Any:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        # A PROJ string could name files to open, so only a code or a WKT text is taken.
        if code := re.fullmatch(
            r"(?:urn:ogc:def:crs:)?([A-Za-z]+):(?:[\d.]*:)?(\w+)", layer.system
        ):
            return CRS.from_authority(code[1].upper(), code[2]).to_2d()
        return CRS.from_wkt(layer.system).to_2d()
    except CRSError:
        message = f"states the unknown coordinate system {layer.system[:60]!r}; save it in WGS 84"
        raise file_error(path, message) from None


def _in_degrees(layer: Layer, path: Path) -> Layer:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    if not layer.system:
        raise file_error(path, "has layers with a coordinate system, and layers with none")
    try:
        transformer = Transformer.from_crs(_system(layer, path), WGS84, always_xy=True)
    except ProjError:
        raise file_error(path, "is in a system that cannot be turned into WGS 84") from None

    def moved(part: Part) -> Part:
        rings = [np.column_stack(transformer.transform(*ring.T.tolist())) for ring in part.rings]
        if not all(np.isfinite(ring).all() for ring in rings):
            raise file_error(path, "has places outside the coordinate system that it states")
        return replace(part, rings=tuple(rings))

    features = tuple(replace(each, parts=tuple(map(moved, each.parts))) for each in layer.features)
    return replace(layer, features=features, system=WGS84, on_globe=True)


def _for_gdal(name: str, path: Path, content: bytes, reading: Reading) -> dict[str, bytes]:
    """By ending, the main one first. Empty for GeoJSON, KML and KMZ."""
    if content.startswith(b"SQLite format 3\x00"):
        return {".gpkg": content}
    if _DRAWING.match(content[:4000].removeprefix(b"\xef\xbb\xbf")):
        return {".dxf": content}
    if content.startswith(_SHAPEFILE):
        files = {".shp": content}
        for ending in _BESIDE_SHAPEFILE:
            if found := reading.beside(name, [ending]):
                files[ending] = reading.open(found, MOST_BYTES)[1]
    elif not (files := _zipped_shapefile(path, content)):
        return {}
    if not files[".shp"].startswith(_SHAPEFILE) or ".shx" not in files:
        raise file_error(path, "is not a whole shapefile; keep its .shx, .dbf and .prj with it")
    return files


def _zipped_shapefile(path: Path, content: bytes) -> dict[str, bytes]:
    if not content.startswith(b"PK\x03\x04"):
        return {}
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {
                PurePosixPath(each.filename.lower()): each
                for each in archive.infolist()
                if not each.filename.startswith("__MACOSX")
            }
            if len(main := [each for each in members if each.suffix == ".shp"]) > 1:
                raise file_error(path, f"holds {len(main)} shapefiles; expected one")
            wanted = [shp.with_suffix(end) for shp in main for end in (".shp", *_BESIDE_SHAPEFILE)]
            found = [each for each in wanted if each in members]
            if any(members[each].file_size > MOST_BYTES for each in found):
                raise file_error(path, f"is larger than {MOST_BYTES // 2**20} MB, unpacked")
            return {each.suffix: archive.read(members[each]) for each in found}
    except StudyError:
        raise
    except Exception:  # A damaged archive fails in zipfile or zlib, in many ways.
        raise file_error(path, "is not a KMZ file or a zipped shapefile that can be read") from None


def _layers(name: str, path: Path, files: dict[str, bytes]) -> list[Layer]:
    import pyogrio
    import shapely
    from pyogrio import raw

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for ending, content in files.items():
            Path(folder, f"map{ending}").write_bytes(content)
        copy, found = Path(folder, f"map{next(iter(files))}"), []
        try:
            for title, kind in pyogrio.list_layers(copy):
                if kind is None:
                    continue
                about, _, geometries, columns = raw.read(copy, layer=title, force_2d=True)
                keys = [str(key).strip().casefold() for key in about["fields"]]
                values = [column.tolist() for column in columns]
                features = tuple(
                    _feature(
                        row,
                        shape,
                        dict(zip(keys, (each[row] for each in values), strict=True)),
                        title if ".gpkg" in files else "",
                    )
                    for row, shape in enumerate(shapely.from_wkb(geometries))
                )
                found.append(Layer(name, features, about["crs"] or ""))
        except (RuntimeError, ValueError, LookupError, shapely.errors.ShapelyError) as error:
            reason = str(error).replace(folder, "").split(";")[0]
            raise file_error(path, f"is damaged, and cannot be read ({reason})") from None
    return found


def _feature(row: int, shape: "shapely.Geometry", values: dict[str, Any], layer: str) -> Feature:
    given = {key: None if value != value else value for key, value in values.items()}
    name, layer = (
        " ".join(str(given.get("name") or "").split()),
        layer or str(given.get("layer") or ""),
    )
    place = f"feature {row + 1}" + (f" of the layer {layer}" if layer else "")
    return Feature(name, place, tuple(_parts(shape)), given, layer)


def _parts(shape: "shapely.Geometry | None") -> Iterator[Part]:
    import shapely

    if shape is None or shape.is_empty:
        return
    if hasattr(shape, "geoms"):
        for each in shape.geoms:
            yield from _parts(each)
        return
    if not np.isfinite(shapely.get_coordinates(shape)).all():
        raise ValueError("a coordinate is not a number")
    if shape.geom_type == "Polygon":
        yield Part("polygon", tuple(map(shapely.get_coordinates, shapely.get_rings(shape))))
    else:
        yield Part(
            "point" if shape.geom_type == "Point" else "line", (shapely.get_coordinates(shape),)
        )
