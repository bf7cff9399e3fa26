"""The corners of routes, from the lines of a map file."""

from collections.abc import Iterator

import numpy as np
from pydantic import ValidationInfo

from qra_lib._arrays import Array
from qra_lib.risk.site import coordinates
from qra_lib.study.files import gis_file
from qra_lib.study.files.geometry_file import Feature, Layer
from qra_lib.study.section import Fault, Section
from qra_lib.study.sections import site_risk_layers as layers
from qra_lib.study.sections.site_risk_places import DEGREES, Locator, RoutePoint
from qra_lib.study.table import Table
from qra_lib.study.values import ChainageKm, Name, Texts, YesNo

_TOLERANCE_M = 0.5


class MappedRoutes(Section):
    file: layers.LayerFile
    """A map file. Each line is the route of the source that has its name."""
    features: Texts = ()
    """The names of the features or layers to take. Left out, all the lines are taken."""
    route: Name | None = None
    """The source, if the lines are all one route and do not have its name."""
    start_km: ChainageKm | None = None
    """The chainage of a route's first corner. Left out, it is 0."""
    end_km: ChainageKm | None = None
    """That of its last. Left out, it follows from the length on the map."""
    reverse: YesNo = False
    """Whether the chainage runs against the direction in which the line was drawn."""

    def problems(self) -> Iterator[Fault]:
        yield from layers.unknown_features(self.file, self.features)


def routes_of_a_map(value: object, info: ValidationInfo) -> object:
    """A table of corners, if `value` names a map file. Anything else is left as it is."""
    given = value if isinstance(value, dict) else {"file": value}
    if not str(given.get("file")).strip().lower().endswith(gis_file.ENDINGS):
        return value
    mapped = MappedRoutes.model_validate(given, context=info.context)
    if (system := info.data.get("coordinates")) is None:
        raise ValueError("cannot be placed until `coordinates` is valid")
    named: dict[str, list[Feature]] = {}
    for each in layers.chosen(mapped.file, mapped.features):
        if any(part.kind == "line" for part in each.parts):
            if not (name := mapped.route or each.name or each.layer):
                raise ValueError(f"{mapped.file}, {each}: has no name; give `route`, its source's")
            named.setdefault(name, []).append(each)
    if not named:
        raise ValueError(f"{mapped.file} has no line")
    rows = [row for name, own in named.items() for row in _corners(mapped, name, own, system)]
    return Table(
        RoutePoint,
        tuple(rows),
        mapped.source,
        mapped.assumed,
        mapped.file.name,
        confirmed=mapped.confirmed,
    )


def _corners(
    mapped: MappedRoutes, name: str, features: list[Feature], system: str
) -> list[RoutePoint]:
    import shapely

    locator = _locator(mapped.file, features[0].parts[0].rings[0][0], system)
    lines = shapely.get_parts(layers.shapes(mapped.file, features, locator, ["line"]))
    joined = shapely.line_merge(shapely.multilinestrings(lines)) if len(lines) > 1 else lines[0]
    if joined.geom_type != "LineString":
        raise ValueError(f"{mapped.file}: the lines of {name!r} do not join end to end into one")
    if joined.project(lines[0].interpolate(0.1, normalized=True)) > joined.project(
        lines[0].interpolate(0.9, normalized=True)
    ):
        joined = joined.reverse()
    line = joined.reverse() if mapped.reverse else joined
    east, north = shapely.get_coordinates(line.simplify(_TOLERANCE_M)).T
    along_km = np.append(0, np.hypot(np.diff(east), np.diff(north)).cumsum()) / 1000
    start_km = mapped.start_km or 0.0
    end_km = start_km + along_km[-1] if mapped.end_km is None else mapped.end_km
    chainages = np.interp(along_km, along_km[[0, -1]], [start_km, end_km]).tolist()
    keys = ("longitude", "latitude") if system == DEGREES else ("easting", "northing")
    places = np.column_stack(locator.given(east, north)).tolist()
    return [
        RoutePoint.model_construct(
            route=name, chainage_km=chainage, **dict(zip(keys, place, strict=True))
        )
        for chainage, place in zip(chainages, places, strict=True)
    ]


def _locator(layer: Layer, first: Array, system: str) -> Locator:
    """About the route's own start, as the study's origin may be that very place."""
    if system == coordinates.LOCAL:
        return Locator(system, (0.0, 0.0))
    x, y = (
        first[:, None] * (layer.unit_m or 1) / (coordinates.unit_m(system) if layer.unit_m else 1)
    )
    if layer.system not in ("", *gis_file.LIKE_WGS84):
        x, y = coordinates.to_degrees(layer.system, x, y)
    elif np.abs(first).max() > 180:
        return Locator(system, (x[0], y[0]) if system != DEGREES else (0.0, 0.0))
    if system != DEGREES:
        x, y = coordinates.from_degrees(system, x, y)
    return Locator(system, (float(x[0]), float(y[0])))
