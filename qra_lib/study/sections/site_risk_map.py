"""What the risk map is drawn over: the study's own picture, or lines from a map file."""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from pydantic import PlainValidator, ValidationInfo

from qra_lib._arrays import Array
from qra_lib.study.reading import current
from qra_lib.study.section import Fault, Section
from qra_lib.study.values import Name, Number

if TYPE_CHECKING:
    import shapely

_MOST_BYTES = 30 * 2**20
_MOST_PIXELS = 80_000_000


@dataclass(frozen=True)
class Picture:
    name: str
    content: bytes

    def __str__(self) -> str:
        return self.name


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


def _read_picture(name: object, info: ValidationInfo) -> Picture:
    from PIL import Image

    if not isinstance(name, str):
        raise ValueError("expected the name of a PNG or JPEG file")
    _, content = current(info).open(name, _MOST_BYTES)
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
            pixels = picture.width * picture.height
            picture.verify()
    except (OSError, SyntaxError, Image.DecompressionBombError):
        raise ValueError(f"{name} is not a PNG or JPEG image that can be read") from None
    if pixels > _MOST_PIXELS:
        raise ValueError(f"{name} has {pixels:,} pixels, and the limit is {_MOST_PIXELS:,}")
    return Picture(name, content)


class SitePlan(Section):
    file: Annotated[Picture, PlainValidator(_read_picture, json_schema_input_type=str)]
    """A PNG or JPEG file, with north at the top."""
    west: Number
    """Its left edge, in the study's coordinates."""
    east: Number
    """Its right edge."""
    south: Number
    """Its bottom edge."""
    north: Number
    """Its top edge."""

    def problems(self) -> Iterator[Fault]:
        if not (self.west < self.east and self.south < self.north):
            yield (), "`west` must be less than `east`, and `south` less than `north`"


class Tiles(Section):
    url: Name
    """The address of a tile, with {z}, {x} and {y} for its zoom, column and row."""
    credit: Name
    """The line that the tiles' owner asks to be shown."""

    def problems(self) -> Iterator[Fault]:
        is_address = re.fullmatch(r"https?://[A-Za-z0-9.-]+(:\d+)?/[^\s\"'<>]*", self.url)
        if not is_address or not all(key in self.url.lower() for key in ("{x}", "{y}", "{z}")):
            yield ("url",), "expected an address such as https://tiles.example.org/{z}/{x}/{y}.png"
