"""Faults that involve more than one block, in a module for each block."""

from collections.abc import Callable, Iterator
from typing import Any

from qra_lib.study.cross_checks import (
    consequences,
    cost_benefit,
    emergency,
    facility,
    frequency,
    loss_of_life,
    risk_matrix,
    site_risk,
)
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault

BY_BLOCK: dict[str, Callable[[Any, Study], Iterator[Fault]]] = {
    "frequency": frequency.faults,
    "consequences": consequences.faults,
    "facility": facility.faults,
    "site_risk": site_risk.faults,
    "risk_matrix": risk_matrix.faults,
    "emergency": emergency.faults,
    "loss_of_life": loss_of_life.faults,
    "cost_benefit": cost_benefit.faults,
}
"""Each takes the block and the study, and gives locations within the block."""
