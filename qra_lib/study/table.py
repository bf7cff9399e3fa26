"""A table of a study: rows in the YAML file, a CSV file or a sheet of a workbook."""

import dataclasses
import functools
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar, get_args, overload

from pydantic import Field, GetCoreSchemaHandler, ValidationError, ValidationInfo
from pydantic_core import CoreSchema, core_schema

from qra_lib import tables
from qra_lib.study import conversions
from qra_lib.study.errors import Location, StudyError, unknown
from qra_lib.study.files import table_file
from qra_lib.study.reading import Reading, current
from qra_lib.study.section import Fault, Section, faults_of, invalid
from qra_lib.study.values import Choice, Name, Text, Texts

if TYPE_CHECKING:
    import pandas as pd

Row = TypeVar("Row", bound=Section, covariant=True)

_MOST_FAULTS = 50


class TableOrigin(Section):
    """The long form of a table. The short forms are a list of rows, or a file's name."""

    rows: list[Any] | None = None
    """The rows, if they stand in the study file."""
    file: Name | None = None
    """A CSV or XLSX file, relative to the study file."""
    sheet: Name | None = None
    """The sheet, if the workbook has several."""
    columns: dict[str, Text] = Field(default_factory=dict)
    """The file's own heading for a key."""
    ignore_columns: Texts = ()
    """Headings of columns that are not to be read."""
    decimal: Choice[Literal["point", "comma"]] | None = None
    """The decimal mark, which settles numbers such as 1,250."""
    dates: Choice[Literal["day_first", "month_first"]] | None = None
    """The order in dates such as 03/04/2026."""
    encoding: Name | None = None
    """The code page of a CSV file that is not in UTF-8, UTF-16 or Windows-1252."""

    def problems(self) -> Iterator[Fault]:
        if (self.rows is None) == (self.file is None):
            yield (), "give either `rows` or `file`"

    def _unknown_marks(self, keys: Collection[str]) -> Iterator[Fault]:
        yield from ()  # Here the marks name the keys of the rows.


class Table(Sequence[Row], Generic[Row]):
    # Not a dataclass, which pydantic would validate field by field.
    def __init__(
        self,
        row_type: type[Row],
        rows: tuple[Row, ...] = (),
        source: str | dict[str, str] = "",
        assumed: str | dict[str, str] = "",
        file: str = "",
        is_template: bool = False,
        confirmed: str | dict[str, str] = "",
    ) -> None:
        self.confirmed = confirmed
        self.row_type, self.rows = row_type, rows
        self.source, self.assumed, self.file = source, assumed, file
        self.is_template = is_template
        """Whether this is the template's own table, which the study has not replaced."""

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        return self.rows[index]

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __repr__(self) -> str:
        return f"<Table of {len(self)} {self.row_type.__name__} rows; see to_frame()>"

    def to_frame(self) -> "pd.DataFrame":
        """A column for each key but `source` and `assumed`."""
        import pandas as pd

        keys = [key for key in self.row_type.model_fields if key not in Section.model_fields]
        return pd.DataFrame({key: [getattr(row, key) for row in self.rows] for key in keys})

    @property
    def credit(self) -> str:
        """A sentence on where the table comes from, to print under it."""
        parts = [
            f"{label}: {text.rstrip('.')}."
            for label, text in (("Source", self.source), ("Assumed", self.assumed))
            if text and isinstance(text, str)
        ]
        return " ".join(parts) or "From the study file; the appendix lists its inputs."

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        (row_type,) = get_args(source)
        return core_schema.with_info_plain_validator_function(
            functools.partial(_validate, row_type), metadata={"table_of": row_type}
        )


def no_rows(row_type: type[Row]) -> Table[Row]:
    """The default of a table that may be left out."""
    empty: Table[Row] = Field(default_factory=lambda: Table(row_type))
    return empty


def lookup(row_type: type[Row], name: str, key: str = "rows") -> Table[Row]:
    """The default of a table that the template supplies: `key` in `tables/<name>.toml`."""

    def read() -> Table[Row]:
        data = tables.load(name)
        rows = tuple(row_type.model_validate(row) for row in data[key])
        return Table(row_type, rows, data["source"], is_template=True)

    default: Table[Row] = Field(default_factory=read, json_schema_extra={"lookup": name})
    return default


def _validate(row_type: type[Row], value: object, info: ValidationInfo) -> Table[Row]:
    if isinstance(value, Table):
        return value
    if not isinstance(value, dict | list | str):
        raise ValueError("expected a list of rows, or the name of a CSV or XLSX file")
    long_form = {"file" if isinstance(value, str) else "rows": value}
    origin = TableOrigin.model_validate(value if isinstance(value, dict) else long_form)
    for option in (*Section.model_fields, "columns"):
        by_key = getattr(origin, option)
        for key in by_key if isinstance(by_key, dict) else ():
            if key not in row_type.model_fields:
                raise invalid([((option, key), unknown("key", key, row_type.model_fields))])
    reading = dataclasses.replace(current(info), decimal=origin.decimal, dates=origin.dates)
    records = origin.rows or [] if origin.file is None else _records(row_type, origin, reading)
    rows: list[Row] = []
    faults: list[tuple[Location, str | StudyError]] = []
    for index, record in enumerate(records):
        try:
            rows.append(row_type.model_validate(record, context=reading))
        except ValidationError as error:
            faults += [((index, *location), fault) for location, fault in faults_of(error)]
            if len(faults) >= _MOST_FAULTS:
                faults.append(((index,), "the rows after this one were not checked"))
                break
    if faults:
        raise invalid(faults)
    return Table(
        row_type,
        tuple(rows),
        origin.source,
        origin.assumed,
        origin.file or "",
        confirmed=origin.confirmed,
    )


def read_file(
    origin: TableOrigin, reading: Reading, *, keys: Collection[str], required: Collection[str]
) -> table_file.TableFile:
    """The cells of a table's file. `reading` learns its decimal mark, and where its rows are."""
    name = origin.file or ""
    path, content = reading.open(name)
    file = table_file.read(
        content,
        path,
        keys=keys,
        required=required,
        sheet=origin.sheet,
        encoding=origin.encoding,
        renamed=origin.columns,
        ignored=origin.ignore_columns,
    )
    if not file.rows:
        raise ValueError(f"{name} has a header but no rows")
    reading.tables[name, origin.sheet] = file
    reading.decimal = reading.decimal or file.decimal
    return conversions.of_file(file, reading) if file.units else file


def _records(
    row_type: type[Section], origin: TableOrigin, reading: Reading
) -> list[dict[str, object]]:
    fields = row_type.model_fields
    file = read_file(
        origin,
        reading,
        keys=sorted(fields, key=lambda key: key in Section.model_fields),
        required=[key for key, field in fields.items() if field.is_required()],
    )
    reading.in_table_file = True
    # An empty cell may stand for "nothing", but never for a default number or choice.
    may_be_empty = {key for key, field in fields.items() if field.default in (None, "", ())}
    return [
        {
            key: cell or None
            for key, column in file.columns.items()
            if (cell := cells[column] if column < len(cells) else "") or key not in may_be_empty
        }
        for _, cells in file.rows
    ]
