"""What the layer of protection analysis prints."""

import pandas as pd

from qra_lib.lopa import frames
from qra_lib.lopa.frames import Sheets
from qra_lib.report import show, statements
from qra_lib.report.chapters import lopa_findings as wording
from qra_lib.report.chapters.lopa_conclusion import (
    CLAIMS,
    base_and_adopted,
    rounded_down,
    worst_year,
)
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.lopa import BASE_CASE

_HEADINGS = {
    "gap_orders": "Gap (orders)",
    "risk_reduction_needed": "RRF needed",
    "target_per_year": "TMEL (per year)",
    "tolerable_per_year": "TMEL (per year)",
    "layer": "IPL",
}
_SCOPES = {
    "one place": "This study's are for one place, so the whole field is given for information.",
    "whole field": "This study's are.",
    None: "The study does not say, so the summary takes the whole field, which is the stricter.",
}
_KINDS = {"control": "BPCS", "trip": "SIF"}
_JUDGED = ["mitigated_per_year", "gap_orders", "risk_reduction_needed", "sil_needed", "verdict"]
_PANELS_A_FIGURE = 6


def introduction(study: Study, results: Results) -> None:
    if study.lopa is None:
        return
    results.method("lopa")
    show.text(study.lopa.description)


def targets(study: Study, results: Results) -> None:
    """Print the targets and the SIL bands, and query each consequence that has no scenario."""
    if (lopa := study.lopa) is None:
        return
    limits = lopa.consequences.to_frame().merge(lopa.targets.to_frame())
    caption, note = "Targets by consequence and receptor", lopa.targets.credit
    show.table(limits, caption, headings=_HEADINGS, missing="–", note=note)
    if uncaused := sorted(set(limits.consequence) - {row.consequence for row in lopa.scenarios}):
        results.query(f"The LOPA has no scenario, and so no verdict, for: {'; '.join(uncaused)}.")
    note = f"A band includes its lower end only. {lopa.sil_bands.credit}"
    show.table(lopa.sil_bands.to_frame(), "Safety integrity levels (SIL)", note=note)


def initiating_events(study: Study) -> None:
    if (lopa := study.lopa) is None:
        return
    causes = lopa.scenarios.to_frame().rename(columns={"name": "scenario"})
    causes["equipment"] = [", ".join(cause.equipment) or None for cause in lopa.scenarios]
    causes = causes.drop(columns=["layers", "modifiers", "cuts_off"]).dropna(axis=1, how="all")
    note = lopa.scenarios.credit
    if lopa.gathering:
        note = (
            "A cause that shuts in one well or one trunkline has this frequency at each of them. "
            f"{note}"
        )
    show.table(causes, "Initiating events", missing="–", note=note)


def layers(study: Study) -> None:
    if (lopa := study.lopa) is None:
        return
    table = lopa.layers.to_frame().rename(columns={"name": "layer"})
    table["pfd"] = [lopa.claimed_pfd(layer) for layer in lopa.layers]
    table["sil"] = [f"SIL {layer.sil}" if layer.sil else None for layer in lopa.layers]
    table["equipment"] = [", ".join(layer.equipment) or None for layer in lopa.layers]
    table["kind"] = [_KINDS.get(kind) or show.words(kind) for kind in table.kind]
    columns = ["layer", "kind", "sil", "pfd", "on_each_well", "wells_relieved", "response_time_min"]
    listed = table[[*columns, "equipment"]].dropna(axis=1, how="all")
    note = "The appendix gives the source of each value."
    if any(layer.sil for layer in lopa.layers):
        note = (
            "A SIF given by its SIL is credited with the PFD at which that band ends, which is a "
            f"little worse than any PFD within it. {note}"
        )
    headings = _HEADINGS | {"pfd": "Claimed PFD"}
    show.table(listed, "Protection layers", headings=headings, missing="–", note=note)


