"""The `site_risk` block: individual and societal risk round wells, facilities and routes."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import AfterValidator, Field, PrivateAttr, ValidationInfo, field_validator

from qra_lib._arrays import Array
from qra_lib.risk.criteria import KINDS, Criteria
from qra_lib.risk.site import coordinates
from qra_lib.study.errors import unknown
from qra_lib.study.section import Fault, Section, repeats, unknown_names
from qra_lib.study.sections import site_risk_layers as layers
from qra_lib.study.sections.site_risk_layers import Boundary, LayerFile
from qra_lib.study.sections.site_risk_map import Backdrop, SitePlan, Tiles
from qra_lib.study.sections.site_risk_people import Population, Road, WorkerGroup
from qra_lib.study.sections.site_risk_places import (
    DEGREES,
    ROUNDING,
    Locator,
    NamedPlace,
    Place,
    Receptor,
    RiskSource,
    RoutePoint,
    shared_out,
)
from qra_lib.study.sections.site_risk_releases import Releases
from qra_lib.study.sections.site_risk_routes import routes_of_a_map
from qra_lib.study.sections.site_risk_terrain import CandidatePad, ElevationFile
from qra_lib.study.table import Table, lookup, no_rows
from qra_lib.study.values import Fraction, Name, NonNegative, Positive, PositiveCount, Text

if TYPE_CHECKING:
    import pandas as pd
    import shapely

Risk = Annotated[Fraction, Field(ge=1e-12)]


def _system(text: str) -> str:
    if text.casefold().replace(" ", "") in (DEGREES, coordinates.WGS84.casefold()):
        return DEGREES
    if text.casefold() == coordinates.LOCAL:
        return coordinates.LOCAL
    try:
        coordinates.from_system(text)
    except ValueError as error:
        raise ValueError(f"{error}; or use `wgs84` or `local`") from None
    return text


class CriteriaSet(Section):
    name: Name
    """What `criteria` calls the set."""
    title: Name
    """What the annex calls it."""
    note: Text = ""
    """Printed under the criteria."""
    sensitive_per_year: Risk | None = None
    """The intolerable individual risk at a school or hospital."""
    residential_per_year: Risk | None = None
    """At homes."""
    commercial_per_year: Risk | None = None
    """At shops and offices."""
    industrial_per_year: Risk | None = None
    """At others' works."""
    worker_per_year: Risk | None = None
    """For the operator's own workers."""
    broadly_acceptable_per_year: Risk | None = None
    """Between this and the limit, a risk is tolerable if it is ALARP."""
    line_deaths: Positive | None = None
    """The deaths at one point of the intolerable F-N line."""
    line_per_year: Risk | None = None
    """The frequency at that point."""
    line_slope: Positive | None = None
    """1 if ten times the deaths must be ten times as rare, 2 if a hundred times."""
    line_from_deaths: Annotated[Positive, Field(ge=1)] | None = None
    """Where the line starts."""
    acceptable_line_per_year: Risk | None = None
    """The frequency of the broadly acceptable line, at the same point."""

    def problems(self) -> Iterator[Fault]:
        try:
            self.build()
        except ValueError as error:
            yield (), str(error)

    def build(self) -> Criteria:
        return Criteria(**self.model_dump(exclude=set(Section.model_fields)))


class DeathSeverity(Section):
    from_deaths: NonNegative
    """The expected deaths in one event. The first row starts at 0."""
    severity: PositiveCount
    """Its rank on the risk matrix."""


