"""The `lopa` block: worksheets, design options and the gathering system that they protect."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, pairwise
from typing import Literal

from qra_lib.lopa import scenario as model
from qra_lib.lopa import verification, wells
from qra_lib.lopa.targets import Harm, SilBands, Target
from qra_lib.study.errors import Location, unknown
from qra_lib.study.section import Fault, Section, repeats, unknown_names
from qra_lib.study.sections import lopa_rows as rows
from qra_lib.study.table import Table, lookup, no_rows
from qra_lib.study.values import Choice, Count, Fraction, Name, PositiveCount, Text, Texts

BASE_CASE = "Base case"
_LONGEST_LIFE_YEARS = 100


class Gathering(Section):
    wells_per_trunkline: tuple[Count, ...]
    """For each trunkline, the wells that can overpressure it."""
    manifold_wells: PositiveCount | None = None
    """The most wells that one blocked trunkline shuts in, if more than the fullest line has."""
    common_cause_fraction: Fraction | None = None
    """The share of a well's PFD that fails every well at once. Without it they are independent."""
    profile: Table[rows.Year] = no_rows(rows.Year)
    """The wells over the field's life. The worksheets are for the year with the most."""

    def problems(self) -> Iterator[Fault]:
        room = sum(self.wells_per_trunkline)
        if not room:
            yield ("wells_per_trunkline",), "needs at least one well"
        elif self.manifold_wells and self.manifold_wells < max(self.wells_per_trunkline):
            yield ("manifold_wells",), "must not be less than the fullest trunkline's wells"
        yield from repeats("profile", self.profile, "year")
        for index, row in enumerate(self.profile):
            if row.wells_above_design_pressure > room:
                where = ("profile", index, "wells_above_design_pressure")
                yield where, f"is more than the {room} wells of `wells_per_trunkline`"
        if given := self.given_wells():
            if not any(given.values()):
                yield ("profile",), "has no year with a well above design pressure"
            if max(given) - min(given) > _LONGEST_LIFE_YEARS:
                yield ("profile",), f"spans more than {_LONGEST_LIFE_YEARS} years"

    def given_wells(self) -> dict[int, int]:
        return {row.year: row.wells_above_design_pressure for row in self.profile}

    def build(self) -> wells.Gathering:
        """The system in the year with the most wells."""
        system = wells.Gathering(
            wells_per_trunkline=self.wells_per_trunkline,
            manifold_wells=self.manifold_wells or 0,
            common_cause_fraction=self.common_cause_fraction or 0.0,
        )
        return system.with_wells(max(self.given_wells().values(), default=system.wells))


class EarlierStudy(Section):
    name: Name
    """How the annex refers to it."""
    verdicts: Table[rows.EarlierVerdict]
    """Its verdicts."""
    reason: Text = ""
    """Why any differ from this study's."""


