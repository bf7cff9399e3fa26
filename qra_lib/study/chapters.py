"""The template's notebooks: when each is used, and what it needs from the others."""

from collections.abc import Iterable
from dataclasses import dataclass

from qra_lib.study import usage
from qra_lib.study.schema import Study

PROJECT = "00_project_description"
SUMMARY = "08_summary"
BASIS = "09_basis"


@dataclass(frozen=True)
class _Chapter:
    blocks: tuple[str, ...] = ()
    """The study uses the chapter if it has any of these blocks, or if none is listed."""
    reads: tuple[str, ...] | None = None
    """The chapters whose results it reads; None for all that run before it."""


# In the order of running: risk is evaluated once every source of it has been analysed.
_TEMPLATE = {
    PROJECT: _Chapter(("site",), reads=()),
    "01_hazard_id": _Chapter(("hazards", "facility"), reads=()),
    "02_frequency": _Chapter(("frequency", "fault_trees", "wind", "site_risk"), reads=()),
    "03_consequence": _Chapter(("consequences", "site_risk"), reads=("02_frequency",)),
    "05_lopa": _Chapter(("lopa",), reads=()),
    "06_pipeline_tpd": _Chapter(("pipeline",), reads=()),
    "04b_loss_of_life": _Chapter(("loss_of_life",), reads=("02_frequency",)),
    "04_risk_evaluation": _Chapter(("risk_matrix", "site_risk", "hazards")),
    "06b_cost_benefit": _Chapter(("cost_benefit",)),
    "07_dmp": _Chapter(("emergency",)),
    SUMMARY: _Chapter(),
    BASIS: _Chapter(),
}
TEMPLATE = tuple(_TEMPLATE)


def is_used(study: Study, chapter: str) -> bool:
    blocks = _TEMPLATE.get(chapter, _Chapter()).blocks
    with usage.unnoted():  # The runner knows which blocks the study has.
        return not blocks or any(getattr(study, block) is not None for block in blocks)


def run_order(names: Iterable[str]) -> list[str]:
    """An added notebook runs after all whose names come before its own, and before the summary."""

    def position(name: str) -> tuple[int, bool, str]:
        if name in _TEMPLATE:
            return TEMPLATE.index(name), False, name
        earlier = [index for index, other in enumerate(TEMPLATE[:-2]) if other < name]
        return max(earlier, default=-1), True, name

    return sorted(set(names), key=position)


def print_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name != SUMMARY, name == BASIS, name))


def needs(study: Study, chapter: str, added: Iterable[str] = ()) -> list[str]:
    """The chapters that must have run before `chapter`, given the `added` notebooks."""
    order = run_order([*TEMPLATE, *added, chapter])
    reads = _TEMPLATE.get(chapter, _Chapter()).reads
    return [
        name
        for name in order[: order.index(chapter)]
        if is_used(study, name)
        and name != PROJECT  # It computes nothing, so a script that leaves it out still works.
        and (reads is None or name in reads or name not in _TEMPLATE)
    ]
