"""What a layer's name hints that it holds. Its lines have the last word."""

import re
from typing import Literal

Hint = Literal["tunnels", "racks", "walls", "columns", "other", "none"]

# The first match counts, so RACK-TEXT is other and RACK-COLUMN is racks.
_HINTS: dict[Hint, str] = {
    "other": r"text|anno|\bdim|label|\bnote|iden\b|title|border|aisle|clear|sprink|demo|cut off"
    r"|guard|protect|grid|\baxis|\bachse|patt\b|hatch",
    "tunnels": r"tunnel|rack.*bridge|bridge.*(rack|bay)|durchfahrt",
    "racks": r"(?<![bct])rack|upright|stor(age|\b)|shelv|regal|regał|stelling|estanter|rayonnage"
    r"|palettier|scaffal|стеллаж|货架|ラック",
    "columns": r"\bcol(s|umns?|on\w*)?\b|pillar|stütze|stuetze|poteau|pilar|pilastr|kolom"
    r"|колонн|柱",
    "walls": r"wall|\bwand|wände|\bmur(s|os?|i)?\b|\bmuur|pared|parete|building|shell|стен|墙|壁",
}
_OTHER_THINGS = (
    r"furn|stair|strs|door|opening|glaz|window|park|ceil|clng|roof|light|duct|pipe|convey|stag(e|ing)"
    r"|obstacle|pd points|heat|zones|overrun|defpoints|viewport|frame\b|site|road|fence|prop"
)
_DOORS = (
    r"(?<!in)(?<!out)door|(?<!pad)dock|loading bay|\b(roll|sektional|hallen)?tore?\b|laderampe"
    r"|\bt(ü|ue)r(en)?\b|verlade|\bport(es?|as?|on[ei]?|ones)\b|\bquais?\b|puerta|muelle"
    r"|\bdocas?\b|deur(en)?\b|\bbram[ay]\b|drzwi|двер|ворот|\bдоки?\b|门|門|ドア|扉"
)


def _words(name: str) -> str:
    own = re.split(r"\||\$\d+\$", name)[-1]  # After the name of any external reference.
    return re.sub(r"[\W_\d]+", " ", own.casefold())


def mentions_doors(name: str) -> bool:
    return bool(re.search(_DOORS, _words(name)))


def names_doors(name: str) -> bool:
    """Not the layers of their labels, clearances or guards."""
    return mentions_doors(name) and not re.search(_HINTS["other"], _words(name))


def hint_of(name: str) -> Hint:
    words = _words(name)
    for hint, pattern in _HINTS.items():
        if re.search(pattern, words):
            return hint
    return "other" if re.search(_OTHER_THINGS, words) else "none"
