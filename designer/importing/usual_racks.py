"""The site's kind of rack, taken from the rows that were imported."""

from collections import Counter

from designer.model import edits
from designer.model.layout import Layout
from designer.model.racks import Racks

# What a plan can tell of racks, and what a table of locations adds.
_DRAWN_KEYS = ("pallet_width", "beam_length", "pallets_per_bay")
_KEYS = (*_DRAWN_KEYS, "upright_width", "levels")


def with_usual_racks(site: Layout) -> Layout:
    """The site's racks become those that most rows have. No row's own sizes change."""
    full = [site.racks.overridden_by(row) for row in site.rack_rows]
    kinds = Counter(
        tuple(getattr(racks, key) for key in _KEYS)
        for row, racks in zip(site.rack_rows, full, strict=True)
        if not row.first_level
    )
    if not kinds:
        return site
    usual = site.racks.model_copy(update=dict(zip(_KEYS, kinds.most_common()[0][0], strict=True)))
    rows = [
        dict(row) | racks.own_keys(usual) for row, racks in zip(site.rack_rows, full, strict=True)
    ]
    return edits.changed(site, {"racks": usual, "rack_rows": rows})


def has_only_drawn_sizes(site: Layout, default: Racks) -> bool:
    """Whether its racks are rows from a plan, and it sets nothing that a plan does not give."""
    is_drawn = site.rack_rows and site.changes.racks_standing and not site.locations.table
    drawn = {key: getattr(site.racks, key) for key in _DRAWN_KEYS}
    return bool(is_drawn) and site.racks == default.model_copy(update=drawn)
