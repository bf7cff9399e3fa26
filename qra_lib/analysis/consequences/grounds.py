"""The ground round each source of a toxic release, from the study's elevation model."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from qra_lib.analysis.plant import whole
from qra_lib.risk.site.hills import Surroundings
from qra_lib.risk.site.leak import Leak
from qra_lib.risk.site.winds import Rose
from qra_lib.study.schema import Study

if TYPE_CHECKING:
    import shapely

ByLeak = Mapping[str, Mapping[str, Surroundings]]

_ALONG_ROUTE_M = 250.0


def of_leaks(
    study: Study, leaks: Sequence[Leak], rose: Rose, moved: Mapping[str, "shapely.Geometry"]
) -> ByLeak | None:
    """By leak and source: only those that are `moved`, if any are. None on flat ground."""
    block = study.site_risk
    if block is None or block.elevation is None or (frame := block.locator.frame) is None:
        return None
    import shapely

    shapes, names = moved or whole.source_shapes(study), whole.source_names(study)
    sectors_deg = rose.finer().sectors_deg
    around: dict[str, Surroundings] = {}
    found: dict[str, dict[str, Surroundings]] = {leak.name: {} for leak in leaks}
    for leak in leaks:
        for name in names.get(leak.name, ()) if leak.toxic_gas else ():
            if name in shapes and name not in around:
                points = shapely.get_coordinates(shapely.segmentize(shapes[name], _ALONG_ROUTE_M))
                places = np.column_stack(frame.to_degrees(*points.T)).tolist()
                around[name] = Surroundings.of(block.elevation.ground, places, sectors_deg)
            if name in shapes:
                found[leak.name][name] = around[name]
    return found
