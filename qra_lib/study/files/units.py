"""Values that name another unit than their key's.

Only the spellings listed here reach Pint, which is imported for the first unit that differs. Its
own `bbl` is not the oil barrel, and it would read `mt` as a millitonne.
"""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from qra_lib.consequence.substances import Substance

if TYPE_CHECKING:
    import pint

_ATMOSPHERE_BAR = 1.01325
_SPELLINGS = {
    "meter": "m metre metres meter meters",
    "millimeter": "mm millimetre millimetres millimeter millimeters",
    "centimeter": "cm",
    "kilometer": "km kilometre kilometres kilometer kilometers",
    "inch": 'in inch inches " ″',
    "foot": "ft foot feet '",
    "yard": "yd yard yards",
    "mile": "mi mile miles",
    "hectare": "ha hectare hectares",
    "acre": "acre acres",
    "liter": "l litre litres liter liters",
    "kiloliter": "kl",
    "oil_barrel": "bbl bbls barrel barrels",
    "(oil_barrel/day)": "bpd bopd",
    "gram": "g",
    "kilogram": "kg",
    "tonne": "t te mt tonne tonnes",
    "(tonne/hour)": "tph",
    "(tonne/day)": "tpd",
    "pound": "lb lbs",
    "second": "s sec second seconds",
    "minute": "min mins minute minutes",
    "hour": "h hr hrs hour hours",
    "day": "d day days",
    "week": "week weeks",
    "month": "month months",
    "year": "y yr yrs year years annum",
    "knot": "kn kt kts knot knots",
    "(mile/hour)": "mph",
    "(kilometer/hour)": "kph kmph kmh",
    "pascal": "pa",
    "kilopascal": "kpa",
    "megapascal": "mpa",
    "bar": "bar",
    "millibar": "mbar",
    "psi": "psi",
    "atmosphere": "atm",
    "kilogram_force": "kgf",
    "degC": "c °c degc celsius",
    "degF": "f °f degf fahrenheit",
    "kelvin": "k °k kelvin",
    "watt": "w",
    "kilowatt": "kw",
    "joule": "j",
    "kilojoule": "kj",
    "megajoule": "mj",
    "kilocalorie": "kcal",
    "Btu": "btu",
    "mole": "mol",
    "kilomole": "kmol",
    "percent": "% percent",
    "ppm": "ppm",
    "degree": "° deg degree degrees",
    "radian": "rad",
    # Amounts of ideal gas, at 60 °F, 15 °C and 0 °C.
    "(1.19529*mole)": "scf",
    "(1195.29*mole)": "mscf",
    "(1195290*mole)": "mmscf",
    "(1.19529*mole/day)": "scfd",
    "(1195.29*mole/day)": "mscfd",
    "(1195290*mole/day)": "mmscfd",
    "(42.2925*mole)": "sm3 scm",
    "(42.2925*mole/day)": "scmd",
    "(42.2925*mole/hour)": "scmh",
    "(42292500*mole/day)": "mmscmd",
    "(44.615*mole)": "nm3",
}
_ATOMS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_AMBIGUOUS = ("ton", "tons", "gal", "gallon", "gallons", "gpm", "msm3", "mscmd", "mcf", "mcfd")
_OF_KEYS = {
    "mm": "mm", "m": "m", "km": "km", "m2": "m2", "m3": "m3", "s": "s", "min": "min", "h": "h",
    "days": "d", "months": "month", "years": "y", "kg": "kg", "kg_s": "kg/s", "m_s": "m/s",
    "km_h": "km/h", "c": "c", "barg": "barg", "bar": "bar", "kpa": "kpa", "kw_m2": "kw/m2",
    "w_m2": "w/m2", "kg_m3": "kg/m3", "mj_kg": "mj/kg", "kj_kg": "kj/kg", "kj_kg_k": "kj/kg/k",
    "g_mol": "g/mol", "kg_m2_s": "kg/m2/s", "k_m": "k/m", "ppm": "ppm", "percent": "%",
    "deg": "deg", "inch": "in", "per_year": "/y", "per_h": "/h", "per_hour": "/h",
    "per_item_year": "/y", "per_km_year": "/km/y", "per_m_year": "/m/y", "per_km": "/km",
    "per_km2": "/km2", "percent_per_year": "%/y",
}  # fmt: skip
_ENDINGS = sorted(_OF_KEYS, key=len, reverse=True)
_REFERENCE = re.compile(r"(.*?(?:bar|psi|pa|atm|cm2)) ?[(\[-]?(g|gauge|gage|a|abs|absolute)[)\]]?")
_NUMBER = re.compile(
    r"[+−–-]?[\d.,][\d.,'’ ]*?(?:[eE][+−-]?\d+| ?[×xX*·] ?10 ?(?:\^|\*\*)? ?[+−⁻-]?[\d⁰¹²³⁴-⁹]+)?"
    r"(?= ?(?![eExX][+−-]?[ \d])[^\W\d⁰¹²³⁴-⁹]| ?[°º\"″'/%](?!\d)|$)"
)

