"""Boxes, lines and wrapped text, placed in millimetres from the top left corner."""

import unicodedata
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon, Rectangle

from qra_lib.report import terms
from qra_lib.report.figures import style

FONT_SIZE = 7
LINE_MM = 3.1
_PADDING_MM = 1.2
_LETTER_MM = 1.36
"""A typical letter's width at the font size, erring on the wide side."""


def wrap(text: str, width_mm: float) -> list[str]:
    text = terms.of_the_field(text)
    return [line for paragraph in text.split("\n") for line in _wrap_one(paragraph, width_mm)]


def wrapped(text: str, width_mm: float) -> str:
    return "\n".join(wrap(text, width_mm))


def _wrap_one(text: str, width_mm: float) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and _width_mm(f"{lines[-1]} {word}") <= width_mm:
            lines[-1] += " "
        elif lines[-1]:
            lines.append("")
        for letter in word:
            too_long = _width_mm(lines[-1] + letter) > width_mm
            if too_long and lines[-1] and not unicodedata.category(letter).startswith("M"):
                lines.append("")
            lines[-1] += letter
    return lines


def box_height(text: str, width_mm: float) -> float:
    return len(wrap(text, width_mm - 2 * _PADDING_MM)) * LINE_MM + 2 * _PADDING_MM


def _width_mm(text: str) -> float:
    return _LETTER_MM * sum(
        1.85 if unicodedata.east_asian_width(letter) in "WF" else 1.3 if letter.isupper() else 1
        for letter in text
    )


class Canvas:
    def __init__(self, height_mm: float, width_mm: float = style.WIDTH_MM) -> None:
        self.figure = Figure(figsize=(width_mm / 25.4, height_mm / 25.4))
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width_mm), ylim=(height_mm, 0))
        self.axes.set_axis_off()

    def text(self, x: float, y: float, text: str, width_mm: float = 1000, **look: Any) -> None:
        look = {"ha": "left", "va": "center", "color": style.INK, "zorder": 4, **look}
        self.axes.text(x, y, wrapped(text, width_mm), size=FONT_SIZE, **look)

    def box(
        self, x: float, y: float, width_mm: float, text: str, fill: str = style.PALE[0]
    ) -> float:
        """A box with its left edge at `x` and its middle at `y`. Returns its height."""
        height = box_height(text, width_mm)
        self.rectangle(x, y - height / 2, width_mm, height, fill)
        self.text(x + width_mm / 2, y, text, width_mm - 2 * _PADDING_MM, ha="center")
        return height

    def rectangle(self, x: float, top: float, width_mm: float, height_mm: float, fill: str) -> None:
        self.axes.add_patch(
            Rectangle((x, top), width_mm, height_mm, fc=fill, ec=style.INK, lw=0.6, zorder=3)
        )

    def line(self, points: Sequence[tuple[float, float]], *, arrow: bool = False) -> None:
        """With `arrow`, the last stretch must run straight down or to the right."""
        xs, ys = zip(*points, strict=True)
        self.axes.add_line(Line2D(xs, ys, color=style.INK, lw=0.6, zorder=2))
        if arrow:
            x, y = points[-1]
            third = (x + 0.7, y - 1.6) if xs[-2] == x else (x - 1.6, y + 0.7)
            second = (x - 0.7, y - 1.6) if xs[-2] == x else (x - 1.6, y - 0.7)
            self.axes.add_patch(Polygon([(x, y), second, third], fc=style.INK, lw=0))
