"""Writes each block as a call to a function of `templates/style.typ`."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from qra_lib.report.export import _layout
from qra_lib.report.export._model import (
    Block,
    Card,
    Equation,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Preformatted,
    Rule,
    Table,
    bullets,
)
from qra_lib.report.export._typst import content, string

# The advance of DejaVu Sans Mono.
_MONO_EM = 0.602


def _array(codes: Iterable[str]) -> str:
    return "(" + "".join(f"{code}, " for code in codes) + ")"


def _flag(value: bool) -> str:
    return str(value).lower()


@dataclass(frozen=True)
class Markup:
    """Gathers in `images` the files that its code refers to, under `folder`."""

    layout: _layout.Layout
    folder: str
    images: dict[str, bytes] = field(default_factory=dict)

    def blocks(self, blocks: Sequence[Block], indent: float = 0) -> list[str]:
        codes = [
            self.block(block, _layout.keeps_with_next(blocks, index), indent)
            for index, block in enumerate(blocks)
        ]
        for index, block in enumerate(blocks):
            if isinstance(block, Figure) and _layout.floats(block):
                parts = [self.block(block)]
                if _layout.keeps_with_next(blocks, index):  # Its note floats with it.
                    parts, codes[index + 1] = [codes[index], codes[index + 1]], "none"
                codes[index] = f"floating({{{'; '.join(parts)}}})"
        return codes

    def block(self, block: Block, keep: bool = False, indent: float = 0) -> str:
        match block:
            case Heading():
                options = f"{block.level}, {string(block.number)}, {_flag(block.appendix)}"
                return f"title-of({options}, {content(block.content)})"
            case Paragraph():
                return f"{block.style}-text(sticky: {_flag(keep)}, {content(block.content)})"
            case Preformatted():
                return self._preformatted(block, indent)
            case Equation():
                scale = self.layout.scale(block)
                return f"formula({string(block.number)}, {scale:.3f}, {block.math.typst})"
            case Listing():
                inner = indent + _layout.INDENT_PT
                items = _array("; ".join(self.blocks(i, inner)).join("{}") for i in block.items)
                options = f"small: {_flag(block.small)}, {string(block.marker)}, {block.start}"
                return f"listing({options}, {items})"
            case Table():
                return self._table(block)
            case Figure():
                image = self.image(block, self.layout.size(block, indent))
                caption = f"{string(block.number)}, {content(block.caption)}"
                return f"picture(sticky: {_flag(keep)}, {caption}, {image})"
            case Card():
                rows = (_array([content(a), _array(map(content, b))]) for a, b in block.rows)
                return f"card({content(block.title)}, {_array(rows)})"
            case Rule():
                return "line(length: 100%, stroke: hairline)"

    def image(self, figure: Figure, size_pt: tuple[float, float]) -> str:
        path = f"{self.folder}/{hashlib.sha256(figure.data).hexdigest()[:16]}.{figure.format}"
        self.images[path] = figure.data
        width, height = size_pt
        description = string(figure.caption) if figure.caption else "none"
        size = f'width: {width:.2f}pt, height: {height:.2f}pt, fit: "contain"'
        return f"image({string(path)}, {size}, alt: {description})"

    def _preformatted(self, block: Preformatted, indent: float) -> str:
        lines = block.text.split("\n")
        room = self.layout.page.text_width_pt - indent - 14
        size = max(6.5, min(8.0, room / (_MONO_EM * max(1, *map(len, lines)))))
        return f"preformatted({size:.2f}pt, {_array(map(content, lines))})"

    def _table(self, table: Table) -> str:
        fit, tall = self.layout.fit(table), self.layout.tall_rows(table)
        whole, kept = self.layout.is_short(table), self.layout.kept_together(table)
        rows = []
        for row, cells in enumerate(table.rows):
            codes = []
            for column, cell in enumerate(cells):
                items, options = bullets(cell), ""
                code = f"cell-list{_array(map(content, items))}" if items else content(cell)
                if colour := table.fills.get((row, column)):
                    options = f"fill: rgb({string(colour)}), "
                    code = f"text(white, {code})" if _layout.is_dark(colour) else code
                if row in tall:
                    options += "breakable: true, "
                codes.append(f"table.cell({options}{code})" if options else code)
            rows.append("    " + ", ".join(codes) + ",\n")
        return (
            f"data-table(\n  number: {string(table.number)}, caption: {content(table.caption)},\n"
            f"  note: {content(table.note)},\n"
            f"  size: {fit.size_pt}pt, whole: {_flag(whole)}, kept: {kept},\n"
            f"  widths: {_array(f'{width}pt' for width in fit.widths_pt)},\n"
            f"  gutters: {_array(f'{gutter}pt' for gutter in fit.gutters_pt)},\n"
            f"  aligns: {_array(table.aligns)},\n"
            f"  headings: {_array(map(content, table.headings if any(table.headings) else ()))},\n"
            f"  cells: (\n{''.join(rows)}  ),\n)"
        )
