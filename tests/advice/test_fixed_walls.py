"""A lone block is redesigned inside its building, which stays as it is."""

import pytest

from designer import evaluate
from designer.advice.brief import Brief
from designer.advice.fitting import filled
from designer.advice.search import search
from tests.sites import block, door, open_floor, rectangle, site, walls

L_SHAPE = [(0, 0), (90, 0), (90, 30), (60, 30), (60, 70), (0, 70)]
BUILDINGS = {
    "open floor": open_floor(),
    "L-shaped": open_floor(
        building={"outline": L_SHAPE},
        doors=[door(12, 0), door(90, 10, "outbound")],
        obstacles=[rectangle(30, 0, 10, 8)],
    ),
    "turned": site(
        building=walls(60, 70, open_floor=False),
        doors=[door(60, 30)],
        blocks=[block(55, 5, 10, 36, rotation=90)],
    ),
}


def assert_same_building(design, before):
    kept = ("building", "doors", "obstacles")
    assert [getattr(design, key) for key in kept] == [getattr(before, key) for key in kept]
    assert evaluate(design).doors == evaluate(before).doors
    assert evaluate(design).warnings == ()


@pytest.mark.parametrize("name", BUILDINGS)
def test_the_search_keeps_walls_and_doors(name):
    before = BUILDINGS[name]
    brief = Brief(pallet_positions=600, families=("A", "B", "C"), quick=True)
    candidates = search(before, brief).candidates
    assert len(candidates) == 3
    for candidate in candidates:
        assert_same_building(candidate.layout, before)
        assert candidate.metrics == evaluate(candidate.layout)
        assert candidate.metrics.pallet_positions >= 600


def test_filling_keeps_walls_and_doors():
    full = filled(before := BUILDINGS["open floor"])
    assert_same_building(full, before)
    assert evaluate(full).pallet_positions == 12 * 2 * 64
