"""The map of risk contours. It draws only what the study gives, and needs no network."""

import io
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib import colors, image
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike
from PIL import Image, ImageOps

from qra_lib._arrays import Array
from qra_lib.report import formatting
from qra_lib.report.figures import style
from qra_lib.report.figures.graticule import in_own_coordinates
from qra_lib.report.figures.labels import HALO, label_places
from qra_lib.risk.site import people
from qra_lib.risk.site.contours import Contour
from qra_lib.risk.site.sources import Source
from qra_lib.study.sections.site_risk_map import Backdrop

__all__ = ["contour_colour", "contour_map"]

_MAP_WIDTH_MM = 143
_COLOURS = ("#5b0f4e", "#a61c1c", "#d9700b", "#548235", "#1f6fa8", "#6b7280")
_MARKERS = {
    "sensitive": "P",
    "residential": "s",
    "commercial": "D",
    "industrial": "v",
    "worker": "o",
}


def contour_colour(level_per_year: float) -> str:
    """A colour for each power of ten from 1e-3 to 1e-8, alike on every map, and black between."""
    on_power = np.isclose(np.log10(level_per_year), -3 - _decade(level_per_year))
    return _COLOURS[_decade(level_per_year)] if on_power else "#000000"


def contour_map(
    contours: Sequence[Contour],
    sources: Sequence[Source],
    receptors: pd.DataFrame,
    backdrop: Backdrop,
    *,
    close_up: bool = False,
) -> Figure:
    """The view takes in all the contours and, unless it is a close-up, all the sources."""
    drawn = [contour for contour in contours if not contour.area.is_empty]
    figure, axes = _view(drawn, [] if close_up else sources)
    draw_backdrop(axes, backdrop)
    keys = [draw_contour(axes, contour) for contour in drawn]
    label_places(
        axes,
        draw_sources(axes, sources) + draw_places(axes, backdrop) + draw_receptors(axes, receptors),
    )
    scale_and_north(axes)
    figure.legend(
        handles=[*keys, *axes.get_legend_handles_labels()[0]], loc="outside lower center", ncols=4
    )
    return figure


def _decade(level_per_year: float) -> int:
    return int(np.clip(round(-np.log10(level_per_year)) - 3, 0, len(_COLOURS) - 1))


def _view(contours: Sequence[Contour], sources: Sequence[Source]) -> tuple[Figure, Axes]:
    corners = [np.reshape(contour.area.bounds, (2, 2)) for contour in contours]
    corners += [np.column_stack([source.east_m, source.north_m]) for source in sources]
    return map_axes(np.concatenate(corners), 100)


def map_axes(points: Array, least_half_m: float, height_mm: float = 0) -> tuple[Figure, Axes]:
    """A view that takes in these points, in metres east and north. Given no height, it is as tall
    as they need, up to a page."""
    east, north = (points.min(axis=0) + points.max(axis=0)) / 2
    across, up = np.maximum(0.6 * np.ptp(points, axis=0), least_half_m)
    shape = height_mm / _MAP_WIDTH_MM or float(np.clip(up / across, 0.75, 1.3))
    half = max(across, up / shape)
    figure, axes = style.new_axes(_MAP_WIDTH_MM * shape + (18 if height_mm else 30))
    axes.set(xlim=(east - half, east + half), ylim=(north - shape * half, north + shape * half))
    axes.set(aspect="equal")
    axes.set(xlabel="East of the first source (m)", ylabel="North of the first source (m)")
    axes.spines[["top", "right"]].set_visible(True)
    axes.set_autoscale_on(False)
    return figure, axes


def upright_picture(content: bytes) -> Image.Image:
    """A camera stores its picture unturned, with a note of how a viewer must turn it."""
    picture = ImageOps.exif_transpose(Image.open(io.BytesIO(content))).convert("RGBA")
    picture.thumbnail((2400, 2400))
    return picture


def draw_area(axes: Axes, area: shapely.Geometry, **appearance: Any) -> None:
    if not area.is_empty:
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
        paths = [Path(np.array(ring.coords), closed=True) for ring in rings]
        axes.add_patch(PathPatch(Path.make_compound_path(*paths), **{"zorder": 2, **appearance}))


