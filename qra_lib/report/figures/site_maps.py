"""Maps on the site plan: the location, the summary's risk map, threat zones and a footprint."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from matplotlib import colors
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from qra_lib.analysis.plant import whole
from qra_lib.report.figures import risk_map, style
from qra_lib.report.figures.labels import label_places
from qra_lib.risk.site import people
from qra_lib.risk.site.contours import Contour
from qra_lib.study.schema import Study

Named = tuple[str, float, float]

_MOST_SOURCES_NAMED = 8
_MOST_CHAINAGES = 8


def location_map(study: Study) -> Figure:
    """Every source and receptor, with the chainage along each route."""
    assert study.site_risk
    shapes, receptors = whole.source_shapes(study), study.site_risk.receptor_table()
    in_view = [*shapes.values(), *(people.shapes(receptors) if len(receptors) else ())]
    figure, axes = _start(study, [*in_view, study.site_risk.boundary_area], 100)
    marks = []
    for name in shapes:
        if corners := study.site_risk.corners(name):
            east, north, chainage = corners
            step_km = max(1, int(np.ceil(np.ptp(chainage) / 1000 / _MOST_CHAINAGES)))
            for km in range(
                int(np.ceil(chainage[0] / 1000)), int(chainage[-1] // 1000) + 1, step_km
            ):
                at = [float(np.interp(1000 * km, chainage, each)) for each in (east, north)]
                if km:
                    axes.plot(*at, "o", ms=2.5, color="black", zorder=4)
                    marks.append((f"km {km}", at[0], at[1]))
    return _finish(study, figure, axes, [], marks, name_all=study.facility is None)


def summary_map(study: Study, contours: Sequence[Contour], height_mm: float) -> Figure:
    in_view = [each.area for each in contours] or list(whole.source_shapes(study).values())
    assert study.site_risk
    figure, axes = _start(study, [*in_view, study.site_risk.boundary_area], 100, height_mm)
    keys = [risk_map.draw_contour(axes, each) for each in contours]
    return _finish(study, figure, axes, keys, name_all=False, columns=6)


def zone_map(
    study: Study,
    zones: Mapping[str, shapely.Geometry],
    shelters: Sequence[Named] = (),
    view: Sequence[shapely.Geometry] = (),
) -> Figure:
    """Each zone by its label. The view takes in them all, unless it is given."""
    points = [shapely.Point(east, north) for _, east, north in shelters]
    figure, axes = _start(study, [*(view or zones.values()), *points], 50)
    keys = []
    for index, (label, area) in enumerate(zones.items()):
        colour, dash = style.COLOURS[(5 + index) % 6], style.DASHES[index % 6]
        look = {"fc": colors.to_rgba(colour, 0.07), "ec": colour, "ls": dash, "lw": 1.2}
        risk_map.draw_area(axes, area, **look)
        keys.append(Patch(label=label, **look))  # type: ignore[arg-type]
    if shelters:
        _, east, north = zip(*shelters, strict=True)
        label = "Assembly point or control centre"
        axes.plot(east, north, "P", ms=8, color="#1b7f3b", label=label, zorder=6)
    return _finish(study, figure, axes, keys, shelters, name_all=False, columns=3)


def _start(
    study: Study, in_view: Sequence[shapely.Geometry | None], half_m: float, height_mm: float = 0
) -> tuple[Figure, Axes]:
    assert study.site_risk
    points = shapely.get_coordinates(np.array(in_view, dtype=object))
    figure, axes = risk_map.map_axes(points, half_m, height_mm)
    risk_map.draw_backdrop(axes, study.site_risk.backdrop())
    return figure, axes


def _finish(
    study: Study,
    figure: Figure,
    axes: Axes,
    keys: Sequence[Patch],
    more: Sequence[Named] = (),
    *,
    name_all: bool,
    columns: int = 5,
) -> Figure:
    assert study.site_risk
    sources = risk_map.draw_shapes(axes, whole.source_shapes(study))
    if not name_all and len(sources) > 1:
        sources = _apart(sources, 0.04 * float(np.ptp(axes.get_xlim())))[:_MOST_SOURCES_NAMED]
    receptors = risk_map.draw_receptors(axes, study.site_risk.receptor_table())
    label_places(axes, [*more, *receptors, *sources])
    risk_map.scale_and_north(axes)
    handles = [*keys, *axes.get_legend_handles_labels()[0]]
    figure.legend(
        handles=handles, loc="outside lower center", ncols=columns, fontsize=7, columnspacing=1.2
    )
    return figure


def _apart(names: Sequence[Named], least_m: float) -> list[Named]:
    """Those that stand alone. The plot plan names the items of a crowd."""
    at = np.array([east + 1j * north for _, east, north in names])
    crowded = (np.abs(at - at[:, None]) < least_m).sum(axis=1) > 1
    return [each for each, is_crowded in zip(names, crowded, strict=True) if not is_crowded]
