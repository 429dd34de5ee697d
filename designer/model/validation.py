"""Plain data in; a valid layout out, or one error that names the key and the cause."""

from collections.abc import Mapping
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from designer.model.errors import LayoutError, quoted, suggestion
from designer.model.layout import Layout
from designer.model.part import Part
from designer.model.quantities import QUANTITIES, quantity_key
from designer.model.rules import check_layout

_EXPECTED = {
    "float_type": "a number",
    "int_type": "a whole number",
    "string_type": "text in quotes",
    "string_unicode": "ordinary text",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "tuple_type": "a list",
    "model_type": "a table",
}


def validated(data: Mapping[str, Any]) -> Layout:
    try:
        layout = Layout.model_validate(dict(data))
    except ValidationError as failure:
        raise _worded(min(failure.errors(), key=_rank)) from None
    check_layout(layout)
    return layout


def _rank(error: ErrorDetails) -> int:
    """Causes before their effects: a misspelt key also leaves the right one missing."""
    return {"literal_error": 0, "extra_forbidden": 1, "missing": 3}.get(error["type"], 2)


def _worded(error: ErrorDetails) -> LayoutError:
    place = error["loc"]
    kind = error["type"]
    context = error.get("ctx", {})
    key = "".join(f"[{s + 1}]" if isinstance(s, int) else f".{s[:40]}" for s in place).lstrip(".")
    is_place = place and isinstance(place[-1], int) and kind == "missing"
    if is_place or (kind == "too_long" and context["field_type"] == "Tuple" and _is_pair(place)):
        return LayoutError(
            key.rsplit("[", 1)[0] if is_place else key, "must be a pair, like [12, 5]"
        )
    if kind == "extra_forbidden":
        return LayoutError(key, f"is not a known key: {_nearest_key(place)}")
    if kind == "missing":
        return LayoutError(key, "is missing")
    if kind == "too_long":
        return LayoutError(key, f"may number at most {context['max_length']:,}")
    if kind == "string_too_long":
        return LayoutError(key, f"may have at most {context['max_length']} characters")
    if kind == "literal_error":
        expected = context["expected"].replace("'", '"')
        expected += " in this version" if " or " not in expected else ""
    else:
        expected = _EXPECTED.get(kind, "something else")
        quantity = QUANTITIES.get(quantity_key(key))
        if quantity and kind == "int_type":
            expected += f" from {quantity.least:.0f} to {quantity.most:.0f}"
    return LayoutError(key, f"must be {expected}, not {quoted(error['input'])}")


def _nearest_key(place: tuple[int | str, ...]) -> str:
    table: type[Part] = Layout
    for step in place[:-1]:
        if isinstance(step, str):
            annotation: Any = table.model_fields[step].annotation
            table = (get_args(annotation) or [annotation])[0]
    return suggestion(str(place[-1]), [key for key in table.model_fields if key != "id"])


def _is_pair(place: tuple[int | str, ...]) -> bool:
    return place[-1] in ("start", "end", "moved_from", "runs_to") or place[-2:-1] in (
        ("outline",),
        ("missing",),
    )
