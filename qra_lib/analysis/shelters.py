"""The assembly points and the control centre, held against every scenario's zones."""

import pandas as pd

from qra_lib.analysis import boundary
from qra_lib.analysis.plant import whole
from qra_lib.study.schema import Study
from qra_lib.study.sections.emergency_provisions import Shelter

ASSEMBLY_POINT, CONTROL_CENTRE = "Assembly point", "Control centre"


def zones_over_shelters(study: Study, distances: pd.DataFrame) -> pd.DataFrame:
    """A row for each `place` and each zone: how far it is `from_release_m`, and if it `is_inside`.

    A scenario with no place on the map is taken to be at the nearest source.
    """
    if study.emergency is None or distances.empty:
        return pd.DataFrame()
    zones = distances[distances.distance_m > 0][
        ["scenario", "effect", "level", "distance_m", "lethal"]
    ]
    sources = boundary.sources_by_scenario(study, zones.scenario.tolist())
    parts = []
    for (key, *_), shelter in study.emergency.shelters():
        apart = _from_each_source_m(study, shelter)
        own = {name: min(apart[each] for each in names) for name, names in sources.items() if names}
        from_release_m = zones.scenario.map(own).astype(float).fillna(min(apart.values()))
        parts.append(
            zones.assign(
                place=shelter.name,
                kind=CONTROL_CENTRE if key == "control_centre" else ASSEMBLY_POINT,
                from_release_m=from_release_m,
                is_inside=from_release_m <= zones.distance_m,
            )
        )
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def with_no_safe_place(checked: pd.DataFrame, kind: str) -> pd.DataFrame:
    """The longest lethal zone of each scenario in which every place of that `kind` is in one."""
    own = checked[checked.kind == kind]
    covered = own[own.is_inside & own.lethal.astype(bool)]
    everywhere = covered.groupby("scenario").place.transform("nunique") == own.place.nunique()
    longest = covered[everywhere].sort_values("distance_m", ascending=False, kind="stable")
    return longest.drop_duplicates("scenario")


def _from_each_source_m(study: Study, shelter: Shelter) -> dict[str, float]:
    if study.site_risk is None:
        return {"": shelter.distance_m or 0.0}
    import shapely

    (point,) = shapely.points(*study.site_risk.locator.of([shelter]))
    return {name: shape.distance(point) for name, shape in whole.source_shapes(study).items()}
