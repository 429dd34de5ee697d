"""Each row's rack level, from a column of levels or one of heights."""

import re
from string import ascii_uppercase

import numpy as np

from designer.files.history.coordinates import Coordinates
from designer.files.history.roles import HEIGHT, LEVEL
from designer.files.points import unit_in
from designer.files.table import Records
from designer.files.table.cells import is_nothing
from designer.model.errors import InputError, quoted
from designer.model.geometry import Floats, Ints
from designer.model.typed import METRES_IN
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.pallet_places import nearest_locations

_TOP_LEVEL = 99
FLOOR_WORDS = re.compile(r"GF|GND|GRD|GROUND( ?FLOOR| LEVEL)?|FL|FLR|FLOOR|EG|BODEN|SOL|RDC|SUELO")
# A height is a beam's, a little under it, or the middle of the load on it.
_BELOW_A_BEAM = 0.35


def levels_of(records: Records, plan: FloorPlan, where: Coordinates, points: Floats) -> Ints:
    """Each row's level, from 0. `points` say which rack a height is in."""
    if LEVEL in records.columns:
        return _named_levels(records, plan)
    if HEIGHT in records.columns:
        return _levels_at_heights(records, plan, where.factor, points)
    return np.zeros(len(records.lines), dtype=np.intp)


def _named_levels(records: Records, plan: FloorPlan) -> Ints:
    """The floor is A, a word for it, the scheme's first level, or a lower number."""
    column = records.cells[LEVEL]
    numbers, letters = dict[int, int](), dict[int, int]()
    has_floor = False
    for code in column.used():
        text = column.texts[code].upper()
        if found := re.fullmatch(r"(?:L|LVL ?|LEVEL ?)?(\d{1,4})(?:[.,]0+)?", text):
            numbers[code] = int(found[1])
        elif len(text) == 1 and text in ascii_uppercase:
            letters[code] = ascii_uppercase.index(text)
        elif FLOOR_WORDS.fullmatch(text):
            has_floor = True
        elif not is_nothing(text):
            problem = f"must be a whole number or a letter, not {quoted(column.texts[code])}"
            raise records.fault(LEVEL, column.codes == code, problem)
    top = int((plan.racks.first_level + plan.racks.levels).max(initial=1))
    # G for ground, or F for floor, unless the letters really run that high.
    grounds = [c for c, n in letters.items() if ascii_uppercase[n] in "FG"]
    is_ground = len({letters[code] for code in grounds}) == 1 and (
        numbers or (letters[grounds[0]] >= top and letters[grounds[0]] - 1 not in letters.values())
    )
    if is_ground:
        letters = {code: n for code, n in letters.items() if code not in grounds}
        has_floor = True
    # Levels numbered 10, 20, 30 leave room for beams to be added.
    if max(numbers.values(), default=0) > top and not any(n % 10 for n in numbers.values()):
        numbers = {code: n // 10 for code, n in numbers.items()}
    floor = min([0 if has_floor else plan.site.locations.first_level, *numbers.values()])
    levels = np.zeros(len(column.texts), dtype=np.intp)
    levels[list(numbers)] = [n - floor for n in numbers.values()]
    levels[list(letters)] = [n + has_floor for n in letters.values()]
    return levels.clip(0, _TOP_LEVEL)[column.codes]


def _levels_at_heights(records: Records, plan: FloorPlan, factor: float, points: Floats) -> Ints:
    try:
        (heights,) = records.numbers(HEIGHT)
    except InputError:
        (heights,) = records.numbers(HEIGHT, usual_mark=",")
    if (unit := unit_in(records.heading(HEIGHT) or "")) in METRES_IN:
        factor = METRES_IN[unit] / plan.site.scale.metres
    racks = plan.racks
    pitch = np.full(len(heights), np.median(racks.level_height))
    if np.ptp(racks.level_height):
        is_placed = (np.abs(points) < 1e9).all(axis=1)
        distinct, which = np.unique(points[is_placed] @ [1, 1j], return_inverse=True)
        runs = nearest_locations(plan, np.column_stack([distinct.real, distinct.imag]))[0].run
        pitch[is_placed] = racks.level_height[runs][which]
    levels = np.nan_to_num(heights).clip(0, 1e9) * factor / pitch + _BELOW_A_BEAM
    whole: Ints = levels.clip(0, _TOP_LEVEL).astype(np.intp)
    return whole
