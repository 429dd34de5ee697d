"""Rack rows, drawn and edited with the mouse and the keyboard."""

import pytest
from PySide6.QtTest import QTest

from designer import evaluate
from designer.editing.refs import Kind
from designer.gui.document.second_process import measure_apart
from designer.model import edits
from tests.editing.sites import row, row_of, rows_site, site
from tests.editing.test_keeping import numbers
from tests.editing.test_rows import BEAMS, listed, listing
from tests.gui.user import ALT, LEFT, NONE, SHIFT


@pytest.fixture(autouse=True)
def among_rows(user):
    user.document.open(rows_site())
    user.canvas.setFocus()


def snapped(user):
    return {mark.name.partition(",")[0] for mark in user.canvas.snapper.marks}


def last(user):
    own = user.layout.rack_rows[-1]
    return own.start, own.end, own.faces


def selected(user):
    return sorted(ref.index(user.layout) for ref in user.document.refs if ref.kind is Kind.ROW)


def release(user, at):
    user.mouse(QTest.mouseRelease, at, LEFT, NONE)


def test_a_store_is_drawn_row_by_row_with_live_travel(user):
    racks = BEAMS | {"pallet_depth": 1.2}
    user.document.open(site(blocks=[], racks=racks, truck={"working_aisle": 2.8}))
    user.press("A")
    user.drag((0.9, 10.1), (1.4, 39.5))
    assert (last(user), user.step) == (((0.6, 10), (0.6, 38.1), "right"), "Add Rack Row")
    user.press("A")
    at = user.hold((5.6, 10.4), (5.2, 38.5))
    assert snapped(user) == {"Working aisle", "Ends in line"}
    assert "10 bays, 28.1 m, back to back | Time per move" in user.note
    release(user, at)
    assert last(user) == ((5.2, 10), (5.2, 38.1), "both")
    assert user.document.plan.aisles.width[:2].tolist() == pytest.approx([2.8, 2.8])
    assert user.document.metrics.pallet_positions == 3 * 10 * 3 * 2


def test_tab_changes_the_faces_in_the_preview_and_the_row_still_keeps_its_aisle(user):
    user.document.open(rows_site(rack_rows=[row(15), row(20)]))
    user.press("A")
    user.click((25.2, 10))
    user.hover((25, 30.5))
    seen = [last(user)]
    for _ in range(3):
        user.press("Tab")
        seen.append(last(user))
    assert [(start[0], faces) for start, _, faces in seen] == [
        *((25, "both"), (24.5, "left"), (24.5, "right"), (25, "both"))
    ]
    user.press("Tab")
    user.click((25, 30.5))
    assert last(user) == ((24.5, 10), (24.5, 30), "left")
    user.press("A")
    user.drag((25.7, 40), (25.7, 19.5))
    assert last(user) == ((25.5, 40), (25.5, 20), "left")


@pytest.mark.parametrize(
    ("typed", "end"), [("20 < 0", (69.7, 20)), ("4b < 90", (50, 31.3)), ("3 bays<180", (41.5, 20))]
)
def test_a_typed_row_has_whole_bays(user, typed, end):
    user.document.open(rows_site(racks=BEAMS))
    user.press("A")
    user.enter("50, 20", typed)
    assert last(user) == ((50, 20), end, "both")


def test_a_row_of_no_bays_is_refused_and_escape_leaves_nothing(user):
    user.press("A")
    user.enter("50, 20", "0 b")
    assert "from 1 to" in user.canvas.banner.label.text()
    user.press("Esc")
    user.hover((50, 40))
    user.press("Esc")
    assert user.layout == rows_site()


