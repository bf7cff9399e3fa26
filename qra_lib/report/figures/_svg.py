"""A figure as SVG, with its text as typed and in a font that has every letter."""

import functools
import io
import math
from importlib import resources
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager, ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.text import Text

from qra_lib.report import formatting, terms
from qra_lib.report.figures import style  # noqa: F401  (its settings hold for every figure)


def to_svg(figure: Figure, *, math: bool) -> str:
    if not math:
        for axes in figure.findobj(Axes):
            _write_powers_as_text(axes)
    texts = figure.findobj(Text)
    families = ["DejaVu Sans"]
    if any(ord(letter) not in _covered() for text in texts for letter in text.get_text()):
        families += _fallback_families()
    for text in texts:
        text.set_parse_math(math)
        text.set_text(terms.of_the_field(text.get_text()))
        if families[1:]:
            text.set_fontfamily(families)
    if figure.canvas.manager is not None:
        import matplotlib.pyplot as plt

        plt.close(figure)  # Or the notebook would print it a second time.
    target, shown_on, dpi = io.StringIO(), figure.canvas, figure.dpi
    with mpl.rc_context({"text.parse_math": math, "font.family": families}):
        # `savefig` would draw it twice, once only to lay it out.
        canvas: Any = FigureCanvasSVG(figure)
        canvas.print_svg(target, metadata={"Date": None, "Creator": None})
    figure.set_dpi(dpi)
    figure.set_canvas(shown_on)
    return target.getvalue()


def _write_powers_as_text(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        if isinstance(axis.get_major_formatter(), ticker.LogFormatter):
            axis.set_major_formatter(ticker.FuncFormatter(_power_label))
        if isinstance(axis.get_minor_formatter(), ticker.LogFormatter):
            low, high = sorted(axis.get_view_interval())
            labelled = low > 0 and high / low < 10
            axis.set_minor_formatter(
                ticker.FuncFormatter(_power_label) if labelled else ticker.NullFormatter()
            )


def _power_label(value: float, _: object) -> str:
    return formatting.number(value).removeprefix("1×") if math.isfinite(value) else ""


@functools.cache
def _covered() -> set[int]:
    return {ord("\n"), *font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()}


@functools.cache
def _fallback_families() -> list[str]:
    """Loaded only for a figure that needs them, as they take a while."""
    known = len(font_manager.fontManager.ttflist)
    for package in ("manimgx_fonts", "noto_cjk_sans_otc"):
        for path in sorted(Path(str(resources.files(package))).glob("*.tt[fc]")):
            font_manager.fontManager.addfont(path)
    names = dict.fromkeys(font.name for font in font_manager.fontManager.ttflist[known:])
    return [name for name in names if "CJK" not in name or name.endswith("Sans CJK SC")]
