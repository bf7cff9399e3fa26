"""Numbers and lists in words, for the annex and for the labels and warnings of any layer."""

import math
import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_CAPITALS = "aegl alarp bleve bop ccps cips dcvg erpg fmea hipps idlh lfl lopa pfd pll rrf sil tnt"
_WORDS = {word: word.upper() for word in _CAPITALS.split()} | {
    "h2s": "H₂S",
    "so2": "SO₂",
    "co2": "CO₂",
    "lng": "LNG",
    "lpg": "LPG",
    "mach": "Mach",
    "non": "non-",
}


def number(value: float, digits: int = 3) -> str:
    """`digits` significant figures, with ×10ⁿ below 0.01 and from ten million.

    Whole digits are never rounded away, and an exact value gets no padding.

    >>> [number(value) for value in (0.1125, 53.99, 50.0, 1234.5, 7.5e-3, 1e-6)]
    ['0.113', '54.0', '50', '1,235', '7.5×10⁻³', '1×10⁻⁶']
    """
    if not math.isfinite(value):
        raise ValueError(f"{value} is not a number that the annex can print")
    if value == 0:
        return "0"
    # Twelve figures shed binary noise, so that 0.1125 rounds as it does by hand.
    exact = Decimal(f"{float(value):.12g}")
    rounded = _to_figures(exact, digits)
    scientific = not -2 <= rounded.adjusted() < 7
    if not scientific and rounded.adjusted() >= digits:
        rounded = exact.quantize(Decimal(1), ROUND_HALF_UP)
    if rounded == exact:
        rounded = rounded.normalize()
    if scientific:
        power = rounded.adjusted()
        text = f"{rounded.scaleb(-power):f}×10{superscript(power)}"
    else:
        text = f"{rounded:,f}"
    return text.replace("-", "−")


def _to_figures(value: Decimal, digits: int) -> Decimal:
    for _ in range(2):  # Again, in case rounding up added a digit.
        value = value.quantize(Decimal(1).scaleb(value.adjusted() - digits + 1), ROUND_HALF_UP)
    return value


def superscript(power: int) -> str:
    return str(power).translate(_SUPERSCRIPTS)


def with_powers(text: str) -> str:
    """The register's figures and notes in the annex's notation.

    >>> with_powers("from 4.40e-4 to 1e-3, as in 2e")
    'from 4.40×10⁻⁴ to 1×10⁻³, as in 2e'
    """
    pattern = r"\b(\d+(?:\.\d+)?)[eE]([+-]?\d+)\b"
    return re.sub(pattern, lambda found: f"{found[1]}×10{superscript(int(found[2]))}", text)


def join(items: Iterable[object], separator: str = ", ") -> str:
    """
    >>> join(["a", "b", "c"])
    'a, b and c'
    """
    texts = [str(item) for item in items]
    return " and ".join([separator.join(texts[:-1]), texts[-1]] if texts[1:] else texts)


def count(amount: int, noun: str) -> str:
    """
    >>> count(1, "well"), count(30, "well")
    ('1 well', '30 wells')
    """
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def words(key: str) -> str:
    """
    >>> words("crude_oil")
    'Crude oil'
    """
    text = " ".join(_WORDS.get(word, word) for word in key.split("_")).replace("- ", "-")
    return text[:1].upper() + text[1:]
