"""Sentences that are printed in their chapter and also carried to the summary."""

from qra_lib.report import show
from qra_lib.study.results import FindingRole, QueryRole, Results


def caution(results: Results, sentence: str, role: QueryRole = "") -> None:
    show.warning(sentence)
    results.query(sentence, role)


def finding(results: Results, sentence: str, role: FindingRole = "") -> None:
    show.text(sentence)
    results.finding(sentence, role)


def recommendation(results: Results, sentence: str, *answers: str) -> None:
    show.text(sentence)
    results.recommend(sentence, answers)
