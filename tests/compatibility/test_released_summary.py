import pandas as pd

from qra_lib.report import summary


def test_only_verdicts_known_to_be_met_leave_a_long_table():
    words = ["Tolerable", "Not tolerable", "Tolerable if ALARP", "Unheard of", *["Met"] * 5]
    verdicts = pd.DataFrame({"subject": list("abcdefghi"), "verdict": words, "basis": ""})
    kept, note = summary.main_verdicts(verdicts)
    assert (kept.subject.tolist(), note.split(": ")[1]) == (["b", "c", "d"], "a; e; f; g; h; i.")
    assert list(summary.verdict_colours(kept)) == ["Not tolerable", "Tolerable if ALARP"]


def test_each_effect_keeps_its_longest_and_its_longest_lethal_distance():
    zones = pd.DataFrame({"effect": list("AAAABBB"), "distance_m": [1, 2, 3, 4, 5, 6, 7]})
    kept = summary.main_distances(zones.assign(lethal=zones.distance_m < 3))
    assert kept.distance_m.tolist() == [2, 4, 7]


def test_every_chapter_keeps_a_finding_and_none_is_lost():
    notes = pd.DataFrame(
        {"kind": "finding", "chapter": list("AAAAAAAAB"), "text": list("123456789")}
    )
    assert summary.split_findings(notes) == (list("1234569"), list("78"))


def test_spare_places_go_to_the_second_findings_of_the_earliest_chapters():
    notes = pd.DataFrame(
        {"kind": "finding", "chapter": list("ABBCDDEEF"), "text": list("123456789")}
    )
    assert summary.split_findings(notes) == (list("1234579"), list("68"))


def test_a_verdict_that_is_not_met_at_the_95th_percentile_stays_in_the_table():
    bases = ["At the 95th percentile the verdict is “Tolerable if ALARP”.", *[""] * 8]
    verdicts = pd.DataFrame({"subject": list("abcdefghi"), "verdict": "Met", "basis": bases})
    assert summary.main_verdicts(verdicts)[0].subject.tolist() == ["a"]