def _relief(axes: Axes, heights_m: Callable[[Array, Array], Array]) -> None:
    """Shaded from the north-west, with labelled heights."""
    east, north = (np.linspace(*ends, 260) for ends in (axes.get_xlim(), axes.get_ylim()))
    heights = heights_m(*np.meshgrid(east, north))
    if np.isnan(heights).all() or np.nanmax(heights) - np.nanmin(heights) < 1:
        return
    northward, eastward = np.gradient(heights, north, east)
    shade = 0.94 + 0.06 * np.tanh(5 * (eastward - northward))
    extent = (east[0], east[-1], north[0], north[-1])
    axes.imshow(shade, "gray", vmin=0, vmax=1, origin="lower", extent=extent, zorder=-1)
    lines = axes.contour(
        east, north, heights, 8, colors="#8a7355", linewidths=0.35, linestyles="-", zorder=0.5
    )
    axes.clabel(lines, fmt="%g m", fontsize=5)


def draw_backdrop(axes: Axes, backdrop: Backdrop) -> None:
    if backdrop.locator:
        in_own_coordinates(axes, backdrop.locator)
    if backdrop.heights_m:
        _relief(axes, backdrop.heights_m)
    if backdrop.picture is not None:
        picture = upright_picture(backdrop.picture)
        south_west, south_east, north_west = np.array(backdrop.corners_m)
        placed = Affine2D.from_values(
            *(south_east - south_west), *(north_west - south_west), *south_west
        )
        shown = image.AxesImage(axes, extent=(0, 1, 0, 1), origin="upper", alpha=0.7)
        shown.set_data(np.asarray(picture))
        shown.set_transform(placed + axes.transData)
        axes.add_image(shown)
        shown.set_clip_path(axes.patch)
    for line in backdrop.lines_m:
        axes.plot(*line.T, color="#9aa5b1", ls="-", lw=0.8, marker="." if len(line) == 1 else "")
    if backdrop.boundary is not None:
        fence = outlines(backdrop.boundary.boundary)
        axes.plot(*fence.T, color="black", ls=(0, (6, 2)), lw=1.1, label="Site boundary", zorder=3)


def outlines(lines: ArrayLike) -> Array:
    """The points of any number of lines, with a gap between one line and the next."""
    points, line = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    return np.asarray(np.insert(points, np.flatnonzero(np.diff(line)) + 1, np.nan, axis=0))


def draw_places(axes: Axes, backdrop: Backdrop) -> list[tuple[str, float, float]]:
    if backdrop.places:
        _, east, north = zip(*backdrop.places, strict=True)
        axes.plot(east, north, "^", ms=5.5, color=style.INK, label="Named place", zorder=5)
    return list(backdrop.places)


def _mapped_people(axes: Axes, rows: pd.DataFrame) -> list[tuple[str, float, float]]:
    """Roads, outlines and address points. Each receptor is named at its nearest part in view."""
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    view = shapely.box(west, south, east, north)
    rows = rows[shapely.intersects(view, rows["shape"].to_numpy())]
    shapes = rows["shape"].to_numpy()
    points, lines, areas = (shapes[shapely.get_dimensions(shapes) == kind] for kind in range(3))
    if len(lines):
        axes.plot(*outlines(lines).T, color="#8a6d3b", ls="-", lw=1.8, label="Road", zorder=1.5)
    if len(areas):
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(areas)))
        path = Path.make_compound_path(
            *(Path(np.array(each.coords), closed=True) for each in rings)
        )
        axes.add_patch(PathPatch(path, fc="#d5d9de", ec=style.INK, lw=0.3, label="People"))
    if len(points):
        axes.plot(
            *shapely.get_coordinates(points).T, "s", ms=1.2, color=style.INK, label="Buildings"
        )
    names = []
    for name, own in rows.groupby("receptor", sort=False):
        seen = shapely.intersection(own["shape"].to_numpy(), view)
        at = seen[shapely.distance(seen, view.centroid).argmin()].point_on_surface()
        names.append((str(name), at.x, at.y))
    return names


