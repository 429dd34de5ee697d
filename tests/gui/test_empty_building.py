"""The first steps in a building that has no racks."""

import numpy as np
import pytest
from PySide6.QtWidgets import QPushButton

from designer.editing.new_things import empty_site
from designer.gui.dialogs.door_row import DoorRowDialog
from designer.model import edits
from designer.patterns.site import site_aisles
from tests.sites import door, walls


def building(*doors):
    return edits.changed(empty_site("m"), {"building": walls(48, 36), "doors": list(doors)})


@pytest.mark.parametrize(("axis", "place"), [(0, (24, 0)), (1, (0, 18))])
def test_filling_numbers_the_aisles_from_one_side_to_the_other(user, axis, place):
    user.document.open(building(door(*place)))
    user.control("fill").findChildren(QPushButton)[axis].click()
    aisles = site_aisles(user.layout)[0]
    aisles = aisles[aisles.number > 0]
    assert len(user.layout.blocks) > 1
    assert aisles.number[np.argsort(aisles.lines[:, 0, axis])].tolist() == [
        *range(1, len(aisles) + 1)
    ]


@pytest.mark.parametrize("doors", [[], [door(9, 0)]])
def test_nothing_speaks_of_doors_or_aisles_that_are_not_there(user, doors):
    user.document.open(building(*doors))
    assert "aisle" not in user.canvas.tool.hint
    dialog = DoorRowDialog(user.document, user.window)
    assert dialog.keep.isVisibleTo(dialog) == bool(doors)
    dialog.reject()