def test_a_dragged_row_snaps_to_its_neighbours_and_alt_frees_it(user):
    user.document.open(
        rows_site(rack_rows=[row(15), row(20), row(40, faces="left"), row(60, 13, 33)])
    )
    at = user.hold((60, 20), (25.4, 17.4))
    assert snapped(user) == {"Working aisle", "Ends in line"}
    assert "Time per move" in user.note
    release(user, at)
    assert (last(user), user.step) == (((25, 10), (25, 30), "both"), "Move Rack Row")
    user.choose("rack_rows.faces", "Single, facing right")
    at = user.hold((25.5, 20), (41.3, 29.7))
    assert snapped(user) == {"Back to back", "Ends in line"}
    release(user, at)
    assert last(user) == ((41, 20), (41, 40), "right")
    user.drag((41, 30), (41.6, 30), modifiers=ALT)
    assert last(user)[0][0] == pytest.approx(41.6, abs=0.2)


def test_grips_stretch_a_row_by_whole_bays(user):
    user.document.open(rows_site(racks=BEAMS, rack_rows=[row(15, back=38.1, missing=[(31, 0)])]))
    user.click((15, 20))
    user.drag((15, 38.1), (16, 44.2))
    user.drag((15, 10), (15, 7))
    assert (last(user), user.step) == (((15, 7.2), (15, 43.7), "both"), "Stretch Rack Row")
    assert user.layout.rack_rows[0].missing == ((39 + 4, 0),)
    user.press("Return")
    user.enter("5 b")
    assert last(user)[1] == (15, 21.3)


def test_rows_are_selected_by_click_box_aisle_and_list(user):
    user.click((20, 20))
    assert selected(user) == [2]
    user.drag((5, 50), (17, 5))
    assert selected(user) == [0, 1]
    user.click((22.5, 30))
    assert selected(user) == [2, 3]
    user.click((12.5, 30), SHIFT)
    assert selected(user) == [0, 1, 2, 3]
    user.press("Ctrl+L")
    user.click((12.5, 30))
    assert not user.document.items
    names = [each.text(0) for ref, each in user.window.objects.rows.items() if ref.kind is Kind.ROW]
    assert names == ["Row 1", "Row 2", "Row 3", "Row 4"]


def test_an_aisle_is_dragged_into_place_with_its_rows_its_number_and_its_codes(user):
    pairs = [row(x + dx, faces=f) for x in (10, 15) for dx, f in [(0.5, "right"), (4.5, "left")]]
    user.document.open(design := listed(rows_site(rack_rows=pairs)))
    at = user.hold((12.5, 25), (22.8, 25.3))
    assert ("Back to back" in snapped(user), numbers(user.layout)) == (True, [2, 1])
    release(user, at)
    old = listing(design)
    assert listing(user.layout) == {code: (x + 10 * (x < 15), y) for code, (x, y) in old.items()}
    assert numbers(user.layout) == [2, 1]
    user.press("Ctrl+X")
    assert user.canvas.banner.label.text().startswith(
        "60 listed location codes went with those racks"
    )
    user.press("Ctrl+V")
    user.click((12.7, 25.2))
    assert (listing(user.layout), numbers(user.layout)) == (old, [1, 2])
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.layout == design


def test_the_parameters_change_every_selected_row(user):
    user.click((17.5, 25))
    for key, text in [("bays", "20"), ("racks.levels", "4"), ("start.1", "12"), ("depth", "2,2")]:
        user.type(f"rack_rows.{key}", text)
    assert [
        (each.start, each.end, each.levels, each.depth) for each in user.layout.rack_rows[1:3]
    ] == [((x, 12), (x, 32), 4, 2.2) for x in (15, 20)]
    assert user.document.metrics.pallet_positions == 2 * 30 + 4 * 20 * 4
    user.type("rack_rows.bays", "0")
    assert "Number of bays must be" in user.canvas.banner.label.text()
    user.click((15, 25))
    user.type("rack_rows.name", "Bulk")
    user.type("rack_rows.racks.deep", "2")
    assert (user.layout.rack_rows[1].name, user.layout.rack_rows[1].depth) == ("Bulk", 4.4)


def test_an_array_of_a_row_leaves_working_aisles(user):
    user.document.open(rows_site(rack_rows=[row(15)], truck={"working_aisle": 2.7}))
    user.click((15, 25))
    dialog = user.dialog("array")
    assert dialog.step_across.text() == "4.7 m"
    user.enter("4")
    assert [each.start[0] for each in user.layout.rack_rows] == [15, 19.7, 24.4, 29.1]
    assert numbers(user.layout) == [1, 2, 3, 4, 5]


