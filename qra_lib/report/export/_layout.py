"""Fits tables, figures and equations to the page, for the PDF and for Word alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from qra_lib.report.export import _columns, _typst, _words
from qra_lib.report.export._model import (
    Annex,
    Block,
    Card,
    Equation,
    Figure,
    Heading,
    Math,
    Paragraph,
    Placed,
    Rich,
    Span,
    Table,
    Unprintable,
    bullets,
    contents,
    literal,
    plain,
    walk,
)
from qra_lib.report.export._notebooks import located

MM = 72 / 25.4
BODY_PT = 9.5
INDENT_PT = 18.0
EQUATION_NUMBER_PT = 36.0
_PAPERS_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_SPACE_EM = 0.26
_BULLET_EM = 0.9
_SHORT_TABLE_PT = 130
_TALL_ROW_PT = 150
_LEAST_ROWS_A_PAGE = 4
_ROW_GROUP_PT = 95


@dataclass(frozen=True)
class Page:
    width_pt: float
    height_pt: float
    side_pt: float = 24 * MM
    top_pt: float = 26 * MM
    bottom_pt: float = 23 * MM

    @property
    def text_width_pt(self) -> float:
        return self.width_pt - 2 * self.side_pt

    @property
    def text_height_pt(self) -> float:
        return self.height_pt - self.top_pt - self.bottom_pt

    def turned(self) -> "Page":
        return replace(self, width_pt=self.height_pt, height_pt=self.width_pt, side_pt=20 * MM)


@dataclass(frozen=True)
class Section:
    """A run of pages that are all upright or all landscape."""

    landscape: bool
    body: Sequence[Placed]


@dataclass(frozen=True)
class Layout:
    annex: Annex
    page: Page
    sections: Sequence[Section]
    _fits: dict[int, _columns.Fit]
    _equation_scales: dict[int, float]

    def fit(self, table: Table) -> _columns.Fit:
        return self._fits[id(table)]

    def scale(self, equation: Equation) -> float:
        return self._equation_scales[id(equation)]

    def is_short(self, table: Table) -> bool:
        """Whether the table is kept on one page."""
        return sum(self.fit(table).row_heights_pt) <= _SHORT_TABLE_PT

    def kept_together(self, table: Table) -> tuple[int, int]:
        """How many of the first rows, and of the last, stay on one page, so that none is
        stranded."""
        heights = self.fit(table).row_heights_pt[1:]
        if self.is_short(table) or len(heights) < 4:
            return 1, 1

        def group(rows: Sequence[float], least: int) -> int:
            sizes = range(least + 1, min(_LEAST_ROWS_A_PAGE, len(heights) // 2) + 1)
            return max((n for n in sizes if sum(rows[:n]) <= _ROW_GROUP_PT), default=least)

        return group(heights, 1), group(heights[::-1], 1 if max(heights[-2:]) > _TALL_ROW_PT else 2)

    def tall_rows(self, table: Table) -> list[int]:
        """The rows that may run over a page."""
        heights = self.fit(table).row_heights_pt[1:]
        return [row for row, height in enumerate(heights) if height > _TALL_ROW_PT]

    def size(self, figure: Figure, indent_pt: float = 0) -> tuple[float, float]:
        """The natural size, or less if that leaves no room for a heading and the caption."""
        room = self.page.text_width_pt - indent_pt, self.page.text_height_pt - 90
        return within(figure, *room)


def within(figure: Figure, width_pt: float, height_pt: float) -> tuple[float, float]:
    scale = min(1, width_pt / figure.width_pt, height_pt / figure.height_pt)
    return figure.width_pt * scale, figure.height_pt * scale


def logo_size(logo: Figure) -> tuple[float, float]:
    scale = min(60 * MM / logo.width_pt, 22 * MM / logo.height_pt)
    return logo.width_pt * scale, logo.height_pt * scale


def floats(block: Block | None) -> bool:
    """A tall figure that the prose cites by number may move, so that text fills the page."""
    if not isinstance(block, Figure):
        return False
    return bool(block.says and block.number) and block.height_pt > _SHORT_TABLE_PT


def keeps_with_next(blocks: Sequence[Block], index: int) -> bool:
    """Whether a paragraph or a figure must stay on the page of what follows it."""
    block, following = blocks[index], blocks[index + 1] if index + 1 < len(blocks) else None
    if isinstance(block, Figure):
        return isinstance(following, Paragraph) and following.style == "note"
    if not isinstance(block, Paragraph) or following is None or isinstance(following, Heading):
        return False
    if floats(following):
        return False
    text = plain(block.content)
    opens_section = index > 0 and isinstance(blocks[index - 1], Heading)
    introduces = opens_section and isinstance(following, Table | Figure | Card)
    introduces = introduces or bool(isinstance(following, Table) and following.says)
    return len(text) < 400 and (introduces or text.endswith(":") or isinstance(following, Equation))


def is_dark(colour: str) -> bool:
    red, green, blue = bytes.fromhex(colour[1:])
    return 0.299 * red + 0.587 * green + 0.114 * blue < 120


def lay_out(annex: Annex) -> Layout:
    page = Page(*(side * MM for side in _PAPERS_MM[annex.cover.paper]))
    placed = [Placed(table, annex.cover.place) for _, table in annex.cover.tables]
    on_cover = len(placed)
    placed += annex.body
    widths = _measure(placed)
    fits, scales = {}, {}
    for index, each in enumerate(placed):
        for block, indent in _with_indents(each.block):
            room = page.text_width_pt - indent
            with located(each.place):
                if isinstance(block, Table):
                    may_turn = index >= on_cover and not indent
                    rows = [[_cell(c, widths) for c in row] for row in _rows(block)]
                    turned = page.turned().text_width_pt if may_turn else None
                    fits[id(block)] = _columns.fit(rows, block.aligns, room, turned)
                elif isinstance(block, Equation):
                    scales[id(block)] = _equation_scale(widths[block.math], room)
    return Layout(annex, page, _sections(annex.body, fits), fits, scales)


def _with_indents(block: Block, indent: float = 0) -> Iterator[tuple[Block, float]]:
    yield block, indent
    for item in getattr(block, "items", ()):
        for inner in item:
            yield from _with_indents(inner, indent + INDENT_PT)


def _equation_scale(width_em: float, room_pt: float) -> float:
    scale = min(1.0, (room_pt - EQUATION_NUMBER_PT) / (width_em * BODY_PT + 1))
    if scale < 0.7:
        raise Unprintable(
            "an equation is too wide for the page. Split it, or break it into lines with "
            "\\begin{aligned} ... \\\\ ... \\end{aligned}."
        )
    return scale


def _rows(table: Table) -> list[Sequence[Rich]]:
    headings = [
        tuple(replace(part, bold=True) if isinstance(part, Span) else part for part in heading)
        for heading in table.headings
    ]
    return [headings, *table.rows]


# A word to measure: a formula, or its text and the style that it is in.
_Word = Math | tuple[str, bool, bool]


def _lines(cell: Rich) -> list[list[tuple[int | None, _Word]]]:
    """Each line's words, with the spaces before each, or None where the line cannot break."""
    lines: list[list[tuple[int | None, _Word]]] = [[]]
    gap: int | None = 0
    for part in cell:
        if isinstance(part, Math):
            lines[-1].append((gap, part))
            gap = None
            continue
        for word in _words.split(part.text):
            if word == "\n":
                lines.append([])
                gap = 0
            elif word[0] == " ":
                gap = len(word)
            else:
                for piece in _words.pieces(word):
                    lines[-1].append((gap, (piece, part.bold, part.code)))
                    gap = 0
                gap = None
    return lines


