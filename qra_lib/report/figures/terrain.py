"""The low ground on a map, a section through a plume, and results with and without terrain."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import shapely
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from qra_lib.analysis.terrain.against_flat import FLAT, IN_TERRAIN
from qra_lib.frequency.wind_rose import COMPASS
from qra_lib.report.figures import risk_map, style
from qra_lib.report.figures.labels import label_places
from qra_lib.risk.site.drainage import Drainage
from qra_lib.risk.site.sources import Source
from qra_lib.study.sections.site_risk_map import Backdrop

__all__: list[str] = []

_LOOKS = {FLAT: ("--", style.COLOURS[4]), IN_TERRAIN: ("-", style.COLOURS[5])}
_LEAST_PROBABILITY = 1e-4


def low_ground(
    drainages: Sequence[Drainage],
    sources: Sequence[Source],
    receptors: pd.DataFrame,
    backdrop: Backdrop,
) -> Figure:
    floor, hollows, lines = (
        shapely.union_all([getattr(each, part) for each in drainages])
        for part in ("floor", "hollows", "line")
    )
    points = [np.column_stack([each.east_m, each.north_m]) for each in sources]
    points += [shapely.get_coordinates(each) for each in (floor, hollows)]
    figure, axes = risk_map.map_axes(np.concatenate(points), 1000)
    risk_map.draw_backdrop(axes, backdrop)
    blue, purple = style.COLOURS[0], style.COLOURS[3]
    risk_map.draw_area(axes, floor, fc=f"{blue}44", ec="none", label="Low ground along it")
    risk_map.draw_area(axes, hollows, fc="none", ec=purple, hatch="xxxx", label="Closed hollow")
    if not lines.is_empty:
        axes.plot(*risk_map.outlines(lines).T, "-", color=blue, lw=1.6, label="Line of drainage")
    names = risk_map.draw_sources(axes, sources) + risk_map.draw_receptors(axes, receptors)
    label_places(axes, names)
    risk_map.scale_and_north(axes)
    figure.legend(loc="outside lower center", ncols=4)
    return figure


def section(rows: pd.DataFrame) -> Figure:
    """Of `analysis.terrain.worst_section`."""
    figure = style.new_figure(115)
    side, below = figure.subplots(2, sharex=True, height_ratios=[3, 2])
    x, centre = rows.distance_m, rows.plume_height_m
    side.fill_between(
        *(x, centre - 2 * rows.sigma_z_m, centre + 2 * rows.sigma_z_m),
        color=style.PALE[1],
        label="The plume, to 2σ, if it stays level",
    )
    side.plot(x, centre, "-.", color=style.COLOURS[1], label="Its centre line")
    lowest, highest = rows.ground_m.min(), max(rows.ground_m.max(), centre.max())
    foot = lowest - 0.1 * (highest - lowest)
    side.fill_between(x, foot, rows.ground_m, fc="#d8d2c4", ec=style.INK, label="Ground", zorder=3)
    side.set(ylabel="Height (m)", ylim=(foot, highest + 0.35 * (highest - lowest)))
    for key, ground in (("flat_ppm", FLAT), ("terrain_ppm", IN_TERRAIN)):
        dash, colour = _LOOKS[ground]
        below.plot(x, rows[key], dash, color=colour, label=ground)
    below.set(xlabel="Distance downwind (m)", ylabel="At head height (ppm)")
    below.set(xlim=(0, x.max()), ylim=(0, None))
    below.grid()
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def deaths_by_direction(curves: pd.DataFrame) -> Figure:
    """A panel for each direction, of one source."""
    ways = curves.toward.unique()
    rows = -(-len(ways) // 4)
    figure = style.new_figure(min(25 + 30 * rows, 210))
    panels = np.ravel(figure.subplots(rows, 4, sharex=True, sharey=True))
    far = curves.distance_m.where(curves.death_probability > _LEAST_PROBABILITY, 10).max()
    for axes, way in zip(panels, ways, strict=False):
        for ground, own in curves[curves.toward == way].groupby("ground", sort=False):
            dash, colour = _LOOKS[str(ground)]
            deaths = own.death_probability.clip(1e-30)
            axes.plot(own.distance_m, deaths, dash, color=colour, label=ground, lw=1.1)
        axes.set(yscale="log", ylim=(_LEAST_PROBABILITY, 1.5), xlim=(0, 1.05 * far))
        axes.set_title(f"Toward {way}", pad=2)
        axes.minorticks_off()
        axes.grid()
    for axes in panels[len(ways) :]:
        axes.set_visible(False)
    figure.supxlabel("Distance downwind (m)", size=8)
    figure.supylabel("Probability of death", size=8)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def separation_rose(distances_m: Mapping[str, pd.DataFrame]) -> Figure:
    """By each level's name: a row for each compass point, and a column for each ground."""
    figure = style.new_figure(85)
    turns = np.linspace(0, 2 * np.pi, len(COMPASS) + 1)
    for index, (level, table) in enumerate(distances_m.items(), 1):
        axes = figure.add_subplot(1, len(distances_m), index, projection="polar")
        axes.set(theta_zero_location="N", theta_direction=-1, title=f"To {level} a year (m)")
        axes.set_xticks(turns[:-1:2], COMPASS[::2])
        for ground, (dash, colour) in _LOOKS.items():
            reach = table[ground].reindex([*COMPASS, COMPASS[0]]).fillna(0)
            axes.plot(turns, reach, dash, color=colour, label=ground if index == 1 else "_")
        axes.set_ylim(0, None)
        axes.yaxis.set_major_locator(MaxNLocator(4))
    figure.legend(loc="outside lower center", ncols=2)
    return figure
