"""Decides what of each notebook is printed, and joins the notebooks into an annex."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from qra_lib.report.export import _markdown, _outputs
from qra_lib.report.export._markdown import Source
from qra_lib.report.export._model import (
    Annex,
    Block,
    Cover,
    ExportError,
    Heading,
    Placed,
    Unprintable,
    literal,
    plain,
)
from qra_lib.report.export._numbering import introduced, keep_mentioned, numbered


@dataclass(frozen=True)
class Notebook:
    stem: str
    cells: Sequence[Mapping[str, Any]]
    appendix: bool = False


@dataclass(frozen=True)
class _Cell:
    place: str
    parts: Sequence[Block | Cover | Source]
    is_code: bool
    optional: bool


@dataclass(frozen=True)
class _Item:
    placed: Placed
    is_output: bool
    is_optional: bool
    opens_optional: bool

    @property
    def level(self) -> int | None:
        """The level of a heading in a Markdown cell. One that code prints counts as its output."""
        block = self.placed.block
        return block.level if isinstance(block, Heading) and not self.is_output else None


@contextmanager
def located(place: str) -> Iterator[None]:
    try:
        yield
    except Unprintable as error:
        raise ExportError(f"{place}: {error}") from error


def read(notebooks: Sequence[Notebook]) -> Annex:
    chapters = [list(_cells(notebook)) for notebook in notebooks]
    parts = [(part, cell.place) for cells in chapters for cell in cells for part in cell.parts]
    trees = iter(_markdown.parse([part for part, _ in parts if isinstance(part, Source)]))
    body: list[Placed] = []
    for notebook, cells in zip(notebooks, chapters, strict=True):
        items = [item for cell in cells for item in _items(cell, trees)]
        body += _chapter(notebook, _without_empty_sections(items))
    covers = [replace(part, place=place) for part, place in parts if isinstance(part, Cover)]
    for other in covers[1:]:
        if replace(other, place=covers[0].place) != covers[0]:
            raise ExportError(
                f"{other.place}: the annex already has a cover, from {covers[0].place}. Remove one."
            )
    if not body and not covers:
        names = ", ".join(f"{notebook.stem}.ipynb" for notebook in notebooks)
        raise ExportError(f"There is nothing to print in {names or 'an empty list of notebooks'}.")
    if covers:
        cover = covers[0]
    else:
        first = body[0].block
        cover = Cover(title=plain(first.content) if isinstance(first, Heading) else "")
    return Annex(introduced(numbered(keep_mentioned(body, cover))), cover, has_cover=bool(covers))


def _cells(notebook: Notebook) -> Iterator[_Cell]:
    position = 0
    for cell in notebook.cells:
        tags = cell.get("metadata", {}).get("tags", ())
        if "injected-parameters" in tags:
            continue
        position += 1
        if "no-print" not in tags:
            place = f"{notebook.stem}.ipynb, cell {position}"
            with located(place):
                parts = _parts(cell)
            kind = cell["cell_type"]
            yield _Cell(place, parts, kind == "code", kind == "markdown" and "optional" in tags)


def _parts(cell: Mapping[str, Any]) -> Sequence[Block | Cover | Source]:
    source = "".join(cell["source"])
    if cell["cell_type"] == "markdown":
        return [Source(source, cell.get("attachments", {}))]
    if cell["cell_type"] == "code" and (cell["outputs"] or cell["execution_count"] is not None):
        return list(_outputs.read(cell["outputs"]))
    if not source.strip():
        return []
    if cell["cell_type"] == "code":
        raise Unprintable("the cell has not been run. Run the whole notebook and save it.")
    raise Unprintable("the annex cannot print a raw cell. Make it Markdown, or tag it no-print.")


def _items(cell: _Cell, trees: Iterator[_markdown.Tree]) -> list[_Item]:
    blocks: list[Block] = []
    with located(cell.place):
        for part in cell.parts:
            if isinstance(part, Source):
                blocks += _markdown.blocks(next(trees))
            elif not isinstance(part, Cover):
                blocks.append(part)
        if cell.optional and not (blocks and isinstance(blocks[0], Heading)):
            raise Unprintable("a cell tagged optional must start with a heading. Add one.")
    return [
        _Item(Placed(block, cell.place), cell.is_code, cell.optional, cell.optional and index == 0)
        for index, block in enumerate(blocks)
    ]


def _without_empty_sections(items: Sequence[_Item]) -> list[Placed]:
    kept: list[Placed] = []
    start = 0
    while start < len(items):
        item, end = items[start], start + 1
        if item.opens_optional and item.level:
            while end < len(items) and (items[end].level or item.level + 1) > item.level:
                end += 1
            if not any(each.is_output for each in items[start:end]):
                # Prose that an analyst has put into an unused section must not go with it.
                added = [each.placed for each in items[start:end] if not each.is_optional]
                kept += [item.placed, *added] if added and item.level == 1 else added
                start = end
                continue
        kept.append(item.placed)
        start += 1
    only_a_title = len(kept) == 1 < len(items) and isinstance(kept[0].block, Heading)
    return [] if only_a_title else kept


def _chapter(notebook: Notebook, body: list[Placed]) -> list[Placed]:
    """The blocks, led by a level-1 heading. A notebook with none is titled from its file name."""
    if not body:
        return []
    titles = [i for i, p in enumerate(body) if isinstance(p.block, Heading) and p.block.level == 1]
    if titles:
        title = body.pop(titles[0])
    else:
        name = re.sub(r"^\d+[a-z]?[_ -]+", "", notebook.stem).replace("_", " ")
        title = Placed(Heading(literal(name[:1].upper() + name[1:]), 1), f"{notebook.stem}.ipynb")
    return [
        Placed(replace(each.block, appendix=notebook.appendix), each.place)
        if isinstance(each.block, Heading)
        else each
        for each in (title, *body)
    ]
