import pytest

from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import edits
from designer.model.errors import InputError
from designer.plan.study import as_site
from tests.editing.sites import boxes, drawn_site, two_blocks
from tests.layouts import layout


def ids(design):
    runs = [run for aisle in design.drawn_aisles for run in aisle.racks]
    return [each.id for each in (*design.blocks, *design.drawn_aisles, *design.doors, *runs)]


@pytest.mark.parametrize("make", [two_blocks, drawn_site])
def test_ids_survive_edits_and_other_units_but_do_not_make_layouts_differ(make):
    design = make()
    changes = {"doors.0.y": 1.5, "drawn_aisles.0.width": 3.3}
    assert ids(edits.converted(edits.changed(design, changes), "ft")) == ids(design)
    assert not set(ids(design)) & set(ids(make()))
    assert (design, hash(design)) == (make(), hash(make()))


def test_a_thing_that_is_added_twice_is_two_things():
    design = two_blocks()
    after = edits.add_entry(design, "doors", design.doors[1])
    assert after.doors[1].id == design.doors[1].id != after.doors[-1].id


def test_a_studys_points_are_the_doors_of_its_site():
    for study in (layout(), layout()):
        assert as_site(study).doors[0].id == study.pd_points[0].id


@pytest.mark.parametrize("design", [drawn_site(), layout(obstacles=boxes((2, 9, 1, 1)))])
def test_a_file_holds_no_ids(design):
    text = layout_text(edits.pin(design, design, "Before"))
    assert "\nid =" not in text
    assert " id =" not in text
    with pytest.raises(InputError, match=r"racks\.id is not a known key"):
        parse_layout(text.replace("[racks]", '[racks]\nid = "7"'))
