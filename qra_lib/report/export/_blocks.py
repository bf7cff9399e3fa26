"""Reads the structured blocks that `show` sends beside the HTML for JupyterLab."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from qra_lib.report.export import _images
from qra_lib.report.export._model import (
    Block,
    Card,
    Cover,
    Heading,
    Listing,
    Paragraph,
    Table,
    Unprintable,
    clean,
    literal,
)

MIME = "application/vnd.qra.block+json"


def read(bundle: Mapping[str, Any]) -> list[Block | Cover]:
    try:
        return _read(bundle[MIME], bundle)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise Unprintable(
            f"a block for the annex is malformed ({type(error).__name__}: {error}). "
            "Make it with one of the functions of `show`."
        ) from error


def _read(block: Mapping[str, Any], bundle: Mapping[str, Any]) -> list[Block | Cover]:
    kind = _one_of(block["kind"], "text", "heading", "list", "table", "figure", "card", "cover")
    if kind == "text":
        style = _one_of(block.get("style", "body"), "body", "note", "warning")
        return [Paragraph(literal(block["text"]), style)] if block["text"].strip() else []
    if kind == "heading":
        return [Heading(literal(block["text"]), _one_of(block["level"], 2, 3))]
    if kind == "list":
        items = tuple((Paragraph(literal(item)),) for item in block["items"])
        numbered, small = block.get("numbered"), bool(block.get("small"))
        return [Listing(items, "number" if numbered else "bullet", small=small)] if items else []
    if kind == "table":
        return [_table(block)]
    if kind == "figure":
        figure = _images.from_bundle(bundle, block.get("caption", ""))
        if figure is None:
            raise ValueError("the figure has no image")
        return [replace(figure, says=clean(block.get("says", "")))]
    if kind == "card":
        rows = tuple((clean(label), tuple(map(clean, lines))) for label, lines in block["rows"])
        return [Card(clean(block["title"]), rows)]
    return [_cover(block)]


def _one_of(value: Any, *allowed: object) -> Any:
    if value not in allowed:
        raise ValueError(f"{value!r} is not one of {', '.join(map(repr, allowed))}")
    return value


def _table(block: Mapping[str, Any]) -> Table:
    columns, rows = block["columns"], block["rows"]
    if not columns or any(len(row) != len(columns) for row in rows):
        raise ValueError("a table needs columns, and one cell for each in every row")
    fills = {(row, column): colour for row, column, colour in block.get("fills", ())}
    for (row, column), colour in fills.items():
        inside = 0 <= row < len(rows) and 0 <= column < len(columns)
        if not (inside and re.fullmatch("#[0-9a-fA-F]{6}", colour)):
            raise ValueError(f"the fill {[row, column, colour]} is not a cell and a #rrggbb colour")
    return Table(
        headings=tuple(literal(column["heading"]) for column in columns),
        aligns=tuple(_one_of(c.get("align", "left"), "left", "right", "center") for c in columns),
        rows=tuple(tuple(literal(clean(cell)) for cell in row) for row in rows),
        caption=clean(block.get("caption", "")),
        fills=fills,
        note=clean(block.get("note", "")),
        only_if_mentioned=bool(block.get("only_if_mentioned")),
        says=clean(block.get("says", "")),
    )


def _left_aligned(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    return _table({"columns": [{"heading": heading} for heading in headings], "rows": rows})


def _cover(block: Mapping[str, Any]) -> Cover:
    tables = []
    if control := block.get("control"):
        tables.append(("Document control", _left_aligned(["", ""], control)))
    if (revisions := block.get("revisions")) and revisions["rows"]:
        tables.append(("Revisions", _left_aligned(revisions["columns"], revisions["rows"])))
    logo = block.get("logo")
    return Cover(
        title=clean(block.get("title", "")),
        subtitle=clean(block.get("subtitle", "")),
        annex=clean(block.get("annex", "")),
        date=datetime.date.fromisoformat(block["date"]) if block.get("date") else None,
        tables=tuple(tables),
        signatures=tuple((clean(role), clean(name)) for role, name in block.get("signatures", ())),
        paper=_one_of(block.get("paper") or "a4", "a4", "letter"),
        draft=bool(block.get("draft")),
        logo=_images.read(_images.decode(logo["base64"]), logo["format"]) if logo else None,
    )
