"""A table of points, with columns x and y."""

import re

import numpy as np

from designer.files.table import Records, Role
from designer.model.errors import InputError
from designer.model.geometry import Floats
from designer.model.quantities import Scale
from designer.model.typed import METRES_IN

MOST_POINTS = 2000
_UNIT = "|".join(name for name in METRES_IN if name.isalpha())
_PLACE = r"(pos|position|posicion|coord|coordinate|koordinate|coordenada|location|loc|point)"


def axis(letter: str, survey_name: str) -> Role:
    unit = rf"( (in )?({_UNIT}|pallets?))?"
    names = (
        letter + unit,
        rf"({_PLACE} ?{letter}|{letter} ?({_PLACE}|value|wert)|{survey_name}){unit}",
        rf"(center|centre|insertion|insertion point|insert|start) {letter}{unit}",
    )
    return Role(letter, letter, "number", names, required=True)


X, Y = ROLES = (axis("x", "easting"), axis("y", "northing"))


def points_of(records: Records, scale: Scale) -> Floats:
    """In the layout's units."""
    if not 0 < len(records.lines) <= MOST_POINTS:
        raise InputError(f"must have from 1 to {MOST_POINTS:,} rows under its header")
    points: Floats = np.column_stack(records.numbers(X, Y)) * unit_factors(records, ROLES, scale)
    return points


def unit_factors(records: Records, roles: tuple[Role, Role], scale: Scale) -> Floats:
    """Factors from the headings' units to the layout's. If only one names a unit, both use it."""
    units = [unit_in(records.heading(role) or "") for role in roles]
    units = [unit or next(filter(None, units), "") for unit in units]
    known = METRES_IN | {"": scale.metres, "pallet": scale.pallet * scale.metres}
    factors: Floats = np.array([known[unit] for unit in units]) / scale.metres
    if (factors != 1).any():
        names = " and ".join(dict.fromkeys(units))
        records.warnings.append(f"The points were converted from {names}, as their headings say.")
    return factors


def unit_in(heading: str) -> str:
    words = re.findall(r"""[a-z]+|(?<=[(\[])['"](?=[)\]])""", heading.lower())
    last = words[-1].replace("pallets", "pallet") if words else ""
    return last if last in METRES_IN or last == "pallet" else ""
