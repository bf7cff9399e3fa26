"""The `emergency` block against the site's boundary and the risk matrix."""

import dataclasses
from collections.abc import Iterator

from qra_lib.emergency.levels import Trigger
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault
from qra_lib.study.sections.emergency import Emergency
from qra_lib.study.sections.emergency_provisions import Shelter


def faults(plan: Emergency, study: Study) -> Iterator[Fault]:
    is_drawn = study.site_risk and study.site_risk.boundary
    if not is_drawn and (study.site is None or study.site.boundary_m is None):
        yield (
            (),
            "needs `boundary_m` in the block `site`, or `boundary` in the block `site_risk`, to "
            "tell which effects leave the site",
        )
    for location, shelter in plan.shelters():
        yield from (((*location, *key), text) for key, text in _placing_faults(shelter, study))
    ranks = len(study.risk_matrix.severities) if study.risk_matrix else None
    if ranks not in (None, 5) and plan.levels.is_template:
        yield ("levels",), "is missing; the template's levels suit only five severity ranks"
    elif ranks:
        for index, level in enumerate(plan.levels):
            if (level.from_severity or 0) > ranks:
                yield ("levels", index, "from_severity"), f"must be from 1 to {ranks}"
    else:
        for index, level in enumerate(plan.levels):
            if index and dataclasses.replace(level.trigger, from_severity=None) == Trigger():
                message = "with no `risk_matrix` there is no severity; add another criterion"
                yield ("levels", index, "from_severity"), message


def _placing_faults(shelter: Shelter, study: Study) -> Iterator[Fault]:
    if (site := study.site_risk) is None:
        if shelter.distance_m is None:
            yield ("distance_m",), "is missing; with no `site_risk` there is no map to place it on"
        for key in shelter.model_fields_set & {"latitude", "longitude", "easting", "northing"}:
            yield (key,), "is not used, as the study has no `site_risk`; give `distance_m`"
    elif shelter.distance_m is not None:
        yield ("distance_m",), "is not used, as the study has a map; give the place's coordinates"
    elif wrong := list(shelter.placing_faults(site.coordinates)):
        yield from wrong
    elif site.has_origin:  # Or else that has an error of its own.
        yield from (((), fault) for _, fault in site.locator.faults([shelter]))
