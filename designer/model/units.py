"""Units of length, and numbers written out for people."""

from typing import Literal

Units = Literal["m", "ft", "pallet"]

FOOT = 0.3048
UNIT_NAMES: dict[Units, str] = {"m": "Metres", "ft": "Feet", "pallet": "Pallets"}
SYMBOLS: dict[Units, str] = {"m": "m", "ft": "ft", "pallet": "pallets"}


def metres_per_unit(units: Units, pallet_width: float) -> float:
    """A layout in pallets gives its pallet width in metres, and that defines the unit."""
    return {"m": 1.0, "ft": FOOT, "pallet": pallet_width}[units]


def tidy(value: float) -> float:
    """Drop floating-point dust, so that converting there and back returns what was typed."""
    short = float(f"{value:.10g}")
    return short if abs(short - value) <= 4e-15 * abs(value) else float(value)


def fixed(value: float, digits: int = 1) -> str:
    # Rounding twice makes equal results print alike, whichever sums produced them.
    return f"{round(value, 8):z,.{digits}f}"


def plain(value: float, digits: int = 3) -> str:
    """No trailing zeros and no thousands marks, so that the text can be typed back in."""
    return f"{value:z.{digits}f}".rstrip("0").rstrip(".")


def travel_text(value: float, units: Units) -> str:
    return f"{fixed(value)} {SYMBOLS[units]}"


def size_text(value: float, units: Units) -> str:
    number = plain(value, 2)
    return "1 pallet" if (number, units) == ("1", "pallet") else f"{number} {SYMBOLS[units]}"


def area_text(value: float, units: Units) -> str:
    return f"{fixed(value, 0)} {SYMBOLS[units]}²"


def percent(share: float, digits: int = 1) -> str:
    return f"{fixed(100 * share, digits)}%"


def signed(value: float, digits: int = 1) -> str:
    size = fixed(abs(value), digits)
    if not size.strip("0.,"):
        return f"±{size}"
    return f"+{size}" if value > 0 else f"−{size}"


def percent_change(before: float, after: float) -> str:
    return f"{signed(100 * (after / before - 1))}%" if before else "–"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def place_text(place: tuple[float, float]) -> str:
    return f"({plain(place[0], 2)}, {plain(place[1], 2)})"


def priced_area(units: Units) -> float:
    """The area that a floor cost is for, in square metres."""
    return FOOT**2 if units == "ft" else 1.0
