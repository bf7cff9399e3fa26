"""Every input of a study, with where it came from."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, fields, replace
from importlib import import_module

import pandas as pd

from qra_lib.analysis.project import has_wells
from qra_lib.report import formatting
from qra_lib.study.schema import Study
from qra_lib.study.section import Section, name_key, name_of
from qra_lib.study.table import Table, TableOrigin

_NOT_INPUTS = ("format", "title", "document", "caveats", "departures")
_MOST_ROWS_LISTED = 30
_LONGEST_TEXT = 90
_PROSE = (
    *("action", "chemicals", "description", "harm", "outside_dangers", "override_reason"),
    *("pictures", "purpose", "recommendations", "safety_systems", "surroundings"),
)
"""Keys that hold wording, which its own chapter prints."""
_MONEY = (
    "amount",
    "capital_cost",
    "cost_per_job",
    "cost_per_km",
    "losses_avoided_per_year",
    "running_cost_per_year",
    "value_of_preventing_a_fatality",
)


@dataclass(frozen=True)
class _Mark:
    source: str = ""
    assumed: str = ""

    def within(self, holder: Section | Table[Section], key: str = "") -> "_Mark":
        """The nearest mark holds: that of the key, else of its holder, else this one."""
        marks = holder.source, holder.assumed
        for_key = [mark.get(key, "") if isinstance(mark, dict) else "" for mark in marks]
        for_all = [mark if isinstance(mark, str) else "" for mark in marks]
        return next((_Mark(*mark) for mark in (for_key, for_all) if any(mark)), self)


@dataclass(frozen=True)
class _Part:
    name: str
    currency: str


@dataclass(frozen=True)
class Input:
    part: str
    input: str
    value: str
    status: str
    """One of "sourced", "assumed", "template", "not stated" and, for names alone, "text"."""
    basis: str
    replaces_template: bool = False
    row: tuple[str, str, tuple[tuple[str, str], ...]] | None = None
    """For a row of a table: the table's label, the row's name, and its cells by their headings."""


def inputs(study: Study) -> pd.DataFrame:
    """A row for each value, or for each row of a table. A long table takes one row."""
    columns = [field.name for field in fields(Input)][:-1]
    return pd.DataFrame([astuple(row)[:-1] for row in listed(study)], columns=columns)


def listed(study: Study) -> list[Input]:
    return [
        row
        for key, block in study
        if key not in _NOT_INPUTS and isinstance(block, Section)
        for row in _of_section(_part(key, block), "", block, _Mark().within(study, key))
        if row.input != "Blowout causes" or has_wells(study)
    ]


def _part(key: str, block: Section) -> _Part:
    currency = getattr(getattr(block, "budget", block), "currency", "")
    return _Part(formatting.words(key).replace("Cost benefit", "Cost-benefit"), currency)


def _in_sentence(name: str) -> str:
    return name[0].lower() + name[1:] if name[1:2].islower() else name


def _of_section(part: _Part, above: str, section: Section, outer: _Mark) -> Iterator[Input]:
    if isinstance(section, TableOrigin):
        size = formatting.count(len(section.rows or ()), "row")
        value = f"From {section.file}" if section.file else size
        yield _marked(part, above, value, [(outer.within(section), "")], numeric=True)
    for key, field in type(section).model_fields.items():
        value, mark = getattr(section, key), outer.within(section, key)
        own_keys = (TableOrigin if isinstance(section, TableOrigin) else Section).model_fields
        if key in own_keys or key in _PROSE or value is None:
            continue
        name = formatting.name_and_unit(key)[0]
        label = ": ".join(filter(None, (above, field.title or name)))
        if isinstance(value, Section):
            yield from _of_section(part, label, value, mark)
        elif isinstance(value, Table):
            extra = field.json_schema_extra
            replaces = isinstance(extra, dict) and "lookup" in extra and not value.is_template
            yield from _of_table(part, label, value, mark, replaces)
        elif _is_sections(value):
            for number, row in enumerate(value, 1):
                yield from _of_section(part, f"{label}: {_name(row, number)}", row, mark)
        elif text := _value(value, key, part.currency):
            if key not in section.model_fields_set:
                if value is not False:
                    yield Input(part.name, label, text, "template", "The template's default")
            elif not isinstance(value, str) or _is_choice(section, key):
                yield _marked(part, label, text, [(mark, "")], _has_number(value))


def _of_table(
    part: _Part, label: str, table: Table[Section], outer: _Mark, replaces: bool
) -> Iterator[Input]:
    size = formatting.count(len(table), "row")
    if table.is_template:
        yield Input(
            part.name, label, f"The template's table, {size}", "template", str(table.source)
        )
        return
    if not table and not replaces:
        return
    numeric = any(_has_number(row) for row in table[:_MOST_ROWS_LISTED])
    one_by_one = numeric and len(table) <= _MOST_ROWS_LISTED
    # Roles and the like are wording, which their chapter prints whole.
    if replaces and not any(isinstance(value, float) for row in table for _, value in row):
        one_by_one = False
    if replaces or table.file or not one_by_one:
        value = size + (f" from {table.file}" if table.file else "")
        value += ", in place of the template's table" if replaces else ""
        # Rows that carry the same marks need be looked at only once.
        alike = {repr((row.source, row.assumed)): row for row in table}.values()
        marks = [mark for row in alike for mark in _marks(row, table, outer)]
        yield _marked(part, label, value, marks, numeric, replaces)
    for number, row in enumerate(table if one_by_one else (), 1):
        name = f"{label}: {_name(row, number)}"
        described = _describe(row, part.currency)
        marked = _marked(part, name, described, _marks(row, table, outer), _has_number(row))
        yield replace(marked, row=(label, _name(row, number), tuple(_cells(row, part.currency))))


def _name(row: Section, number: int) -> str:
    return name_of(row) or f"row {number}"


def _marks(row: Section, table: Table[Section], outer: _Mark) -> list[tuple[_Mark, str]]:
    """The row's own mark, then each that differs from it with the name of its key."""
    whole = outer.within(table).within(row)
    by_key = {
        key: outer.within(table, key).within(row, key)
        for key in type(row).model_fields
        if key in row.model_fields_set and key not in Section.model_fields
    }
    apart = {key: mark for key, mark in by_key.items() if mark != whole}
    covers_some = any(_has_number(getattr(row, key)) for key in by_key if key not in apart)
    marks = [(whole, "")] if covers_some or whole != _Mark() or not apart else []
    marks += [(mark, formatting.name_and_unit(key)[0]) for key, mark in apart.items()]
    for key, value in row:
        inner = [value] if isinstance(value, Section) else value if _is_sections(value) else ()
        for section in inner:
            marks += _marks(section, Table(Section), by_key.get(key, whole))
    return marks