def schematic(study: Study, sheets: Sheets) -> None:
    if (lopa := study.lopa) is None:
        return
    from qra_lib.report.figures.schematics import layers_of_protection

    adopted = sheets[lopa.adopted_option]
    for start in range(0, len(adopted), _PANELS_A_FIGURE):
        figure = layers_of_protection(adopted[start : start + _PANELS_A_FIGURE])
        show.figure(figure, f"The layers of protection: {lopa.adopted_option}")


def design_options(study: Study) -> None:
    if (lopa := study.lopa) is None:
        return
    rows = []
    for option in lopa.options:
        swaps = zip(option.replace, option.replace_with, strict=True)
        changes = [f"Adds {name}" for name in option.add]
        changes += [f"Removes {name}" for name in option.remove]
        changes += [f"{new} replaces {old}" for old, new in swaps]
        rows.append(
            {
                "option": option.name,
                "description": option.description or None,
                "change": changes,
                "scenarios": option.scenarios or "All",
                "adopted": option.name == lopa.adopted_option,
            }
        )
    show.table(pd.DataFrame(rows), "Design options, each a change from the base case", missing="–")


def part_pfds(study: Study, parts: pd.DataFrame) -> None:
    if study.lopa is None or parts.empty:
        return
    listed = parts[["layer", *parts.columns.drop("layer")]].dropna(axis=1, how="all")
    headings = {"beta": "β", "beta_detected": "β detected", "diagnostic_coverage": "Coverage"}
    note = study.lopa.parts.credit
    show.table(listed, "PFD of each part", headings=headings, missing="–", note=note)


def sil_verification(results: Results, verified: pd.DataFrame, study: Study | None = None) -> None:
    """Print each function against its claim, and give the summary a verdict on them all."""
    if verified.empty:
        return
    longest = [rounded_down(months) for months in verified.longest_interval_months]
    show.table(
        verified.assign(longest_interval_months=longest),
        "Each function against its claim",
        note="The longest interval at which the claim is still met is rounded down. The worksheets "
        "use the higher of the claimed and the calculated PFD.",
        digits={"longest_interval_months": 5},
    )
    worst = verified.iloc[int((verified.average_pfd / verified.claimed_pfd).argmax())]
    basis = (
        f"The worst is {worst.layer}: {show.number(worst.average_pfd)} against a claim of "
        f"{show.number(worst.claimed_pfd)}."
    )
    parts = study.lopa.parts if study and study.lopa else None
    if not verified.claim_met.all():
        results.verdict(CLAIMS, "Not met", basis)
    elif parts and (parts.assumed or any(row.assumed for row in parts)):
        results.verdict(CLAIMS, "Met on assumed data", basis, "with conditions")
    else:
        results.verdict(CLAIMS, "Met", basis)


def many_wells(study: Study, results: Results, scenarios: pd.DataFrame) -> None:
    """Print the layout of the wells, their joint PFD, and what is assumed of a common cause."""
    if study.lopa is None or study.lopa.gathering is None:
        return
    results.method("many_wells")
    gathering = study.lopa.gathering.build()
    sizes = pd.Series(gathering.wells_per_trunkline).value_counts(sort=False)
    layout = [
        f"{show.count(lines, 'trunkline')} with {show.count(wells, 'well')}"
        for wells, lines in zip(sizes.index, sizes, strict=True)
    ]
    show.text(
        f"The worksheets are for {show.count(gathering.wells, 'well')} above design pressure: "
        f"{show.join(layout)}. One blocked trunkline shuts in up to {gathering.fullest_trunkline}."
    )
    pfds = scenarios.dropna(subset="wells").drop_duplicates(["option", "scenario"])
    pfds = pfds.pivot_table("wells_pfd", ["scenario", "wells"], "option", sort=False)
    show.table(pfds, "PFD of the layers on each well and the trunkline relief, together")
    if share := gathering.common_cause_fraction:
        show.text(
            f"A common cause that fails every well at once makes up b = {show.number(100 * share)} "
            "% of p. All wells then fail with the probability bp, and otherwise each fails alone "
            "with (1 − b)p / (1 − bp). Where that gives a lower PFD than independent wells do, the "
            "higher one is used."
        )
        return
    show.text("The wells are taken to fail independently: the study gives no common-cause share.")
    if any(layer.wells_relieved for layer in study.lopa.layers):
        results.query(
            "The LOPA takes the wells' SIFs to fail independently. A common cause could fail more "
            "wells at once than a trunkline's relief valve is sized for.",
            "unsafe",
        )


