"""People of the `site_risk` block who are not at a listed point: on a map, on roads and at work."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np
from pydantic import Field

from qra_lib._arrays import Array
from qra_lib._units import HOURS_A_YEAR
from qra_lib.risk.criteria import ROAD, Kind
from qra_lib.study.errors import unknown
from qra_lib.study.files import notation
from qra_lib.study.files.geometry_file import Feature
from qra_lib.study.section import Fault, Section
from qra_lib.study.sections import site_risk_layers as layers
from qra_lib.study.sections.site_risk_layers import LayerFile, Shapes
from qra_lib.study.sections.site_risk_places import ROUNDING, Locator
from qra_lib.study.table import Table
from qra_lib.study.values import (
    Choice,
    Fraction,
    HeadCount,
    Name,
    NonNegative,
    Positive,
    Text,
    Texts,
)

if TYPE_CHECKING:
    import pandas as pd


_PERIODS = ("day", "night")
_SQUARE_METRES = {"per_hectare": 1e4, "per_km2": 1e6}


class MappedPeople(Section):
    name: Name
    """What the annex calls them. All the features together are one receptor."""
    file: LayerFile
    """A map file."""
    features: Texts = ()
    """The names of the features to take from it. Left out, all are taken."""

    def problems(self) -> Iterator[Fault]:
        yield from layers.unknown_features(self.file, self.features)

    @property
    def chosen(self) -> list[Feature]:
        return layers.chosen(self.file, self.features)

    def _rows(self, placed: Shapes) -> "pd.DataFrame":
        """The columns that say where each feature is."""
        import pandas as pd
        import shapely

        features, first = self.chosen, dict[bytes, int]()
        # Several homes may share an address point, but an outline that is repeated is a slip.
        for index, shape in enumerate(shapely.to_wkb(shapely.normalize(placed))):
            earlier = first.setdefault(shape, index)
            if earlier != index and shapely.get_dimensions(placed[index]):
                raise ValueError(
                    f"{self.file}, {features[index]}: has the same shape as {features[earlier]}, "
                    "so its people would count twice"
                )
        east, north = shapely.get_coordinates(shapely.point_on_surface(placed)).T
        names = [each.name or each.place for each in features]
        return pd.DataFrame(
            {"receptor": self.name, "feature": names, "shape": placed},
        ).assign(east_m=east, north_m=north, radius_m=0.0)


class Population(MappedPeople):
    kind: Choice[Kind]
    """Chooses the criterion. A school or hospital is sensitive; a worker is the operator's own."""
    counted: Choice[Literal["in_all", "per_feature", "per_hectare", "per_km2"]]
    """What the numbers of people mean: `in_all`, `per_feature`, `per_hectare` or `per_km2`."""
    people_by_day: HeadCount | None = None
    """How many are there by day. With `day_property`, it serves the features that lack one."""
    people_by_night: HeadCount | None = None
    """How many are there by night, likewise."""
    day_property: Text = ""
    """The property in which each feature has its own number by day."""
    night_property: Text = ""
    """The same by night. It may be the same property."""
    day_share_indoors: Fraction
    """The share in closed buildings by day."""
    night_share_indoors: Fraction
    """The share in closed buildings by night."""

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        for period in _PERIODS:
            count, key = f"people_by_{period}", f"{period}_property"
            if getattr(self, key) and self.counted == "in_all":
                yield (key,), "gives each feature its own number, so `counted` cannot be `in_all`"
            elif getattr(self, count) is None and not getattr(self, key):
                yield (count,), f"is missing; give a number, or name the file's own in `{key}`"
            else:
                try:
                    self._numbers(period)
                except ValueError as error:
                    yield (key,), str(error)

    def receptors(self, locator: Locator) -> "pd.DataFrame":
        """A row for each feature, with its shape in metres. Raises `ValueError`."""
        import shapely

        by_area = self.counted in _SQUARE_METRES
        placed = layers.shapes(
            self.file, self.chosen, locator, ["polygon"] if by_area else ["polygon", "point"]
        )
        areas = shapely.area(placed)
        if by_area:
            weights = areas / _SQUARE_METRES[self.counted]
        elif self.counted == "per_feature":
            weights = np.ones(len(placed))
        elif areas.all():
            weights = areas / areas.sum()
        elif areas.any():
            raise ValueError(
                f"{self.file} has both points and polygons, so one head count cannot be shared "
                "among them; name the ones to use in `features`"
            )
        else:
            points = shapely.get_num_geometries(placed)
            weights = points / points.sum()
        return self._rows(placed).assign(
            kind=self.kind,
            people_by_day=weights * self._numbers("day"),
            people_by_night=weights * self._numbers("night"),
            day_share_indoors=self.day_share_indoors,
            night_share_indoors=self.night_share_indoors,
        )

    def _numbers(self, period: str) -> Array:
        """Each feature's number of people, in the unit of `counted`."""
        key, features = getattr(self, f"{period}_property").casefold(), self.chosen
        usual = getattr(self, f"people_by_{period}")
        if not key:
            return np.full(len(features), usual, float)
        known = dict.fromkeys(name for each in features for name in each.properties)
        if features and key not in known:
            hint = unknown("property", key, known) if known else "no feature has any property"
            raise ValueError(f"in {self.file}: {hint}")
        numbers = []
        for feature in features:
            value = feature.properties.get(key)
            given = "" if value is None else str(value).strip()
            where = f"{self.file}, {feature}: {key}"
            if not given and usual is None:
                raise ValueError(f"{where} is missing; fill it in, or give `people_by_{period}`")
            try:
                numbers.append(_head_count(value) if given else usual)
            except ValueError as error:
                raise ValueError(f"{where}: {error}") from None
        return np.array(numbers, float)


