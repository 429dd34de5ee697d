import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer import InputError, evaluate
from designer.model import block_edits, edits
from designer.model.quantities import QUANTITIES, Scale, in_screen_words
from tests.layouts import layout

LENGTH, METRES = QUANTITIES["aisles.length"], Scale("m", 1.0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"blocks.0.aisles.count": 0}, "Number of aisles must be a whole number from 1 to 400"),
        ({"blocks.0.aisles.count": 10**9}, "Number of aisles"),
        ({"blocks.0.aisles.pitch": 3}, "Aisle pitch (3 m) must be more than the aisle width"),
        ({"blocks.0.aisles.length": math.nan}, "Aisle length"),
        ({"blocks.0.cross_aisles.positions": [0.4, 0.4]}, "coincide"),
        ({"blocks.0.cross_aisles.positions": [1.0]}, "Cross aisle position"),
        ({"blocks.0.cross_aisles.positions": [n / 30 for n in range(1, 22)]}, "at most 20"),
        ({"pd_points": [{"x": 0, "y": 0, "role": "outbound"}]}, "need an inbound point"),
        ({"pd_points": [{"x": 0, "y": 0}] * 201}, "at most 200"),
    ],
)
def test_an_impossible_value_is_named(changes, words):
    with pytest.raises(InputError) as refusal:
        edits.changed(layout(), changes)
    assert words in in_screen_words(refusal.value)


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("2.7", 2.7),
        ("2,7", 2.7),
        (" 3.2 m ", 3.2),
        ("3200 mm", 3.2),
        ("3,200mm", 3.2),
        ("12 ft", 3.6576),
        ("10'6\"", 3.2004),
        ("10′ 6½″", 3.2131),
        ("1 234,5", 1234.5),
    ],
)
def test_typed_lengths(text, metres):
    assert LENGTH.parse("length", text, METRES) == pytest.approx(metres)


@pytest.mark.parametrize("text", ["", "abc", "nan", "1e999", "3 stone", "1,200", "1..2"])
def test_unreadable_or_ambiguous_lengths_are_refused(text):
    with pytest.raises(InputError, match="length"):
        LENGTH.parse("length", text, METRES)


@given(st.text("0123456789.,'\" /-+eftmin½٣%") | st.text())
def test_any_text_gives_a_number_or_a_message(text):
    for quantity in QUANTITIES.values():
        try:
            assert math.isfinite(quantity.read("value", text, METRES))
        except InputError as error:
            assert str(error).startswith("value ")


def test_changing_units_never_drifts():
    start = design = layout(17, 47.35, pitch=5.15, cross=3.3, racks={"pallet_width": 0.95})
    for _ in range(50):
        for units in ("ft", "pallet", "m"):
            design = edits.converted(design, units)
    assert design == start


def test_changing_units_keeps_the_building():
    metres, feet = evaluate(layout()), evaluate(edits.converted(layout(), "ft"))
    assert feet.dual_command * 0.3048 == pytest.approx(metres.dual_command)
    assert feet.pallet_positions == metres.pallet_positions
    assert feet.labour.cost_per_year == pytest.approx(metres.labour.cost_per_year)


def test_keep_capacity_holds_the_total_length():
    design = layout()
    for count in (21, 37, 3, 20):
        design = block_edits.with_count(design, count, keep_capacity=True)
        assert design.blocks[0].total_length == pytest.approx(1000)
    assert design == layout()
