"""Numbers and lengths as people type them, whatever their locale."""

import math
import re
import unicodedata

from designer.model.errors import InputError, quoted
from designer.model.units import FOOT, plain, tidy

INCH = 0.0254
METRES_IN = {
    name: metres
    for names, metres in [
        ("m meter meters metre metres", 1.0),
        ("cm", 0.01),
        ("mm", 0.001),
        ("km", 1000.0),
        ("ft foot feet '", FOOT),
        ('in inch inches "', INCH),
        ("yd yard yards", 3 * FOOT),
    ]
    for name in names.split()
}
_METRES_A_SECOND_IN = {"m/s": 1.0, "ft/s": FOOT, "km/h": 1 / 3.6, "mph": 0.44704}
_PLAIN_MARKS = str.maketrans({"−": "-", "’": "'", "‘": "'", "′": "'", "”": '"', "“": '"', "⁄": "/"})
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<mark>[ ,.'])\d{3}(?:(?P=mark)\d{3})*(?P<rest>[.,]\d*)?"
)
_FEET_AND_INCHES = re.compile(
    r"""(?:(?P<feet>\d+) ?(?:'|ft|feet|foot)[ -]*)?(?P<inches>\d+(?:[.,]\d+)?)??"""
    r"""(?:[ -]?(?P<top>\d{1,2})/(?P<bottom>[1-9]\d?))? ?(?P<unit>"|in|inch|inches)?"""
)
_LONGEST = 60


def _cleaned(text: str) -> str:
    if len(text.strip()) > _LONGEST:
        raise InputError(f"is {quoted(text)}, which is not a number")
    spaced = re.sub("([¼½¾])", r" \1", text)
    plain_text = unicodedata.normalize("NFKC", spaced).translate(_PLAIN_MARKS).replace("''", '"')
    return " ".join(plain_text.lower().split())


def parse_number(text: str, *, whole: bool = False, most: float = math.inf) -> float:
    """Read 2.7, 2,7, 1,234.5 or 1.234,5.

    "1,200" is thousands in a `whole` number and a decimal where 1200 would pass `most`.
    Anywhere else it could be either, and is refused.
    """
    number = _cleaned(text)
    grouped = _GROUPED.fullmatch(number)
    if grouped and not (grouped["rest"] or "").startswith(grouped["mark"]):
        mark = grouped["mark"]
        thousands = number.replace(mark, "").replace(",", ".")
        if whole or grouped["rest"] or mark in " '" or number.count(mark) > 1:
            number = thousands
        elif mark == "," and abs(float(thousands)) <= most:
            decimal = plain(float(number.replace(",", ".")))
            raise InputError(f"is {quoted(text)}: type {decimal} or {thousands} to say which")
    number = number.replace(",", ".")
    if not _NUMBER.fullmatch(number) or not math.isfinite(float(number)):
        raise InputError(f"is {quoted(text)}, which is not a number" if number else "is empty")
    return float(number)


def parse_length(
    text: str, unit_metres: float, pallet_metres: float, most: float = math.inf
) -> float:
    """Read 3.2, 3200 mm, 12 ft or 10'6", as a number of units `unit_metres` long."""
    imperial = _FEET_AND_INCHES.fullmatch(_cleaned(text))
    if imperial and (
        (imperial["feet"] and imperial["inches"])
        or (imperial["top"] and (imperial["feet"] or imperial["unit"]))
    ):
        inches = 12 * int(imperial["feet"] or 0) + parse_number(imperial["inches"] or "0")
        inches += int(imperial["top"] or 0) / int(imperial["bottom"] or 1)
        return tidy(inches * INCH / unit_metres)
    known = METRES_IN | {"pallet": pallet_metres, "pallets": pallet_metres}
    return _parse_with_unit(text, known, unit_metres, most, "m, cm, mm, ft, in or pallets")


def parse_speed(text: str, unit_metres: float, pallet_metres: float, most: float) -> float:
    """Read 2, 2 m/s, 7 km/h or 5 mph, as units a second."""
    known = _METRES_A_SECOND_IN | {"pallets/s": pallet_metres}
    return _parse_with_unit(text, known, unit_metres, most, "m/s, ft/s, km/h or mph")


def _parse_with_unit(
    text: str, known: dict[str, float], unit_metres: float, most: float, choices: str
) -> float:
    parts = re.fullmatch(r"""(.*\d[.,]?) ?([a-z/'"]+)\.?""", _cleaned(text))
    if not parts:
        return parse_number(text, most=most)
    number, unit = parts.groups()
    if unit not in known:
        raise InputError(f"is {quoted(text)}, in an unknown unit: use {choices}")
    factor = known[unit] / unit_metres
    # Nobody measures a warehouse in thousandths of a millimetre.
    return tidy(parse_number(number, whole=unit == "mm", most=most / factor) * factor)