Fluid = Callable[[], tuple[Substance, str]]
"""The row's substance and phase. It raises `ValueError` if the row names none."""


@dataclass(frozen=True)
class Unit:
    expression: str
    """As Pint reads it."""
    reference: str = ""
    """Of a pressure: "g" for gauge or "a" for absolute, if that is said."""


def of_key(key: str) -> tuple[str, str]:
    """The key without its unit, and that unit, if it has one.

    >>> of_key("rate_kg_s"), of_key("pfd"), of_key("people_by_day")
    (('rate', 'kg/s'), ('pfd', ''), ('people_by_day', ''))
    """
    if "cost" in key or key.startswith("losses_"):  # Amounts of money have words of their own.
        return key, ""
    whole = f"_{key}" if key.startswith("per_") else key
    ending = next((each for each in _ENDINGS if whole.endswith(f"_{each}")), "")
    return (key.removesuffix(ending).rstrip("_"), _OF_KEYS[ending]) if ending else (key, "")


def split(text: str) -> tuple[str, str]:
    """A typed value's number and unit. The unit is empty if it has none.

    >>> split("2 in"), split("7.5e-3/yr"), split("12 m3"), split("1e-3"), split("7.5×10^-3")
    (('2', 'in'), ('7.5e-3', '/yr'), ('12', 'm3'), ('1e-3', ''), ('7.5×10^-3', ''))
    """
    number = _NUMBER.match(text.strip())
    rest = text.strip()[number.end() :].strip() if number else ""
    return (number[0].strip(), rest) if number and rest else (text, "")


def parse(text: str) -> Unit | None:
    """None for what is not a unit that is known here.

    >>> parse("kg/cm²(g)")
    Unit(expression='kilogram_force/centimeter**2', reference='g')
    >>> parse("per km-year").expression, parse("design")
    ('1/kilometer/year', None)
    """
    plain = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().strip(" .")
    plain = re.sub(
        r"(?:°|deg\.?|degrees?) ?(?=[cfk]\b)", "°", plain.replace("^", "").replace("′′", '"')
    )
    reference = ""
    if match := _REFERENCE.fullmatch(plain):
        plain, reference = match[1], match[2][0]
    plain = re.sub(r"^kg(?=/cm2$)", "kgf", re.sub(r" ?(?:/|\bper\b) ?", "/", plain))
    above, *below = plain.split("/")
    atoms = [
        _atom(word) for word in (above, *(w for part in below for w in re.split(r"[-·. ]", part)))
    ]
    if not above and below:
        atoms[0] = "1"
    return Unit("/".join(map(str, atoms)), reference) if all(atoms) and len(atoms) < 5 else None


def is_ambiguous(text: str) -> bool:
    """Whether it is a unit that has more than one size, such as the ton."""
    plain = unicodedata.normalize("NFKC", text).casefold()
    return any(word in _AMBIGUOUS for word in re.split(r"[\W_]+", plain))


