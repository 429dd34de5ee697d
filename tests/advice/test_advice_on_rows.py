"""Advice leaves rows standing, or replaces them with everything else. It never just drops them."""

import pytest

from designer import evaluate
from designer.advice.filling.filling import Filling
from designer.advice.filling.systems import comparing_systems
from designer.advice.judge.locks import broken_locks, locks_in
from designer.advice.suggestions.savings import advising
from designer.model import edits
from designer.model.rack_rows import RowAisle
from tests.advice.fillings import filled_outline
from tests.rows import hall, row
from tests.sites import block, checks, door, walls

SMALL = {"building": walls(36, 34), "doors": [door(8, 0)]}


@pytest.mark.parametrize("blocks", [[], [block(6, 6, 2, 12, back_to_back="first")]])
def test_no_suggestion_loses_pallets(blocks):
    site = hall(row(25, 14, 28), row(30, 14, 28), blocks=blocks, **SMALL)
    *_, advice = advising(site)
    assert advice.suggestions
    for each in advice.suggestions:
        design = each.layout
        assert evaluate(design).pallet_positions >= evaluate(site).pallet_positions
        assert design.rack_rows in (site.rack_rows, ())
        assert not any(isinstance(aisle, RowAisle) for aisle in design.drawn_aisles)


def test_filling_replaces_rows_and_builds_round_locked_ones():
    site = hall(row(10, 14, 28), row(30, 14, 28, locked=True), **SMALL)
    design = filled_outline(site, Filling(5, 3, 3))
    assert design.rack_rows == site.rack_rows[1:] and design.blocks
    assert checks(design) == [] and not broken_locks(locks_in(site), locks_in(design))


def test_a_locked_row_may_not_change_or_be_built_over():
    site = hall(row(10), row(15, locked=True))
    before = locks_in(site)

    def broken(changes):
        return [lock.name for lock in broken_locks(before, locks_in(edits.changed(site, changes)))]

    assert broken({"rack_rows": site.rack_rows[1:]}) == []
    assert broken({"racks.levels": 2}) == broken({"blocks": [block(8, 14, 3, 8)]}) == ["Row 2"]


def test_each_storage_system_replaces_the_rows():
    *_, options = comparing_systems(hall(row(10, 14, 28), **SMALL))
    assert len(options) > 3 and not any(option.layout.rack_rows for option in options)
