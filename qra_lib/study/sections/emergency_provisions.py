"""What a site has ready for an emergency: alarms, places to gather, resources and drills."""

from typing import Literal

from qra_lib.study.section import Section
from qra_lib.study.sections.site_risk_places import Place
from qra_lib.study.values import Choice, Name, Positive, Text, YesNo

ResourceKind = Literal["fire fighting", "medical", "communications", "other"]


class Alarm(Section):
    alarm: Name
    """What it warns of."""
    signal: Name
    """What people hear or see."""
    action: Name
    """What they then do."""


class Shelter(Place):
    name: Name
    """The assembly point or the control centre."""
    distance_m: Positive | None = None
    """From the nearest release, in a study with no map. With a map, give the coordinates."""
    equipment: Text = ""
    """What is kept there."""


class Resource(Section):
    kind: Choice[ResourceKind]
    """What it is for."""
    item: Name
    """The equipment or the service, with its number or capacity."""
    location: Text = ""
    """Where it is."""
    on_site: YesNo
    """No, if it must come from outside."""


class Drill(Section):
    drill: Name
    """What is practised."""
    every_months: Positive
    """How often."""
    who: Text = ""
    """Who takes part."""
