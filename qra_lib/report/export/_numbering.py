"""The steps that need the whole annex: numbers, and lists of what the text mentions."""

import html
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from qra_lib._text import join
from qra_lib.report.export._model import (
    Block,
    Cover,
    Equation,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Placed,
    Table,
    contents,
    literal,
    plain,
    walk,
)

NUMBERED_LEVELS = 3
_LONGEST_JOINED = 260


def numbered(body: Sequence[Placed]) -> tuple[Placed, ...]:
    """Chapters 1, 2 ... and appendices A, B ...; the rest is counted afresh in each."""
    chapters: Counter[bool] = Counter()
    counts: Counter[type] = Counter()
    path: list[str] = []
    levels: list[int] = []

    def number(block: Block) -> Block:
        match block:
            case Heading(level=1):
                chapters[block.appendix] += 1
                count = chapters[block.appendix]
                path[:], levels[:] = [_letters(count) if block.appendix else str(count)], [1]
                counts.clear()
                return replace(block, number=path[0])
            case Heading():
                # A skipped level is closed up, so that no number reads 2.0.1.
                depth = sum(level < block.level for level in levels)
                count = int(path[depth]) + 1 if depth < len(path) else 1
                path[depth:], levels[depth:] = [str(count)], [block.level]
                label = ".".join(path) if depth < NUMBERED_LEVELS else ""
                return replace(block, level=depth + 1, number=label)
            case Table(caption="") | Figure(caption=""):
                return block
            case Table() | Figure() | Equation():
                counts[type(block)] += 1
                return replace(block, number=f"{path[0]}-{counts[type(block)]}")
            case Listing():
                return replace(block, items=tuple(tuple(map(inner, i)) for i in block.items))
        return block

    def inner(block: Block) -> Block:
        if isinstance(block, Heading):
            return replace(block, level=NUMBERED_LEVELS + 1)
        return number(block)

    return tuple(Placed(number(each.block), each.place) for each in body)


def introduced(body: Sequence[Placed]) -> tuple[Placed, ...]:
    """With a sentence before each table and figure that cites its number and says what it shows.

    Those of one section that say the same share a sentence.
    """
    alike: dict[tuple[int, str, str], list[tuple[int, str]]] = {}
    section = 0
    for index, block in enumerate(each.block for each in body):
        section += isinstance(block, Heading)
        if isinstance(block, Table | Figure) and block.says and block.number:
            key = section, type(block).__name__, block.says
            alike.setdefault(key, []).append((index, block.number))
    sentences = {
        group[0][0]: _introduction(kind, says, [number for _, number in group])
        for (_, kind, says), group in alike.items()
    }
    found: list[Placed] = []
    for index, each in enumerate(body):
        if sentence := sentences.get(index):
            at = -2 if isinstance(found[-1].block, Figure) and len(found) > 1 else -1
            last = found[at].block
            if isinstance(last, Paragraph) and last.style == "body" and _has_room(last):
                joined = Paragraph((*last.content, *literal(f" {sentence}")))
                found[at] = replace(found[at], block=joined)
            else:
                found.append(Placed(Paragraph(literal(sentence)), each.place))
        found.append(each)
    return tuple(found)


def _has_room(paragraph: Paragraph) -> bool:
    text = plain(paragraph.content)
    return len(text) < _LONGEST_JOINED and text.endswith(".")


def _introduction(kind: str, says: str, numbers: Sequence[str]) -> str:
    first, *others = numbers
    sentence = f"{kind} {first} {says.rstrip('.')}."
    if not others:
        return sentence
    if len(others) == 1:
        return f"{sentence} {kind} {others[0]} does the same for the next."
    low, high = (int(number.rpartition("-")[2]) for number in (others[0], others[-1]))
    is_run = len(others) > 2 and high - low == len(others) - 1
    listed = f"{others[0]} to {others[-1]}" if is_run else join(others)
    return f"{sentence} {kind}s {listed} do the same for the rest."


def _letters(count: int) -> str:
    rounds, letter = divmod(count - 1, 26)
    return chr(ord("A") + letter) * (rounds + 1)


def keep_mentioned(body: Sequence[Placed], cover: Cover) -> list[Placed]:
    """Cut each `only_if_mentioned` table to the rows whose first cell occurs elsewhere."""
    lists = {
        index: each.block
        for index, each in enumerate(body)
        if isinstance(each.block, Table) and each.block.only_if_mentioned
    }
    others = [each.block for index, each in enumerate(body) if index not in lists]
    others += [Paragraph(literal(f"{cover.title}\n{cover.subtitle}"))]
    text = _text([*others, *(table for _, table in cover.tables)]) if lists else ""
    kept: dict[int, set[int]] = {index: set() for index in lists}
    # A row that is kept may mention another: a reference's title may hold an abbreviation.
    while text:
        found: list[str] = []
        for index, table in lists.items():
            for position, row in enumerate(table.rows):
                if position not in kept[index] and _mentions(text, plain(row[0])):
                    kept[index].add(position)
                    found += map(plain, row)
        text = " | ".join(" ".join(cell.split()) for cell in found)
    return [
        Placed(_cut(lists[index], sorted(kept[index])), each.place) if index in lists else each
        for index, each in enumerate(body)
    ]


def _text(blocks: Iterable[Block]) -> str:
    pieces: list[str] = []
    for block in walk(blocks):
        pieces += [*map(plain, contents(block)), getattr(block, "says", "")]
        if isinstance(block, Figure) and block.format == "svg":
            # matplotlib draws text as outlines and keeps the words in comments.
            labels = re.findall(rb"<!--(.*?)-->|<text[^>]*>([^<]*)", block.data, re.DOTALL)
            words = b" ".join(comment + text for comment, text in labels)
            pieces.append(html.unescape(words.decode(errors="replace")))
    return " | ".join(" ".join(piece.split()) for piece in pieces)


def _mentions(text: str, phrase: str) -> bool:
    phrase = " ".join(phrase.split())
    if not phrase or phrase not in text:
        return False
    # The phrase comes first in the pattern, which lets the search skip ahead to it.
    escaped = re.escape(phrase)
    return bool(re.search(rf"{escaped}(?<!\w{escaped})(?!\w)", text))


def _cut(table: Table, rows: Sequence[int]) -> Block:
    if not rows:
        return Paragraph(literal("None."))
    fills = {(rows.index(r), c): colour for (r, c), colour in table.fills.items() if r in rows}
    return replace(table, rows=tuple(table.rows[row] for row in rows), fills=fills)
