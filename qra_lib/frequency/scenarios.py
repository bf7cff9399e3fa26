"""From a release to its scenarios: the way it points, whether and when it ignites, and the wind.

The frequency of scenario i is fᵢ = F Pₒ,ᵢ. Xu and Fan (2014), equation 2.
"""

import itertools
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from qra_lib._arrays import Array, fraction, not_negative

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["outcomes", "per_year"]

VERTICAL, OBSTRUCTED = "Vertical", "Obstructed"
AT_ONCE, FLASH_FIRE, EXPLOSION = "ignited at once", "late flash fire", "late explosion"
DELIBERATE, NOT_IGNITED = "ignited on purpose", "not ignited"
OUTCOME_COLUMNS = ["outcome", "direction", "ignition", "probability"]


def per_year(*, probability_per_well: ArrayLike, wells_per_year: ArrayLike) -> Array:
    """Blowouts a year at a place: F = p n, for n wells drilled there in a year.

    >>> float(per_year(probability_per_well=1e-3, wells_per_year=2))
    0.002
    """
    per_well = fraction("probability_per_well", probability_per_well)
    return per_well * not_negative("wells_per_year", wells_per_year)


def outcomes(
    *,
    vertical_share: float | None,
    immediate_ignition: float,
    delayed_ignition: float = 0.0,
    explosion_share: float = 0.0,
    deliberate_ignition: float = 0.0,
    sudden: bool = False,
) -> "pd.DataFrame":
    """The branches of a release, with probabilities that add to one.

    Each kind of ignition is conditional on none of those before it: at once, then late and by
    accident, then on purpose. A spill or a `sudden` release has no direction, and its
    `vertical_share` is None. Branches that cannot happen are left out.

    >>> table = outcomes(vertical_share=1, immediate_ignition=0.2, deliberate_ignition=0.75)
    >>> table.set_index("outcome").probability.round(2).to_dict()  # doctest: +NORMALIZE_WHITESPACE
    {'Vertical, ignited at once': 0.2, 'Vertical, ignited on purpose': 0.6,
     'Vertical, not ignited': 0.2}
    """
    import pandas as pd

    ignitions = immediate_ignition, delayed_ignition, explosion_share, deliberate_ignition
    return pd.DataFrame(outcome_rows(vertical_share, *ignitions, sudden), columns=OUTCOME_COLUMNS)


def outcome_rows(
    vertical_share: float | None,
    immediate_ignition: float,
    delayed_ignition: float,
    explosion_share: float,
    deliberate_ignition: float,
    sudden: bool,
) -> list[tuple[str, str, str, float]]:
    at_once = float(fraction("immediate_ignition", immediate_ignition))
    late = (1 - at_once) * float(fraction("delayed_ignition", delayed_ignition))
    unlit = (1 - at_once) * (1 - delayed_ignition)
    blast = float(fraction("explosion_share", explosion_share))
    lit = float(fraction("deliberate_ignition", deliberate_ignition))
    ignitions = {
        AT_ONCE: at_once,
        FLASH_FIRE: late * (1 - blast),
        EXPLOSION: late * blast,
        DELIBERATE: unlit * lit,
        NOT_IGNITED: unlit * (1 - lit),
    }
    directions = {"Sudden" if sudden else "Spill": 1.0}
    if vertical_share is not None:
        upward = float(fraction("vertical_share", vertical_share))
        directions = {VERTICAL: upward, OBSTRUCTED: 1 - upward}
    return [
        (f"{direction}, {ignition}", direction, ignition, share * chance)
        for (direction, share), (ignition, chance) in itertools.product(
            directions.items(), ignitions.items()
        )
        if share * chance > 0
    ]
