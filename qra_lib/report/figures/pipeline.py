"""Scores, impact and risk along a pipeline, and what a plan does to them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from qra_lib._arrays import Array
from qra_lib.pipeline.projection import Model, Projection, matrix_classes, matrix_km
from qra_lib.pipeline.segmentation import Feature, Line
from qra_lib.report import formatting
from qra_lib.report.figures import canvas, style

MOST_STEPS = 500
_MOST_ATTRIBUTES = 5
_MOST_FEATURES = 60
_RISK = "Risk index (per km-year)"


def strip_chart(
    model: Model,
    attributes: pd.DataFrame,
    scores: Mapping[str, Array],
    features: Sequence[Feature] = (),
) -> Figure:
    """A strip for each of the first few `attributes` and each score, along the chainage."""
    line, scheme = model.line, model.scheme
    keys = list(attributes.columns)[:_MOST_ATTRIBUTES]
    rows = len(keys) + len(scores)
    figure = style.new_figure(24 + 12.5 * rows)
    strips = figure.subplots(rows, sharex=True)
    for axes, key in zip(strips, keys, strict=False):
        _attribute(axes, line, attributes[key])
        _name(axes, formatting.heading(key))
    for axes, (name, score) in zip(strips[len(keys) :], scores.items(), strict=True):
        worst = scheme.constants.worst_inspection_score
        low, high = (worst, 0.0) if name == "inspection" else (0.0, scheme.maximum[name])
        _steps(axes, line, score, np.minimum, baseline=low, fill=True, color=style.PALE[0])
        _steps(axes, line, score, np.minimum, color=style.COLOURS[0])
        axes.set(yticks=[low, high], ylim=(min(low, score.min()), high + 0.1 * (high - low)))
        _name(axes, f"{formatting.words(name)} score")
    for isolates, marker, label in [(True, "v", "Valve"), (False, "|", "Other feature")]:
        chainage_km = [f.chainage_m / 1000 for f in features if f.isolates == isolates]
        if 0 < len(chainage_km) <= _MOST_FEATURES:
            place = {
                "transform": strips[0].get_xaxis_transform(),
                "clip_on": False,
                "scaley": False,
            }
            heights = [1.15] * len(chainage_km)
            strips[0].plot(chainage_km, heights, marker, color=style.INK, label=label, **place)
    if strips[0].get_legend_handles_labels()[1]:
        figure.legend(loc="outside upper right", ncols=2)
    _chainage(strips[-1], line)
    figure.align_ylabels()
    return figure


def sum_and_survival(
    line: Line, total: ArrayLike, survival: ArrayLike, masked: ArrayLike
) -> Figure:
    """Both measures as shares of the best possible; `masked` marks a sum that hides a weakness."""
    figure, axes = style.new_axes(68)
    _steps(axes, line, total, np.minimum, label="Sum of scores", color=style.COLOURS[0])
    percent = 100 * np.asarray(survival)
    _steps(axes, line, percent, np.minimum, label="Survival × 100", color=style.COLOURS[1], ls="--")
    if np.any(masked):
        look = {"baseline": 0, "fill": True, "fc": style.PALE[4], "hatch": "//", "ec": "#aaaaaa"}
        label = "A good sum hides a weak factor"
        _steps(
            axes, line, 100.0 * np.asarray(masked), np.maximum, label=label, zorder=0, lw=0, **look
        )
    axes.set(
        ylabel="Points (higher is safer)", ylim=(min(0, np.min(total)), max(101, np.max(total)))
    )
    _chainage(axes, line)
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def impact_factor(line: Line, by_year: Mapping[int, Array]) -> Figure:
    figure, axes = style.new_axes(55)
    for index, (year, impact) in enumerate(by_year.items()):
        _steps(axes, line, impact, np.maximum, label=str(year), **_look(index))
    axes.set(ylabel="Leak impact factor", ylim=(0, None))
    _chainage(axes, line)
    figure.legend(loc="outside upper center", ncols=len(by_year))
    return figure


def risk_along(line: Line, risks: Mapping[str, Array], levels: Mapping[str, float]) -> Figure:
    figure, axes = style.new_axes(80)
    for index, (label, risk) in enumerate(risks.items()):
        _steps(axes, line, risk, np.maximum, label=label, **_look(index))
    _levels(axes, levels)
    axes.set(ylabel=_RISK, ylim=(0, None))
    _chainage(axes, line)
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def risk_by_year(
    line: Line, plans: Mapping[str, Projection], levels: Mapping[str, float]
) -> Figure:
    figure = style.new_figure(72)
    worst, mean = figure.subplots(1, 2, sharey=True)
    for index, (label, plan) in enumerate(plans.items(), 1):
        look = _look(index) | {"marker": style.MARKERS[index]}
        worst.plot(plan.years, plan.risk.max(axis=1), label=label, **look)
        mean.plot(plan.years, line.mean(plan.risk), **look)
    for axes, title in [(worst, "Worst segment"), (mean, "Mean of the line")]:
        _levels(axes, levels, named=axes is mean)
        axes.set(title=title, xlabel="Year")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    worst.set(ylabel=_RISK, ylim=(0, None))
    figure.legend(loc="outside upper center", ncols=len(plans))
    return figure


def risk_matrices(model: Model, views: Mapping[str, tuple[Projection, int]]) -> Figure:
    """For each title, the km of line in each cell, and in brackets the number of segments."""
    classes = model.scheme.classes
    size, rows = len(classes), -(-len(views) // 2)
    figure = style.new_figure(62 * rows)
    shades = np.add.outer(np.arange(size), np.arange(size))
    colours = list(style.band_colours([str(step) for step in range(2 * size - 1)]).values())
    for index, (title, (projection, year)) in enumerate(views.items()):
        axes = figure.add_subplot(rows, 2, index + 1)
        length_km = matrix_km(model, projection, year)
        likelihood, consequence = matrix_classes(model, projection, year)
        for (row, column), km in np.ndenumerate(length_km):
            axes.bar(column, 1, 1, row - 0.5, color=colours[shades[row, column]], ec="white")
            if km:
                count = int(((likelihood == row) & (consequence == column)).sum())
                label = f"{formatting.number(km)}\n({count:,})"
                axes.text(column, row, label, ha="center", va="center", size=7, color="black")
        axes.set_xticks(range(size), [name.replace(" ", "\n") for name in classes], size=7)
        axes.set_yticks(range(size), classes, size=7)
        limits = (-0.5, size - 0.5)
        axes.set(title=title, xlabel="Consequence", ylabel="Likelihood", xlim=limits, ylim=limits)
    return figure


def risk_for_money(
    jobs: pd.DataFrame, currency: str, analyst: tuple[float, float] | None = None
) -> Figure:
    """The proposed `jobs`, one after another, and the cost and share removed of another plan."""
    figure, axes = style.new_axes(62)
    spent, removed = (np.append(0, jobs[key].cumsum()) for key in ("cost", "risk_removed_percent"))
    marker = "o" if len(jobs) <= _MOST_FEATURES else ""
    axes.plot(spent, removed, marker=marker, ms=2.5, label="Proposed jobs, in order of rank")
    if analyst:
        axes.plot(*analyst, "s", color=style.COLOURS[1], ms=6, label="The analyst's plan")
    axes.set(xlabel=f"Cost ({currency})", ylabel="Risk removed (%)", xlim=(0, None))
    axes.xaxis.set_major_formatter(lambda value, _: formatting.number(value))
    axes.grid()
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def _thinned(line: Line, values: Array, worst: np.ufunc) -> tuple[Array, Array]:
    """Values and their edges in km. On a long line, each step shows its worst segment."""
    firsts = np.arange(len(values))
    if len(values) > MOST_STEPS:
        marks = np.linspace(line.from_m[0], line.from_m[-1], MOST_STEPS)
        firsts = np.unique(np.searchsorted(line.from_m, marks, side="right") - 1)
    return worst.reduceat(values, firsts), np.append(line.from_m[firsts], line.to_m[-1]) / 1000


def _steps(axes: Axes, line: Line, values: ArrayLike, worst: np.ufunc, **look: object) -> None:
    heights, edges = _thinned(line, np.asarray(values, dtype=np.float64), worst)
    axes.stairs(heights, edges, **{"baseline": None, "lw": 1.2, **look})  # type: ignore[arg-type]


def _attribute(axes: Axes, line: Line, column: pd.Series) -> None:
    if pd.api.types.is_numeric_dtype(column):
        # Either end may be the bad one, so a long line shows both.
        for extreme in (np.fmin, np.fmax):
            _steps(axes, line, column, extreme, color=style.COLOURS[4])
        return
    codes, names = pd.factorize(column, sort=True)
    heights, edges = _thinned(line, codes.astype(np.float64), np.maximum)
    starts = np.flatnonzero(np.diff(heights, prepend=-2))
    bounds = np.append(edges[starts], edges[-1])
    runs = zip(heights[starts].astype(int), bounds[:-1], bounds[1:], strict=True)
    for turn, (code, left, right) in enumerate(runs):  # Greys, as a colour would suggest a rank.
        if code < 0:
            continue
        axes.axvspan(left, right, fc=("#f4f4f4", "#dcdfe3")[turn % 2], ec=style.INK, lw=0.3)
        text = str(names[code]).replace("_", " ")[:24]
        width_mm = 125 * (right - left) / (edges[-1] - edges[0])
        upright = width_mm > 1.3 * len(text) + 0.5
        if upright or (width_mm > 2.6 and len(text) <= 9):
            place = {"ha": "center", "va": "center", "rotation": 0 if upright else 90}
            axes.text((left + right) / 2, 0.5, text, place, size=6.5 if upright else 5.5)
    axes.set(yticks=[], ylim=(0, 1))


def _name(axes: Axes, label: str) -> None:
    axes.set_ylabel(canvas.wrapped(label, 22), rotation=0, ha="right", va="center", size=7)


def _chainage(axes: Axes, line: Line) -> None:
    axes.set(xlabel="Chainage (km)", xlim=(line.from_m[0] / 1000, line.to_m[-1] / 1000))


def _levels(axes: Axes, levels: Mapping[str, float], *, named: bool = True) -> None:
    for name, level in levels.items():
        axes.axhline(level, color=style.INK, lw=0.6, ls=(0, (8, 3)))
        if named:
            place = axes.get_yaxis_transform()
            side = "bottom" if level == max(levels.values()) else "top"  # Close levels stay apart.
            axes.text(1.01, level, name.replace(" ", "\n"), transform=place, va=side, size=7)


def _look(index: int) -> dict[str, Any]:
    return {"color": style.COLOURS[index], "ls": style.DASHES[index]}
