"""A layout as the plain tables of its file."""

from typing import Any

from designer.model.format_1 import NEWER_OPERATIONS, RACK_KEYS, fits_format_1
from designer.model.layout import FORMAT, Layout
from designer.model.part import Part, Placed
from designer.model.racks import DEPTH_WORDS
from designer.model.work import Storage

_ALWAYS_WRITTEN = ("x", "y", "offset")
_FIRST_IN_A_ROW = ("name", "start", "end", "depth", "faces", "first_level")


def file_tables(layout: Layout) -> dict[str, Any]:
    """In format 1 if that says it all, since older versions and users' scripts read that."""
    version = 1 if fits_format_1(layout) else FORMAT
    return {"format": version} | _design(layout, version)


def _design(layout: Layout, version: int) -> dict[str, Any]:
    """Without the parts that this layout makes no use of."""
    layout = layout.as_drawn
    data = _one_block(layout) if version == 1 else _site(layout)
    data["as_built"] = layout.as_built and _design(layout.as_built, version)
    data["pinned"] = [_design(design, version) for design in layout.pinned]
    for key, policy in [("classes", "classes"), ("skew", "turnover")]:
        is_ordinary = getattr(layout.storage, key) == getattr(Storage(), key)
        if layout.storage.policy != policy and is_ordinary:
            del data["storage"][key]
    return {key: value for key, value in data.items() if value not in ([], {}, None)}


def _one_block(layout: Layout) -> dict[str, Any]:
    block = layout.blocks[0]
    site = _site(layout)
    depth_word = next(word for word, deep in DEPTH_WORDS.items() if deep == layout.racks.deep)
    study_keys = {"width", "depth", "staging_depth", "dock_aisle"}
    return {
        "name": layout.name,
        "units": layout.units,
        "aisles": _in_full(block.aisles, exclude={"side_aisles"}),
        "cross_aisles": _in_full(block.cross_aisles),
        "pd_points": [
            _in_full(each, exclude=set(Placed.model_fields)) for each in layout.pd_points
        ],
        "storage": site["storage"],
        "racks": _in_full(layout.racks, include=RACK_KEYS) | {"deep": depth_word},
        "building": site["building"] and _in_full(layout.building, include=study_keys),
        "obstacles": [
            _in_full(each, exclude={"id", "locked", "hidden"}) for each in layout.obstacles
        ],
        **{key: site[key] for key in ("columns", "underlay", "operations")},
    }


def _site(layout: Layout) -> dict[str, Any]:
    data = {key: sparse(value) for key, value in layout if key not in ("id", "as_built", "pinned")}
    data["rack_rows"] = [
        {k: row[k] for k in _FIRST_IN_A_ROW if k in row} | row for row in data["rack_rows"]
    ]
    # The commonest settings are written out, for whoever edits the file.
    return data | {
        "storage": _in_full(layout.storage, exclude={"rank", "today"}) | data["storage"],
        "racks": _in_full(layout.racks, include=RACK_KEYS) | data["racks"],
        "operations": _in_full(layout.operations, exclude=NEWER_OPERATIONS) | data["operations"],
    }


def _in_full(part: Part, **which: Any) -> dict[str, Any]:
    table: dict[str, Any] = sparse(part.model_dump(exclude_none=True, **which))
    return table


def sparse(value: Any) -> Any:
    """Plain data, without keys that have their defaults, and with 3.0 as 3."""
    if isinstance(value, Part):
        defaults = type(value).model_fields
        value = {
            key: item
            for key, item in value
            if key != "id"
            and (item != defaults[key].default or (key in _ALWAYS_WRITTEN and item is not None))
        }
    if isinstance(value, dict):
        return {key: sparse(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [sparse(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
