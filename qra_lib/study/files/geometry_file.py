"""Points, lines and polygons from a GeoJSON, KML or KMZ file, with their names and properties.

Each format has one function, from the file's text to features. Nothing outside it is loaded.
"""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax import InputSource, SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

import numpy as np

from qra_lib._arrays import Array
from qra_lib.study.errors import file_error
from qra_lib.study.files import text

MOST_BYTES = 30 * 2**20
WGS84 = "EPSG:4326"

_MOST_POINTS = 500_000
_FORMATS = "a GeoJSON file or a KML file that can be read, nor a shapefile, GeoPackage or DXF"

Kind = Literal["point", "line", "polygon"]


@dataclass(frozen=True, eq=False)
class Part:
    kind: Kind
    rings: tuple[Array, ...]
    """Rows of x and y. A polygon's outline comes first, and then its holes."""


@dataclass(frozen=True, eq=False)
class Feature:
    name: str
    place: str
    """Where it stands in its file: "feature 3" or "line 40"."""
    parts: tuple[Part, ...]
    properties: Mapping[str, object]
    layer: str = ""
    """Its layer in a drawing or a GeoPackage."""

    def __str__(self) -> str:
        return f"{self.place} ({self.name})" if self.name else self.place


@dataclass(frozen=True, eq=False)
class Layer:
    name: str
    features: tuple[Feature, ...]
    system: str = ""
    """The coordinate system that the file states, such as "EPSG:32646", if it states one."""
    on_globe: bool = False
    """Whether its format holds nothing but degrees."""
    unit_m: float | None = None
    """The unit of a drawing, if it states one."""

    def __str__(self) -> str:
        return self.name

    @property
    def lines(self) -> list[Array]:
        """Each line, ring or single point."""
        return [ring for each in self.features for part in each.parts for ring in part.rings]


