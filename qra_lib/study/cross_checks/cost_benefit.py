"""Each decision of the `cost_benefit` block against the block that gives its risks."""

from collections.abc import Iterator

from pydantic import ValidationError

from qra_lib.study.cross_checks import facility
from qra_lib.study.errors import unknown
from qra_lib.study.schema import Study
from qra_lib.study.section import Fault, faults_of, unknown_names
from qra_lib.study.sections.cost_benefit import CostBenefit, Decision
from qra_lib.study.sections.lopa import Lopa
from qra_lib.study.sections.site_risk import SiteRisk


def faults(block: CostBenefit, study: Study) -> Iterator[Fault]:
    for index, decision in enumerate(block.decisions):
        for location, message in _of_decision(decision, study):
            yield ("decisions", index, *location), message


def _of_decision(decision: Decision, study: Study) -> Iterator[Fault]:
    if decision.risk_from == "given":
        return
    if getattr(study, decision.risk_from) is None:
        yield ("risk_from",), f"the study has no `{decision.risk_from}` block"
    elif decision.risk_from == "loss_of_life" and study.loss_of_life:
        cases = [case.name for case in study.loss_of_life.cases]
        yield from unknown_names("options", decision.options, "name", "case", cases)
        if decision.options[0].name in cases[1:]:
            yield ("options", 0, "name"), f"the base case must be {cases[0]!r}, the first case"
    elif decision.risk_from == "lopa" and study.lopa:
        yield from _against_lopa(decision, study.lopa)
    elif study.site_risk:
        yield from _against_site(decision, study.site_risk, study)
        yield from list(_change_faults(decision, study)) or _variant_faults(decision, study)


def _change_faults(decision: Decision, study: Study) -> Iterator[Fault]:
    items = {item.name: item for item in study.facility.items} if study.facility else {}
    options = [option.name for option in decision.options]
    yield from unknown_names("changes", decision.changes, "option", "option", options)
    yield from unknown_names("changes", decision.changes, "item", "item of the facility", items)
    seen = set()
    for index, change in enumerate(decision.changes):
        if (change.option, change.item) in seen:
            yield ("changes", index, "item"), "this option changes it in an earlier row"
        seen.add((change.option, change.item))
        if (item := items.get(change.item)) is None:
            continue
        if foreign := [key for key in change.new_values if key not in type(item).model_fields]:
            yield ("changes", index, foreign[0]), f"a {item.label} has no such key"
            continue
        try:
            change.applied_to(item)
        except ValidationError as error:
            for location, message in faults_of(error):
                yield ("changes", index), f"with it, `{'.'.join(map(str, location))}` {message}"


def _variant_faults(decision: Decision, study: Study) -> Iterator[Fault]:
    """Whether each option's facility is as sound as the base case's."""
    if (
        not decision.changes
        or study.facility is None
        or any(facility.faults(study.facility, study))
    ):
        return
    for option in decision.options:
        if changes := decision.changes_of(option):
            variant = study.with_changes(changes)
            assert variant.facility
            found = list(variant.facility.problems()) or facility.faults(variant.facility, variant)
            for location, message in found:
                index = list(decision.changes).index(changes[0])
                yield ("changes", index), f"with this option, `{location[-1]}`: {message}"


def _against_site(decision: Decision, site: SiteRisk, study: Study) -> Iterator[Fault]:
    if not (site.receptors or site.populations or site.roads):
        yield ("risk_from",), "`site_risk` lists no receptors, so it gives no PLL"
    known = dict.fromkeys(source.name for source in site.sources)
    known |= dict.fromkeys(item.name for item in study.facility.items) if study.facility else {}
    for index, option in enumerate(decision.options):
        stated = bool(option.sources), option.frequency_reduction is not None
        changes = bool(decision.changes_of(option))
        if index == 0 and (any(stated) or changes):
            yield ("options", 0), "is the base case, the site as studied, and reduces nothing"
        elif index and not all(stated) and (any(stated) or not changes):
            either = ", or a row in `changes`" if study.facility else ""
            yield ("options", index), f"needs `sources` and their `frequency_reduction`{either}"
        for name in option.sources:
            if name not in known:
                yield ("options", index, "sources"), unknown("source", name, known)


def _against_lopa(decision: Decision, lopa: Lopa) -> Iterator[Fault]:
    names = lopa.option_names
    yield from unknown_names("options", decision.options, "name", "LOPA option", names)
    if decision.options[0].name in set(names[1:]) - {lopa.adopted_option}:
        yield (
            ("options", 0, "name"),
            f"the base case must be {names[0]!r} or the adopted option",
        )
    harms = [(row.consequence, row.receptor) for row in lopa.consequences]
    listed = [(row.consequence, row.receptor) for row in decision.deaths]
    for index, harm in enumerate(listed):
        if harm not in harms:
            yield ("deaths", index), f"the LOPA has no consequence {harm[0]!r} for {harm[1]!r}"
        elif harm in listed[:index]:
            yield ("deaths", index), "repeats an earlier row's consequence and receptor"
    for consequence, receptor in harms:
        if (consequence, receptor) not in listed:
            yield ("deaths",), f"needs a row for {consequence!r} and the receptor {receptor!r}"