def _cell(cell: Rich, widths: dict[_Word, float]) -> _columns.Cell:
    items = bullets(cell)
    lines = []
    for line in _lines(literal("\n".join(items)) if items else cell):
        words: list[tuple[float, float]] = []
        for gap, word in line:
            width = sum(widths[part] for part in _measured_parts(word))
            if gap is None:
                words[-1] = (words[-1][0], words[-1][1] + width)
            else:
                words.append((gap * _SPACE_EM, width))
        lines.append(words)
    return _columns.Cell(lines, _BULLET_EM if items else 0)


def _measured_parts(word: _Word) -> Sequence[_Word]:
    """Latin text is as wide as its letters, less kerning. Other scripts are measured whole."""
    if isinstance(word, Math) or not (word[0].isascii() or "×10" in word[0]):
        return [word]
    return [(letter, word[1], word[2]) for letter in word[0]]


def _measure(placed: Sequence[Placed]) -> dict[_Word, float]:
    """Widths in ems, from Typst itself. This also finds a formula that it cannot set."""
    places: dict[_Word, str] = {}
    for each in placed:
        for block in walk([each.block]):
            words: list[_Word] = [p for c in contents(block) for p in c if isinstance(p, Math)]
            if isinstance(block, Table):
                cells = dict.fromkeys(cell for row in _rows(block) for cell in row)
                words += (word for cell in cells for line in _lines(cell) for _, word in line)
            for word in dict.fromkeys(words):
                for part in _measured_parts(word):
                    places.setdefault(part, each.place)
    if not places:
        return {}
    entries = []
    for word, place in places.items():
        if isinstance(word, Math):
            code = word.typst
        else:
            text = _typst.string(word[0].replace(" ", "\N{NO-BREAK SPACE}"))
            code = _typst.styled(Span("", word[1], code=word[2]), text)
        entries.append(f"{_typst.mark(place)}\n{code},")
    source = (
        (_typst.TEMPLATES / "type.typ").read_text(encoding="utf-8")
        + "#show: typeface.with(size: 10pt)\n#context metadata((\n"
        + "\n".join(entries)
        + "\n).map(word => measure(word).width / 10pt))"
    )
    return dict(zip(places, _typst.evaluate(source), strict=True))


def _sections(body: Sequence[Placed], fits: dict[int, _columns.Fit]) -> list[Section]:
    blocks = [each.block for each in body]
    turned = [isinstance(block, Table) and fits[id(block)].landscape for block in blocks]
    for index in [index for index, wide in enumerate(turned) if wide]:
        # A wide table takes along its heading and a short introduction, and the notes after it.
        start = index
        while start and index - start < 3 and isinstance(blocks[start - 1], Paragraph):
            start -= 1
        if not (start and (isinstance(blocks[start - 1], Heading) or turned[start - 1])):
            start = index - (index > 0 and keeps_with_next(blocks, index - 1))
        while start and isinstance(blocks[start - 1], Heading):
            start -= 1
        end = index + 1
        while end < len(blocks) and end - index <= 3 and isinstance(blocks[end], Paragraph):
            end += 1
        if end < len(blocks) and not isinstance(blocks[end], Heading):
            end = index + 1
        turned[start:end] = [True] * (end - start)
    runs = groupby(zip(turned, body, strict=True), key=lambda pair: pair[0])
    return [Section(landscape, [each for _, each in run]) for landscape, run in runs]