def draw_contour(axes: Axes, contour: Contour) -> Patch:
    polygons = shapely.get_parts(shapely.orient_polygons(contour.area))
    rings = [Path(np.array(ring.coords), closed=True) for ring in shapely.get_rings(polygons)]
    colour = contour_colour(contour.level_per_year)
    appearance: dict[str, Any] = {
        "facecolor": colors.to_rgba(colour, 0.09),
        "edgecolor": colour,
        "linestyle": style.DASHES[(_decade(contour.level_per_year) - 2) % len(style.DASHES)],
        "linewidth": 1.2,
    }
    axes.add_artist(PathPatch(Path.make_compound_path(*rings), zorder=2, **appearance))
    label = f"{formatting.number(contour.level_per_year).removeprefix('1×')} a year"
    return Patch(label=f"{label}, cut by the grid" if contour.cut else label, **appearance)


def draw_sources(axes: Axes, sources: Sequence[Source]) -> list[tuple[str, float, float]]:
    by_name = {source.name: source for source in sources}
    return draw_shapes(axes, {name: people.shape_of(source) for name, source in by_name.items()})


def draw_shapes(
    axes: Axes, shapes: Mapping[str, shapely.Geometry]
) -> list[tuple[str, float, float]]:
    """Sources, as points or lines. A line is named at the middle of what is in view."""
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    names, labelled = [], set()
    for name, shape in shapes.items():
        is_line = shape.geom_type != "Point"
        kind, mark = ("Pipeline", "-") if is_line else ("Source", "*")
        label = "_" if kind in labelled else kind
        axes.plot(*shapely.get_coordinates(shape).T, mark, c="black", ms=8, label=label, zorder=4)
        labelled.add(kind)
        if is_line:
            seen = shapely.clip_by_rect(shape, west, south, east, north)
            shape = (shape if seen.is_empty else seen).interpolate(0.5, normalized=True)
        names.append((name, shape.x, shape.y))
    return names


def draw_receptors(axes: Axes, receptors: pd.DataFrame) -> list[tuple[str, float, float]]:
    mapped = []
    if "shape" in receptors:
        mapped = _mapped_people(axes, receptors[receptors["shape"].notna()])
        receptors = receptors[receptors["shape"].isna()]
    in_view = receptors.east_m.between(*axes.get_xlim())
    seen = receptors[in_view & receptors.north_m.between(*axes.get_ylim())]
    for kind, rows in seen.groupby("kind"):
        marker, label = _MARKERS[str(kind)], formatting.words(str(kind))
        axes.plot(
            rows.east_m,
            rows.north_m,
            marker,
            ms=5.5,
            mfc="white",
            mec=style.INK,
            label=label,
            zorder=5,
        )
    for east, north, radius in seen[seen.radius_m > 0][["east_m", "north_m", "radius_m"]].values:
        axes.add_artist(Circle((east, north), radius, fill=False, ec=style.INK, lw=0.4, zorder=3))
    return list(zip(seen.receptor, seen.east_m, seen.north_m, strict=True)) + mapped


def scale_and_north(axes: Axes) -> None:
    span = float(np.ptp(axes.get_xlim()))
    power = 10 ** np.floor(np.log10(span / 4))
    length = max(step * power for step in (1, 2, 5) if step * power <= span / 4)
    end, frame = 0.04 + length / span, axes.transAxes
    axes.plot([0.04, end], [0.035] * 2, "-|", color="black", lw=2, ms=7, transform=frame, zorder=7)
    text = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    axes.text((0.04 + end) / 2, 0.048, text, ha="center", transform=frame, path_effects=HALO)
    axes.annotate(
        "N",
        xy=(0.95, 0.97),
        xytext=(0.95, 0.87),
        xycoords="axes fraction",
        ha="center",
        weight="bold",
        arrowprops={"arrowstyle": "-|>", "color": "black", "lw": 1.5},
        zorder=7,
    )
