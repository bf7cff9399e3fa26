"""Features of a map file as shapes on the site, and the site's boundary."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainValidator, ValidationInfo, model_validator

from qra_lib._arrays import Array
from qra_lib.risk.site import coordinates
from qra_lib.study.errors import unknown
from qra_lib.study.files import gis_file
from qra_lib.study.files.geometry_file import Feature, Kind, Layer, Part
from qra_lib.study.reading import current
from qra_lib.study.section import Fault, Section
from qra_lib.study.sections.site_risk_places import DEGREES, Locator, Place
from qra_lib.study.table import Table, no_rows
from qra_lib.study.values import Texts

if TYPE_CHECKING:
    import shapely

Shapes = NDArray[np.object_]

FAR_M = 50_000.0
"""No effect is computed past this distance from a source."""

_LIKE_WGS84 = gis_file.LIKE_WGS84


def _read_layer(name: object, info: ValidationInfo) -> Layer:
    if not isinstance(name, str) or not name.strip():
        raise ValueError("expected the name of a map file")
    return gis_file.read(name.strip(), current(info))


LayerFile = Annotated[Layer, PlainValidator(_read_layer, json_schema_input_type=str)]


def chosen(layer: Layer, names: Sequence[str]) -> list[Feature]:
    """The features that have, or are on a layer with, one of the `names`. All, if none is given."""
    return [each for each in layer.features if not names or {each.name, each.layer} & set(names)]


def unknown_features(layer: Layer, names: Sequence[str]) -> Iterator[Fault]:
    known = dict.fromkeys(
        name for each in layer.features for name in (each.layer, each.name) if name
    )
    for name in names:
        if not known:
            yield ("features",), f"no feature of {layer} has a name"
        elif name not in known:
            yield ("features",), f"in {layer}: {unknown('feature', name, known)}"


def in_metres(layer: Layer, locator: Locator, points: Array) -> Array:
    """Rows of x and y of a file, as metres east and north of the study's origin."""
    frame, like_degrees = locator.frame, bool((np.abs(points) <= (180, 90)).all())
    if layer.unit_m:
        points = points * layer.unit_m / coordinates.unit_m(locator.system)
    x, y = points.T
    if frame is None:
        if layer.on_globe:
            raise ValueError(f"{layer} is in degrees, but the study's coordinates are local")
        if like_degrees and 0 < np.ptp(points, axis=0).max() < 1:
            raise ValueError(
                f"{layer} seems to be in degrees, but the study's coordinates are local"
            )
        return np.column_stack(locator.metres(x, y))
    if np.abs(points).max() <= 180 and layer.system in ("", *_LIKE_WGS84):
        return np.column_stack(frame.to_metres(x, y))
    if layer.system in ("", locator.system.upper()) and locator.system != DEGREES:
        own = locator
    elif layer.system and layer.system not in _LIKE_WGS84:
        own = Locator(layer.system, (x[0], y[0]))
    else:
        raise ValueError(
            f"{layer} is not in degrees, and names no other system; expected longitude and then "
            "latitude, so save it in WGS 84 (EPSG:4326)"
        )
    try:
        return np.column_stack(frame.to_metres(*own.degrees(x, y)))
    except ValueError as error:
        raise ValueError(f"{layer}: {error}") from None


def shapes(
    layer: Layer, features: Sequence[Feature], locator: Locator, kinds: Sequence[Kind]
) -> Shapes:
    """Each feature in metres, as the first of the `kinds` that it has. Raises `ValueError`."""
    import shapely

    drawn = np.array([_shape(layer, feature, kinds) for feature in features], dtype=object)
    points = shapely.get_coordinates(drawn)
    metres = in_metres(layer, locator, points)
    if not np.isfinite(metres).all():
        raise ValueError(f"{layer} has a latitude past 90°; expected longitude and then latitude")
    placed: Shapes = shapely.set_coordinates(drawn, metres)
    # A corner that touches a side in the file may lie a hair across it once projected.
    touching = ~shapely.is_valid(placed)
    placed[touching] = shapely.buffer(placed[touching], 0)
    return placed


def far_off(
    layer: Layer, features: Sequence[Feature], placed: Shapes, sources: "shapely.Geometry"
) -> str:
    """What is wrong with the first feature that lies far from the `sources`, if one does."""
    import shapely

    apart = shapely.distance(placed, sources)
    points, owner = shapely.get_coordinates(placed, return_index=True)
    too_long = owner[np.hypot(*points.T) > coordinates.FARTHEST_M]
    if (apart > FAR_M).any():
        index = int(np.argmax(apart > FAR_M))
        return (
            f"{layer}, {features[index]}: lies {apart[index] / 1000:,.0f} km from the nearest "
            f"source, and the limit is {FAR_M / 1000:g} km. Are its axes swapped? Expected east "
            "(longitude) and then north (latitude). If not, clip the layer to the site"
        )
    if len(too_long):
        limit = f"{coordinates.FARTHEST_M / 1000:g} km"
        return f"{layer}, {features[too_long[0]]}: has a corner over {limit} from the first source"
    return ""


