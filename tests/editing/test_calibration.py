import numpy as np
import pytest

from designer.editing.calibration import KnownLength, calibrated, read_scale, with_file_scale
from designer.editing.new_things import empty_site
from designer.model import edits
from designer.model.errors import InputError


def traced(units="m", walled=True, **underlay):
    sheet = {"file": "plan.pdf", "x": 7, "y": 3, "width": 50, "depth": 40} | underlay
    return edits.changed(empty_site(units, walled), {"underlay": sheet})


def known(start, end, length):
    return KnownLength(np.array([start, end], dtype=float), length)


def test_two_slanting_lengths_give_a_turned_sheet_both_its_scales():
    before = traced(rotation=30)
    # On a sheet of 200 by 50, these run 120 by 5 and 9 by 40.
    first, second = known((0.1, 0.2), (0.7, 0.3), 14425**0.5), known((0, 0), (0.045, 0.8), 41)
    after = calibrated(before, first, second).underlay
    assert (after.width, after.depth, after.rotation) == pytest.approx((200, 50, 30))
    assert after.to_site(first.ends[0]) == pytest.approx(before.underlay.to_site(first.ends[0]))
    assert after.to_shares(after.to_site(first.ends)) == pytest.approx(first.ends)


@pytest.mark.parametrize(
    ("second", "words"),
    [
        (known((0, 0.5), (0.5, 0.55), 20), "other up it"),
        (known((0, 0), (0.5, 1), 20), "No stretch"),
        (known((0, 0), (0, 1), -20), "more than 0"),
    ],
)
def test_lengths_that_cannot_give_two_scales_are_refused(second, words):
    with pytest.raises(InputError, match=words):
        calibrated(traced(), known((0, 0), (1, 0), 100), second)


@pytest.mark.parametrize(
    ("walled", "origin", "corner"),
    [
        (True, (-120, 240), (-10, 20)),
        (True, (6000, 0), (7, 3)),
        (False, (6000, 0), (500, 0)),
        (False, (6e6, 0), (7, 3)),
    ],
)
def test_a_drawing_keeps_its_coordinates_unless_they_are_far_off(walled, origin, corner):
    after = with_file_scale(traced("ft", walled), (1200, 600), 0.0254, origin, (0, 0, 300, 200))
    sheet = after.underlay
    assert (sheet.x, sheet.y, sheet.width, sheet.depth) == pytest.approx((*corner, 100, 50))


def test_scales_are_read_as_they_are_printed():
    scales = {"1:200": 200, " 1 : 1,250 ": 1250, "500": 500, "1/50": 50, "1 cm = 2 m": 200}
    scales |= {'1/8" = 1\'-0"': 96, "1\" = 20'": 240, "3/32 in = 1 ft": 128}
    assert {text: read_scale(text) for text in scales} == pytest.approx(scales)
    for text in ["", "1:", "0:5", "1:0", "1:-200", "200:1", "1 = 20", "1/8 = 1'", "A3", "1:2:3"]:
        with pytest.raises(InputError, match="like 1:200"):
            read_scale(text)
