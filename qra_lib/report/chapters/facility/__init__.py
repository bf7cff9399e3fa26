"""What each chapter prints of a facility."""

from qra_lib.report.chapters.facility.branches import event_trees, explosions, ignition, isolation
from qra_lib.report.chapters.facility.frequencies import inventory, leak_frequencies, listed_only
from qra_lib.report.chapters.facility.outcomes import contributors, escalation, key_cases

__all__ = [
    "contributors",
    "escalation",
    "event_trees",
    "explosions",
    "ignition",
    "inventory",
    "isolation",
    "key_cases",
    "leak_frequencies",
    "listed_only",
]
