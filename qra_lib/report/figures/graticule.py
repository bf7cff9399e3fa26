"""A map's axes in the study's own coordinates."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from qra_lib.risk.site.coordinates import LOCAL
from qra_lib.study.sections.site_risk_places import DEGREES, Locator


def in_own_coordinates(axes: Axes, locator: Locator) -> None:
    """The map is drawn in metres with true north up, so a grid's lines may lean. Each tick is
    where its line meets the bottom or the left edge."""
    east, north = (np.linspace(*ends, 50) for ends in (axes.get_xlim(), axes.get_ylim()))
    along_bottom = locator.given(east, np.full_like(east, north[0]))[0]
    along_left = locator.given(np.full_like(north, east[0]), north)[1]
    if locator.system == DEGREES:
        along_bottom = np.unwrap(along_bottom, period=360)
    for axis, at_m, given, name in zip(
        (axes.xaxis, axes.yaxis),
        (east, north),
        (along_bottom, along_left),
        axis_names(locator.system),
        strict=True,
    ):
        order, most = np.argsort(given), max(2, min(7, int(6 * np.ptp(at_m) / np.ptp(east))))
        ticks = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(given.min(), given.max())
        decimals = max(0, -int(np.floor(np.log10(ticks[1] - ticks[0]) + 1e-6)))
        inside = [tick for tick in ticks if given.min() <= tick <= given.max()]
        labels = [f"{tick + 0.0:,.{decimals}f}".replace("-", "−") for tick in inside]
        axis.set_ticks(np.interp(inside, given[order], at_m[order]), labels)
        axis.set_label_text(name)
    for label in axes.get_yticklabels():
        label.set(rotation=90, va="center")


def axis_names(system: str) -> tuple[str, str]:
    if system == DEGREES:
        return "Longitude (°)", "Latitude (°)"
    unit = "m" if system == LOCAL else system if len(system) < 20 else "the study's grid"
    return f"Easting ({unit})", f"Northing ({unit})"
