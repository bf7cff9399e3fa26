"""What hilly ground adds to a raised toxic plume, for each direction of the wind."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from qra_lib._arrays import Array
from qra_lib.consequence import terrain
from qra_lib.consequence.cloud import HEAD_HEIGHT_M
from qra_lib.consequence.ground import Ground
from qra_lib.ranges import RangeWarning
from qra_lib.risk.site._profile_rows import (
    DISTANCES_M,
    HARMLESS_PROBIT,
    LEAST_PPM,
    ONE_PERCENT_PROBIT,
    TOXIC,
    Columns,
    rows,
    thinned,
)
from qra_lib.risk.site.leak import Setting, Weather

__all__: list[str] = []

_SAMPLED = np.flatnonzero((DISTANCES_M >= 5) & (DISTANCES_M <= 1.03 * terrain.RANGE_M))[::2]
"""They run just past the model's range, so that a zone which ends with them is reported."""
_LEAST_GAIN = 0.005


@dataclass(frozen=True)
class Surroundings:
    """The ground round a source, along the middle and both edges of each sector of the wind."""

    wind_from_deg: Array
    rays: Sequence[terrain.Rays]
    """From each of its points. A site has one."""

    @classmethod
    def of(
        cls,
        ground: Ground,
        places_deg: Sequence[tuple[float, float]],
        wind_from_deg: Sequence[float],
    ) -> "Surroundings":
        half_deg = 180 / len(wind_from_deg)
        toward = np.add.outer(wind_from_deg, [180 - half_deg, 180]).ravel()
        found = [
            terrain.rays(ground, *place, toward, DISTANCES_M[_SAMPLED]) for place in places_deg
        ]
        return cls(np.mod(wind_from_deg, 360), found)


@dataclass(frozen=True)
class Aloft:
    """A plume's section at each of `DISTANCES_M`."""

    peak_ppm: Array
    """On its centre line, without its reflection in the ground."""
    height_m: Array
    sigma_y_m: Array
    sigma_z_m: Array


@dataclass(frozen=True)
class Raised:
    """A toxic profile on flat ground at each of `DISTANCES_M`, with the plumes that give it."""

    flat: dict[str, Array]
    kept: Sequence[int]
    """The distances of its saved rows."""
    probit_slope: float
    """b n: the probit's rise with the logarithm of the concentration."""
    plumes: Sequence[Aloft]

    def among(self, around: Surroundings, weather: Weather, setting: Setting) -> Iterator[Columns]:
        """The profile for each wind in which the ground adds to it."""
        added = [self._added_ppm(plume, around, weather, setting) for plume in self.plumes]
        if not added:
            return
        self._warn_past_the_edge(around)
        flat = self.flat["level"]
        ppm = np.minimum(flat + np.sum(added, axis=0), np.maximum(flat, 1e6))
        gain = np.log(ppm / flat)
        to_width = np.sqrt(2 / self.probit_slope)
        spread = sum(own * each.sigma_y_m for own, each in zip(added, self.plumes, strict=True))
        width = (flat * self.flat["width_m"] + to_width * spread) / (flat + np.sum(added, axis=0))
        probit = self.flat["probit"] + self.probit_slope * gain
        matters = (probit > HARMLESS_PROBIT) | (ppm > LEAST_PPM)
        for sector in np.flatnonzero(((gain > _LEAST_GAIN) & matters).any(axis=1)):
            # A narrower plume would lower the result on its flanks, where the flat one still harms.
            wide = np.where(
                self.flat["probit"] > HARMLESS_PROBIT,
                np.maximum(width[sector], self.flat["width_m"]),
                width[sector],
            )
            own = self.flat | {"level": ppm[sector], "probit": probit[sector], "width_m": wide}
            own["bell_probit"] = np.maximum(own["bell_probit"], probit[sector])
            matters[sector, self.kept[1:-1]] = True
            kept = thinned(
                DISTANCES_M,
                [probit[sector], np.log(wide)],
                tolerance=np.select(
                    [probit[sector] > HARMLESS_PROBIT, matters[sector]], [0.02, 0.1], 2
                ),
                matters=matters[sector],
                knots=self.kept[1:-1],
            )
            yield {"wind_from_deg": around.wind_from_deg[sector], **rows(TOXIC, kept, **own)}

    def _warn_past_the_edge(self, around: Surroundings) -> None:
        """Unknown ground that stood in the plume's way would be at its own peak."""
        unknown = _SAMPLED[~np.all([along.is_known.all(axis=0) for along in around.rays], axis=0)]
        peak = np.max([plume.peak_ppm[unknown] for plume in self.plumes], axis=0, initial=1e-12)
        gain = self.probit_slope * np.log(peak / self.flat["level"][unknown])
        if ((self.flat["probit"][unknown] + gain > ONE_PERCENT_PROBIT) & (gain > 0.1)).any():
            warnings.warn(
                "The elevation model ends, or has a void, where a raised plume is still lethal on "
                "its centre line. The last known height was held, and higher ground there would "
                "add to the risk.",
                RangeWarning,
                stacklevel=2,
            )

    @staticmethod
    def _added_ppm(plume: Aloft, around: Surroundings, weather: Weather, setting: Setting) -> Array:
        """By sector and distance: the most on any of the sector's rays, from any point."""
        dividing = terrain.dividing_in(
            *(weather.wind_m_s, weather.stability, setting.terrain),
            *(setting.air_temperature_k, setting.coefficients),
        )
        height, sigma = plume.height_m[_SAMPLED], plume.sigma_z_m[_SAMPLED]
        share = np.zeros(around.rays[0].rise_m.shape)
        for along in around.rays:
            own = terrain.added_share(along, height, sigma, dividing, HEAD_HEIGHT_M)
            share = np.maximum(share, own)
        share = np.max([share[::2], share[1::2], np.roll(share[::2], -1, axis=0)], axis=0)
        steps = np.arange(len(DISTANCES_M))
        shares = [np.interp(steps, _SAMPLED, row, left=0, right=0) for row in share]
        return np.asarray(plume.peak_ppm * shares)
