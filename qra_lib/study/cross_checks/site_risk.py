"""The `site_risk` block against the blocks that give its frequencies and rank its deaths."""

from collections.abc import Iterator

from qra_lib.study.cross_checks import site_risk_places, site_risk_releases
from qra_lib.study.errors import unknown
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.site_risk_places import RiskSource

_PER_WELL = "well drilled"


def faults(block: SiteRisk, study: Study) -> Iterator[Fault]:
    yield from site_risk_places.faults(block, study)
    yield from site_risk_releases.faults(block, study)
    for index, row in enumerate(block.sources):
        for location, message in _frequency_faults(row, block, study):
            yield ("sources", index, *location), message
    if study.risk_matrix:
        ranks = len(study.risk_matrix.severities)
        if block.severities.is_template and ranks != 5:
            yield ("severities",), "is missing; the template's suit only five severity ranks"
        elif any(row.severity > ranks for row in block.severities):
            yield ("severities",), f"the risk matrix has only {ranks} severity ranks"


def _frequency_faults(row: RiskSource, block: SiteRisk, study: Study) -> Iterator[Fault]:
    """Whether the study has what the row takes its frequency from."""
    if row.frequency_from == "fault_tree":
        trees = {tree.name: tree for tree in study.fault_trees.trees} if study.fault_trees else {}
        if row.case not in trees:
            yield ("case",), unknown("fault tree", row.case, trees)
        elif (per := trees[row.case].per) == "demand":
            yield ("case",), f"the tree {row.case!r} is per demand, and gives no frequency"
        elif per == _PER_WELL and row.wells_per_year is None:
            yield ("wells_per_year",), f"is missing; the tree {row.case!r} is per well drilled"
        elif per != _PER_WELL and row.wells_per_year:
            yield ("wells_per_year",), f"is not used, as the tree {row.case!r} is per {per}"
    elif row.frequency_from == "blowouts" and not (study.frequency and study.frequency.blowouts):
        yield ("frequency_from",), "needs `blowouts` in the block `frequency`"
    elif row.frequency_from in ("lopa", "pipeline") and getattr(study, row.frequency_from) is None:
        yield ("frequency_from",), f"needs the block `{row.frequency_from}`"
    elif row.frequency_from == "lopa" and study.lopa:
        known = [each.consequence for each in study.lopa.consequences]
        if row.case not in known:
            yield ("case",), unknown("consequence of the LOPA", row.case, known)
    elif row.frequency_from == "pipeline" and study.pipeline:
        start, end = study.pipeline.start_km, study.pipeline.end_km
        chainages = [each.chainage_km for each in block.routes if each.route == row.name]
        if not all(each is not None and start <= each <= end for each in chainages):
            yield ("name",), f"each corner needs a `chainage_km` from {start:g} to {end:g}"
