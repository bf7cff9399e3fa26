"""What hilly ground does to the risk, and the two questions of a well's planner."""

from qra_lib.analysis.terrain.against_flat import death_curves, separation, worst_section
from qra_lib.analysis.terrain.low_ground import (
    drainage,
    drainage_table,
    escape_directions,
    people_in_low_ground,
)
from qra_lib.analysis.terrain.well_planning import candidate_pads, ignition_times

__all__ = [
    "candidate_pads",
    "death_curves",
    "drainage",
    "drainage_table",
    "escape_directions",
    "ignition_times",
    "people_in_low_ground",
    "separation",
    "worst_section",
]
