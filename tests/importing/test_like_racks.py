"""Racks that are picked from an underlay's lines, where frames are only implied."""

import numpy as np
import pytest

from designer.importing.drawing.like_racks import RackPicker
from designer.importing.site import blank_site
from designer.model import edits
from designer.model.geometry import rectangles, sides_of
from designer.plan.build import drawable_plan

BEAMS = {"racks.pallet_width": 0.9, "racks.beam_length": 2.7, "racks.upright_width": 0.1}


def picked(lines, layer, site, click):
    picker = RackPicker(lines, np.full(len(lines), layer), (), site, np.empty((0, 4, 2)))
    rows = picker.picked([click]).found.rows
    return rows, drawable_plan(edits.changed(site, {"rack_rows": rows})).racks.positions


def test_separate_boxes_make_rows_the_long_way():
    # Each place is deeper than it is wide, and a wider gap follows every third.
    boxes = [
        (x, y, x + 0.74, y + 1.5)
        for x in (2.5 * bay + 0.8 * place for bay in range(6) for place in range(3))
        for y in (0, 1.6, 5, 6.6)
    ]
    lines = np.concatenate([sides_of(each) for each in rectangles(*boxes)])
    rows, pallets = picked(lines, 0, blank_site(), (0.4, 0.7))
    assert [(round(row.length), row.faces) for row in rows] == [(15, "both")] * 2
    assert pallets == len(boxes)


@pytest.mark.parametrize(("pitch", "beam"), [(2.8, None), (3.7, 3.6)])
def test_a_pictures_uneven_lines_make_equal_bays(pitch, beam):
    random = np.random.default_rng(2)
    lines = []
    for y in (0, 4, 8):
        frames = pitch * np.arange(13) + np.pad(random.uniform(-0.08, 0.08, 11), 1)
        lines += [[(x, y), (x, y + 1.1)] for x in np.delete(frames, 5)]
        lines += [[(0, side), (frames[-1], side)] for side in (y, y + 1.1)]
    rows, _ = picked(np.array(lines), -1, edits.changed(blank_site(), BEAMS), (1, 0.5))
    assert [row.beam_length for row in rows] == [beam] * 3
    assert [row.length for row in rows] == pytest.approx([12 * pitch + 0.1] * 3)
