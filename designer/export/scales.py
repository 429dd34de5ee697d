"""Standard sheets, and standard drawing scales as the N of 1:N."""

import re

from designer.model.errors import InputError, quoted
from designer.model.units import Units, plain

# Width and height in millimetres, upright.
SHEETS = {
    "A4": (210.0, 297.0),
    "A3": (297.0, 420.0),
    "A2": (420.0, 594.0),
    "A1": (594.0, 841.0),
    "A0": (841.0, 1189.0),
    "Letter": (215.9, 279.4),
    "Legal": (215.9, 355.6),
    "Tabloid": (279.4, 431.8),
    "ANSI-C": (431.8, 558.8),
    "ANSI-D": (558.8, 863.6),
    "ANSI-E": (863.6, 1117.6),
    "ARCH-D": (609.6, 914.4),
}
# The ISO scales, and the steps between them that scale rules have, so that a plan fills its sheet.
_METRIC = [10, 20, 25, 30, 40, 50, 75, 100, 125, 150, 200, 250, 300, 400, 500, 600, 750]
_METRIC += [1000, 1250, 1500, 2000, 2500, 3000, 4000]
_METRIC += [step * 10**power for power in range(3, 7) for step in (5, 10, 20)]
_FEET_AN_INCH = [1, 2, 3, 4, 5, 6, 8, 10, 16, 20, 25, 30, 40, 50, 60, 80, 100, 150]
_FEET_AN_INCH += [step * 10**power for power in range(2, 6) for step in (2, 5, 10)]


def report_sheet(units: Units) -> str:
    return "Letter" if units == "ft" else "A4"


def standard_scales(units: Units) -> list[int]:
    return [12 * feet for feet in _FEET_AN_INCH] if units == "ft" else _METRIC


def scale_text(scale: float, units: Units) -> str:
    ratio = f"1:{plain(scale)}"
    feet = scale / 12
    if units != "ft" or feet not in _FEET_AN_INCH:
        return ratio
    imperial = f"1/{feet:.0f}\" = 1'" if feet in (2, 4, 8, 16) else f"1\" = {feet:.0f}'"
    return f"{imperial} ({ratio})"


def parse_scale(text: str) -> float:
    """Read 500, 1:500, 1"=20' or 1/8"=1'."""
    compact = re.sub(r"\s", "", text.lower())
    ratio = re.fullmatch(r"(?:1[:/])?([1-9]\d{0,7})", compact, re.ASCII)
    imperial = re.fullmatch(
        r"""([1-9])(?:/([1-9]\d?))?(?:"|in)=([1-9]\d{0,4})(?:'|ft)(?:-?0")?""", compact, re.ASCII
    )
    if imperial:
        return 12 * int(imperial[3]) * int(imperial[2] or 1) / int(imperial[1])
    if not ratio:
        raise InputError(f"{quoted(text)} is not a scale: write it like 1:500 or 1in=20ft")
    return int(ratio[1])
