"""Shahidi, Little and Amott: overpressure of a sour gas gathering system."""

from functools import partial
from typing import Any

from qra_lib import tables
from qra_lib.lopa.redundancy import gathering_pfd, k_out_of_n_pfd
from qra_lib.lopa.scenario import Layer, Modifier, Scenario, ShutsIn
from qra_lib.lopa.targets import IF_ALARP, NOT_TOLERABLE, TOLERABLE, Target, judge, sil_of
from qra_lib.lopa.verification import Part, Voting, part_pfd
from qra_lib.lopa.wells import Gathering
from qra_lib.lopa.worksheet import work_through
from qra_lib.published.entry import Entry

_entry = partial(Entry, source="Shahidi, Little and Amott")

_WELL_PFD = 1e-3
_RELIEF_PFD = 0.01
_LAYOUT = (5,) * 6 + (4,) * 16
_FITTED_TARGET = Target(tolerable_per_year=5e-6, alarp_up_to_per_year=5e-5)
_PRESENCE = {"staff": 0.1, "public": 1.0}
_PAPER_WORDS = {TOLERABLE: "Yes", IF_ALARP: "Yes if ALARP", NOT_TOLERABLE: "No"}


def entries() -> list[Entry]:
    return [*_availabilities(), *_verdicts(), *_integrity_levels(), *_withheld(), *_iec_61508()]


def _bands() -> dict[int, tuple[float, float]]:
    rows = tables.load("sil_bands")["rows"]
    return {row["sil"]: (row["from_pfd"], row["below_pfd"]) for row in rows}


def _availabilities() -> list[Entry]:
    row = partial(_entry, method="many_wells")

    def of(needed: int, installed: int) -> float:
        return float(k_out_of_n_pfd(needed=needed, installed=installed, item_pfd=_WELL_PFD))

    def field(relief_pfd: float | None) -> float:
        return float(
            gathering_pfd(wells_per_trunkline=_LAYOUT, well_pfd=_WELL_PFD, relief_pfd=relief_pfd)
        )

    def as_printed() -> float:
        return round(1 - of(6, 7), 5) ** 22

    return [
        row(
            where="Text",
            what="Availability of one well's two trips",
            printed="0.999",
            compute=lambda: 1 - _release(1.0, "one well", relief=False, control_pfd=1.0),
        ),
        row(
            where="Table 6",
            what="Availability, 7 of 7 wells",
            printed="0.99302",
            compute=lambda: 1 - of(7, 7),
        ),
        row(where="Table 6", what="PFD, 7 of 7 wells", printed="6.98e-3", compute=lambda: of(7, 7)),
        row(
            where="Table 6",
            what="Availability, 6 of 7 wells",
            printed="0.99998",
            compute=lambda: 1 - of(6, 7),
        ),
        row(
            where="Table 6",
            what="PFD, 6 of 7 wells",
            printed="2.0e-5",
            slip=lambda: 1 - round(1 - of(6, 7), 5),
            right="2.09e-5",
            compute=lambda: of(6, 7),
            reason="The printed value is one minus the rounded availability.",
        ),
        row(
            where="Table 7",
            what="Availability, 94 of 94 wells",
            printed="0.91024",
            compute=lambda: 1 - field(None),
        ),
        row(
            where="Table 7",
            what="PFD, 94 of 94 wells",
            printed="8.98e-2",
            compute=lambda: field(None),
        ),
        row(
            where="Table 7",
            what="Availability, 94 wells with relief valves",
            printed="0.99956",
            slip=as_printed,
            right="0.99891",
            compute=lambda: 1 - field(_RELIEF_PFD),
            reason=(
                "The printed value is 0.99998 to the power 22: 154 wells, and valves that never "
                "fail."
            ),
        ),
        row(
            where="Table 7",
            what="PFD, 94 wells with relief valves",
            printed="4.40e-4",
            slip=lambda: 1 - as_printed(),
            right="1.09e-3",
            compute=lambda: field(_RELIEF_PFD),
            reason="94 wells spread evenly on 22 trunklines give 1.56e-4 with perfect valves. "
            "The right value also counts Table 4's valve PFD of 0.01.",
        ),
        row(
            where="Text",
            what="PFD of a manifold over that of one well",
            printed="7",
            compute=lambda: of(7, 7) / _WELL_PFD,
        ),
        row(
            where="Text",
            what="PFD of the field over that of one well",
            printed="94",
            slip=lambda: sum(_LAYOUT),
            right="89.8",
            compute=lambda: field(None) / _WELL_PFD,
            reason="The printed value is the number of wells, which is a first approximation.",
        ),
    ]


def _worked(frequency: float, layers: list[Layer], presence: float, **more: Any) -> float:
    present = Modifier(name="Present", kind="occupancy", probability=presence)
    sheet = work_through(
        scenario=Scenario(
            name="Blockage",
            consequence="Rupture",
            frequency_per_year=frequency,
            layers=tuple(layers),
            modifiers=(present,),
            **more,
        ),
        best_control_pfd=0.1,
        gathering=Gathering(wells_per_trunkline=_LAYOUT, manifold_wells=7),
    )
    return sheet.release_per_year * sheet.chance_of_harm("anyone")


def _release(frequency: float, shuts_in: ShutsIn, relief: bool, control_pfd: float = 0.1) -> float:
    layers = [
        Layer(name="Choke", kind="control", pfd=control_pfd),
        Layer(name="Wellhead shutdown", kind="trip", pfd=0.1, on_each_well=True),
        Layer(name="ESD", kind="trip", pfd=0.01, on_each_well=True),
    ]
    if relief:
        layers.append(Layer(name="Relief", kind="relief", pfd=_RELIEF_PFD, wells_relieved=1))
    return _worked(frequency, layers, 1.0, shuts_in=shuts_in)


