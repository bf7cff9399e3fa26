"""The plot plan of a facility, drawn from the study's own places and sizes."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon

from qra_lib.analysis.plant import whole
from qra_lib.report.figures import risk_map, style
from qra_lib.report.figures.labels import label_places
from qra_lib.study.schema import Study
from qra_lib.study.sections import facility_items as items

_MARKS = {
    "section": ("s", "#1f6fa8"),
    "tank": ("o", "#d9700b"),
    "vessel": ("o", "#a61c1c"),
    "loading point": ("D", "#548235"),
    "well": ("v", "#5b0f4e"),
}


def plot_plan(study: Study) -> Figure:
    """Tanks, vessels and bunds are to scale, and round, as the models take them."""
    site, facility = study.site_risk, study.facility
    assert site and facility
    shapes, areas = whole.source_shapes(study), whole.plant(study).areas
    placed = [item for item in facility.items if not isinstance(item, items.Pipeline)]
    in_view = [shapes[item.name].buffer(_bund_radius_m(item) + 1) for item in placed]
    in_view = (in_view or [shapes[item.name] for item in facility.items]) + [
        area.shape for area in areas
    ]
    if (fence := site.boundary_area) is not None:
        plant = shapely.union_all(in_view)
        in_view += [plot for plot in shapely.get_parts(fence) if plot.intersects(plant)]
    figure, axes = risk_map.map_axes(shapely.get_coordinates(in_view), 25)
    backdrop = site.backdrop()
    risk_map.draw_backdrop(axes, backdrop)
    names = [_item(axes, item, shapes[item.name]) for item in facility.items]
    for area in areas:
        outline = shapely.get_coordinates(
            area.shape.envelope if area.shape.geom_type != "Polygon" else area.shape.exterior
        )
        axes.add_patch(
            Polygon(outline, fill=False, hatch="////", ec="#9aa5b1", lw=0.6, label="Congested area")
        )
        corner = outline[outline.sum(axis=1).argmax()]
        names.append((area.row.name, corner[0], corner[1]))
    if sources := facility.ignition_sources:
        east, north = site.locator.of(sources)
        axes.plot(
            east,
            north,
            "X",
            ms=6,
            color="#d9700b",
            mec="white",
            mew=0.4,
            label="Ignition source",
            zorder=4,
        )
        names += zip((row.name for row in sources), east, north, strict=True)
    names += risk_map.draw_places(axes, backdrop)
    names += risk_map.draw_receptors(axes, site.receptor_table())
    label_places(axes, list({each[0]: each for each in names}.values()))
    risk_map.scale_and_north(axes)
    handles, labels = axes.get_legend_handles_labels()
    keys = dict(zip(labels, handles, strict=True))
    figure.legend(keys.values(), keys, loc="outside lower center", ncols=5)
    return figure


def _item(axes: Axes, item: items.Item, shape: shapely.Geometry) -> tuple[str, float, float]:
    if isinstance(item, items.Pipeline):
        axes.plot(*shapely.get_coordinates(shape).T, "-", color="black", lw=1, label="Pipeline")
        (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
        seen = shape.intersection(shapely.box(west, south, east, north))
        middle = shapely.line_interpolate_point(
            shape if seen.is_empty else seen, 0.5, normalized=True
        )
        return item.name, middle.x, middle.y
    marker, colour = _MARKS[item.label]
    at = shape.x, shape.y
    if radius_m := _bund_radius_m(item):
        axes.add_patch(
            Circle(at, radius_m, fc="#f3eee4", ec="#8a6d3b", lw=0.6, label="Bund", zorder=0.9)
        )
    if isinstance(item, items.Tank | items.Vessel):
        axes.add_patch(Circle(at, item.diameter_m / 2, fc="white", ec=colour, lw=1, zorder=2))
    axes.plot(
        *at,
        marker,
        ms=4.5,
        color=colour,
        mec=style.INK,
        mew=0.3,
        label=item.label.capitalize(),
        zorder=4,
    )
    return item.name, *at


def _bund_radius_m(item: items.Item) -> float:
    return float(np.sqrt((getattr(item, "bund_area_m2", None) or 0) / np.pi))
