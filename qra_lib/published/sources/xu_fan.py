"""Xu and Fan (2014), and the Purple Book's worked example of the same sum."""

from functools import cache

from qra_lib.published.entry import Entry


def entries() -> list[Entry]:
    withheld = (
        "The text that was seen ends after equation 2. It gives no well, fault tree, wind rose or "
        "wind tunnel result."
    )
    distances = [
        Entry(
            source="Xu and Fan (2014)",
            where="Abstract",
            what=(
                f"Separation distance to buildings, {end} direction, at a risk of 1e-4 to 1e-6 a "
                f"year"
            ),
            method="individual_risk",
            printed=printed,
            unit="m",
            reason=withheld,
        )
        for end, printed in (("nearest", "600"), ("farthest", "1200"))
    ]
    example = Entry(
        source="Purple Book (1999)",
        where="Appendix 6.B",
        what="Individual risk 361 m from a release of carbon monoxide",
        method="individual_risk",
        printed="7.0e-9",
        unit="per year",
        compute=purple_book_risk,
    )
    return [*distances, example]


@cache
def purple_book_risk() -> float:
    """100 kg/s in class D at 5 m/s, by the steps that notebooks 02 to 04 take."""
    import pandas as pd

    from qra_lib import tables
    from qra_lib.consequence.harm import Probit
    from qra_lib.consequence.substances import Substance
    from qra_lib.frequency import scenarios
    from qra_lib.risk.site import effects, footprints, individual
    from qra_lib.risk.site.leak import Leak, Setting, Vulnerability
    from qra_lib.risk.site.sources import Site

    gas = Substance(
        name="co", source="", molar_mass_kg_mol=0.028, toxic_component="co", toxic_mass_fraction=1
    )
    # The book gives the spread at the one distance, and the wind that carries the plume.
    spread = {"plume_y": [28.8 / 361, 0, 0], "plume_z": [10.3 / 361, 0, 0], "wind_exponent": 0}
    setting = Setting(
        air_temperature_k=288.15,
        relative_humidity=0.7,
        terrain="rural",
        vulnerability=Vulnerability(**tables.load("vulnerability")["rows"][0]),
        probits={"co": Probit(effect="co", author="Purple Book", a=-7.4, b=1, n=1, unit="mg/m3")},
        gases={"co": gas},
        coefficients=[{"terrain": "rural", "stability": "D", **spread}],
    )
    leak = Leak(name="CO", substance=gas, phase="gas", rate_kg_s=100, duration_s=1800, height_m=1)
    # Only the sector that blows toward the place is given. The rest of the wind blows away from it.
    winds = pd.DataFrame({"wind_from_deg": range(0, 360, 30), "period": "day", "stability": "D"})
    winds["probability"] = winds.wind_from_deg.map({210: 0.0368, 30: 1 - 0.0368}).fillna(0)
    rose = footprints.Rose.of(winds.assign(wind_m_s=5.0))
    outcomes = scenarios.outcomes(vertical_share=0, immediate_ignition=0)
    outcomes = outcomes.assign(release=leak.name, effects=effects.of_outcomes(leak, outcomes))
    profiles = effects.profiles(leak, outcomes, rose.weathers, setting)
    release = footprints.releases(outcomes, profiles, rose, setting.vulnerability)[leak.name]
    pipe = Site(name="Pipe", release=release, east_m=0, north_m=0, frequency_per_year=5e-7)
    return float(individual.at([pipe], east_m=200, north_m=300))
