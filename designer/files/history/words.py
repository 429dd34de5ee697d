"""What the words in a column of kinds or of statuses mean."""

import re
from typing import Literal

from designer.files.table.roles import plain_heading

Meaning = Literal["picks", "put_aways", "ignored"]

_CANCELLED = re.compile(
    r"\b(cancel\w*|canc|void(ed)?|deleted|abort\w*|revers\w+|rejected|skipped|storn\w+|annul\w+|"
    r"anula\w+|geannuleerd|отмен\w+)\b|取消"
)
_DONE = re.compile(r"done|complet\w+|closed|confirmed|picked|shipped|posted|finished|erledigt")
_NOT_DONE = re.compile(r"open|new|draft|pending|created|released|allocated|planned|waiting|offen")
_YES = re.compile(r"x|y|yes|true|1|ja|oui|si|wahr")
_NO_TRAVEL = re.compile(
    r"\b(count\w*|stock ?take|adj(ust\w*|mt)?|inventur\w*|inventaire|inventario|audit|"
    r"reconcil\w+|revaluation|pack(ing|ed)?)\b|盘点"
)
_PUT_AWAY = re.compile(
    r"\b(put ?aways?|put|inbound|stow\w*|receipts?|receiv\w+|goods in|stock in|einlager\w*|"
    r"(waren)?eingang|zugang|entree|entrada|rangement|reception|inslag)\b|上架|入库|入庫|"
    r"^(in|stor(e|age|ing)\b.*|place)$"
)
_PICK = re.compile(
    r"\b(pick(s|ed|ing|up)?|outbound|retriev\w+|ship(s|ped|ping|ments?)?|issued?|goods out|"
    r"stock out|fulfil\w+|d[ei]spatch\w*|auslager\w*|(waren)?ausgang|abgang|kommission\w*|"
    r"entnahme|sortie|salida|prel[ei]\w+|uitslag)\b|拣货|出库|出庫|^(out|take)$"
)
# These mean something only under a heading that says it is the kind. The numbers are SAP's.
_PUT_AWAY_IF_HEADED = re.compile(
    r"i|gr|rcv|rec|ptw|put.*|recei.*|purchase.*|.*\breturns?|output|101|501|561|1010"
)
_PICK_IF_HEADED = re.compile(
    r"o|gi|pck|pik|(\w+ )?pick.*|ship.*|sales?( orders?)?|delivery( note)?|consumption|"
    r"201|261|601|2010"
)
_ABOUT_SOMETHING_ELSE = re.compile(
    r"zone|area|location|\bbin|storage|desc|name|user|picker|operator|employee|worker|resource|"
    r"customer|client|carrier|status|state|comment|note|\blot\b|charge|warehouse$|plant|uom|unit"
)


def is_about_something_else(heading: str) -> bool:
    """Whether the heading rules out a trip and a kind of move."""
    return bool(_ABOUT_SOMETHING_ELSE.search(plain_heading(heading)))


def meaning_of(value: str, is_headed: bool = True) -> Meaning | None:
    """What a kind of move is, or None if its words do not say."""
    words = plain_heading(value)
    if _CANCELLED.search(words) or _NO_TRAVEL.search(words) or "unpick" in words:
        # "Pick and pack" is still a pick.
        return "picks" if re.fullmatch(r"pick\w* (and )?pack\w*", words) else "ignored"
    is_put_away, is_pick = bool(_PUT_AWAY.search(words)), bool(_PICK.search(words))
    if is_headed and not (is_put_away or is_pick):
        is_put_away = bool(_PUT_AWAY_IF_HEADED.fullmatch(words))
        is_pick = bool(_PICK_IF_HEADED.fullmatch(words))
    if is_put_away and is_pick:
        # "Shipment receipt" is a receipt, but "Pick and put" could be either.
        return None if "pick" in words else "put_aways"
    return "put_aways" if is_put_away else "picks" if is_pick else None


def is_cancelled(value: str) -> bool:
    return bool(_CANCELLED.search(plain_heading(value)))


def is_done(value: str) -> bool:
    return bool(_DONE.fullmatch(plain_heading(value)))


def statuses_not_driven(values: list[str], is_flag: bool) -> list[str]:
    """Cancelled lines, and open ones beside finished ones. A flag's heading says "Cancelled"."""
    has_done = any(map(is_done, values))
    return [
        value
        for value in values
        if is_cancelled(value)
        or (is_flag and _YES.fullmatch(plain_heading(value)))
        or (has_done and _NOT_DONE.fullmatch(plain_heading(value)))
    ]
