"""The paper's equations written out with a layout's own numbers."""

import re
from dataclasses import dataclass

from designer.model.layout import Layout
from designer.model.units import plain
from designer.travel import paper

_SIDEWAYS = ("a·n/2", "a·(n² − 1)/(2·n)")
_SINGLE = {"A": "L + 2·v + {}", "B": "L + (6 − 4·α)·v + {}", "C": "L/2 + 2·v + a·n"}
_BETWEEN_A = "(L/3 + (n − 1)·(2·L/3 + 2·v))/n + a·(n² − 1)/(3·n)"
_BETWEEN_B = "(L/3 + 4·α·(1 − α)·v + (n − 1)·((α² − α + 2/3)·L + 2·v))/n + a·(n² − 1)/(3·n)"


@dataclass(frozen=True)
class Equation:
    name: str
    symbols: str
    numbers: str
    result: float


@dataclass(frozen=True)
class Working:
    """`symbols` holds (symbol, meaning, value)."""

    preset: str
    symbols: list[tuple[str, str, float]]
    equations: list[Equation]


def working_for(layout: Layout) -> Working | None:
    """None where the layout is not one of the paper's."""
    preset = paper.case_of(layout)
    if not preset:
        return None
    aisles = layout.blocks[0].aisles
    v = layout.blocks[0].cross_aisles.width / 2
    alpha = (*layout.blocks[0].cross_aisles.positions, 0.5)[0]
    symbols = [
        ("n", "number of aisles", float(aisles.count)),
        ("L", "aisle length", aisles.length),
        ("a", "aisle pitch", aisles.pitch),
        ("v", "half the cross aisle width", v),
    ]
    if preset != "A":
        symbols.append(("α", "position of the middle aisle", alpha))
    values = {symbol: plain(value, 4) for symbol, _, value in symbols}
    travel = paper.travel(preset, aisles.count, aisles.length, aisles.pitch, v, alpha)

    def equation(name: str, formula: str, result: float) -> Equation:
        return Equation(name, formula, re.sub("[nLavα]", lambda s: values[s[0]], formula), result)

    single, between = travel.single_command, travel.travel_between
    total = f"{plain(single)} + {plain(between)}"
    return Working(
        preset,
        symbols,
        [
            equation("Single command", _SINGLE[preset].format(_SIDEWAYS[aisles.count % 2]), single),
            equation("Travel between", _BETWEEN_A if preset == "A" else _BETWEEN_B, between),
            Equation("Dual command", "single command + travel between", total, travel.dual_command),
        ],
    )