def _marked(
    part: _Part,
    label: str,
    value: str,
    marks: Sequence[tuple[_Mark, str]],
    numeric: bool,
    replaces: bool = False,
) -> Input:
    keys: dict[_Mark, dict[str, None]] = {}
    for mark, key in marks:
        keys.setdefault(mark, {})[key] = None
    lines = []
    for mark, names in keys.items():
        said = [mark.source.rstrip("."), mark.assumed and f"Assumed: {mark.assumed.rstrip('.')}"]
        text = ". ".join(filter(None, said)) or ("Not stated" if numeric else "The study file")
        lines.append(text if "" in names else f"{', '.join(names)} – {text}")
    if any(mark.assumed for mark in keys):
        status = "assumed"
    elif _Mark() in keys:
        status = "not stated" if numeric else "text"
    else:
        status = "sourced"
    return Input(part.name, label, value, status, "\n".join(lines), replaces)


def _describe(row: Section, currency: str) -> str:
    return "; ".join(
        f"{_in_sentence(name) if index else name}: {text}"
        for index, (name, text) in enumerate(_cells(row, currency))
    )


def _cells(row: Section, currency: str) -> Iterator[tuple[str, str]]:
    for key, value in row:
        given = key in row.model_fields_set or (_has_number(value) and value)
        if given and key not in (*Section.model_fields, *_PROSE, name_key(row)):
            name = type(row).model_fields[key].title or formatting.name_and_unit(key)[0]
            if text := _value(value, key, currency):
                yield name, text


def _value(value: object, key: str, currency: str) -> str:
    if value is None:
        return ""
    if isinstance(value, Section):
        return f"[{'; '.join(filter(None, (name_of(value), _describe(value, currency))))}]"
    if isinstance(value, dict):
        pairs = [
            (_value(name, "", ""), _value(item, key, currency)) for name, item in value.items()
        ]
        return ", ".join(f"{name} = {text}" for name, text in pairs)
    if isinstance(value, tuple | list | Table):
        if len(value) > _MOST_ROWS_LISTED:
            return formatting.count(len(value), "item")
        return ", ".join(filter(None, (_value(item, key, currency) for item in value)))
    if isinstance(value, str):
        is_key = "_" in value and value.isidentifier() and value.islower()
        text = formatting.words(value).lower() if is_key else value
        return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"
    if isinstance(value, bool):
        return "yes" if value else "no"
    # Inputs are shown as given, not rounded.
    text, unit = formatting.cell(value, digits=9), formatting.name_and_unit(key)[1]
    if key in _MONEY and currency:
        text = f"{value:,.15g}"
        text = f"{currency}{text}" if len(currency) == 1 else f"{text} {currency}"
    elif key.endswith("discount_rate") and isinstance(value, float):
        text, unit = formatting.number(value * 100, digits=9), "%"
    if value == 1 and unit in ("days", "months", "years"):
        unit = unit.removesuffix("s")
    return f"{text}{unit}" if unit == "°" else f"{text} {unit}".strip()


def _is_sections(value: object) -> bool:
    return isinstance(value, tuple | list) and any(isinstance(item, Section) for item in value)


def _is_choice(section: Section, key: str) -> bool:
    return "Literal" in str(type(section).model_fields[key].annotation)


def _has_number(value: object) -> bool:
    if isinstance(value, Section):
        return any(_has_number(item) for _, item in value)
    if isinstance(value, dict):
        return any(map(_has_number, value.values()))
    if isinstance(value, tuple | list | Table):
        return any(map(_has_number, value))
    return isinstance(value, int | float) and not isinstance(value, bool)


def __getattr__(name: str) -> object:
    """Two functions of the first release, which today's notebooks do not use."""
    if name not in ("condensed", "to_query"):
        raise AttributeError(name)
    return getattr(import_module("qra_lib._released.report.input_lists"), name)
