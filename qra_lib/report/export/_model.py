"""What an annex is made of, whichever format it is written in."""

import datetime
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

Align = Literal["left", "right", "center"]

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class ExportError(Exception):
    """A notebook holds something that the annex cannot print. The message says where and why."""


class Unprintable(Exception):
    """An `ExportError` in the making, raised where the notebook and cell are not known."""


@dataclass(frozen=True)
class Span:
    """Literal text in one style."""

    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    script: Literal["", "sub", "super"] = ""
    link: str = ""


@dataclass(frozen=True)
class Math:
    tex: str
    typst: str
    display: bool = False


Rich = tuple[Span | Math, ...]


@dataclass(frozen=True)
class Heading:
    content: Rich
    level: int
    number: str = ""
    appendix: bool = False


@dataclass(frozen=True)
class Paragraph:
    content: Rich
    style: Literal["body", "note", "warning"] = "body"


@dataclass(frozen=True)
class Preformatted:
    text: str


@dataclass(frozen=True)
class Equation:
    math: Math
    number: str = ""


@dataclass(frozen=True)
class Listing:
    """Bullets, numbered items from `start`, or a quotation, which has no marker."""

    items: tuple[tuple["Block", ...], ...]
    marker: Literal["bullet", "number", "none"]
    start: int = 1
    small: bool = False


@dataclass(frozen=True)
class Table:
    headings: tuple[Rich, ...]
    aligns: tuple[Align, ...]
    rows: tuple[tuple[Rich, ...], ...]
    caption: str = ""
    fills: Mapping[tuple[int, int], str] = field(default_factory=dict)
    note: str = ""
    only_if_mentioned: bool = False
    number: str = ""
    says: str = ""
    """What follows its number in the sentence that introduces it."""


@dataclass(frozen=True)
class Figure:
    data: bytes
    format: str
    width_pt: float
    height_pt: float
    caption: str = ""
    number: str = ""
    says: str = ""


@dataclass(frozen=True)
class Card:
    title: str
    rows: tuple[tuple[str, tuple[str, ...]], ...]


@dataclass(frozen=True)
class Rule:
    """A line across the page."""


Block = Heading | Paragraph | Preformatted | Equation | Listing | Table | Figure | Card | Rule


@dataclass(frozen=True)
class Placed:
    """A block and where it came from, such as "03_consequence.ipynb, cell 4"."""

    block: Block
    place: str


@dataclass(frozen=True)
class Cover:
    title: str = ""
    subtitle: str = ""
    annex: str = ""
    date: datetime.date | None = None
    tables: tuple[tuple[str, Table], ...] = ()
    signatures: tuple[tuple[str, str], ...] = ()
    paper: Literal["a4", "letter"] = "a4"
    draft: bool = False
    logo: Figure | None = None
    place: str = ""

    @property
    def date_in_words(self) -> str:
        # strftime would follow the locale.
        months = "January February March April May June July August September October November"
        names = [*months.split(), "December"]
        day = self.date
        return f"{day.day} {names[day.month - 1]} {day.year}" if day else ""

    @property
    def running_title(self) -> str:
        return " ".join(" · ".join(filter(None, [self.annex, self.title])).split())


@dataclass(frozen=True)
class Annex:
    body: tuple[Placed, ...]
    cover: Cover
    has_cover: bool

    @property
    def has_contents(self) -> bool:
        blocks = (each.block for each in self.body)
        return self.has_cover or sum(isinstance(b, Heading) and b.level == 1 for b in blocks) > 1


def clean(text: str) -> str:
    """Text with plain line ends and no tabs. Neither PDF/A nor Word allows control characters."""
    text = re.sub("\r\n?|[\u2028\u2029]", "\n", text).replace("\ufeff", "").expandtabs(4)
    if found := _CONTROL.search(text):
        around = text[max(found.start() - 20, 0) : found.end() + 20]
        raise Unprintable(
            f"the text {around!r} holds the control character U+{ord(found[0]):04X}. Remove it."
        )
    return text


def literal(text: str) -> Rich:
    return (Span(clean(text)),) if text else ()


def plain(content: Rich) -> str:
    return "".join(part.text if isinstance(part, Span) else part.tex for part in content)


def bullets(cell: Rich) -> list[str]:
    """The items of a table cell in which every line starts with a bullet; otherwise none."""
    if len(cell) != 1 or not isinstance(cell[0], Span) or cell[0] != Span(cell[0].text):
        return []
    lines = cell[0].text.split("\n")
    return [line[2:] for line in lines] if all(line.startswith("• ") for line in lines) else []


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    """Each block, and those inside lists."""
    for block in blocks:
        yield block
        if isinstance(block, Listing):
            for item in block.items:
                yield from walk(item)


def contents(block: Block) -> Iterator[Rich]:
    """Every piece of text that a block itself prints."""
    match block:
        case Heading() | Paragraph():
            yield block.content
        case Preformatted():
            yield literal(block.text)
        case Equation():
            yield (block.math,)
        case Table():
            yield from (literal(block.caption), literal(block.note), *block.headings)
            for row in block.rows:
                yield from row
        case Figure():
            yield literal(block.caption)
        case Card():
            yield literal(block.title)
            for label, lines in block.rows:
                yield from map(literal, (label, *lines))
