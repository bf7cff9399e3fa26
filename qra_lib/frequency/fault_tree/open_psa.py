"""Fault trees from files in the Open-PSA Model Exchange Format."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from os import PathLike
from pathlib import Path
from statistics import NormalDist
from typing import Any

import numpy as np

from qra_lib.frequency import distributions
from qra_lib.frequency.distributions import Z_95, Formula, Lognormal, Value
from qra_lib.frequency.fault_tree import scopes, xml_file
from qra_lib.frequency.fault_tree.diagram import NODE_LIMIT
from qra_lib.frequency.fault_tree.logic import FaultTreeError, Gate, Kind, suggestion
from qra_lib.frequency.fault_tree.tree import CommonCause, FaultTree
from qra_lib.frequency.fault_tree.xml_file import Element

__all__: list[str] = []

_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_EVENTS = ("define-gate", "define-basic-event", "define-house-event", "define-CCF-group")
_REFERENCES = ("event", "gate", "basic-event", "house-event")
_KINDS: dict[str, Kind] = {
    "and": "and",
    "or": "or",
    "atleast": "at least",
    "not": "not",
    "xor": "xor",
}
_NEGATED: dict[str, Kind] = {"nand": "and", "nor": "or"}
_ARITHMETIC = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
}
_UNITS = ("bool", "int", "float", "hours", "hours-1", "demands")
_MAX_EXPRESSION_DEPTH = 100
_ATTRIBUTES = {
    "atleast": ("min",),
    "define-CCF-group": ("model",),
    "factor": ("level",),
    "event": ("type",),
    **dict.fromkeys(("define-parameter", "parameter", "system-mission-time"), ("unit",)),
    **dict.fromkeys(("float", "int", "bool", "constant"), ("value", "unit")),
}
"""Besides `name` and `role`."""


def read(
    *paths: str | PathLike[str],
    top: str = "",
    mission_time_h: float | None = 8760.0,
    node_limit: int = NODE_LIMIT,
) -> FaultTree:
    """The fault tree that one or more Open-PSA files define together.

    `top` names the top gate where there are several. `mission_time_h` is the value of
    <system-mission-time>, a year unless given; with None, a file that uses it is refused.
    Whatever is not supported is a `FaultTreeError` that names the file and the line.
    """
    model = _Model(mission_time_h)
    roots = [xml_file.parse(Path(path)) for path in paths]
    for root in roots:
        if root.tag != "opsa-mef":
            raise root.error(f"expected an Open-PSA file, <opsa-mef>, not <{root.tag}>")
    scopes.resolve(roots)
    for root in roots:
        model.collect(root)
    for name, definition in model.definitions.items():
        model.define(name, definition)
    for parameter in model.parameters.values():
        model.parameter(parameter, ())
    for root in roots:
        _check_attributes(root)
    try:
        return FaultTree(
            gates=model.gates,
            events=model.events,
            common_causes=tuple(model.common_causes),
            top=top,
            labels=model.labels,
            node_limit=node_limit,
        )
    except FaultTreeError as error:
        culprit = model.definitions.get(error.name) or model.nested.get(error.name)
        place = culprit.place if culprit else ", ".join(Path(path).name for path in paths)
        raise FaultTreeError(f"{place}: {error}", error.name) from None


@dataclass
class _Model:
    mission_time_h: float | None
    definitions: dict[str, Element] = field(default_factory=dict)
    parameters: dict[str, Element] = field(default_factory=dict)
    nested: dict[str, Element] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    formulas: dict[tuple[Value | str, ...], Value] = field(default_factory=dict)
    gates: dict[str, Gate] = field(default_factory=dict)
    events: dict[str, Value] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    common_causes: list[CommonCause] = field(default_factory=list)

    def collect(self, container: Element) -> None:
        for element in _content(container):
            if element.tag in _CONTAINERS:
                self.collect(element)
            elif element.tag == "define-parameter":
                _register(self.parameters, element)
            elif element.tag in _EVENTS:
                _register(self.definitions, element)
            else:
                raise _unsupported(element, [*_CONTAINERS, *_EVENTS, "define-parameter"])

    def define(self, name: str, definition: Element) -> None:
        for child in definition.children:
            if child.tag == "label":
                self.labels[name] = " ".join("".join(child.text).split())
        if definition.tag == "define-gate":
            self.gates[name] = self.gate(name, _only_child(definition))
        elif definition.tag == "define-CCF-group":
            self.common_cause(name, definition)
        elif definition.tag == "define-house-event":
            state = self.value(_only_child(definition), ()) if _content(definition) else 0
            if state not in (0, 1):
                raise definition.error(f"the house event {name!r} must be true or false")
            self.events[name] = state == 1
        else:
            self.events[name] = self.value(_only_child(definition), ())

    def gate(self, name: str, formula: Element) -> Gate:
        if formula.tag in _REFERENCES:
            return Gate("or", (self.input(name, formula),))
        if formula.tag not in _KINDS | _NEGATED:
            raise _unsupported(formula, [*_KINDS, *_NEGATED, *_REFERENCES])
        inputs = tuple(
            self.input(f"{name} ({number})", child)
            for number, child in enumerate(formula.children, start=1)
        )
        minimum = _number(formula, "min") if formula.tag == "atleast" else None
        if minimum is not None and not minimum.is_integer():
            raise formula.error(f"'min' must be a whole number, not {minimum:g}")
        try:
            kind = (_KINDS | _NEGATED)[formula.tag]
            gate = Gate(kind, inputs, None if minimum is None else int(minimum))
        except FaultTreeError as error:
            raise formula.error(str(error)) from None
        if formula.tag in _NEGATED:
            return Gate("not", (self.nest(f"{name} ({kind})", gate, formula),))
        return gate

    def input(self, name_if_nested: str, element: Element) -> str:
        if element.tag not in _REFERENCES:
            return self.nest(name_if_nested, self.gate(name_if_nested, element), element)
        _no_children(element)
        return element.get("name")

    def nest(self, name: str, gate: Gate, element: Element) -> str:
        if name in self.definitions or name in self.nested:
            raise element.error(f"this formula would be called {name!r}, and that name is taken")
        self.gates[name], self.nested[name] = gate, element
        return name

    def common_cause(self, name: str, group: Element) -> None:
        if group.get("model") != "beta-factor":
            raise group.error(
                f"the common cause model {group.get('model')!r} is not supported; use 'beta-factor'"
            )
        parts = [_only_child(part) if part.tag == "factors" else part for part in _content(group)]
        if [part.tag for part in parts] != ["members", "distribution", "factor"]:
            raise group.error("expected <members>, <distribution> and one <factor>, in that order")
        members, distribution, factor = parts
        probability = self.value(_only_child(distribution), ())
        for member in members.children:
            if member.tag != "basic-event":
                raise _unsupported(member, ["basic-event"])
            if member.get("name") in self.definitions or member.get("name") in self.events:
                raise member.error(
                    f"{member.get('name')!r} is defined twice: its common cause group defines it"
                )
            self.events[member.get("name")], self.nested[member.get("name")] = probability, member
        names = tuple(member.get("name") for member in members.children)
        if "level" in factor.attributes and _number(factor, "level") != len(names):
            raise factor.error(f"a beta factor fails all members, so its level is {len(names)}")
        beta = self.value(_only_child(factor), ())
        self.common_causes.append(CommonCause(name=name, members=names, beta=beta))

    def value(self, element: Element, within: tuple[Element, ...]) -> Value:
        if len(within) > _MAX_EXPRESSION_DEPTH:
            raise element.error(f"expressions are nested more than {_MAX_EXPRESSION_DEPTH} deep")
        if element.attributes.get("unit", "float") not in _UNITS:
            raise element.error(
                f"the unit {element.attributes['unit']!r} is not converted; give times in hours "
                "and rates per hour"
            )
        tag = element.tag
        if tag == "define-parameter":
            return self.value(_only_child(element), (*within, element))
        if tag in _BUILDERS or tag in _ARITHMETIC:
            arguments = [self.value(child, (*within, element)) for child in element.children]
            value = _combine(element, arguments)
            if isinstance(value, Formula):
                # Like formulas become one, so that their events can share a common cause.
                return self.formulas.setdefault((tag, *arguments), value)
            return value
        if tag not in _LEAVES:
            raise _unsupported(element, [*_LEAVES, *_BUILDERS, *_ARITHMETIC])
        _no_children(element)
        if tag == "parameter":
            return self.parameter(element, within)
        if tag in ("bool", "constant"):
            if element.get("value") not in ("true", "false"):
                raise element.error(f"expected 'true' or 'false', not {element.get('value')!r}")
            return float(element.get("value") == "true")
        if tag != "system-mission-time":
            return _number(element, "value")
        if self.mission_time_h is None:
            raise element.error("the file uses the mission time, so `mission_time_h` must be given")
        return float(self.mission_time_h)

    def parameter(self, reference: Element, within: tuple[Element, ...]) -> Value:
        name = reference.get("name")
        if name not in self.parameters:
            hint = suggestion(name, self.parameters)
            raise reference.error(f"the parameter {name!r} is not defined{hint}")
        if self.parameters[name] in within:
            raise reference.error(f"the parameter {name!r} is defined by itself, in a cycle")
        if name not in self.values:
            self.values[name] = self.value(self.parameters[name], within)
        return self.values[name]


def _lognormal(*arguments: float) -> Lognormal:
    """From the mean, an error factor and its confidence level; or from mu and sigma."""
    if len(arguments) == 2:
        mu, sigma = arguments
        return Lognormal(median=math.exp(mu), error_factor=math.exp(Z_95 * sigma))
    mean, error_factor, level = arguments
    if not (0.5 < level < 1 and error_factor > 1):
        raise ValueError("expected an error factor above 1, and a level between 0.5 and 1")
    sigma = math.log(error_factor) / NormalDist().inv_cdf(level)
    return Lognormal(median=mean * math.exp(-(sigma**2) / 2), error_factor=math.exp(Z_95 * sigma))


def _since_last_test(*arguments: Any) -> Any:
    """The unavailability at one time, of a part that each test finds failed and mends at once."""
    rate, interval, first_test, time = arguments
    if np.any(rate < 0) or np.any(interval <= 0) or np.any(first_test < 0) or np.any(time < 0):
        raise ValueError("expected a rate and times that are not negative, and an interval above 0")
    # At the very moment of a test the part is taken as not yet tested, which is the safe side.
    since = np.where(time <= first_test, time, interval - (first_test - time) % interval)
    return -np.expm1(-rate * since)


_LEAVES = ("float", "int", "bool", "constant", "parameter", "system-mission-time")
_BUILDERS: dict[str, Callable[..., Value]] = {
    "exponential": lambda rate, time: distributions.exponential(rate=rate, time=time),
    "periodic-test": lambda *arguments: Formula(_since_last_test, arguments),
    "lognormal-deviate": _lognormal,
    "beta-deviate": lambda alpha, beta: distributions.Beta(alpha=alpha, beta=beta),
    "gamma-deviate": lambda shape, scale: distributions.Gamma(shape=shape, exposure=1 / scale),
    "uniform-deviate": lambda low, high: distributions.Uniform(low=low, high=high),
}


def _combine(element: Element, arguments: list[Value]) -> Value:
    tag = element.tag
    count = len(arguments)
    if tag in _ARITHMETIC:
        allowed, expected = count >= 2, "2 or more"
    elif tag == "lognormal-deviate":
        allowed, expected = count in (2, 3), "2 or 3"
    elif tag == "periodic-test":
        allowed, expected = count == 4, "the rate, the interval, the first test and the time: 4"
    else:
        allowed, expected = count == 2, "2"
    if not allowed:
        raise element.error(f"<{tag}> takes {expected} arguments, not {count}")
    fixed = all(isinstance(argument, float) for argument in arguments)
    if tag.endswith("-deviate") and not fixed:
        raise element.error(f"the arguments of <{tag}> must be fixed numbers")
    try:
        if tag in _BUILDERS:
            value = _BUILDERS[tag](*arguments)
        else:
            value = Formula(lambda *terms: reduce(_ARITHMETIC[tag], terms), tuple(arguments))
        point = distributions.point_value(value)
    except (ValueError, ArithmeticError) as error:
        raise element.error(f"<{tag}>: {error}") from None
    return point if fixed and isinstance(value, Formula) else value


def _check_attributes(element: Element) -> None:
    """An attribute passed over, such as `min` on <and>, would change the tree without a word."""
    known = ("name", "role", *_ATTRIBUTES.get(element.tag, ()))
    for attribute in element.attributes:
        if attribute not in known and not attribute.startswith(("xml", "xsi:")):
            raise element.error(f"the attribute {attribute!r} is not supported on <{element.tag}>")
    for child in _content(element):
        _check_attributes(child)


def _register(known: dict[str, Element], element: Element) -> None:
    first = known.setdefault(element.get("name"), element)
    if first is not element:
        raise element.error(f"{element.get('name')!r} is defined twice (first in {first.place})")


def _content(element: Element) -> list[Element]:
    return [child for child in element.children if child.tag not in ("label", "attributes")]


def _only_child(element: Element) -> Element:
    content = _content(element)
    if len(content) != 1:
        subject = " ".join(filter(None, [f"<{element.tag}>", element.attributes.get("name")]))
        raise element.error(f"{subject} must hold one formula or value, not {len(content)}")
    return content[0]


def _no_children(element: Element) -> None:
    if element.children:
        raise element.error(f"<{element.tag}> cannot hold <{element.children[0].tag}>")


def _number(element: Element, attribute: str) -> float:
    text = element.get(attribute)
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise element.error(f"{attribute!r} must be a number such as 1.5e-3, not {text!r}")
    return number


def _unsupported(element: Element, expected: list[str]) -> FaultTreeError:
    return element.error(f"<{element.tag}> is not supported here; expected {', '.join(expected)}")
