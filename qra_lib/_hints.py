"""The name that a mistyped one was probably meant to be."""

import difflib
import re
from collections.abc import Iterable

_SHORTEST_MISSPELT = 4
# A word that is one letter from another unit is that unit, and no misspelling.
_UNITS = re.compile(r"bar[ag]?|psi[ag]?|[km]?pa|hours?|years?|days?|inch|mile|ppm|ppb")


def closest(name: str, known: Iterable[str], *, likeness: float = 0.6) -> str | None:
    by_fold = {candidate.casefold(): candidate for candidate in known}
    longer = [candidate for candidate in by_fold if candidate.startswith(f"{name.casefold()}_")]
    matches = longer or difflib.get_close_matches(name.casefold(), by_fold, n=1, cutoff=likeness)
    return by_fold[matches[0]] if matches else None


def closest_key(name: str, known: Iterable[str]) -> str | None:
    """Only a key with the same words but for their spelling, or one that adds the missing unit.

    >>> keys = ["inventory_kg", "pipe_length_m"]
    >>> [closest_key(name, keys) for name in ("inventroy_kg", "inventory", "inventory_m3")]
    ['inventory_kg', 'inventory_kg', None]
    """
    typed, keys = _words(name), list(known)
    for key in keys:
        words = _words(key)
        if "".join(typed) == "".join(words) or sorted(typed) == sorted(words):
            return key
    for key in keys:
        words = _words(key)
        if len(typed) == len(words) and all(map(_is_misspelt, typed, words)):
            return key
    longer = [
        key
        for key in keys
        if all(map(_is_misspelt, typed, _words(key))) and len(_words(key)) > len(typed)
    ]
    # Of several, only one whose short ending is its unit: `cover_m`, and not `cover_score`.
    if len(longer) > 1:
        longer = [key for key in longer if len("".join(_words(key)[len(typed) :])) <= 3]
    return longer[0] if len(longer) == 1 and typed else None


def closest_chemical(name: str, known: Iterable[str]) -> str | None:
    """One letter makes another chemical, so only a dropped, doubled or swapped letter is a slip.

    >>> [closest_chemical(name, ["ethane", "methane"]) for name in ("Metahne", "ethanol", "ethene")]
    ['methane', None, None]
    """
    typed = "".join(_words(name))
    for candidate in known:
        meant = "".join(_words(candidate))
        slips = {meant[:at] + meant[at + 1 :] for at in range(1, len(meant))}
        slips |= {meant[: at + 1] + meant[at:] for at in range(len(meant))}
        slips |= {
            meant[:at] + meant[at + 1] + meant[at] + meant[at + 2 :] for at in range(len(meant) - 1)
        }
        if typed == meant or (len(meant) > _SHORTEST_MISSPELT and typed in slips):
            return candidate
    return None


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())


def _is_misspelt(typed: str, word: str) -> bool:
    if typed == word:
        return True
    if len(word) < _SHORTEST_MISSPELT or (_UNITS.fullmatch(typed) and _UNITS.fullmatch(word)):
        return False
    is_swapped = sorted(typed) == sorted(word)
    return is_swapped or difflib.SequenceMatcher(None, typed, word).ratio() >= 0.8