class Lopa(Section):
    description: Text = ""
    """The system and its hazard, for the start of the chapter."""
    targets: Table[rows.Target]
    """Target frequencies by receptor and severity."""
    targets_hold_for: Choice[Literal["one place", "whole field"]] | None = None
    """With many wells: whether a target is for each well or trunkline, or for all together. Left
    out, the verdict is the whole field's, which is the stricter."""
    consequences: Table[rows.Consequence]
    """The severity of each consequence for each receptor."""
    scenarios: Table[rows.Scenario]
    """The worksheets of the base case: a row for each cause of each consequence."""
    layers: Table[rows.Layer] = no_rows(rows.Layer)
    """The protection layers of the base case and of every option."""
    modifiers: Table[rows.Modifier] = no_rows(rows.Modifier)
    """Enabling conditions and conditional modifiers."""
    parts: Table[rows.Part] = no_rows(rows.Part)
    """The sensors, logic and valves of each trip whose SIL is to be verified."""
    gathering: Gathering | None = None
    """The wells and trunklines, for scenarios that shut in wells."""
    options: Table[rows.Option] = no_rows(rows.Option)
    """Design options, to compare with the base case."""
    adopted: Name | None = None
    """The option that will be built, or Base case. Needed if there are options."""
    earlier_study: EarlierStudy | None = None
    """Verdicts to compare with."""
    recommendations: Texts = ()
    """The team's own. The chapter prints them as advice whose effect was not computed."""
    sil_bands: Table[rows.SilBand] = lookup(rows.SilBand, "sil_bands")
    """The PFD band of each safety integrity level, from SIL 1 up."""
    credit_limit: Table[rows.CreditLimit] = lookup(rows.CreditLimit, "lopa_credit")
    """One row: the best credit for a control loop."""

    @property
    def option_names(self) -> list[str]:
        return [BASE_CASE, *(option.name for option in self.options)]

    @property
    def adopted_option(self) -> str:
        return self.adopted or BASE_CASE

    @property
    def best_control_pfd(self) -> float:
        return self.credit_limit[0].best_control_pfd

    def bands(self) -> SilBands:
        return {row.sil: (row.from_pfd, row.below_pfd) for row in self.sil_bands}

    def claimed_pfd(self, layer: rows.Layer) -> float:
        return layer.pfd or self.bands()[layer.sil or 0][1]

    def harms(self) -> list[Harm]:
        limits = {
            (row.receptor, row.severity): Target(
                tolerable_per_year=row.tolerable_per_year,
                alarp_up_to_per_year=row.alarp_up_to_per_year or row.tolerable_per_year,
            )
            for row in self.targets
        }
        return [
            Harm(
                consequence=row.consequence,
                receptor=row.receptor,
                severity=row.severity,
                target=limits[row.receptor, row.severity],
            )
            for row in self.consequences
        ]

    def functions(self) -> list[verification.Function]:
        """The layers that have parts."""
        return [
            verification.Function(
                name=layer.name,
                parts=parts,
                proof_test_interval_h=(layer.proof_test_interval_months or 0)
                * verification.HOURS_A_MONTH,
                claimed_pfd=self.claimed_pfd(layer),
            )
            for layer in self.layers
            if (parts := tuple(part.build() for part in self.parts if part.layer == layer.name))
        ]

    def build(
        self, verified_pfd: Mapping[str, float]
    ) -> tuple[list[model.Scenario], list[model.Option]]:
        """The base case's scenarios and every option, given the calculated PFD of `functions`."""
        layers = {
            row.name: model.Layer(
                name=row.name,
                kind=row.kind,
                pfd=self.claimed_pfd(row),
                verified_pfd=verified_pfd.get(row.name),
                equipment=row.equipment,
                response_time_min=row.response_time_min,
                on_each_well=bool(row.on_each_well),
                wells_relieved=row.wells_relieved,
            )
            for row in self.layers
        }
        modifiers = {
            row.name: model.Modifier(
                name=row.name,
                kind=row.kind,
                probability=row.probability,
                receptor=row.receptor or None,
            )
            for row in self.modifiers
        }
        items: dict[str, model.Layer | model.Modifier] = {**layers, **modifiers}
        scenarios = [
            model.Scenario(
                name=row.name,
                consequence=row.consequence,
                frequency_per_year=row.frequency_per_year,
                layers=tuple(layers[name] for name in row.layers),
                modifiers=tuple(modifiers[name] for name in row.modifiers),
                equipment=row.equipment,
                process_safety_time_min=row.process_safety_time_min,
                cuts_off=row.cuts_off,
                shuts_in=row.shuts_in,
            )
            for row in self.scenarios
        ]
        options = [
            model.Option(
                name=row.name,
                add=tuple(items[name] for name in row.add),
                remove=row.remove,
                swap={a: items[b] for a, b in zip(row.replace, row.replace_with, strict=True)},
                scenarios=row.scenarios,
            )
            for row in self.options
        ]
        return scenarios, [model.Option(name=BASE_CASE), *options]

    def problems(self) -> Iterator[Fault]:
        faults = [
            *self._lookup_faults(),
            *self._target_faults(),
            *self._layer_faults(),
            *self._name_faults(),
            *self._earlier_study_faults(),
        ]
        # The worksheets can be put together only once every name in them is known.
        yield from faults or dict.fromkeys(self._worksheet_faults())

    def _lookup_faults(self) -> Iterator[Fault]:
        if len(self.credit_limit) != 1:
            yield ("credit_limit",), "needs exactly one row"
        bands = self.sil_bands
        joined = all(a.from_pfd == b.below_pfd and a.sil < b.sil for a, b in pairwise(bands))
        if not (bands and joined and all(row.from_pfd < row.below_pfd for row in bands)):
            yield ("sil_bands",), "give the bands from the lowest SIL up, with no gap between them"

    def _target_faults(self) -> Iterator[Fault]:
        classes = [(row.receptor, row.severity) for row in self.targets]
        harmed = [(row.consequence, row.receptor) for row in self.consequences]
        for table, key, pairs in (
            ("targets", "severity", classes),
            ("consequences", "receptor", harmed),
        ):
            for index, pair in enumerate(pairs):
                if pair in pairs[:index]:
                    yield (table, index, key), f"{pair[0]!r} with {pair[1]!r} is given twice"
        receptors = [receptor for receptor, _ in classes]
        yield from unknown_names(
            "consequences", self.consequences, "receptor", "receptor", receptors
        )
        yield from unknown_names("modifiers", self.modifiers, "receptor", "receptor", receptors)
        for index, modifier in enumerate(self.modifiers):
            if modifier.kind == "occupancy" and not modifier.receptor and len(set(receptors)) > 1:
                yield ("modifiers", index, "receptor"), "is missing; say whose occupancy this is"
        for index, row in enumerate(self.consequences):
            known = [severity for receptor, severity in classes if receptor == row.receptor]
            if known and row.severity not in known:
                message = unknown("severity", row.severity, known)
                yield ("consequences", index, "severity"), f"has no target: {message}"
        named = [consequence for consequence, _ in harmed]
        for where, message in unknown_names(
            "scenarios", self.scenarios, "consequence", "consequence", named
        ):
            yield where, f"the scenario has no target: {message}"

    def _layer_faults(self) -> Iterator[Fault]:
        trips = [layer.name for layer in self.layers if layer.kind == "trip"]
        yield from unknown_names("parts", self.parts, "layer", "trip", trips)
        verified = {part.layer for part in self.parts}
        for index, layer in enumerate(self.layers):
            if layer.sil and layer.sil not in self.bands():
                yield ("layers", index, "sil"), unknown("SIL", layer.sil, map(str, self.bands()))
            if layer.name in verified and layer.proof_test_interval_months is None:
                yield ("layers", index, "proof_test_interval_months"), "is missing; `parts` need it"

    def _name_faults(self) -> Iterator[Fault]:
        for table in ("scenarios", "layers", "modifiers", "options"):
            yield from repeats(table, getattr(self, table))
        if not self.scenarios:
            yield ("scenarios",), "needs at least one row"
        layers = [row.name for row in self.layers]
        modifiers = [row.name for row in self.modifiers]
        for index, name in enumerate(modifiers):
            if name in layers:
                yield ("modifiers", index, "name"), f"{name!r} is also the name of a layer"
        for index, row in enumerate(self.scenarios):
            yield from _listed(("scenarios", index, "layers"), row.layers, "layer", layers)
            yield from _listed(("scenarios", index, "cuts_off"), row.cuts_off, "layer", layers)
            where = ("scenarios", index, "modifiers")
            yield from _listed(where, row.modifiers, "modifier", modifiers)
            if row.shuts_in and self.gathering is None:
                yield ("scenarios", index, "shuts_in"), "needs the wells: give `gathering`"
        if self.gathering and self.scenarios and not any(row.shuts_in for row in self.scenarios):
            yield ("gathering",), "is not used: no scenario has `shuts_in`"
        scenarios = [row.name for row in self.scenarios]
        for index, option in enumerate(self.options):
            if option.name == BASE_CASE:
                yield ("options", index, "name"), "is taken by the design without any option"
            for key in ("add", "remove", "replace", "replace_with"):
                names, known = getattr(option, key), layers + modifiers
                yield from _listed(("options", index, key), names, "layer or modifier", known)
            where = ("options", index, "scenarios")
            yield from _listed(where, option.scenarios, "scenario", scenarios)
        if self.adopted is None and self.options:
            yield ("adopted",), f"is missing; name the option that will be built, or {BASE_CASE}"
        elif self.adopted_option not in self.option_names:
            yield ("adopted",), unknown("option", self.adopted, self.option_names)

    def _earlier_study_faults(self) -> Iterator[Fault]:
        leads_to = {row.name: row.consequence for row in self.scenarios}
        for index, row in enumerate(self.earlier_study.verdicts if self.earlier_study else ()):
            consequence = leads_to.get(row.scenario)
            harmed = [c.receptor for c in self.consequences if c.consequence == consequence]
            checks = {"option": self.option_names, "scenario": list(leads_to), "receptor": harmed}
            for key, known in checks.items():
                if known and (name := getattr(row, key)) not in known:
                    yield ("earlier_study", "verdicts", index, key), unknown(key, name, known)

    def _worksheet_faults(self) -> Iterator[Fault]:
        scenarios, options = self.build({})
        for index, option in enumerate(self.options):
            changed = [s for s in self.scenarios if s.name in (option.scenarios or [s.name])]
            present = {name for row in changed for name in row.layers + row.modifiers}
            if option.add and not option.scenarios and len({s.consequence for s in changed}) > 1:
                message = "is missing; the consequences differ, so say where the addition counts"
                yield ("options", index, "scenarios"), message
            for key in ("remove", "replace"):
                for name in sorted(set(getattr(option, key)) - present):
                    yield ("options", index, key), f"none of the option's scenarios has {name!r}"
        for number, built in enumerate(options):
            for index, scenario in enumerate(scenarios):
                where = (
                    ("options", number - 1, "name") if number else ("scenarios", index, "layers")
                )
                try:
                    changed_scenario = built.applied_to(scenario)
                except ValueError as error:
                    yield where, str(error)
                    continue
                yield from self._well_faults(changed_scenario, where)
                yield from _uncounted_wells(changed_scenario, index)
                if not number:
                    yield from _doubled_modifiers(scenario, ("scenarios", index, "modifiers"))
                elif changed_scenario.modifiers != scenario.modifiers:
                    yield from _doubled_modifiers(changed_scenario, where)

    def _well_faults(self, scenario: model.Scenario, where: Location) -> Iterator[Fault]:
        used = {layer.name for layer in scenario.layers if scenario.shuts_in}
        valves = []
        for index, row in enumerate(self.layers):
            if row.name not in used or row.kind == "mitigation":
                continue
            if row.kind == "relief" and not row.on_each_well:
                if row.name not in scenario.cuts_off:
                    valves.append(row.name)
                if row.wells_relieved is None:
                    message = "is missing; give the wells it is sized for, or `on_each_well: yes`"
                    yield ("layers", index, "wells_relieved"), message
            elif row.on_each_well is None:
                message = "is missing; say whether each well has its own, as wells must shut in"
                yield ("layers", index, "on_each_well"), message
        if valves[1:]:
            yield where, f"{scenario.name} has two trunkline relief layers; describe them as one"


def _uncounted_wells(scenario: model.Scenario, index: int) -> Iterator[Fault]:
    by_well = [layer for layer in scenario.layers if layer.on_each_well or layer.wells_relieved]
    if by_well and not scenario.shuts_in:
        message = f"is missing; the credit for {by_well[0].name!r} depends on how many wells close"
        yield ("scenarios", index, "shuts_in"), message


def _doubled_modifiers(scenario: model.Scenario, where: Location) -> Iterator[Fault]:
    for one, other in combinations(scenario.modifiers, 2):
        overlap = one.receptor == other.receptor or None in (one.receptor, other.receptor)
        if overlap and one.kind == other.kind and one.kind in ("ignition", "occupancy"):
            message = (
                f"{scenario.name} would count {one.kind} twice, as {one.name!r} and "
                f"{other.name!r}; keep one, or give a further condition the kind `other`"
            )
            yield where, message


def _listed(
    where: Location, names: tuple[str, ...], what: str, known: Iterable[str]
) -> Iterator[Fault]:
    choices = list(known)
    for index, name in enumerate(names):
        if name not in choices:
            yield where, unknown(what, name, choices)
        elif name in names[:index]:
            yield where, f"{name!r} is listed twice"
