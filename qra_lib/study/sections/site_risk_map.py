"""What the risk map is drawn over: the study's own picture, or lines from a map file."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import PlainValidator, ValidationInfo, model_validator

from qra_lib._arrays import Array
from qra_lib.risk.site import coordinates
from qra_lib.study.files import picture_file
from qra_lib.study.files.picture_file import Picture
from qra_lib.study.reading import current
from qra_lib.study.section import Fault, Section
from qra_lib.study.sections.site_risk_layers import in_metres
from qra_lib.study.sections.site_risk_places import Locator
from qra_lib.study.values import Name, Number

if TYPE_CHECKING:
    import shapely


@dataclass(frozen=True, eq=False)
class Backdrop:
    """The same, in metres east and north of the first source."""

    picture: bytes | None = None
    corners_m: tuple[tuple[float, float], ...] = ()
    """The picture's south-west, south-east and north-west corners."""
    lines_m: tuple[Array, ...] = ()
    boundary: "shapely.Geometry | None" = None
    places: tuple[tuple[str, float, float], ...] = ()
    """The named places."""
    heights_m: Callable[[Array, Array], Array] | None = None
    """The ground's height at any east and north, or NaN."""
    locator: Locator | None = None
    """Gives the study's own coordinates, for the axes."""


def _read_picture(name: object, info: ValidationInfo) -> Picture:
    if not isinstance(name, str):
        raise ValueError("expected the name of a PNG, JPEG or GeoTIFF file")
    return picture_file.read(name.strip(), current(info))


PictureFile = Annotated[Picture, PlainValidator(_read_picture, json_schema_input_type=str)]


class SitePlan(Section):
    file: PictureFile
    """A GeoTIFF; a PNG, JPEG or TIFF with its world file; or one with north at the top."""
    west: Number | None = None
    """The left edge of a picture that does not say where it lies, in the study's coordinates."""
    east: Number | None = None
    """Its right edge."""
    south: Number | None = None
    """Its bottom edge."""
    north: Number | None = None
    """Its top edge."""

    @model_validator(mode="before")
    @classmethod
    def _from_a_name(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str) else data

    def problems(self) -> Iterator[Fault]:
        edges = {key: getattr(self, key) for key in ("west", "east", "south", "north")}
        if self.file.corners and all(edge is None for edge in edges.values()):
            return
        if missing := [key for key, edge in edges.items() if edge is None]:
            for key in missing:
                yield (key,), "is missing; give the four edges, or a GeoTIFF, or a world file"
        elif not (edges["west"] < edges["east"] and edges["south"] < edges["north"]):
            yield (), "`west` must be less than `east`, and `south` less than `north`"

    def corners_m(self, locator: Locator) -> Array:
        """The bottom left, bottom right and top left, as rows of east and north."""
        if self.west is None and self.file.corners:
            return in_metres(self.file.corners, locator, self.file.corners.lines[0])
        x, y = np.array(
            [[self.west, self.east, self.west], [self.south, self.south, self.north]], float
        )
        return np.column_stack(locator.metres(x, y))

    def fault(self, locator: Locator) -> str:
        try:
            away_m = np.hypot(*self.corners_m(locator).T).max()
        except ValueError as error:
            return str(error)
        if away_m <= coordinates.FARTHEST_M:
            return ""
        return f"lies {away_m / 1000:,.0f} km from the first source; check where it is placed"


class Tiles(Section):
    url: Name
    """The address of a tile, with {z}, {x} and {y} for its zoom, column and row."""
    credit: Name
    """The line that the tiles' owner asks to be shown."""

    def problems(self) -> Iterator[Fault]:
        is_address = re.fullmatch(r"https?://[A-Za-z0-9.-]+(:\d+)?/[^\s\"'<>]*", self.url)
        if not is_address or not all(key in self.url.lower() for key in ("{x}", "{y}", "{z}")):
            yield ("url",), "expected an address such as https://tiles.example.org/{z}/{x}/{y}.png"
