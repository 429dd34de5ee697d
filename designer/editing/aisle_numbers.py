"""Aisles keep their numbers, and so their location codes, when others come and go."""

from itertools import count
from typing import Any

import numpy as np

from designer.model import edits
from designer.model.layout import Layout
from designer.patterns.aisles import AisleLines
from designer.patterns.site import site_aisles
from designer.plan.study import as_site


def with_numbers_kept(before: Layout, after: Layout) -> Layout:
    """`after`, with numbers written down wherever counting would change them."""
    if after.is_study or _makeup(before) == _makeup(after) or _is_laid_out_afresh(before, after):
        return after
    old, new = (_storage_aisles(layout) for layout in (before, after))
    same_things = all(
        len(getattr(as_site(before), key)) == len(getattr(after, key))
        for key in ("blocks", "drawn_aisles")
    )
    identities = _places_in_owners if same_things else _lines
    known = dict(zip(identities(old), old.number.tolist(), strict=True))
    kept = [known.pop(identity, 0) for identity in identities(new)]
    taken = set(kept)
    free = (number for number in count(1) if number not in taken)
    return _numbered(after, new, [number or next(free) for number in kept])


def renumbered(layout: Layout) -> Layout:
    """Numbered from 1 in the order of the file."""
    aisles = _storage_aisles(layout)
    return _numbered(layout, aisles, list(range(1, len(aisles) + 1)))


def _is_laid_out_afresh(before: Layout, after: Layout) -> bool:
    """Several blocks, none of them where one stood. No old label would be of use."""
    if min(len(before.blocks), len(after.blocks)) < 2 or after.drawn_aisles:
        return False
    return not {(b.x, b.y) for b in before.blocks} & {(b.x, b.y) for b in after.blocks}


def _makeup(layout: Layout) -> object:
    """Equal for layouts whose aisles count off alike. An angled block's depend on its size."""
    blocks = [
        block.aisles.count if block.aisles.pattern == "parallel" else block.aisles
        for block in layout.blocks
    ]
    return blocks, [bool(aisle.racks) for aisle in layout.drawn_aisles]


def _storage_aisles(layout: Layout) -> AisleLines:
    aisles = site_aisles(as_site(layout))[0]
    return aisles[aisles.number > 0]


def _places_in_owners(aisles: AisleLines) -> list[Any]:
    place = np.arange(len(aisles)) - np.searchsorted(aisles.owner, aisles.owner)
    return list(zip(aisles.owner.tolist(), place.tolist(), strict=True))


def _lines(aisles: AisleLines) -> list[Any]:
    return list(map(tuple, aisles.lines.mean(axis=1).round(3).tolist()))


def _numbered(layout: Layout, aisles: AisleLines, numbers: list[int]) -> Layout:
    changes: dict[str, Any] = {}
    wanted = np.array(numbers, dtype=np.intp)
    blocks = len(layout.blocks)
    is_counted = wanted == np.arange(1, len(wanted) + 1)
    for owner in np.unique(aisles.owner).tolist():
        own = aisles.owner == owner
        given = () if is_counted[own].all() else tuple(wanted[own].tolist())
        if owner < blocks:
            changes[f"blocks.{owner}.aisle_numbers"] = given
        else:
            changes[f"drawn_aisles.{owner - blocks}.number"] = given[0] if given else None
    changes = {key: new for key, new in changes.items() if edits.value_of(layout, key) != new}
    return edits.changed(layout, changes) if changes else layout
