"""The `cost_benefit` block: decisions between options, and the terms on which they are made."""

import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, ValidationInfo, ValidatorFunctionWrapHandler, WrapValidator

from qra_lib.study.section import Fault, Section, repeats
from qra_lib.study.sections import tolerability
from qra_lib.study.sections.facility_changes import Change
from qra_lib.study.sections.tolerability import Limits, Range
from qra_lib.study.table import Table, lookup, no_rows
from qra_lib.study.values import (
    Choice,
    Fraction,
    Name,
    NonNegative,
    Number,
    Positive,
    Text,
    Texts,
    YesNo,
)

if TYPE_CHECKING:
    from qra_lib.risk.alarp.cost_benefit import Terms

MULTIPLES = {"thousand": 1e3, "lakh": 1e5, "million": 1e6, "crore": 1e7, "billion": 1e9}
_IN_WORDS = re.compile(rf"(.*\d)\s*({'|'.join(MULTIPLES)})s?\s*", re.IGNORECASE)


def _money(value: object, read: ValidatorFunctionWrapHandler, _: ValidationInfo) -> float:
    if isinstance(value, str) and (match := _IN_WORDS.fullmatch(value)):
        return float(f"{read(match[1]) * MULTIPLES[match[2].lower()]:.15g}")
    if isinstance(value, str) and re.search(r"[^\W\d_]{2}|[$£€₹¥]|\d\s*[^\W\deE_x]", value):
        expected = "an amount with no currency sign, such as 250000, 2.5 lakh or 1.2 million"
        raise ValueError(f"expected {expected}, not {value!r}")
    return float(read(value))


Money = Annotated[NonNegative, WrapValidator(_money)]
"""A number, which thousand, lakh, million, crore or billion may follow."""
_Factor = Annotated[Number, Field(ge=1)]
_Rate = Annotated[Fraction, Field(lt=1)]

# The keys of a decision, and of its options, that belong to one source of risk.
_DECISION_KEYS = {
    "given": ("criteria", "people_exposed", "wells_per_year"),
    "lopa": ("deaths",),
    "site_risk": ("changes",),
}
_OPTION_KEYS = {
    "given": ("pll_per_year", "pll_per_well", "individual_risk_per_year"),
    "site_risk": ("sources", "frequency_reduction"),
}


class Option(Section):
    name: Name
    """The option. For `loss_of_life` and `lopa`, the name of a case or of a design option."""
    description: Text = ""
    """What is done."""
    capital_cost: Money
    """Paid at the start. Give 0 for a base case that costs nothing."""
    running_cost_per_year: Money = 0.0
    """Paid at the end of each remaining year."""
    losses_avoided_per_year: Money = 0.0
    """The expected saving in damage, clean-up and lost production. It is set against the cost."""
    pll_per_year: NonNegative | None = None
    """For a given risk: the deaths expected in a year with this option."""
    pll_per_well: NonNegative | None = None
    """For a given risk: the same for each well drilled."""
    individual_risk_per_year: Fraction | None = None
    """For a given risk: that of the most exposed person with this option."""
    sources: Texts = ()
    """For the site's risk: the sources whose releases the option makes rarer."""
    frequency_reduction: Fraction | None = None
    """For the site's risk: the share of their frequency that it removes, such as 90%."""


class Deaths(Section):
    consequence: Name
    """A consequence of the LOPA."""
    receptor: Name
    """A receptor that it harms."""
    deaths_per_event: NonNegative
    """How many die when it comes about, after the LOPA's modifiers. 0 if the harm is not death."""