def rules_of_credit(study: Study, results: Results, sheets: Sheets, credits: pd.DataFrame) -> None:
    """Print where a rule cuts a credit, and caution where one could not be checked."""
    if (lopa := study.lopa) is None:
        return
    keys = ["scenario", "layer", "claimed_pfd", "credited_pfd", "rule"]
    cut = credits[credits.rule != ""].groupby(keys, sort=False).option.agg(list)
    cut = cut.map(lambda names: "All" if len(names) == len(sheets) else names).rename("options")
    show.table(cut.reset_index(), "Where a rule cuts the credit", None if lopa.options else keys)
    if cut.empty:
        show.text("No rule cuts any layer's credit.")
    if unchecked := "; ".join(credits.layer[credits.time_unchecked].unique()):
        statements.caution(
            results,
            "These SIFs are credited, but not shown to act within the process safety time: "
            f"{unchecked}.",
            "unsafe",
        )
    if query := wording.independence_unchecked(sheets[lopa.adopted_option]):
        statements.caution(results, query, "unsafe")


def worksheets(study: Study, sheets: Sheets) -> None:
    """Print each scenario's worksheet, with a column for each option."""
    if (lopa := study.lopa) is None:
        return
    for scenario in (sheet.scenario for sheet in sheets[BASE_CASE]):
        note = "A dash marks a term that the option does not have. " if lopa.options else ""
        if scenario.shuts_in:
            note += "Layers in brackets enter only through their joint PFD."
        terms = frames.side_by_side(sheets, scenario.name, lopa.harms())
        show.table(terms, f"Worksheet: {scenario.name}", missing="–", note=note)


def gaps(study: Study, scenarios: pd.DataFrame) -> None:
    """Print each scenario against its target, in the base case and in the adopted option."""
    if (lopa := study.lopa) is None:
        return
    columns = ["scenario", "receptor", "target_per_year", *_JUDGED]
    for option in base_and_adopted(lopa):
        caption = f"Gaps: {option}"
        if lopa.options and option == lopa.adopted_option:
            caption += " (adopted)"
        rows = scenarios[scenarios.option == option]
        show.table(rows, caption, columns, headings=_HEADINGS, fills=_fills("verdict"))
    if (scenarios.wells > 1).any():
        show.note(
            "The reduction and the SIL are those of one function that protects every line. A "
            "function fitted to each well can need more, up to that reduction times the number of "
            "wells."
        )


def layer_steps(scenarios: pd.DataFrame, steps: pd.DataFrame) -> None:
    """Draw the steps of the base case's worst scenario, under every option."""
    if steps.empty:
        return
    from qra_lib.report.figures import lopa as figures

    worst = frames.worst(scenarios[scenarios.option == BASE_CASE], "option").iloc[0]
    steps = steps[(steps.scenario == worst.scenario) & (steps.receptor == worst.receptor)]
    options = steps.option.unique()
    for start in range(0, len(options), _PANELS_A_FIGURE):
        panels = steps[steps.option.isin(options[start : start + _PANELS_A_FIGURE])]
        show.figure(
            figures.layer_steps(panels, worst.target_per_year, worst.alarp_up_to_per_year),
            f"How each layer lowers the frequency: {worst.scenario}, {worst.receptor}",
        )
    if (scenarios.wells[scenarios.scenario == worst.scenario] > 1).any():
        show.note(
            "Every well must close, so a layer on each well gains less than its PFD suggests."
        )