class SiteRisk(Releases):
    coordinates: Annotated[Name, AfterValidator(_system)]
    """`wgs84` for latitude and longitude, a projected system such as EPSG:32646, or `local`."""
    sources: Table[RiskSource] = no_rows(RiskSource)
    """Where each of `releases` can happen, and how often."""
    routes: Table[RoutePoint] = no_rows(RoutePoint)
    """The corners of each source that is a pipeline, and of each pipeline of the `facility`; or a
    map file with their lines."""
    receptors: Table[Receptor] = no_rows(Receptor)
    """People at a point or within a circle. Without any people there is no societal risk."""
    populations: Table[Population] = no_rows(Population)
    """People in the polygons or buildings of a map file."""
    roads: Table[Road] = no_rows(Road)
    """People in traffic, on the lines of a map file."""
    boundary: Boundary | None = None
    """The site's fence: the name of a map file, or its corners. It decides what is off site."""
    places: Table[NamedPlace] = no_rows(NamedPlace)
    """Places at which to give each scenario's effects, and how often a level is exceeded."""
    worker_groups: Table[WorkerGroup] = no_rows(WorkerGroup)
    """Workers who share their time among places, for their individual risk per annum."""
    criteria: Name
    """A set of `criteria_sets`. The template has uk, dutch and chinese."""
    criteria_sets: Table[CriteriaSet] = lookup(CriteriaSet, "risk_criteria")
    """Replace it to use criteria of your own."""
    exclusion_per_year: Risk = 1e-5
    """The individual risk inside which the public is to be kept out."""
    cell_m: Positive | None = None
    """Changes no result, as the map refines itself. It is accepted for stored studies."""
    margin_m: Positive | None = None
    """How far the map reaches past the sources. Left out, it holds every contour."""
    site_plan: SitePlan | None = None
    """A picture to draw the map over."""
    map_lines: LayerFile | None = None
    """A map file to draw the map over."""
    map_tiles: Tiles | None = None
    """A base map for `map.html`. Whoever opens the page then tells its server where the site is."""
    elevation: ElevationFile | None = None
    """A GeoTIFF of the ground's heights. Left out, the ground is flat."""
    ignition_times_min: tuple[Annotated[Positive, Field(le=1440)], ...] = Field(
        default=(), title="Other times to deliberate ignition"
    )
    """Other times to deliberate ignition, for each of which the risk is worked out again."""
    candidate_pads: Table[CandidatePad] = no_rows(CandidatePad)
    """Other places for a well, to be ranked by the risk to the public."""
    severities: Table[DeathSeverity] = lookup(DeathSeverity, "death_severities")
    """How deaths are ranked on the risk matrix."""

    _plant: tuple[tuple[str, Place], ...] = PrivateAttr(default=())
    """The name and place of each item of the study's facility. The study sets it."""

    @field_validator("routes", mode="before")
    @classmethod
    def _from_a_map(cls, value: object, info: ValidationInfo) -> object:
        return routes_of_a_map(value, info)

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        if self.map_tiles and self.coordinates == coordinates.LOCAL:
            yield ("map_tiles",), "needs a place on the globe, but the coordinates are local"
        yield from self._name_problems()
        yield from repeats("criteria_sets", self.criteria_sets)
        if self.criteria not in (sets := [row.name for row in self.criteria_sets]):
            yield ("criteria",), unknown("set of criteria", self.criteria, sets)
        names = [release.name for release in self.releases]
        yield from unknown_names("sources", self.sources, "release", "release", names)
        used = {row.release for row in self.sources}
        for index, name in enumerate(names):
            if name not in used and used <= set(names):
                yield ("releases", index, "name"), "is at no source; add it to `sources`"
        for name, (total, index) in shared_out(self.sources).items():
            if total > 1 + ROUNDING:
                yield ("sources", index, "share"), f"the shares of {name} add to {total:g}, over 1"
        bounds = [row.from_deaths for row in self.severities]
        if bounds[:1] != [0] or bounds != sorted(set(bounds)):
            yield ("severities",), "`from_deaths` must start at 0 and rise from row to row"
        yield from self._placing_problems()

    @property
    def has_origin(self) -> bool:
        return self._origin() is not None

    @property
    def locator(self) -> Locator:
        origin = self._origin()
        assert origin is not None
        return Locator(self.coordinates, origin)

    def _origin(self) -> tuple[float, float] | None:
        """The first source, or that route's first corner. The facility comes next."""
        first = [
            row.xy or next(point.xy for point in self.routes if point.route == row.name)
            for row in self.sources[:1]
        ]
        first += [place.xy for _, place in self._plant[:1]] + [row.xy for row in self.routes[:1]]
        return first[0] if first else None

    @property
    def chosen_criteria(self) -> Criteria:
        return next(row for row in self.criteria_sets if row.name == self.criteria).build()

    @property
    def severity_from_deaths(self) -> dict[float, int]:
        return {row.from_deaths: row.severity for row in self.severities}

    @property
    def levels_per_year(self) -> list[float]:
        """The contours: each power of ten, the exclusion zone, and the criteria's own limits."""
        from qra_lib.risk.site.individual import LEVELS_PER_YEAR

        criteria = self.chosen_criteria
        own = [*map(criteria.limit, KINDS), criteria.broadly_acceptable_per_year]
        return sorted({*LEVELS_PER_YEAR, self.exclusion_per_year, *filter(None, own)}, reverse=True)

    def corners(self, name: str) -> tuple[Array, Array, Array] | None:
        """East, north and chainage in m of a route's corners. None for any other source."""
        points = [point for point in self.routes if point.route == name]
        if not points:
            return None
        east, north = self.locator.of(points)
        if points[0].chainage_km is None:
            return east, north, np.append(0, np.hypot(np.diff(east), np.diff(north)).cumsum())
        return east, north, 1000 * np.array([point.chainage_km for point in points], float)

    @property
    def boundary_area(self) -> "shapely.Geometry | None":
        """The ground inside the boundary, in metres east and north."""
        import shapely

        return shapely.union_all(self.boundary.plots(self.locator)) if self.boundary else None

    def source_shapes(self) -> dict[str, "shapely.Geometry"]:
        """Each source as a point or a line, in metres east and north."""
        import shapely

        sites = {row.name: row for row in self.sources if row.xy} | dict(self._plant)
        points = shapely.points(*self.locator.of(list(sites.values())))
        found = dict(zip(sites, points, strict=True))
        for name in dict.fromkeys(point.route for point in self.routes):
            if corners := self.corners(name):
                found[name] = shapely.linestrings(corners[0], corners[1])
        return found

    def receptor_table(self) -> "pd.DataFrame":
        """All the people, with `east_m` and `north_m`, as `risk.site.people` takes them.

        A population or a road has a row for each `feature`, with its `shape`.
        """
        import pandas as pd

        table = self._placed(self.receptors).rename(columns={"name": "receptor"})
        table["radius_m"] = table.radius_m.astype(float).fillna(0)
        mapped = [row.receptors(self.locator) for row in self.populations]
        mapped += [row.receptors(self.locator) for row in self.roads]
        if mapped:
            table = table.assign(feature="", shape=None)
            parts = [table, *mapped] if len(table) else mapped
            table = pd.concat(parts, ignore_index=True)[list(table)]
        heads = ["people_by_day", "people_by_night"]
        if (table[heads] % 1 == 0).all(axis=None):
            table[heads] = table[heads].astype(int)
        return table

    def place_table(self) -> "pd.DataFrame":
        """The named places, with `east_m` and `north_m`."""
        return self._placed(self.places).rename(columns={"name": "place"})

    def _placed(self, rows: Table[Place]) -> "pd.DataFrame":
        east, north = self.locator.of(rows)
        table = rows.to_frame()
        table = table.drop(columns=[key for key in Place.model_fields if key in table])
        return table.assign(east_m=east, north_m=north)

    def backdrop(self) -> Backdrop:
        parts: dict[str, Any] = {}
        if plan := self.site_plan:
            corners = tuple(map(tuple, plan.corners_m(self.locator)))
            parts |= {"picture": plan.file.content, "corners_m": corners}
        if self.map_lines:
            lines = self.map_lines.lines
            points = layers.in_metres(self.map_lines, self.locator, np.concatenate(lines))
            parts["lines_m"] = tuple(np.split(points, np.cumsum(list(map(len, lines)))[:-1]))
        if self.places:
            named = self.place_table()
            parts["places"] = tuple(zip(named.place, named.east_m, named.north_m, strict=True))
        if self.elevation and (frame := self.locator.frame):
            parts["heights_m"] = partial(self.elevation.heights_m, frame)
        return Backdrop(**parts, boundary=self.boundary_area, locator=self.locator)

    def _name_problems(self) -> Iterator[Fault]:
        names: set[str] = set()
        for key in ("receptors", "populations", "roads"):
            for index, row in enumerate(getattr(self, key)):
                if row.name in names:
                    yield (
                        (key, index, "name"),
                        f"{row.name!r} is used twice; each must be different",
                    )
                names.add(row.name)
        yield from repeats("places", self.places)
        yield from repeats("worker_groups", self.worker_groups)
        known = [row.name for row in self.places] + [row.name for row in self.receptors]
        known += [row.name for row in self.populations]
        for index, group in enumerate(self.worker_groups):
            for location, message in unknown_names("time", group.time, "place", "place", known):
                yield ("worker_groups", index, *location), message

    def tables_of_places(self) -> dict[tuple[str, ...], Table[Place]]:
        """All but the sources, by their location in the block."""
        tables: dict[tuple[str, ...], Table[Place]] = {
            (key,): getattr(self, key)
            for key in ("routes", "receptors", "places", "candidate_pads")
        }
        if self.boundary:
            tables["boundary", "corners"] = self.boundary.corners
        return tables

    def _placing_problems(self) -> Iterator[Fault]:
        """Whether every row has the coordinates, and the kind of frequency, that it should."""
        routes = {point.route for point in self.routes}
        for keys, places in self.tables_of_places().items():
            for index, place in enumerate(places):
                for location, message in place.placing_faults(self.coordinates):
                    yield (*keys, index, *location), message
        first: dict[str, RiskSource] = {}
        seen = set()
        for index, row in enumerate(self.sources):
            faults: list[Fault] = []
            if row.name in routes:
                if row.xy:
                    faults.append(((), "is a route, so its place is given in `routes`"))
            elif row.frequency_per_km_year is not None or row.frequency_from == "pipeline":
                faults += [
                    (("name",), "has a frequency by length, so it needs corners in `routes`")
                ]
            else:
                faults += row.placing_faults(self.coordinates)
            if not faults and first.setdefault(row.name, row).xy != row.xy:
                faults += [(("name",), f"{row.name!r} is at another place in an earlier row")]
            if (row.name, row.release, row.frequency_from, row.case) in seen:
                faults += [(("release",), f"{row.name!r} has this release in an earlier row")]
            seen.add((row.name, row.release, row.frequency_from, row.case))
            yield from ((("sources", index, *location), message) for location, message in faults)
