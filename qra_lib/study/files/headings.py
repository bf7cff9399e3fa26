"""Which key a table's heading stands for, and in what unit."""

import re
import unicodedata
from collections.abc import Collection, Mapping

from qra_lib.study.files import units

_BRACKETS = re.compile(r"(.*?)\s*[(\[](.+)[)\]]\s*")
_MULTIPLIER = re.compile(r"10 ?[\^⁻-]|\de[+-]?\d|000|lakh|crore|thousand|million|billion", re.I)
_MOST_UNIT_WORDS = 4


def as_key(heading: object) -> str:
    """
    >>> [as_key(heading) for heading in (" Rate (kg/s)", "Area m²", "Growth %")]
    ['rate_kg_s', 'area_m2', 'growth_percent']
    """
    plain = unicodedata.normalize("NFKC", str(heading)).casefold().replace("%", " percent ")
    return re.sub(r"[\W_]+", "_", plain).strip("_")


class Headings:
    def __init__(self, keys: Collection[str], renamed: Mapping[str, str], *, convert: bool) -> None:
        """`renamed` gives the file's own heading for a key."""
        self.keys, self._renamed, self._convert = list(keys), renamed, convert
        self._exact = {_joined(renamed.get(key, key)): key for key in keys}
        self._by_stem: dict[str, list[str]] = {}
        for key in keys if convert else ():
            stem, unit = units.of_key(key)
            if stem and unit and key not in renamed:
                self._by_stem.setdefault(_joined(stem), []).append(key)

    def key(self, heading: object) -> str | None:
        if exact := self._exact.get(_joined(heading)):
            return exact
        for stem, unit in _readings(str(heading)) if self._by_stem else ():
            keys = self._by_stem.get(_joined(stem), ())
            if fitting := [key for key in keys if units.can_convert(unit, key)]:
                return fitting[0]
        return None

    def unit(self, heading: object, key: str) -> str:
        """The heading's unit, if it is not the key's. Raises `ValueError` if it cannot be used."""
        if not self._convert or _joined(heading) == _joined(key):
            return ""
        bracketed = _BRACKETS.fullmatch(str(heading))
        said = bracketed[2] if bracketed else ""
        if not units.of_key(key)[1]:
            if "cost" in key and _MULTIPLIER.search(str(heading)):
                raise ValueError("a heading cannot scale its amounts; write them in full")
            if key in ("easting", "northing") and said.casefold() == "km":
                raise ValueError("give coordinates in their system's own unit, not in km")
            return "%" if "%" in str(heading) else ""
        if said == "%" and "_percent" in key:
            return ""
        if _MULTIPLIER.search(str(heading)):
            raise ValueError("a heading cannot scale its numbers; write them in full")
        for _, unit in _readings(str(heading)):
            if units.can_convert(unit, key):
                return "" if units.is_own(unit, key) else unit
        if units.parse(said) or units.is_ambiguous(str(heading)) or units.is_any_unit(said):
            raise ValueError(units.refusal(said or str(heading), key))
        return ""

    def refusal(self, heading: object) -> str:
        """Why a heading that names a known quantity was not matched. Empty if it names none."""
        bracketed = _BRACKETS.fullmatch(str(heading))
        keys = self._by_stem.get(_joined(bracketed[1]), ()) if bracketed else ()
        return units.refusal(bracketed[2], keys[0]) if bracketed and keys else ""


def _joined(heading: object) -> str:
    return as_key(heading).replace("_", "")


def _readings(heading: str) -> list[tuple[str, str]]:
    """Each way to cut a heading into a quantity and a unit, the longest unit first.

    >>> _readings("Hole (in)")[0], _readings("rate_t_h")[0]
    (('Hole', 'in'), ('rate', 't/h'))
    """
    found = []
    if bracketed := _BRACKETS.fullmatch(heading):
        found.append((bracketed[1], bracketed[2]))
    words = re.split(r"[\s_,]+", heading.strip())
    for count in range(min(_MOST_UNIT_WORDS, len(words) - 1), 0, -1):
        stem = re.sub(r" in$", "", " ".join(words[:-count]))
        found += [(stem, gap.join(words[-count:])) for gap in (" ", "/")]
    return [(stem, unit) for stem, unit in found if units.parse(unit)]
