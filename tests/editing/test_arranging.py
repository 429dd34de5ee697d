import pytest

from designer.editing import arranging
from designer.editing.clipping import clipping_of, pasted, suited_to
from designer.editing.motion import shifted
from designer.editing.outlines import box_of
from designer.editing.refs import WALLS, Kind, refs_of, runs_of
from designer.model import edits
from tests.editing.sites import boxes, site


def one_sided_aisle(**tables):
    run = {"side": "left", "offset": 4, "length": 20, "depth": 1.2}
    aisle = {"start": (60, 10), "end": (60, 40), "width": 3, "racks": [run]}
    return site(drawn_aisles=[aisle], **tables)


def test_a_mirror_image_has_its_racks_and_dimensions_on_the_other_side():
    design = one_sided_aisle(dimensions=[{"start": (50, 10), "end": (50, 40), "offset": 2}])
    after = arranging.mirrored(design, refs_of(design, Kind.AISLE), 0).layout
    assert after.drawn_aisles[0].racks[0].side == "right"
    after = arranging.mirrored(design, refs_of(design, Kind.DIMENSION), 0).layout
    assert after.dimensions[0].offset == -2


@pytest.mark.parametrize(("shift", "offset"), [(3, 7), (50, 10), (-50, 0)])
def test_a_run_slides_no_further_than_its_aisle_goes(shift, offset):
    design = one_sided_aisle()
    after = shifted(design, runs_of(design, *refs_of(design, Kind.AISLE)), (9, shift)).layout
    assert after.drawn_aisles[0].racks[0].offset == offset


@pytest.mark.parametrize(("share", "lefts"), [(0, [50, 50, 50]), (1, [92, 90, 86])])
def test_aligning_takes_the_edge_that_was_asked_for(share, lefts):
    design = site(obstacles=boxes((60, 5, 2, 2), (90, 15, 4, 2), (50, 25, 8, 2)))
    after = arranging.aligned(design, refs_of(design, Kind.OBSTACLE), 0, share).layout
    assert [each.x for each in after.obstacles] == lefts


def test_even_spacing_goes_by_place_and_not_by_the_order_of_drawing():
    design = site(obstacles=boxes((60, 5, 2, 2), (90, 15, 4, 2), (50, 25, 8, 2)))
    after = arranging.spaced_evenly(design, refs_of(design, Kind.OBSTACLE), 0).layout
    assert [each.x for each in after.obstacles] == [73, 90, 50]


def test_the_walls_are_deleted_only_by_themselves():
    design = site(obstacles=boxes((60, 5, 2, 2)))
    after = arranging.deleted(design, [WALLS, *refs_of(design, Kind.OBSTACLE)]).layout
    assert (after.building, after.obstacles) == (design.building, ())
    assert arranging.deleted(design, [WALLS]).layout.building.outline is None


def test_what_is_pasted_into_other_units_keeps_its_real_size():
    target = edits.converted(site(), "ft")
    design = site(obstacles=boxes((60.96, 3.048, 6.096, 9.144)))
    clipping = clipping_of(design, refs_of(design, Kind.OBSTACLE))
    after = pasted(target, suited_to(target, clipping), (0, 0))
    assert box_of(*after) == pytest.approx((200, 10, 220, 40))
