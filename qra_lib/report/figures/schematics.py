"""Drawings of what has no map: a LOPA's layers, a pipeline's route and a rig's places."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from qra_lib.lopa.worksheet import Worksheet
from qra_lib.report.figures import canvas, style
from qra_lib.report.figures.labels import label_places
from qra_lib.report.formatting import number
from qra_lib.study.sections.loss_of_life import LossOfLife
from qra_lib.study.sections.pipeline import Pipeline

_GAP_MM = 3.5
_MOST_ACROSS = 7
_MOST_FEATURES_NAMED = 25


def layers_of_protection(sheets: Sequence[Worksheet]) -> Figure:
    """A chain of boxes for each scenario. A layer that gets no credit is grey."""
    rows = []
    for sheet in sheets:
        cause = sheet.scenario
        boxes = [(f"{cause.name}\n{number(cause.frequency_per_year)} a year", style.PALE[1])]
        for credit in sheet.credits:
            worth = f"PFD {number(credit.pfd)}" if credit.pfd < 1 else "No credit"
            if credit.layer.on_each_well and credit.pfd < 1:
                worth += " a well"
            boxes.append((f"{credit.layer.name}\n{worth}", style.PALE[0 if credit.pfd < 1 else 4]))
        boxes.append((cause.consequence, style.PALE[5]))
        rows += [boxes[at : at + _MOST_ACROSS] for at in range(0, len(boxes), _MOST_ACROSS)]
    across = max(map(len, rows))
    width = (style.WIDTH_MM - 1 - _GAP_MM * (across - 1)) / across
    heights = [max(canvas.box_height(text, width) for text, _ in row) + 5 for row in rows]
    page = canvas.Canvas(sum(heights))
    for row, middle in zip(rows, np.cumsum(heights) - np.divide(heights, 2), strict=True):
        for column, (text, fill) in enumerate(row):
            left = 0.5 + column * (width + _GAP_MM)
            page.box(left, middle, width, text, fill)
            if column:
                page.line([(left - _GAP_MM, middle), (left, middle)], arrow=True)
    return page.figure


def route_diagram(pipe: Pipeline) -> Figure:
    """The line drawn straight, with its features at their chainages."""
    line, features = pipe.route.line, pipe.route.features
    figure, axes = style.new_axes(42)
    ends = line.from_m[0] / 1000, line.to_m[-1] / 1000
    axes.plot(ends, [0, 0], "-s", color="black", lw=2, label=pipe.name)
    for isolates, marker, label in [(True, "v", "Valve"), (False, "o", "Other feature")]:
        if at_km := [each.chainage_m / 1000 for each in features if each.isolates == isolates]:
            axes.plot(at_km, [0] * len(at_km), marker, ms=7, mec="white", label=label)
    for each in features if len(features) <= _MOST_FEATURES_NAMED else ():
        axes.text(each.chainage_m / 1000, 0.15, each.name[:16], rotation=90, ha="center", size=7)
    axes.set(xlabel="Chainage (km)", ylim=(-0.3, 1.2), yticks=[])
    axes.spines["left"].set_visible(False)
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def places_on_board(given: LossOfLife) -> Figure:
    """Each place at its distance from the well, spread evenly round it."""
    marks = [(f"{row.name} ({row.people:g})", row.distance_m, "People") for row in given.places]
    refuge = f"{given.refuge.name} ({given.refuge.people:g})"
    marks.insert(0, (refuge, given.refuge.distance_m, "Temporary refuge (TR)"))
    marks += [(row.name, row.distance_m, "Lifeboats") for row in given.stations if row.distance_m]
    reach = 1.25 * max(1, *(distance for _, distance, _ in marks))
    figure, axes = style.new_axes(105)
    axes.set(xlim=(-1.6 * reach, 1.6 * reach), ylim=(-reach, reach), aspect="equal")
    axes.set(xlabel="From the well (m)", ylabel="From the well (m)")
    for distance in sorted({distance for _, distance, _ in marks}):
        axes.add_patch(Circle((0, 0), distance, fill=False, ec="#c4cad1", lw=0.4))
    axes.plot(0, 0, "*", color="black", ms=9, label="Well")
    turns = np.exp(1j * (np.pi + 2 * np.pi * np.arange(len(marks)) / len(marks)))
    at = np.array([distance for _, distance, _ in marks]) * turns
    for index, kind in enumerate(dict.fromkeys(kind for *_, kind in marks)):
        own = at[[each == kind for *_, each in marks]]
        axes.plot(own.real, own.imag, "sov"[index], ms=7, color=style.COLOURS[index], label=kind)
    label_places(axes, [(mark[0], z.real, z.imag) for mark, z in zip(marks, at, strict=True)])
    figure.legend(loc="outside lower center", ncols=4)
    return figure
