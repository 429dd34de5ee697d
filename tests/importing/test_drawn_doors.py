"""Doors from the marks that a drawing has at its walls."""

import cmath

import ezdxf
import numpy as np
import pytest

from designer.importing.drawing import DrawingChoices, read_drawing
from designer.importing.drawing.layer_names import names_doors
from designer.importing.site import blank_site, imported_into
from designer.model import edits
from designer.model.guesses import door_text
from tests.importing.drafting import box, frames, ladder, write_dxf

RACKS = [line for y in (10, 14.2, 15.6, 19.8) for line in ladder(frames(10, start=10), y)]
SHELTERS = box(11, -2.5, 14, -0.3) + box(60.3, 21, 62, 25)
LEVELLER, FIRE_EXIT, APRON = box(11.5, 0, 13.5, 2.5), box(30, 40, 31, 41), box(5, -20, 50, -0.3)
MARKS = SHELTERS + LEVELLER + FIRE_EXIT + APRON + box(44, 20, 47, 21)
DOORS = np.array([12.5, 60 + 23j])


@pytest.fixture
def imported(tmp_path):
    def site_from(name, site=None, heading=1, **choices):
        site = site or blank_site()
        layers = {"RACKS": RACKS, "WALLS": box(0, 0, 60, 40), name: MARKS}
        turned = {key: [(a * heading, b * heading) for a, b in own] for key, own in layers.items()}
        path = write_dxf(tmp_path / "plan.dxf", turned, "mm", "same")
        return imported_into(site, read_drawing(path, site, DrawingChoices(**choices)).found)

    return site_from


def places(layout):
    return sorted((complex(*door.place) * layout.scale.metres for door in layout.doors), key=abs)


@pytest.mark.parametrize(("units", "heading"), [("m", 1), ("ft", cmath.rect(1, 0.4))])
def test_marks_at_the_walls_are_doors(imported, units, heading):
    result = imported("A-DOCK", blank_site(units), heading)
    assert places(result.layout) == pytest.approx(DOORS * heading, abs=0.01)
    assert not any(door.inside for door in result.layout.doors)
    said = " ".join(doubt.text for doubt in result.doubts)
    assert "1 door mark too narrow" in said and "guess" not in said + door_text(result.layout)


def test_a_guess_is_called_one_until_a_layer_is_chosen(imported):
    guessed = imported("L7").layout
    assert places(guessed) == [30] and "is a guess" in door_text(guessed)
    assert places(imported("L7", guessed, door_layers=("l7",)).layout) == pytest.approx(DOORS)
    assert places(imported("DOCKS", door_layers=()).layout) == [30]


def test_a_design_keeps_its_own_doors(imported):
    site = edits.changed(imported("L7").layout, {"doors": [{"x": 12, "y": 0}]})
    assert places(imported("DOCKS", site).layout) == [12] and not door_text(site)
    assert places(imported("DOCKS", site, door_layers=("DOCKS",)).layout) == [12, 60 + 23j]


def test_names_of_door_layers():
    assert all(map(names_doors, ["A-DOOR", "Tore", "TÜREN", "Quais", "MUELLES", "x|Ворота"]))
    assert not any(map(names_doors, ["A-DOOR-IDEN", "OUTDOOR", "STORE", "VIEWPORT", "MOTOR"]))


GRID = [(str(n), (6 * n, -2), "GRID") for n in range(1, 9)]
AISLES = [(f"A{n}", (12, 4 * n), "TEXT") for n in range(1, 5)]


@pytest.mark.parametrize("form", ["text", "mtext", "attribute"])
@pytest.mark.parametrize(
    ("labels", "names"),
    [
        ([("DOCK 2", (11, -4), "TEXT"), ("DOCK 1", (63, 23), "TEXT")], ["DOCK 2", "DOCK 1"]),
        ([("R7", (12, 3), "TEXT"), ("S-01", (58, 23), "TEXT")], ["R7", "S-01"]),
        ([("14", (12, -3), "A-DOOR-IDEN"), ("3000", (61, 23), "A-DOOR-IDEN")], ["14", ""]),
        ([("Type 3", (12, -3), "DOORS"), ("Type 3", (61, 23), "DOORS")], ["", ""]),
        ([("DOCK 5", (12, -3), "OLD"), ("DOCK 6", (40, 23), "TEXT")], ["", ""]),
    ],
)
def test_labels_name_the_doors(tmp_path, form, labels, names):
    layers = {"RACKS": RACKS, "WALLS": box(0, 0, 60, 40), "DOCKS": MARKS}
    document = ezdxf.readfile(write_dxf(tmp_path / "plan.dxf", layers, "mm"))
    document.layers.add("OLD").freeze()
    document.blocks.new("TAG")
    space = document.modelspace()
    for words, metres, layer in [*GRID, *AISLES, *labels]:
        place, keys = (1000 * metres[0], 1000 * metres[1]), {"layer": layer}
        if form == "attribute":
            space.add_blockref("TAG", place, keys).add_attrib("NO", words, place)
        elif form == "mtext":
            space.add_mtext(rf"{{\C1;{words}}}", keys | {"insert": place})
        else:
            space.add_text(words, dxfattribs=keys | {"insert": place})
    document.save()
    site = blank_site("ft")
    doors = imported_into(site, read_drawing(tmp_path / "plan.dxf", site).found).layout.doors
    assert [door.name for door in sorted(doors, key=lambda door: door.x)] == names
