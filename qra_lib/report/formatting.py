"""Numbers, headings and lists as the annex writes them."""

import datetime
import math
import numbers
import re
from collections.abc import Sequence

import numpy as np

from qra_lib._text import count as count
from qra_lib._text import join as join
from qra_lib._text import number as number
from qra_lib._text import superscript as superscript
from qra_lib._text import words as words

# The ending of a key, and the unit that it stands for.
_UNITS = {
    "m": "m", "km": "km", "mm": "mm", "inch": "in", "m2": "m²", "km2": "km²", "m3": "m³",
    "s": "s", "min": "min", "h": "h", "days": "days", "months": "months", "years": "years",
    "kg": "kg", "tonnes": "t", "kg_s": "kg/s", "m3_s": "m³/s", "m3_h": "m³/h", "kg_m3": "kg/m³",
    "mg_m3": "mg/m³", "ppm": "ppm", "kg_m2_s": "kg/m²/s", "kg_mol": "kg/mol", "g_mol": "g/mol",
    "m_s": "m/s", "km_h": "km/h", "deg": "°", "percent": "%", "c": "°C", "k": "K",
    "pa": "Pa", "kpa": "kPa", "bar": "bar", "barg": "barg", "bara": "bar abs", "psig": "psig",
    "w_m2": "W/m²", "kw_m2": "kW/m²", "mw": "MW", "j_kg": "J/kg", "kj_kg": "kJ/kg",
    "mj_kg": "MJ/kg", "j_kg_k": "J/kg/K", "kj_kg_k": "kJ/kg/K", "per_h": "per hour",
    "per_year": "per year", "per_well": "per well", "per_campaign": "per campaign",
    "per_item_year": "per item-year", "per_installation_year": "per installation-year",
    "per_km_year": "per km-year", "per_well_year": "per well-year",
    "per_unit_year": "per unit-year", "per_km": "per km", "per_km2": "per km²",
    "per_job": "per job", "percent_per_year": "% a year",
}  # fmt: skip
_ENDINGS = sorted(_UNITS, key=len, reverse=True)


def cell(value: object, digits: int = 3) -> str:
    """Any single value of a table."""
    if isinstance(value, bool | np.bool_):
        return "Yes" if value else "No"
    if isinstance(value, numbers.Integral):
        # Four digits take no comma, as they may be a year.
        return format(value, "," if abs(int(value)) > 9999 else "").replace("-", "−")
    if isinstance(value, numbers.Real):
        return number(float(value), digits)
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, tuple | list):
        items = [cell(item, digits) for item in value]
        return "\n".join(f"• {item}" for item in items) if items[1:] else "".join(items)
    return str(value)


def column(values: Sequence[object], digits: int = 3) -> list[str]:
    """The cells of one column. If some need a power of ten, so do all that are under 1.

    >>> column([0.0898, 1.09e-3, 0.0, 1.0]), column([0.0898, 12.0])
    (['8.98×10⁻²', '1.09×10⁻³', '0', '1'], ['0.0898', '12'])
    """
    texts = [cell(value, digits) for value in values]
    sizes = [abs(value) if isinstance(value, float) else 0 for value in values]
    if any(size and "×10⁻" in text for size, text in zip(sizes, texts, strict=True)):
        for index, text in enumerate(texts):
            if sizes[index] and (plain := re.fullmatch(r"(−?)0\.(0?)(\d)(\d*)", text)):
                sign, zero, first, rest = plain.groups()
                texts[index] = (
                    f"{sign}{first}{'.' * bool(rest)}{rest}×10{superscript(-1 - len(zero))}"
                )
    return texts


def factor(ratio: float) -> str:
    """A reduction that is needed, rounded up so that it is enough.

    >>> factor(1.012), factor(3.71), factor(22.4), factor(2.0)
    ('1.02', '3.8', '23', '2')
    """
    step = 10.0 ** (math.floor(math.log10(ratio)) - (2 if ratio < 1.2 else 1))
    return number(math.ceil(round(ratio / step, 9)) * step)


def name_and_unit(key: str) -> tuple[str, str]:
    """
    >>> name_and_unit("well_pfd"), name_and_unit("rate_kg_s"), name_and_unit("per_well")
    (('Well PFD', ''), ('Rate', 'kg/s'), ('Frequency', 'per well'))
    """
    if key.startswith("per_") and key in _UNITS:
        return "Frequency", _UNITS[key]
    ending = next((ending for ending in _ENDINGS if key.endswith(f"_{ending}")), "")
    return words(key.removesuffix(f"_{ending}")), _UNITS.get(ending, "")


def lower_first(text: str) -> str:
    """For the middle of a sentence. An abbreviation keeps its capitals.

    >>> lower_first("Relief valve"), lower_first("SIL 2 trip"), lower_first("H₂S detector")
    ('relief valve', 'SIL 2 trip', 'H₂S detector')
    """
    is_abbreviation = any(letter.isupper() or letter.isdigit() for letter in text[1:2])
    return text if is_abbreviation else text[:1].lower() + text[1:]


def heading(key: str) -> str:
    """A column's heading, with its unit. What is not a snake_case key stays as it is.

    >>> heading("flux_kw_m2"), heading("Large_A")
    ('Flux (kW/m²)', 'Large_A')
    """
    if not (key.isidentifier() and key.islower()):
        return key
    name, unit = name_and_unit(key)
    return f"{name} ({unit})" if unit else name


def some_of(names: Sequence[str], most: int = 12) -> str:
    """As `some`, for names that hold commas.

    >>> some_of(["a, b", "c", "d"], most=2)
    'a, b; c; and 1 more'
    """
    rest = [f"and {len(names) - most:,} more"] if len(names) > most else []
    return "; ".join([*names[:most], *rest])


def some(names: Sequence[str], most: int = 10) -> str:
    """
    >>> some(["a", "b", "c", "d"], most=2)
    'a, b and 2 more'
    """
    rest = [f"{len(names) - most:,} more"] if len(names) > most else []
    return join([*names[:most], *rest])