def _in_words(frequency: float) -> str:
    judgement = judge(frequency_per_year=frequency, target=_FITTED_TARGET, bands=_bands())
    return _PAPER_WORDS[judgement.verdict]


def _verdict(frequency: float, shuts_in: ShutsIn, relief: bool, receptor: str) -> str:
    return _in_words(_release(frequency, shuts_in, relief) * _PRESENCE[receptor])


def _verdict_from_printed_relief_pfd(receptor: str) -> str:
    layers = [
        Layer(name="Choke", kind="control", pfd=0.1),
        Layer(name="Trips and relief", kind="other", pfd=4.40e-4),
    ]
    return _in_words(_worked(1.0, layers, _PRESENCE[receptor]))


def _verdicts() -> list[Entry]:
    row = partial(_entry, where="Summary table", method="many_wells")
    base: list[tuple[str, float, ShutsIn, str, str]] = [
        ("Wellhead", 0.1, "one well", "Yes", "Yes if ALARP"),
        ("Manifold", 0.1, "one trunkline", "Yes if ALARP", "No"),
        ("CPF", 1.0, "all wells", "No", "No"),
    ]
    return [
        row(
            what=f"{place} blockage acceptable for {receptor}, at the fitted target",
            printed=printed,
            compute=partial(_verdict, frequency, shuts_in, False, receptor),
        )
        for place, frequency, shuts_in, *verdicts in base
        for receptor, printed in zip(_PRESENCE, verdicts, strict=True)
    ] + [
        row(
            what=f"CPF blockage with relief valves acceptable for {receptor}, at the fitted target",
            printed=printed,
            slip=partial(_verdict_from_printed_relief_pfd, receptor),
            right=right,
            compute=partial(_verdict, 1.0, "all wells", True, receptor),
            reason=(
                "The printed verdict follows from a PFD of 4.40e-4; the corrected PFD is 1.09e-3."
            ),
        )
        for receptor, printed, right in [
            ("staff", "Yes", "Yes if ALARP"),
            ("public", "Yes if ALARP", "No"),
        ]
    ]


def _integrity_levels() -> list[Entry]:
    def band(pfd: float) -> str:
        return sil_of(pfd=pfd, bands=_bands())

    return [
        _entry(
            where="Table 5",
            what=f"Band that starts at a PFD of {pfd:g}",
            method="lopa",
            printed=printed,
            compute=partial(band, pfd),
        )
        for pfd, printed in [(1e-2, "SIL 1"), (1e-3, "SIL 2"), (1e-4, "SIL 3")]
    ] + [
        _entry(
            where="Text",
            what=f"Band of a PFD of {pfd:g}",
            method="lopa",
            printed=printed,
            slip=partial(band, pfd * 0.999),
            right=right,
            compute=partial(band, pfd),
            reason="It is the upper end, which Table 5 excludes. As a credit it is cautious.",
        )
        for pfd, printed, right in [
            (1e-1, "SIL 1", "Below SIL 1"),
            (1e-2, "SIL 2", "SIL 1"),
            (1e-3, "SIL 3", "SIL 2"),
        ]
    ]


def _withheld() -> list[Entry]:
    return [
        _entry(
            where="Table 2",
            what="Target likelihoods",
            method="lopa",
            printed="A to F",
            reason="Only letters are given. A fitted 5e-6 a year, with ALARP up to ten times that, "
            "gives all eight verdicts of the summary table from the printed PFDs.",
        ),
        _entry(
            where="Table 1",
            what="Wells above design pressure in years 1, 2, 4, 10, 12 and 15",
            method="many_wells",
            printed="71, 86, 94, 48, 0, 0",
            reason="The reservoir forecast is not given. The text starts with 69 wells, not 71.",
        ),
        _entry(
            where="Table 1",
            what="Wells in operation in the same years",
            method="many_wells",
            printed="71, 90, 108, 122, 100, 78",
            reason="The drilling schedule is not given.",
        ),
        _entry(
            where="Recommendations",
            what="Public exclusion zone, at an individual risk of",
            method="many_wells",
            printed="1.0e-5",
            unit="per year",
            reason="The zone comes from a separate study, whose inputs and distances are withheld.",
        ),
    ]


def _iec_61508() -> list[Entry]:
    def yearly(voting: Voting, rate: float, coverage: float, beta: float) -> float:
        part = Part(
            name=voting,
            voting=voting,
            dangerous_rate_per_h=rate,
            diagnostic_coverage=coverage,
            repair_h=8,
            beta=beta,
            beta_detected=beta / 2,
        )
        return float(part_pfd(part=part, proof_test_interval_h=8760))

    votings: list[Voting] = ["1oo1", "1oo2", "2oo2", "2oo3"]
    cases = [
        (2.5e-6, 0.6, 0.1, ["4.4e-3", "4.6e-4", "8.8e-3", "5.1e-4"]),
        (5e-6, 0.0, 0.02, ["2.2e-2", "1.1e-3", "4.4e-2", "2.3e-3"]),
    ]
    return [
        Entry(
            source="IEC 61508-6 (2010)",
            where="Yearly proof test",
            what=f"PFD of {voting}: {rate * 1e6:g} failures in a million hours, "
            f"coverage {coverage:.0%}, β {beta:.0%}",
            method="sil_verification",
            printed=printed,
            compute=partial(yearly, voting, rate, coverage, beta),
        )
        for rate, coverage, beta, prints in cases
        for voting, printed in zip(votings, prints, strict=True)
    ]