def _shape(layer: Layer, feature: Feature, kinds: Sequence[Kind]) -> "shapely.Geometry":
    import shapely

    for kind in kinds:
        # A drawing program saves an outline as a closed line.
        parts = [
            part
            for part in feature.parts
            if part.kind == kind or (kind == "polygon" and _is_closed_line(part))
        ]
        if not parts:
            continue
        if kind != "line" and any(p.kind == "line" and p not in parts for p in feature.parts):
            break
        if kind == "point":
            points = np.concatenate([part.rings[0] for part in parts])
            return shapely.multipoints(points) if len(points) > 1 else shapely.points(points[0])
        if kind == "line":
            if any(not np.ptp(part.rings[0], axis=0).any() for part in parts):
                raise ValueError(f"{layer}, {feature}: a line needs two different points")
            lines = [shapely.linestrings(part.rings[0]) for part in parts]
            return shapely.multilinestrings(lines) if len(lines) > 1 else lines[0]
        try:
            areas = [polygon(part.rings) for part in parts]
        except ValueError as error:
            raise ValueError(f"{layer}, {feature}: {error}") from None
        return shapely.union_all(areas) if len(areas) > 1 else areas[0]
    what = f"is a {feature.parts[0].kind}" if feature.parts else "has no geometry"
    if any(part.kind == "line" for part in feature.parts):
        what = "is a line that is not closed"
    raise ValueError(
        f"{layer}, {feature}: {what}; expected a {' or a '.join(kinds)}. To use only some of the "
        "file, name them in `features`"
    )


def _is_closed_line(part: Part) -> bool:
    ring = part.rings[0]
    return part.kind == "line" and len(ring) > 3 and bool((ring[0] == ring[-1]).all())


def polygon(rings: Sequence[Array]) -> "shapely.Polygon":
    """From an outline and its holes. Raises `ValueError` if it crosses itself or has no area."""
    import shapely

    if any(len({tuple(point) for point in ring.tolist()}) < 3 for ring in rings):
        raise ValueError("a polygon needs three different corners or more")
    area = shapely.Polygon(rings[0], rings[1:])
    if area.is_valid:
        return area
    reason, _, where = shapely.is_valid_reason(area).rstrip("]").partition("[")
    near = ", ".join(f"{float(number):.9g}" for number in where.split())
    if "intersection" in reason.lower():
        raise ValueError(f"the polygon crosses itself near {near}; give its corners in order")
    raise ValueError(f"the polygon is not valid near {near}: {reason.lower()}")


class Boundary(Section):
    file: LayerFile | None = None
    """A map file with the fence of each site, as a polygon or a closed line."""
    features: Texts = ()
    """The names of the features to take from it. Left out, all are taken."""
    corners: Table[Place] = no_rows(Place)
    """The corners in order, in place of a file."""

    @model_validator(mode="before")
    @classmethod
    def _from_a_name(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str) else data

    def problems(self) -> Iterator[Fault]:
        if (self.file is None) == (not self.corners):
            yield (), "give either `file` or `corners`"
        elif self.file:
            yield from unknown_features(self.file, self.features)
        elif self.features:
            yield ("features",), "is used only with a `file`"

    def plots(self, locator: Locator) -> Shapes:
        """Each fenced area, in metres east and north. Raises `ValueError`."""
        import shapely

        if self.file:
            return shapes(self.file, chosen(self.file, self.features), locator, ["polygon"])
        drawn = polygon([np.array([corner.xy for corner in self.corners], float)])
        metres = np.column_stack(locator.metres(*shapely.get_coordinates(drawn).T))
        return np.array([shapely.Polygon(metres)], dtype=object)

    def fault(self, locator: Locator, sources: "shapely.Geometry") -> str:
        """What is wrong with it as the boundary of these `sources`, if anything."""
        import shapely

        try:
            plots = self.plots(locator)
        except ValueError as error:
            return str(error)
        layer = self.file
        if layer and (far := far_off(layer, chosen(layer, self.features), plots, sources)):
            return far
        if apart := shapely.distance(plots, sources).min():
            return f"has no source inside it; the nearest lies {apart:,.0f} m outside"
        return ""