def _head_count(value: object) -> float:
    text = str(value).strip()
    if isinstance(value, str) and notation.may_be_thousands(text):
        raise ValueError(f"{text!r} is ambiguous; write it without a thousands separator")
    if (number := notation.number(text)) < 0:
        raise ValueError(f"must be 0 or more, not {text}")
    return number


class Road(MappedPeople):
    vehicles_per_hour_by_day: NonNegative
    """The mean traffic by day, in both directions together."""
    vehicles_per_hour_by_night: NonNegative
    """The same by night."""
    people_per_vehicle: Positive
    """The mean, with buses."""
    speed_km_h: Annotated[Positive, Field(le=400)]
    """The mean speed. Slower traffic puts more people on the road."""
    share_indoors: Fraction
    """The share whom their vehicle protects as a building would. 0 gives it no credit."""

    def receptors(self, locator: Locator) -> "pd.DataFrame":
        """A row for each line. Those on it at once are traffic × people a vehicle × time on it."""
        import shapely

        placed = layers.shapes(self.file, self.chosen, locator, ["line"])
        hours = shapely.length(placed) / 1000 / self.speed_km_h
        return self._rows(placed).assign(
            kind=ROAD,
            people_by_day=self.vehicles_per_hour_by_day * self.people_per_vehicle * hours,
            people_by_night=self.vehicles_per_hour_by_night * self.people_per_vehicle * hours,
            day_share_indoors=self.share_indoors,
            night_share_indoors=self.share_indoors,
        )


class Stay(Section):
    place: Name
    """One of `places`, or else a receptor or a population, taken at its most exposed point."""
    share: Fraction
    """The share of the group's hours that is spent there."""
    share_indoors: Fraction
    """The share of that time in a closed building."""


class WorkerGroup(Section):
    name: Name
    """People with the same pattern of work, such as operators."""
    hours_per_year: Annotated[Positive, Field(le=HOURS_A_YEAR + 24)]
    """How long one of them is on the site in a year, with any time asleep there."""
    time: Table[Stay]
    """Where those hours are spent."""
    night_share: Fraction | None = None
    """The share of those hours at night. Left out, it is the night's share of the wind rose."""
    other_risk_per_year: Annotated[Fraction, Field(le=0.1)] | None = None
    """The risk of death from what this block leaves out, such as falls and travel. It is added."""

    @property
    def time_placed(self) -> float:
        return sum(stay.share for stay in self.time)

    def problems(self) -> Iterator[Fault]:
        if not self.time:
            yield ("time",), "needs at least one place"
        elif self.time_placed > 1 + ROUNDING:
            yield ("time",), f"the shares of time add to {self.time_placed:g}, over 1"
