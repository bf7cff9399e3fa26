"""The `emergency` block: the disaster management plan."""

from collections.abc import Iterator
from typing import Literal

from qra_lib.emergency.levels import Trigger
from qra_lib.study.errors import Location
from qra_lib.study.section import Fault, Section, repeats, unknown_names
from qra_lib.study.sections.emergency_provisions import Alarm, Drill, Resource, Shelter
from qra_lib.study.table import Table, lookup, no_rows
from qra_lib.study.values import Choice, Name, Positive, PositiveCount, Text, Texts, YesNo

Effect = Literal["Heat radiation", "Spill", "Toxic gas", "Flammable cloud", "Overpressure"]

_PURPOSE = (
    "This plan says who does what when one of the accidents assessed in this annex happens. "
    "Its aims, in order, are to save life, to protect the environment and the neighbourhood, "
    "and to limit damage."
)


class Level(Section):
    name: Name
    """The level's name. Levels are numbered from 1 in the order given."""
    description: Name
    """What an emergency of this level is."""
    from_severity: PositiveCount | None = None
    """A scenario of this severity rank or more is of this level."""
    beyond_m: Positive | None = None
    """So is one whose effects reach beyond this distance."""
    off_site: YesNo = False
    """Whether effects beyond the site boundary are enough."""
    danger_to_life: YesNo = False
    """Whether a lethal zone of any size is enough."""
    lethal_off_site: YesNo = False
    """Whether a lethal zone that passes the site boundary is enough."""

    @property
    def trigger(self) -> Trigger:
        return Trigger(**self.model_dump(include=set(Trigger.__dataclass_fields__)))


class Role(Section):
    role: Name
    """The post, not the person."""
    reports_to: Text = ""
    """The role above it. One role has none."""
    from_level: PositiveCount
    """The lowest level at which it is called out."""
    duties: Texts
    """What it does."""
    contact: Text = ""
    """Who holds the post, and how to reach them."""


class Notification(Section):
    party: Name
    """Who is told."""
    from_level: PositiveCount
    """The lowest level at which they are told."""
    contact: Text = ""
    """How to reach them."""
    duty: Text = ""
    """For an outside body: what it does, and in which accidents."""


class OtherPlan(Section):
    plan: Name
    """The plan's name."""
    authority: Name
    """Who holds it."""
    link: Name
    """How this plan hands over to it."""


class MutualAid(Section):
    organisation: Name
    """The partner."""
    location: Text = ""
    """Where it is."""
    support: Text = ""
    """What it can send."""


class Actions(Section):
    effect: Choice[Literal["First", Effect, "Pipeline", "Unknown", "Last"]]
    """The effect that calls for these steps. First and Last hold in every emergency, Pipeline on a
    card that covers one, and Unknown for a scenario with no zone."""
    steps: Texts
    """The steps, in order."""


class Emergency(Section):
    purpose: Name = _PURPOSE
    """The plan's opening paragraph."""
    control_zone_m: Positive | None = None
    """The radius within which the operator controls access. It is held against the zones."""
    levels: Table[Level] = lookup(Level, "emergency_plan", "levels")
    """The emergency levels, lowest first."""
    roles: Table[Role] = lookup(Role, "emergency_plan", "roles")
    """The response organisation."""
    notifications: Table[Notification] = lookup(Notification, "emergency_plan", "notifications")
    """Who is told at each level."""
    other_plans: Table[OtherPlan] = no_rows(OtherPlan)
    """District and other plans that this one joins."""
    mutual_aid: Table[MutualAid] = no_rows(MutualAid)
    """Neighbours who have agreed to help."""
    actions: Table[Actions] = lookup(Actions, "emergency_plan", "actions")
    """The steps on the action cards."""
    issued_by: Text = ""
    """Who supplies the plan's information, with an address."""
    liaison: Text = ""
    """How the site and the outside bodies keep in touch in an emergency."""
    chemicals: Texts = ()
    """The substances' toxicity and purity, and what they can turn into."""
    outside_dangers: Texts = ()
    """What threatens the plant from outside, such as a flood or a neighbour's fire."""
    safety_systems: Texts = ()
    """The detection, security and design safeguards, and how they are maintained."""
    alarms: Table[Alarm] = no_rows(Alarm)
    """The signals, and what each calls for."""
    control_centre: Shelter | None = None
    """The place from which the response is directed. It is held against the zones."""
    assembly_points: Table[Shelter] = no_rows(Shelter)
    """Where people muster. Each is held against the zones."""
    resources: Table[Resource] = no_rows(Resource)
    """Fire-fighting, medical and communications equipment and services."""
    drills: Table[Drill] = no_rows(Drill)
    """How the plan is practised."""

    def shelters(self) -> Iterator[tuple[Location, Shelter]]:
        """The control centre and the assembly points, each with its location in the block."""
        if self.control_centre:
            yield ("control_centre",), self.control_centre
        yield from ((("assembly_points", n), row) for n, row in enumerate(self.assembly_points))

    def problems(self) -> Iterator[Fault]:
        if len(self.levels) < 2:
            yield ("levels",), "needs at least two levels"
        for index, level in enumerate(self.levels):
            if index == 0 and level.trigger != Trigger():
                yield ("levels", 0), "the first level takes whatever is left, so it has no criteria"
            elif index > 0 and level.trigger == Trigger():
                yield ("levels", index), "needs a criterion, such as `from_severity` or `beyond_m`"
        for key in ("roles", "notifications"):
            for index, row in enumerate(getattr(self, key)):
                if row.from_level > len(self.levels) and getattr(self, key).is_template:
                    yield (key,), f"is missing; the template's needs {row.from_level} levels"
                elif row.from_level > len(self.levels):
                    yield (key, index, "from_level"), f"there are only {len(self.levels)} levels"
        yield from repeats("actions", self.actions, "effect")
        yield from repeats("assembly_points", self.assembly_points)
        yield from self._organisation_problems()

    def _organisation_problems(self) -> Iterator[Fault]:
        above = {row.role: row.reports_to for row in self.roles}
        yield from repeats("roles", self.roles, "role")
        yield from unknown_names("roles", self.roles, "reports_to", "role", above)
        if list(above.values()).count("") != 1:
            yield ("roles",), "exactly one role, the head, must have no `reports_to`"
        for index, row in enumerate(self.roles):
            role = row.role
            for _ in above:
                role = above.get(role, "")
            if role:
                yield ("roles", index, "reports_to"), "the reporting line goes round in a circle"

    def in_charge(self, level: int) -> list[str]:
        """The highest of the roles that are called out at that level."""
        rank = [row for row in self.roles if not row.reports_to]
        while rank and all(row.from_level > level for row in rank):
            above = [row.role for row in rank]
            rank = [row for row in self.roles if row.reports_to in above]
        return [row.role for row in rank if row.from_level <= level]

    def to_notify(self, level: int) -> list[str]:
        told = [row for row in self.notifications if row.from_level <= level]
        return [f"{row.party}: {row.contact}" if row.contact else row.party for row in told]
