"""The steps of a facility: from its parts to its release cases, and from their results back."""

from qra_lib.analysis.facility.escalation import (
    escalation,
    escalation_by_target,
    with_escalation,
)
from qra_lib.analysis.facility.frequencies import (
    event_trees,
    inventory,
    leak_frequencies,
    part_frequencies,
    release_cases,
)
from qra_lib.analysis.facility.plan import on_plan
from qra_lib.analysis.facility.ranking import case_distances, contributors, key_cases

__all__ = [
    "case_distances",
    "contributors",
    "escalation",
    "escalation_by_target",
    "event_trees",
    "inventory",
    "key_cases",
    "leak_frequencies",
    "on_plan",
    "part_frequencies",
    "release_cases",
    "with_escalation",
]
