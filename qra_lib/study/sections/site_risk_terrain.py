"""The elevation model of a study, and the pads that a well could be moved to."""

from typing import TYPE_CHECKING, Annotated

from numpy.typing import ArrayLike
from pydantic import PlainValidator, ValidationInfo

from qra_lib._arrays import Array
from qra_lib.risk.site.coordinates import Frame
from qra_lib.study.reading import current
from qra_lib.study.sections.site_risk_places import Place
from qra_lib.study.values import Name

if TYPE_CHECKING:
    from qra_lib.consequence.ground import Ground

WHAT_TO_SUPPLY = (
    "Supply an elevation model that reaches farther, with its voids filled; 10 km each way from "
    "every source is always enough"
)


class Elevation:
    # Not a dataclass, which pydantic would look into.
    def __init__(self, name: str, ground: "Ground") -> None:
        self.name, self.ground = name, ground

    def __str__(self) -> str:
        return self.name

    def __getstate__(self) -> str:
        """A block's checksum has the file's own, and must not change with the study's folder."""
        return self.name

    def heights_m(self, frame: Frame, east_m: ArrayLike, north_m: ArrayLike) -> Array:
        """NaN in a void and outside the file."""
        return self.ground.heights_m(*frame.to_degrees(east_m, north_m))


def _read(name: object, info: ValidationInfo) -> Elevation:
    from qra_lib.consequence.ground import read

    if not isinstance(name, str):
        raise ValueError("expected the name of a GeoTIFF file")
    return Elevation(name, read(current(info).locate(name)))


ElevationFile = Annotated[Elevation, PlainValidator(_read, json_schema_input_type=str)]


class CandidatePad(Place):
    name: Name
    """What the annex calls it."""
    in_place_of: Name
    """The source, or the well of the facility, that would stand there."""
