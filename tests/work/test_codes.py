import numpy as np
import pytest

from designer import evaluate
from designer.editing.aisle_numbers import renumbered, with_numbers_kept
from designer.editing.arranging import deleted
from designer.editing.refs import Kind
from designer.editing.taking_apart import taken_apart
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import block_edits, edits
from designer.model.errors import LayoutError
from designer.model.format_1 import fits_format_1
from designer.model.patterns import FANS
from designer.plan.build import unzoned_plan
from designer.plan.locations.code_book import UNKNOWN, CodeBook
from designer.plan.study import as_site
from tests.editing.sites import block_of
from tests.layouts import layout
from tests.sites import block, door, site, uneven_aisles, walls

TWO_BLOCKS = site(
    building=walls(80, 40), doors=[door(5, 0)], blocks=[block(2, 5, 3, 10), block(40, 5, 3, 10)]
)


def places(design):
    book = CodeBook(unzoned_plan(design))
    found = np.column_stack([book.addresses.points.round(6), book.addresses.level]).tolist()
    return dict(zip(book.codes, map(tuple, found), strict=True))


def test_the_usual_codes_gain_a_level_only_where_racks_have_several():
    assert places(layout(2, 10, ()))["01-001-L"] == (0.5, 3.5, 0)
    high = layout(2, 10, (), racks={"levels": 3})
    assert (len(places(high)), places(high)["02-010-R-3"]) == (120, (9.5, 12.5, 2))
    book = CodeBook(unzoned_plan(high))
    found = book.find(["02-010-R-1", " 2/10/r ", "02-010-R-4", ""])
    assert (found[0], found[2], found[3]) == (found[1], UNKNOWN, UNKNOWN)


@pytest.mark.parametrize(
    ("scheme", "code"),
    [
        ({"code_pattern": "{aisle:A}.{bay}.{side}.{level:A}"}, "B.2.R.B"),
        ({"first_aisle": 30, "aisle_step": -2, "first_level": 0, "first_bay": 0}, "28-001-R-1"),
        ({"aisle_names": ["AA", "Ab"], "side_names": ["li", "re"]}, "Ab-002-re-2"),
        ({"direction": "from-end"}, "02-011-R-2"),
        ({"direction": "alternating", "sides": "odd-right"}, "02-021-R-2"),
        ({"code_pattern": "{aisle}{bay:2}{level}", "sides": "odd-left"}, "2042"),
        ({"sides": "odd-left", "first_bay": 100}, "02-102-R-2"),
        ({"code_pattern": "[{name}-{bay}{side}-{level}/{slot}]"}, "[2-1R-2/2]"),
    ],
)
def test_a_scheme_spells_one_position_and_is_saved(scheme, code):
    racks = {"levels": 2, "beam_length": 3, "pallets_per_bay": 3}
    design = layout(3, 12, (), racks=racks, locations=scheme)
    assert (places(design)[code], len(places(design))) == ((9.5, 4.5, 1), 144)
    assert parse_layout(layout_text(design)) == design


@pytest.mark.parametrize(
    ("scheme", "problem"),
    [
        ({"code_pattern": "{aisel}-{bay}"}, 'did you mean "aisle"'),
        ({"code_pattern": "{aisle}-{bay"}, "brace"),
        ({"code_pattern": "{aisle}"}, "needs"),
        ({"code_pattern": "{aisle:999999}{bay}"}, "width up to 9"),
        ({"aisle_names": ["A", "A"]}, "differ"),
        ({"table": {"code": ["A"], "x": [], "y": [1], "level": [0]}}, "equally long"),
    ],
)
def test_a_wrong_scheme_is_refused(scheme, problem):
    with pytest.raises(LayoutError, match=problem):
        layout(locations=scheme)


def test_new_keys_need_format_2_and_a_shared_code_is_noticed():
    sideless = layout(locations={"code_pattern": "{aisle}-{bay}"})
    assert fits_format_1(layout())
    assert not any(map(fits_format_1, [sideless, layout(operations={"picks_per_trip": 4})]))
    assert CodeBook(unzoned_plan(sideless)).shared_code() == "1-1"
    assert CodeBook(unzoned_plan(layout())).shared_code() is None


@pytest.mark.parametrize(
    ("before", "edit"),
    [
        (TWO_BLOCKS, lambda d: block_edits.with_count(d, 5)),
        (TWO_BLOCKS, lambda d: block_edits.with_count(d, 2)),
        (TWO_BLOCKS, lambda d: edits.remove_entry(d, "blocks", 0)),
        (TWO_BLOCKS, lambda d: deleted(d, [block_of(d).part(Kind.BLOCK_AISLE, 1)]).layout),
        (
            as_site(layout(4, 10)),
            lambda d: deleted(d, [block_of(d).part(Kind.BLOCK_AISLE, 0)]).layout,
        ),
        (uneven_aisles(), lambda d: edits.remove_entry(d, "drawn_aisles", _first_with_racks(d))),
    ],
)
def test_editing_one_aisle_leaves_the_codes_of_the_others(before, edit):
    after = parse_layout(layout_text(with_numbers_kept(before, edit(before))))
    old, new, naive = (
        {at: code for code, at in places(d).items()} for d in (before, after, edit(before))
    )
    stayed = old.keys() & new.keys()
    assert len(new) == len(naive)
    assert all(old[at] == new[at] for at in stayed)
    assert any(old[at] != naive[at] for at in stayed)
    assert places(renumbered(after)) == places(edit(before))


@pytest.mark.parametrize(
    "design",
    [
        layout(3, 20.6, (0.33, 0.7), turned=True),
        layout(
            3, 30, racks={"levels": 4, "beam_length": 2.7, "upright_width": 0.1, "tunnel_height": 3}
        ),
        layout(6, 30.4, (0.4,), aisles={"one_way": True}),
        layout(5, 30, aisles={"one_way": True}, racks={"beam_length": 2.7, "upright_width": 0.1}),
        *(layout(8, 20, (), aisles={"pattern": pattern}) for pattern in FANS),
    ],
)
def test_taking_a_block_apart_changes_no_code(design):
    before, after = places(as_site(design)), places(taken_apart(design, [0]).layout)
    assert before.keys() == after.keys()
    assert np.allclose([before[code] for code in after], list(after.values()), atol=1e-3)
    apart = evaluate(taken_apart(design, [0]).layout)
    assert apart.dual_command == pytest.approx(evaluate(design).dual_command)


def _first_with_racks(design):
    return next(number for number, aisle in enumerate(design.drawn_aisles) if aisle.racks)
