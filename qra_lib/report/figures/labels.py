"""Names on a map, placed so that none covers another or a mark."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from matplotlib import patheffects
from matplotlib.axes import Axes

from qra_lib.report.figures import style

HALO = [patheffects.withStroke(linewidth=2, foreground="white")]

_MOST_LABELS = 60
_GAPS = (0.011, 0.035, 0.065, 0.1, 0.14, 0.19, 0.25)
_TURNS_DEG = (45, -45, 135, -135, 0, 180, 90, -90, 20, -20, 160, -160, 70, -70, 110, -110)


def label_places(axes: Axes, names: Sequence[tuple[str, float, float]]) -> None:
    """Each name takes the nearest free spot, with a line to its mark if that is not beside it. A
    name with no free spot is left off."""
    ratio = axes.get_data_ratio()
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    names = [each for each in names if west < each[1] < east and south < each[2] < north]
    names = names[-_MOST_LABELS:]
    marks = np.reshape([axes.transLimits.transform(each[1:]) for each in names], (-1, 2)) * [
        1,
        ratio,
    ]
    frame = shapely.box(0, 0, 1, ratio)
    # The scale bar and the north arrow come first.
    texts = [shapely.box(0, 0, 0.32, 0.09 * ratio), shapely.box(0.9, 0.85 * ratio, 1, ratio)]
    others = list(shapely.buffer(shapely.points(marks), 0.006, quad_segs=2))
    for (name, *_), (x, y) in zip(names, marks, strict=True):
        for box, end, gap in _spots(x, y, 0.0108 * len(name), 0.024):
            leader = shapely.LineString([(x, y), end])
            if not frame.contains(box) or shapely.intersects(box, texts + others).any():
                continue
            if gap > _GAPS[0]:
                if shapely.intersects(leader, texts).any():
                    continue
                ends = [x, end[0]], [y / ratio, end[1] / ratio]
                axes.plot(*ends, "-", color=style.INK, lw=0.35, transform=axes.transAxes, zorder=5)
                others.append(leader)
            texts.append(box)
            left, low, right, high = box.bounds
            at, align = (left, "left") if left >= x else (right, "right")
            if left < x < right:
                at, align = (left + right) / 2, "center"
            text = axes.text(at, (low + high) / 2 / ratio, name, transform=axes.transAxes)
            text.set(size=7, ha=align, va="center", path_effects=HALO, zorder=6)
            break


def _spots(
    x: float, y: float, width: float, height: float
) -> Iterator[tuple[shapely.Polygon, tuple[float, float], float]]:
    """Each box that a name could have, the end of its leader, and its gap from the mark."""
    for gap in _GAPS:
        for turn in np.radians(_TURNS_DEG):
            across, up = np.cos(turn).round(6), np.sin(turn).round(6)
            end = x + gap * across, y + gap * up
            left = end[0] + (np.sign(across) - 1) * width / 2
            low = end[1] + (np.sign(up) - 1) * height / 2
            yield shapely.box(left, low, left + width, low + height), end, gap
