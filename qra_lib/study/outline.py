"""The schema, written out for editors (JSON Schema) and for readers (the parameter reference)."""

import datetime
import types
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from qra_lib.study import input_ranges
from qra_lib.study.descriptions import description
from qra_lib.study.schema import Study
from qra_lib.study.section import Section
from qra_lib.study.table import Table, TableOrigin

Schema = dict[str, Any]

_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}
_BOUND_WORDS = {
    "exclusiveMinimum": "above {:g}",
    "minimum": "from {:g}",
    "exclusiveMaximum": "below {:g}",
    "maximum": "up to {:g}",
}
# An editor reads 7.5×10^-3 as text, and a name such as 0123 as a number. The study takes both.
_SCALARS: dict[object, Schema] = {
    str: {"title": "text", "type": ["string", "number", "boolean"]},
    float: {"title": "number", "type": ["number", "string"]},
    int: {"title": "whole number", "type": ["integer", "string"]},
    bool: {"title": "yes or no", "type": ["boolean", "string"], "examples": ["yes", "no"]},
    datetime.date: {"title": "date", "type": "string"},
}


def json_schema() -> Schema:
    sections: dict[str, Schema] = {}
    _of_type(Study, sections)
    root = sections.pop(_name(Study))
    return {"$schema": "http://json-schema.org/draft-07/schema#", **root, "definitions": sections}


def _name(section: type[Section]) -> str:
    return f"{section.__module__.rpartition('.')[2]}.{section.__name__}"


def _of_type(kind: Any, sections: dict[str, Schema]) -> Schema:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _of_type(arguments[0], sections) | _bounds(arguments[1:])
    if origin in (Union, types.UnionType):
        options = [_of_type(option, sections) for option in arguments if option is not type(None)]
        return options[0] if len(options) == 1 else {"anyOf": options}
    if origin is Literal:
        return {"enum": list(arguments)}
    if origin is Table:
        rows = {"type": "array", "items": _of_type(arguments[0], sections)}
        long_form = _of_section(TableOrigin, sections)
        long_form["properties"]["rows"] = rows
        return {"title": "table", "anyOf": [rows, {"type": "string"}, long_form]}
    if origin in (tuple, list):
        items = _of_type(arguments[0], sections)
        return {
            "type": ["array", "string"] if items.get("title") == "text" else "array",
            "items": items,
        }
    if origin is dict:
        return {"type": "object", "additionalProperties": _of_type(arguments[1], sections)}
    if isinstance(kind, type) and issubclass(kind, Section):
        if _name(kind) not in sections:
            sections[_name(kind)] = {}  # Claimed first, as a section may hold its own kind.
            sections[_name(kind)] = _of_section(kind, sections)
        return {"allOf": [{"$ref": f"#/definitions/{_name(kind)}"}]}
    # Anything else is made by a validator of its own, from the name of a file.
    return dict(_SCALARS.get(kind, {} if kind is Any else {"title": "file name"}))


def _bounds(metadata: Any) -> Schema:
    found: Schema = {}
    for item in metadata:
        if isinstance(item, FieldInfo):
            found |= _bounds(item.metadata)
        found |= {name: getattr(item, key) for key, name in _BOUNDS.items() if hasattr(item, key)}
    return found


def _of_section(section: type[Section], sections: dict[str, Schema]) -> Schema:
    section.model_rebuild()
    properties = {}
    for key, field in section.model_fields.items():
        schema = _of_type(field.annotation, sections) | _bounds(field.metadata)
        schema["description"] = description(section, key)
        if (allowed := input_ranges.of_section(section).get(key)) and _holds_numbers(schema):
            schema["x-usual"] = list(allowed.usual)
        if isinstance(field.json_schema_extra, dict) and "lookup" in field.json_schema_extra:
            schema["$comment"] = f"{field.json_schema_extra['lookup']}.toml"
        if isinstance(field.default, str | float | int) and field.default != "":
            schema["default"] = field.default
        properties[key] = schema
    required = [key for key, field in section.model_fields.items() if field.is_required()]
    return {
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": False,
    }


def _holds_numbers(schema: Schema) -> bool:
    inner = [
        *schema.get("anyOf", ()),
        *(schema.get(key) for key in ("items", "additionalProperties")),
    ]
    is_number = schema.get("title") in ("number", "whole number")
    return is_number or any(
        _holds_numbers(each) for each in inner if each and not _sections_in(each)
    )


def reference() -> str:
    """`docs/parameters.md`."""
    schema = json_schema()
    lines = [
        "# Parameter reference",
        "",
        "<!-- Written from the schema by `python docs/make_reference.py`; do not edit. -->",
        "",
        "Every key of a study file. Every block, table and row also takes `source`, `assumed` and "
        "`confirmed`.",
        "[Study files](study-files.md) says how to write values and tables. The template's tables",
        "are in `qra_lib/tables/`.",
    ]
    lines += _tables("", schema, schema["definitions"], {})
    return "\n".join(lines) + "\n"


def _tables(
    path: str, section: Schema, sections: dict[str, Schema], seen: dict[str, str]
) -> Iterator[str]:
    yield from ("", f"{'###' if '.' in path else '##'} {f'`{path}`' if path else 'Top level'}", "")
    yield from ("| Key | Type | If left out | Meaning |", "|---|---|---|---|")
    below = []
    for key, schema in section["properties"].items():
        if key in Section.model_fields:
            continue
        kind = _in_words(schema)
        for name in _sections_in(schema):
            here = f"{path}.{key}".lstrip(".")
            if seen.setdefault(name, here) == here:
                below.append((here, sections[name]))
            kind = f"[{kind}](#{seen[name].replace('.', '')})"
        if (usual := schema.get("x-usual")) and usual != [0, 1] and usual[1] < 1e7:
            kind += f"; usually {usual[0]:g} to {usual[1]:g}"
        meaning = schema["description"].replace("|", "\\|")
        yield f"| `{key}` | {kind} | {_if_left_out(key, schema, section)} | {meaning} |"
    for here, inner in below:
        yield from _tables(here, inner, sections, seen)


def _sections_in(schema: Schema) -> list[str]:
    if "$ref" in schema:
        return [schema["$ref"].rpartition("/")[2]]
    inner = [*schema.get("allOf", ()), *schema.get("anyOf", ())]
    inner += [part for key in ("items", "additionalProperties") if (part := schema.get(key))]
    return [name for part in inner for name in _sections_in(part)]


def _in_words(schema: Schema) -> str:
    if "enum" in schema:
        return ", ".join(f"`{option}`" for option in schema["enum"])
    if "title" in schema:
        bounds = [text.format(schema[key]) for key, text in _BOUND_WORDS.items() if key in schema]
        return " ".join([schema["title"], *bounds])
    if "anyOf" in schema:
        return " or ".join(map(_in_words, schema["anyOf"]))
    if "items" in schema:
        return f"list, each {_in_words(schema['items'])}"
    if "additionalProperties" in schema:
        return f"names, each with {_in_words(schema['additionalProperties'])}"
    return "block" if schema.get("allOf") else "any"


def _if_left_out(key: str, schema: Schema, section: Schema) -> str:
    if key in section["required"]:
        return "**required**"
    if "$comment" in schema:
        return f"`{schema['$comment']}`"
    default = schema.get("default")
    if isinstance(default, bool):
        return "yes" if default else "no"
    if isinstance(default, str) and len(default) > 40:
        return "the template's wording"
    return "none" if default is None else f"`{default}`"