def read(content: bytes, path: Path, name: str) -> Layer:
    """The format is told from the content, whatever the file's ending."""
    if content.startswith(b"PK\x03\x04"):
        content = _unpacked(content, path)
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""", content)
    # An editor that changes the encoding leaves the declaration as it was.
    encoding = declared[1].decode() if declared and b"utf" not in declared[1].lower() else None
    decoded = text.decode(content, path, encoding)
    if decoded.lstrip().startswith("<"):
        layer = Layer(name, tuple(_kml(decoded, path)), WGS84, on_globe=True)
    else:
        layer = _geojson(decoded, path, name)
    return within_limit(layer, path)


def within_limit(layer: Layer, path: Path) -> Layer:
    if not 0 < sum(map(len, layer.lines)) <= _MOST_POINTS:
        raise file_error(path, f"must hold from 1 to {_MOST_POINTS:,} points")
    return layer


def _unpacked(content: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(".kml")]
            if len(names) != 1:
                raise file_error(path, f"holds {len(names)} KML files; expected a KMZ with one")
            with archive.open(names[0]) as file:
                unpacked = file.read(MOST_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError):
        raise file_error(path, "is not a KMZ file that can be read") from None
    if len(unpacked) > MOST_BYTES:
        raise file_error(path, f"is larger than the limit of {MOST_BYTES // 2**20} MB, unpacked")
    return unpacked


def _geojson(decoded: str, path: Path, name: str) -> Layer:
    try:
        root = json.loads(decoded)
    except json.JSONDecodeError as error:
        raise file_error(path, f"is not {_FORMATS}: {error.msg}", f"line {error.lineno}") from None
    except (RecursionError, ValueError):
        raise file_error(path, f"is not {_FORMATS}") from None
    nodes = root.get("features", [root]) if isinstance(root, dict) else root
    if not isinstance(nodes, list):
        raise file_error(path, f"is not {_FORMATS}")
    features = []
    for number, node in enumerate(nodes, 1):
        try:
            parts = tuple(_geojson_parts(node))
        except (ValueError, TypeError, KeyError, IndexError, RecursionError, OverflowError):
            message = "is not a GeoJSON file that can be read: expected a geometry's type and x, y"
            raise file_error(path, message, f"feature {number}") from None
        given = node.get("properties") if isinstance(node, dict) else None
        properties = _by_key(given if isinstance(given, dict) else {})
        title = "" if properties.get("name") is None else str(properties["name"])
        features.append(Feature(_tidy(title), f"feature {number}", parts, properties))
    return Layer(name, tuple(features), _stated_system(root))


def _geojson_parts(node: Any, kind: str = "") -> Iterator[Part]:
    if isinstance(node, dict):
        for key in ("features", "geometry", "geometries", "coordinates"):
            yield from _geojson_parts(node.get(key), str(node["type"]).lower())
    elif isinstance(node, str):
        raise TypeError
    elif _depth(node) == 1:
        yield Part("point", (_ring([node]),))
    elif _depth(node) == 2 and kind != "multipoint":
        yield Part("line", (_ring(node),))
    elif _depth(node) == 3 and kind.endswith("polygon"):
        yield Part("polygon", tuple(_ring(ring) for ring in node if ring))
    else:
        for child in node or ():
            yield from _geojson_parts(child, kind)


def _depth(node: Any) -> int:
    """How many lists deep the first number lies, or 0 if there is none."""
    depth = 0
    while isinstance(node, list) and node:
        node, depth = node[0], depth + 1
    return depth if isinstance(node, int | float) else 0


def _ring(points: Any) -> Array:
    ring = np.array([(point[0], point[1]) for point in points], dtype=float)
    if not len(ring) or not np.isfinite(ring).all():
        raise ValueError
    return ring


def _stated_system(root: Any) -> str:
    """GeoJSON is in degrees, but a GIS writes the member `crs` when it saves a projected layer."""
    try:
        stated = root["crs"]["properties"]
        name = str(stated.get("name") or f"EPSG:{stated['code']}")
    except (TypeError, KeyError, AttributeError):
        return ""
    if name.upper().endswith("CRS84"):
        return WGS84
    code = re.search(r"EPSG\b.*?(\d+)$", name, re.IGNORECASE)
    return f"EPSG:{code[1]}" if code else name


def _kml(decoded: str, path: Path) -> Iterator[Feature]:
    root = _xml(decoded, path)
    for link in root.iter("NetworkLink"):
        message = "links to another file, which is not loaded; save its places into this one"
        raise file_error(path, message, link.attrib["place"])
    placemarks = list(root.iter("Placemark"))
    if not placemarks:
        raise file_error(path, f"is not {_FORMATS}: it has no <Placemark>")
    for placemark in placemarks:
        values = {each.get("name", ""): each.findtext("value") for each in placemark.iter("Data")}
        values |= {each.get("name", ""): each.text for each in placemark.iter("SimpleData")}
        name = _tidy(placemark.findtext("name") or "")
        parts = tuple(_kml_parts(placemark, path))
        yield Feature(name, placemark.attrib["place"], parts, _by_key(values))


def _kml_parts(placemark: Element, path: Path) -> Iterator[Part]:
    in_polygons = set()
    for polygon in placemark.iter("Polygon"):
        outlines = polygon.findall("outerBoundaryIs/LinearRing")
        if len(outlines) != 1:
            raise file_error(path, "a <Polygon> needs one outer ring", polygon.attrib["place"])
        rings = [*outlines, *polygon.findall("innerBoundaryIs/LinearRing")]
        in_polygons.update(rings)
        yield Part("polygon", tuple(_kml_ring(ring, path) for ring in rings))
    for line in (*placemark.iter("LineString"), *placemark.iter("LinearRing")):
        if line not in in_polygons:
            yield Part("line", (_kml_ring(line, path),))
    for point in placemark.iter("Point"):
        yield Part("point", (_kml_ring(point, path),))


def _kml_ring(element: Element, path: Path) -> Array:
    tuples = re.sub(r"[ \t]*,[ \t]*", ",", element.findtext("coordinates") or "").split()
    try:
        points = [[float(number) for number in each.split(",")] for each in tuples]
        # With decimal commas, a place would have four numbers or more.
        if any(len(point) > 3 for point in points) or (element.tag == "Point" and points[1:]):
            raise ValueError
        return _ring(points)
    except (ValueError, IndexError):
        message = "expected <coordinates> as longitude,latitude with a space between places"
        raise file_error(path, message, element.attrib["place"]) from None


def _xml(decoded: str, path: Path) -> Element:
    from defusedxml import DefusedXmlException, sax

    builder, source = _Builder(), InputSource()
    body = decoded.lstrip()
    builder.lines_before = decoded.count("\n", 0, len(decoded) - len(body))
    source.setCharacterStream(io.StringIO(body))
    try:
        sax.parse(source, builder)
    except DefusedXmlException:
        message = "entities and external references are refused; write their content into the file"
        raise file_error(path, message) from None
    except SAXParseException as error:
        place = f"line {builder.lines_before + (error.getLineNumber() or 1)}"
        raise file_error(path, f"is not valid KML ({error.getMessage()})", place) from None
    return builder.tree.close()


class _Builder(ContentHandler):
    """Makes elements that have no namespace, and that know their `place` in the file."""

    def __init__(self) -> None:
        super().__init__()
        self.tree, self.locator, self.lines_before = TreeBuilder(), Locator(), 0

    def setDocumentLocator(self, locator: Locator) -> None:
        self.locator = locator

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        place = f"line {self.lines_before + (self.locator.getLineNumber() or 1)}"
        self.tree.start(name.rpartition(":")[2], {"name": attrs.get("name", ""), "place": place})

    def endElement(self, name: str) -> None:
        self.tree.end(name.rpartition(":")[2])

    def characters(self, content: str) -> None:
        self.tree.data(content)


def _by_key(properties: Mapping[str, object]) -> dict[str, object]:
    """Programs change the case of a property's name, so it is looked up in lower case."""
    return {key.strip().casefold(): value for key, value in properties.items()}


def _tidy(name: str) -> str:
    return " ".join(name.encode(errors="replace").decode().split())