class Decision(Section):
    name: Name
    """What is being decided."""
    risk_from: Choice[Literal["given", "loss_of_life", "lopa", "site_risk"]]
    """Where each option's PLL and tolerability come from."""
    options: Table[Option]
    """Alternatives, of which one is chosen. The first is the base case."""
    cross_check: YesNo = False
    """Whether this only tests another decision. It then gives a query, not a recommendation."""
    disproportion_factor: _Factor | None = None
    """In place of the block's own, for this decision."""
    remaining_life_years: Positive | None = None
    """In place of the block's own, for this decision."""
    criteria: Limits | None = None
    """For given risks: the limits on individual risk."""
    people_exposed: Positive | None = None
    """For given risks: all who share the PLL, if an option gives no individual risk."""
    wells_per_year: Positive | None = Field(default=None, title="Wells drilled")
    """For given risks: turns `pll_per_well` into a PLL a year."""
    deaths: Table[Deaths] = no_rows(Deaths)
    """For LOPA options: a row for each consequence and receptor of the LOPA."""
    changes: Table[Change] = no_rows(Change)
    """For the site's risk: what the options change in the facility. Its risk is computed anew."""

    def problems(self) -> Iterator[Fault]:
        if len(self.options) < 2:
            yield ("options",), "needs the base case and at least one alternative"
        yield from repeats("options", self.options)
        unused = f"is not used with `risk_from: {self.risk_from}`"
        for key in _foreign(self, _DECISION_KEYS, self.risk_from):
            yield (key,), unused
        for index, option in enumerate(self.options):
            for key in _foreign(option, _OPTION_KEYS, self.risk_from):
                yield ("options", index, key), unused
        if self.risk_from == "given":
            yield from self._given_problems()

    def changes_of(self, option: Option) -> list[Change]:
        return [change for change in self.changes if change.option == option.name]

    def _given_problems(self) -> Iterator[Fault]:
        why = "no cost is weighed until the risk is known to be tolerable"
        if self.criteria is None:
            yield ("criteria",), f"is missing; {why}"
        own = [option.individual_risk_per_year is not None for option in self.options]
        if any(own) and not all(own):
            yield ("options", own.index(False)), "needs `individual_risk_per_year`, as others have"
        elif any(own) == bool(self.people_exposed):
            yield (), f"give `people_exposed` or each option's `individual_risk_per_year`; {why}"
        for index, option in enumerate(self.options):
            if (option.pll_per_year is None) == (option.pll_per_well is None):
                yield ("options", index), "give either `pll_per_year` or `pll_per_well`"
        per_well = any(option.pll_per_well is not None for option in self.options)
        if per_well and not self.wells_per_year:
            yield ("wells_per_year",), "is missing; it turns `pll_per_well` into a PLL a year"
        elif self.wells_per_year and not per_well:
            yield ("wells_per_year",), "is not used, as no option gives `pll_per_well`"


def _foreign(section: Section, keys: Mapping[str, tuple[str, ...]], risk_from: str) -> list[str]:
    others = {key for names in keys.values() for key in names} - set(keys.get(risk_from, ()))
    return [key for key in sorted(others) if (value := getattr(section, key)) or value == 0]


class CostBenefit(Section):
    currency: Name
    """The sign or code of the currency of every amount, such as ₹ or USD."""
    numbering: Choice[Literal["international", "indian"]] | None = None
    """Millions, or lakh and crore. Without it, ₹, Rs and INR are written the Indian way."""
    value_of_preventing_a_fatality: Annotated[Money, Field(gt=0)]
    """At the same prices as the costs."""
    disproportion_factor: _Factor
    """How many times the benefit a cost must exceed to be grossly disproportionate."""
    remaining_life_years: Positive
    """How long a measure will serve."""
    discount_rate: _Rate
    """The real yearly rate for money, such as 8%."""
    safety_discount_rate: _Rate
    """The yearly rate for deaths averted. 0 counts a later death as much as an early one."""
    decisions: tuple[Decision, ...]
    """Each is a choice of one option. Measures that can be combined are decisions of their own."""
    ranges: Table[Range] = lookup(Range, "cost_benefit_ranges")
    """The assumptions that the sensitivity analysis varies."""

    def problems(self) -> Iterator[Fault]:
        if not self.decisions:
            yield ("decisions",), "needs at least one"
        yield from repeats("decisions", self.decisions)
        yield from tolerability.range_problems(self.ranges, "cost_benefit_ranges")

    @property
    def in_lakh_and_crore(self) -> bool:
        rupees = self.currency.upper().rstrip(".") in ("₹", "RS", "INR")
        return self.numbering == "indian" if self.numbering else rupees

    def terms(self, decision: Decision) -> "Terms":
        from qra_lib.risk.alarp.cost_benefit import Terms

        return Terms(
            life_years=decision.remaining_life_years or self.remaining_life_years,
            discount_rate=self.discount_rate,
            safety_discount_rate=self.safety_discount_rate,
            value_of_preventing_a_fatality=self.value_of_preventing_a_fatality,
            disproportion_factor=decision.disproportion_factor or self.disproportion_factor,
        )