def verdicts_by_option(study: Study, scenarios: pd.DataFrame) -> None:
    if study.lopa is None or not study.lopa.options:
        return
    grid = scenarios.pivot_table("verdict", ["option", "scenario"], "receptor", "first", sort=False)
    show.table(grid, "Is the risk tolerable?", fills=_fills(*grid.columns), missing="–")


def proof_tests(tests: pd.DataFrame, credits: pd.DataFrame) -> None:
    """Print the hours of testing, with the options that have each layer."""
    if tests.empty:
        return
    options = credits.groupby("layer").option.unique().map("; ".join)
    show.table(tests.assign(options=tests.layer.map(options)), "Proof testing", missing="None")


def causes_summed(study: Study, summed: pd.DataFrame) -> None:
    """Print each consequence at one place and, where that differs, in the whole field."""
    if study.lopa is None:
        return
    if wording.has_many_places(summed):
        show.text(
            "The first verdict is for one place: a cause that can arise at any well or trunkline "
            "counts once, at the worst of them. The whole-field verdict counts it at every one, "
            "and is the one that holds if the TMEL is meant for the field. "
            f"{_SCOPES[study.lopa.targets_hold_for]}"
        )
    labels = ["option", "receptor"] if study.lopa.options else ["receptor"]
    fills = _fills("verdict", "whole_field_verdict")
    for consequence, rows in summed.groupby("consequence", sort=False):
        many_places = wording.has_many_places(rows)
        causes = "All causes at one place" if many_places else "All causes"
        caption = f"{causes}: {consequence}"
        show.table(rows, caption, [*labels, *_JUDGED], headings=_HEADINGS, fills=fills)
        if many_places:
            show.table(
                rows,
                f"All causes in the whole field: {consequence}",
                [*labels, "whole_field_per_year", "target_per_year", "whole_field_verdict"],
                headings={
                    "whole_field_per_year": "Mitigated (per year)",
                    "whole_field_verdict": "Verdict",
                    "target_per_year": "TMEL (per year)",
                },
                fills=fills,
            )


def loss_of_containment(study: Study, releases: pd.DataFrame) -> None:
    if study.lopa is None:
        return
    note = "Summed over the whole field, before ignition, occupancy and mitigation."
    columns = None if study.lopa.options else ["consequence", "frequency_per_year"]
    show.table(releases, "Loss of containment", columns, note=note)


def field_life(study: Study, life: pd.DataFrame) -> None:
    """Draw every option by year, and list the base case and the adopted option."""
    if study.lopa is None or study.lopa.gathering is None or life.empty:
        return
    from qra_lib.report.figures import lopa as figures

    years = frames.worst(life, ["year", "option"])
    caption = "PFD and verdict by year. Markers show the years given; a PFD of 0 is not drawn"
    show.figure(figures.field_life(years, worst_year(life)), caption)
    listed = years[years.option == BASE_CASE].set_index("year")[["wells", "interpolated"]]
    for option in base_and_adopted(study.lopa):
        own = years[years.option == option].set_index("year")
        listed[f"PFD: {option}"], listed[f"Verdict: {option}"] = own.wells_pfd, own.verdict
    note = f"Wells are those above design pressure. {study.lopa.gathering.profile.credit}"
    show.table(listed, "Year by year", fills=_fills(*listed.columns), note=note)


def earlier_study(study: Study, compared: pd.DataFrame) -> None:
    if study.lopa is None or (earlier := study.lopa.earlier_study) is None:
        return
    headings = {"earlier_verdict": earlier.name, "verdict": "This study"}
    show.table(compared, "Verdicts compared", headings=headings, fills=_fills(*headings))
    if compared.differs.any():
        show.text(f"{wording.departure(earlier.name, compared)} {earlier.reason}".strip())


def _fills(*columns: str) -> dict[str, dict[str, str]]:
    from qra_lib.report.figures.lopa import VERDICT_COLOURS

    return dict.fromkeys(columns, VERDICT_COLOURS)