def is_any_unit(text: str) -> bool:
    """Whether it starts with a word that Pint takes for a unit, though it may not be listed
    here."""
    word = re.fullmatch(r"([A-Za-z]{1,20})(?:/\w+)*", text)
    return bool(word and word[1] in _registry())


def is_own(text: str, key: str) -> bool:
    return parse(text) == parse(of_key(key)[1]) is not None


def can_convert(text: str, key: str) -> bool:
    """Given a fluid, if it needs one."""
    return is_own(text, key) or _way(parse(text), parse(of_key(key)[1])) is not None


def convert(value: float, text: str, key: str, fluid: Fluid) -> float:
    """A `value` in the unit `text`, in the key's. A pressure is gauge if its key is and it says no
    other.

    >>> convert(2, "in", "hole_mm", None), convert(100, "psia", "pressure_barg", None)
    (50.8, 5.88150729317)
    """
    if is_own(text, key):
        return value
    given, wanted = parse(text), parse(of_key(key)[1])
    way = _way(given, wanted)
    if given is None or wanted is None or way is None:
        raise ValueError(refusal(text, key))
    units = _registry()
    is_scaled = "*mole" in given.expression  # A temperature cannot be multiplied like that.
    amount = (
        value * units(given.expression) if is_scaled else units.Quantity(value, given.expression)
    )
    if way == "by molar mass":
        amount = amount * _property(fluid, "molar_mass_kg_mol", text) * units("kg/mol")
    elif way:
        density = _property(fluid, "liquid_density_kg_m3", text) * units("kg/m**3")
        amount = amount * density if way == "by density" else amount / density
    found = float(amount.to(wanted.expression).magnitude)
    return float(f"{found - (_ATMOSPHERE_BAR if given.reference == 'a' else 0):.12g}")


def refusal(text: str, key: str) -> str:
    why = "has more than one meaning" if is_ambiguous(text) else "cannot be converted"
    return f"the unit {text!r} {why}; give a number in the unit of `{key}`"


def _atom(word: str) -> str | None:
    if word in _ATOMS:
        return _ATOMS[word]
    return (
        f"{_ATOMS[word[:-1]]}**{word[-1]}"
        if word[-1:] in ("2", "3") and word[:-1] in _ATOMS
        else None
    )


@cache
def _way(given: Unit | None, wanted: Unit | None) -> str | None:
    """How the one unit is turned into the other: "" if directly, and None if it cannot be."""
    if given is None or wanted is None or (given.reference == "a" and wanted.reference != "g"):
        return None
    units = _registry()
    ours, theirs = (
        units.get_dimensionality(re.sub(r"[\d.]+\*mole", "mole", each.expression))
        for each in (given, wanted)
    )
    if not ours and ("deg" in given.expression or "radian" in given.expression) != (
        "deg" in wanted.expression
    ):
        return None
    density, molar = units.get_dimensionality("kg/m**3"), units.get_dimensionality("kg/mol")
    ways = {"": ours}
    if wanted.expression in ("kilogram", "kilogram/second"):
        ways |= {"by density": ours * density, "by molar mass": ours * molar}
    elif wanted.expression == "meter**3":
        ways["by its inverse"] = ours / density
    return next((way for way, dimension in ways.items() if dimension == theirs), None)


def _property(fluid: Fluid, name: str, text: str) -> float:
    substance, phase = fluid()
    if name == "liquid_density_kg_m3" and phase not in ("liquid", "liquefied_gas"):
        raise ValueError(f"{text!r} is converted only for a liquid; give a gas in kg, or in Sm³")
    if name == "molar_mass_kg_mol" and phase == "liquid":
        raise ValueError(f"{text!r} is a measure of gas, and this is a liquid")
    if not (value := getattr(substance, name)):
        raise ValueError(f"{text!r} cannot be converted, as {substance.name!r} has no {name}")
    return float(value)


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry()
