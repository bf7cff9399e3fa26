"""Figures of the potential loss of life."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from qra_lib.report import formatting
from qra_lib.report.figures import canvas, style
from qra_lib.risk.on_board.installation import Evacuation

_MOST_SERIES = 6


def pll_by_case(fates: pd.DataFrame) -> Figure:
    """A bar for each case, split by outcome. The smallest outcomes are shown together."""
    parts = fates.pivot_table("pll_per_year", "case", "outcome", aggfunc="sum", sort=False)
    parts = parts[parts.iloc[0].sort_values(ascending=False, kind="stable").index]
    if len(parts.columns) > _MOST_SERIES:
        rest = parts.iloc[:, _MOST_SERIES - 1 :]
        parts = parts.iloc[:, : _MOST_SERIES - 1]
        parts[f"The other {len(rest.columns)} outcomes"] = rest.sum(axis=1)
    figure, axes = style.new_axes(min(35 + 5 * len(parts), 210))
    rows, left = np.arange(len(parts)), np.zeros(len(parts))
    for (name, pll), fill, hatch in zip(parts.items(), style.PALE, style.HATCHES, strict=False):
        label = canvas.wrapped(str(name), 70)
        bars = axes.barh(
            rows, pll, 0.7, left, label=label, color=fill, hatch=hatch, edgecolor=style.INK, lw=0.4
        )
        left = left + pll.to_numpy()
    axes.bar_label(bars, [formatting.number(total) for total in left], padding=3)
    axes.set_yticks(rows, [canvas.wrapped(name, 40) for name in parts.index])
    axes.set(xlabel="PLL (per year)", ylabel="Case", xlim=(0, 1.13 * left.max() or 1))
    axes.xaxis.set_major_formatter(lambda value, _: formatting.number(value))
    axes.locator_params(axis="x", nbins=6)
    axes.invert_yaxis()
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def timeline(refuge: pd.DataFrame, evacuation: Evacuation) -> Figure:
    """How long each case's refuge lasts against the boarding of the lifeboats.

    A panel for each outcome in `refuge`, a table of `refuge.endurance`. Of an explosion's loads,
    the likeliest is drawn.
    """
    likeliest = refuge.sort_values("probability", ascending=False, kind="stable")
    shown = likeliest.drop_duplicates(["outcome", "case"]).sort_index()
    outcomes, cases = shown["outcome"].unique(), shown["case"].unique()
    starts, ends = evacuation.boarding_starts_s / 60, evacuation.boarding_ends_s / 60
    longest = max(2 * ends, shown["lasts_min"].replace(np.inf, 0).max())
    figure = style.new_figure(min(35 + 4.5 * len(cases), 210))
    panels = figure.subplots(1, len(outcomes), sharey=True, squeeze=False)[0]
    for axes, outcome in zip(panels, outcomes, strict=True):
        lasts = shown["lasts_min"][shown["outcome"] == outcome]
        window = axes.axvspan(starts, ends, fc=style.PALE[1], ec=style.COLOURS[1], lw=0.6)
        bars = axes.barh(range(len(cases)), lasts.clip(upper=longest), 0.55, color=style.COLOURS[0])
        axes.bar_label(bars, [_minutes(time) for time in lasts], padding=2)
        axes.set(xlim=(0, 1.2 * longest), xlabel="Time from the start (min)")
        axes.set_title(canvas.wrapped(outcome, 130 / len(outcomes)))
    panels[0].set_yticks(range(len(cases)), [canvas.wrapped(name, 35) for name in cases])
    panels[0].set_ylabel("Case")
    panels[0].invert_yaxis()
    boarding = f"Lifeboats are boarded, {starts:g} to {ends:g} min"
    figure.legend(
        [bars, window], ["The refuge holds", boarding], loc="outside lower center", ncols=2
    )
    return figure


def _minutes(time: float) -> str:
    if time == 0:
        return "Breached"
    return formatting.number(time) if np.isfinite(time) else "Holds"