def test_a_cross_aisle_is_clicked_through_rows_and_dragged_with_its_plot(user):
    user.press("X")
    user.click((15, 20.3))
    assert user.document.metrics.pallet_positions == 6 * (30 - 3)
    user.wait(lambda: user.window.guide.curve)
    curve, start = user.window.guide.curve, user.layout.drawn_aisles[0].start[1]
    at = user.hold((12.5, start), (12.5, start + 12))
    assert user.window.guide.curve is curve
    release(user, at)
    assert user.layout.drawn_aisles[0].start[1] == pytest.approx(start + 12, abs=1)
    assert user.layout.rack_rows == rows_site().rack_rows
    assert user.document.metrics.pallet_positions == 6 * (30 - 3)
    assert user.document.metrics.dual_command == pytest.approx(evaluate(user.layout).dual_command)


def test_a_block_dragged_over_rows_takes_their_place_and_turns_back_into_them(user):
    user.document.open(design := rows_site(rack_rows=[row(x) for x in (15, 20.5, 26, 31.5)]))
    user.press("B")
    user.drag((8, 45), (37, 14))
    block = user.block
    assert (block.aisles.count, block.aisles.pitch, block.back_to_back) == (3, 5.5, "both")
    assert not user.layout.rack_rows
    assert user.document.metrics.pallet_positions == evaluate(design).pallet_positions
    user.choose("back_to_back", "Single")
    assert user.document.metrics.pallet_positions == 6 * 30
    user.command("into_rows")
    assert [each.start[0] for each in user.layout.rack_rows] == [15.5, 20.5, 26, 31]
    assert selected(user) == [0, 1, 2, 3]


@pytest.mark.parametrize(("last", "said"), [(30, []), (35, ["60 more pallets than they did."])])
def test_a_block_that_holds_other_pallets_than_its_rows_says_so(user, last, said):
    user.document.open(rows_site(rack_rows=[row(x) for x in (10, 15, 20, 25, last)]))
    remarks = []
    user.document.remarked.connect(remarks.append)
    user.press("B")
    user.drag((5, 45), (40, 14))
    assert user.block.aisles.pitch == 5
    assert [text.partition("holds ")[2] for text in remarks] == said


def test_a_hidden_row_and_its_aisle_cannot_be_picked(user):
    user.document.open(edits.changed(rows_site(), {"rack_rows.1.hidden": True}))
    user.click((15, 25))
    assert not user.document.items
    user.click((17.5, 25))
    assert user.document.refs == [row_of(user.layout, 2)]


def test_among_many_rows_the_racks_follow_at_once_and_the_aisles_with_the_figures(user):
    rows = [
        row(5 + 5 * number, front, front + 8) for number in range(16) for front in (6, 18, 30, 42)
    ]
    user.document.open(design := listed(rows_site(rack_rows=rows)))
    user.wait(lambda: user.document.is_measured)

    def furthest():
        plan = user.document.plan
        return plan.racks.corners[..., 0].max(), plan.aisles.lines[..., 0].max()

    with user.jobs_held():
        at = user.hold((80, 46), (92, 46))
        x = last(user)[0][0]
        assert (x, *furthest()) == pytest.approx((92, x + 1, 82.5), abs=0.3)
    user.wait(lambda: user.document.is_measured)
    assert furthest() == pytest.approx((x + 1, x + 2.5))
    release(user, at)
    assert max(user.layout.locations.table.x) == x + 0.5
    assert user.document.plan.site.locations == user.layout.locations != design.locations


def test_figures_from_the_second_process_come_with_the_listed_codes(user):
    design = listed(rows_site())
    user.wait(lambda: measure_apart(design))
    measurement = measure_apart(design)
    assert measurement.plan.site.locations.table is design.locations.table
    assert (measurement.layout, measurement.metrics) == (design, evaluate(design))
