"""What an option of a cost-benefit decision changes in the facility."""

from collections.abc import Iterable, Iterator
from typing import Any

from qra_lib.study.section import Fault, Section
from qra_lib.study.sections.facility import ITEM_TABLES, Facility
from qra_lib.study.sections.facility_items import Bore, Height, Item, Pressure
from qra_lib.study.sections.site_risk_places import Place
from qra_lib.study.table import Table
from qra_lib.study.values import Fraction, Name, NonNegative, Positive, YesNo


class Change(Place):
    option: Name
    """The option that makes the change. It has a row for each item that it changes."""
    item: Name
    """An item of the facility. Each other key replaces the item's own; a place moves it."""
    isolation: Name | None = None
    """Another system."""
    blowdown_mm: Bore | None = None
    """A blowdown orifice."""
    blowdown_failure: Fraction | None = None
    """Its probability of failure."""
    volume_m3: Positive | None = None
    """Another inventory."""
    between_valves_km: Positive | None = None
    """Another spacing of a pipeline's valves."""
    feed_kg_s: NonNegative | None = None
    """Another feed, as through an excess-flow valve."""
    pressure_barg: Pressure | None = None
    """Another pressure."""
    height_m: Height | None = None
    """Another height."""
    bund_area_m2: Positive | None = None
    """Another bund."""
    bund_height_m: Positive | None = None
    """Another wall."""
    mounded: YesNo | None = None
    """Covers a vessel with earth, which rules out its BLEVE."""

    def problems(self) -> Iterator[Fault]:
        if not self.new_values:
            yield (), "changes nothing; give a new value for one of the item's keys"

    @property
    def new_values(self) -> dict[str, Any]:
        others = (*Section.model_fields, "option", "item")
        return {key: value for key, value in self if key not in others and value is not None}

    def applied_to(self, item: Item) -> Item:
        """Raises `ValidationError` if the item can no longer be."""
        values = {key: value for key, value in item if value is not None} | self.new_values
        if self.mounded:
            values = {
                k: v
                for k, v in values.items()
                if k not in ("bleve_per_year", "burst_pressure_barg")
            }
        return type(item).model_validate(values)


def changed(facility: Facility, changes: Iterable[Change]) -> Facility:
    by_item = {change.item: change for change in changes}
    tables = {}
    for key in ITEM_TABLES:
        table = getattr(facility, key)
        rows = tuple(
            by_item[row.name].applied_to(row) if row.name in by_item else row for row in table
        )
        tables[key] = Table(table.row_type, rows, table.source, table.assumed, table.file)
    return facility.model_copy(update=tables)
