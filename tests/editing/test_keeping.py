"""Whatever an edit does not touch stays as it was."""

import random
import re

import numpy as np
import pytest
import shapely

from designer.editing import arranging
from designer.editing.aisle_numbers import renumbered
from designer.editing.clipping import clipping_of, pasted
from designer.editing.keeping import as_same_things, finished
from designer.editing.motion import shifted
from designer.editing.new_things import with_aisle, with_block, with_entry, with_obstacle
from designer.editing.outlines import outlines_of
from designer.editing.refs import (
    LISTED,
    Edited,
    Kind,
    aisles_of_block,
    exists,
    label_of,
    ref_to,
    refs_of,
    runs_of,
)
from designer.editing.rows.shaping import with_bays, with_faces
from designer.editing.taking_apart import taken_apart, with_values
from designer.editing.walls import with_size, with_staging_depth
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import block_edits, edits
from designer.model.aisle_edits import stretched, with_line
from designer.model.equipment import with_rack_system
from designer.model.errors import InputError
from designer.plan.build import unzoned_plan
from designer.plan.locations.code_book import CodeBook
from tests.editing.sites import block_of, boxes, drawn_site, row, site
from tests.layouts import layout

ONE_NEEDED = (Kind.DOOR, Kind.ROW)
# Everything with racks has a bay of floor to itself, so no edit reaches another's.
BAY = 60
EDITS = ["delete", "clear", "nudge", "apart", "count", "add", "paste", "lock", "way", "racks"]
ROW_EDITS = ["delete", "slide", "stretch", "faces", "mirror", "turn", "copy", "lock", "beside"]


def block(bay, count, **keys):
    aisles = {"count": count, "length": 20.4, "pitch": 5, "width": 3, "one_way": bay % 2 == 0}
    cross_aisles = {"width": 3, "positions": [0.4]}
    return {"x": BAY * bay + 9, "y": 12, "aisles": aisles, "cross_aisles": cross_aisles} | keys


def commented_site():
    runs = [
        {"side": side, "offset": offset, "length": 9, "depth": 1.1}
        for side in ("left", "right")
        for offset in (2, 14)
    ]
    aisles = [
        {"start": (BAY * bay + 20, 12), "end": (BAY * bay + 20, 38), "width": 3, "racks": runs}
        for bay in (3, 4)
    ]
    design = site(
        building={"outline": [(0, 0), (26 * BAY, 0), (26 * BAY, 60), (0, 60)]},
        racks={"pallet_width": 0.9, "levels": 2},
        blocks=[block(0, 4), block(1, 3, racks={"levels": 3}), block(2, 2, locked=True)],
        drawn_aisles=aisles,
        # With none, the gap that a deleted row leaves would become the usual one, and one aisle.
        truck={"working_aisle": 3},
        rack_rows=[row(5 * BAY + x, 12, 39, missing=[(4, 1), (35, 0)]) for x in (10, 15, 20, 25)],
        doors=[{"x": x, "y": 0} for x in (5, 9, 13, 17)],
        obstacles=boxes((3, 52, 2, 2), (9, 52, 2, 2)),
    )
    # Each thing's first line says which it is.
    counter = iter(range(99))
    rows = r"^(\[\[(blocks|drawn_aisles|rack_rows|doors|obstacles)]]|    \{ (x|name|start) .*)$"
    text = re.sub(
        rows, lambda line: f"{line[0]}  # thing {next(counter)}.", layout_text(design), flags=re.M
    )
    return parse_layout(text), text


def codes_by_place(design):
    book = CodeBook(unzoned_plan(design))
    places = np.column_stack([book.addresses.points.round(4), book.addresses.level]).tolist()
    return dict(zip(map(tuple, places), book.codes, strict=True))


def row_with(comment, text):
    """The thing that a comment stands beside, as its table and its index."""
    before = text[: text.index(comment)]
    line = before.rpartition("\n")[2]
    if line.startswith("[["):
        table = line[2 : line.index("]")]
        return table, before.count(f"[[{table}]]") - 1
    table, rows = re.findall(r"^(\w+) = \[\n((?:    .*\n?)*)", before, flags=re.M)[-1]
    return table, rows.count("\n")


def any_part(design, rng):
    ref = rng.choice(refs_of(design, *LISTED))
    if ref.kind is Kind.AISLE and (runs := runs_of(design, ref)) and rng.random() < 0.5:
        return rng.choice(runs)
    if ref.kind is Kind.BLOCK and rng.random() < 0.6:
        runs = len(aisles_of_block(design, ref)[1])
        kind, count = rng.choice(
            [(Kind.BLOCK_AISLE, ref.value(design).aisles.count), (Kind.BLOCK_RUN, runs)]
        )
        return ref.part(kind, rng.randrange(count))
    return ref


def random_row_edit(design, ref, rng, free_bays):
    old = ref.value(design)

    def replaced_by(new):
        return with_values(design, [ref], lambda _row: dict(new))

    match rng.choice(ROW_EDITS):
        case "delete" if len(design.rack_rows) > 2:
            return arranging.deleted(design, [ref]), [ref]
        case "slide" if 10 < old.line[:, 1].min() < 14:
            return shifted(design, [ref], (rng.choice([0, 0.1]), rng.choice([-1.8, 1.8]))), [ref]
        case "stretch":
            return replaced_by(with_bays(design, old, rng.randint(27, 32), rng.randrange(2))), [ref]
        case "faces" if old.is_double:
            return replaced_by(with_faces(design, old, rng.choice(["left", "right"]))), [ref]
        case "mirror":
            return arranging.mirrored(design, [ref], rng.randrange(2)), [ref]
        case "turn":
            return arranging.rotated(design, [ref], 180), [ref]
        case "copy":
            shift = BAY * free_bays.pop() + 9 - old.start[0], 0
            return pasted(design, clipping_of(design, [ref]), shift), []
        case "lock":
            return arranging.flagged(design, [ref], locked=not old.locked), []
        case "beside":
            x = min(each.start[0] for each in design.rack_rows) - 5
            if x > 5 * BAY - 10:
                return with_entry(design, Kind.ROW, row(x, *rng.sample([6, 48], 2))), []
    return design, []


def random_edit(design, rng, free_bays):
    """The edited layout, and the things that the edit was aimed at."""
    if rng.random() < 0.35:
        return random_row_edit(design, rng.choice(refs_of(design, Kind.ROW)), rng, free_bays)
    ref = any_part(design, rng)
    is_block = ref.whole.kind is Kind.BLOCK
    x = BAY * free_bays[-1]
    match rng.choice(EDITS):
        case "delete" if len(refs_of(design, ref.whole.kind)) > 1 or ref.kind not in ONE_NEEDED:
            return arranging.deleted(design, [ref]), [ref]
        case "clear" if ref.kind is Kind.AISLE and ref.value(design).racks:
            first = [run for run in runs_of(design, ref) if run.value(design).offset < 5]
            return arranging.deleted(design, first), first
        case "clear" if is_block:
            starts = aisles_of_block(design, ref)[1].start
            first = [ref.part(Kind.BLOCK_RUN, n) for n in np.flatnonzero(starts < 5).tolist()]
            return arranging.deleted(design, first), first
        case "nudge" if ref.kind is not Kind.DOOR:
            return shifted(design, [ref], (0, rng.choice([-0.3, 0.3]))), [ref]
        case "apart" if is_block:
            return taken_apart(design, [ref.index(design)]), []
        case "count" if is_block:
            count = rng.randint(1, 6)
            return block_edits.with_count(design, count, block=ref.index(design)), [ref.whole]
        case "add":
            free_bays.pop()
            return rng.choice(
                [
                    with_block(design, (x + 9, 12, x + 25, 40)),
                    with_aisle(design, (x + 9, 12), (x + 9, 30), racked=True),
                    with_entry(design, Kind.DOOR, {"x": x, "y": 0}),
                ]
            ), []
        case "paste" if ref.kind is Kind.BLOCK:
            free_bays.pop()
            return pasted(design, clipping_of(design, [ref]), (x + 9 - ref.value(design).x, 0)), []
        case "lock":
            return arranging.flagged(design, [ref], locked=not ref.whole.value(design).locked), []
        case "way" if ref.kind is Kind.AISLE:
            return with_values(design, [ref], lambda own: {"backwards": not own.backwards}), []
        case "racks":
            levels = edits.changed(design, {"racks.levels": rng.randint(2, 4)})
            things = refs_of(design, Kind.BLOCK, Kind.AISLE, Kind.ROW)
            return levels, [each for each in things if not each.value(design).locked]
    return design, []


def floor_of(design, refs):
    outlines = [outline for ref in refs for outline in outlines_of(design, ref)]
    for ref in refs:
        if ref.kind is Kind.BLOCK_AISLE:
            apart, (aisle,) = taken_apart(design, [ref.index(design)], [ref])
            outlines += outlines_of(apart, aisle)
        elif ref.kind is Kind.AISLE and not ref.value(design).racks:
            # A cross aisle cuts the racks that it passes.
            outlines += [np.vstack([outlines[-1] + (0, reach) for reach in (-20, 20)])]
    return shapely.union_all([shapely.multipoints(each).convex_hull for each in outlines])


@pytest.mark.parametrize("seed", range(8))
def test_what_an_edit_does_not_touch_keeps_its_pallets_codes_name_and_comments(seed):
    rng = random.Random(seed)
    original, text = commented_site()
    design, codes, free_bays = original, codes_by_place(original), list(range(6, 26))
    for _ in range(16):
        try:
            result, aimed_at = random_edit(design, rng, free_bays)
            after = finished(design, result.layout if isinstance(result, Edited) else result)
        except InputError as error:
            assert "is locked" in str(error)
            continue
        touched, now = floor_of(design, aimed_at), codes_by_place(after)
        is_touched = shapely.intersects_xy(touched, *np.array(list(codes))[:, :2].T)
        kept = [place for place, hit in zip(codes, is_touched, strict=True) if not hit]
        assert [now.get(place) for place in kept] == [codes[place] for place in kept]
        assert len(set(now.values())) == len(now)
        for ref in refs_of(design, *LISTED):
            old = ref.value(design)
            if old.locked:
                was, now_at = (np.vstack(outlines_of(each, ref)) for each in (design, after))
                assert sorted(was.tolist()) == sorted(now_at.tolist())
            if exists(after, ref) and ref not in [each.whole for each in aimed_at]:
                assert label_of(after, ref) == label_of(design, ref)
        named = refs_of(after, Kind.BLOCK, Kind.AISLE, Kind.ROW, Kind.DOOR)
        names = [label_of(after, ref) for ref in named]
        assert len(set(names)) == len(names)
        design, codes = after, now

    saved = layout_text(design, text, edits.ids_in(original))
    assert parse_layout(saved) == design
    comments = re.findall(r"# thing \d+\.", text)
    assert len(comments) == 15
    for comment in comments:
        table, index = row_with(comment, text)
        ref = ref_to(original, Kind(table), index)
        if exists(design, ref):
            assert row_with(comment, saved) == (table, ref.index(design))
        elif not any(aisle.id.startswith(ref.id) for aisle in design.drawn_aisles):
            assert comment not in saved


def numbers(design):
    aisles = unzoned_plan(design).aisles
    return aisles.number[aisles.number > 0].tolist()


def test_an_aisle_keeps_its_number_when_its_block_is_taken_apart_by_a_nudge():
    design = site(blocks=[block(0, 6), block(1, 4, x=60)])
    design = finished(design, arranging.deleted(design, [block_of(design)]).layout)
    aisle = block_of(design).part(Kind.BLOCK_AISLE, 2)
    assert numbers(finished(design, shifted(design, [aisle], (0.1, 0)).layout)) == [7, 8, 9, 10]


def test_a_new_aisle_takes_the_lowest_free_number():
    design = site()
    gone = [block_of(design).part(Kind.BLOCK_AISLE, number) for number in (1, 3)]
    design = finished(design, arranging.deleted(design, gone).layout)
    for x in (60, 70, 80):
        design = finished(design, with_aisle(design, (x, 10), (x, 40), racked=True).layout)
    assert numbers(design) == [1, 3, 5, 6, 2, 4, 7]


def test_new_things_take_no_name_that_is_in_use():
    design = site(doors=[{"x": x, "y": 0} for x in (5, 9, 13)])
    for x in (50, 60):
        design = with_obstacle(design, boxes((x, 50, 2, 2))[0]).layout
    gone = [ref_to(design, Kind.DOOR), ref_to(design, Kind.OBSTACLE)]
    design = finished(design, arranging.deleted(design, gone).layout)
    design = finished(design, with_entry(design, Kind.DOOR, {"x": 30, "y": 0}).layout)
    design = with_obstacle(design, boxes((70, 50, 2, 2))[0]).layout
    names = [label_of(design, ref) for ref in refs_of(design, Kind.DOOR, Kind.OBSTACLE)]
    assert names == ["D2", "D3", "D1", "Obstacle 2", "Obstacle 3"]


@pytest.mark.parametrize("make", [site, layout, drawn_site])
@pytest.mark.parametrize("system", ["selective", "drive-in", "shelving"])
def test_locked_racks_stay_as_they_are_when_the_sites_racks_change(make, system):
    design = make()
    design = arranging.flagged(design, refs_of(design, Kind.BLOCK, Kind.AISLE), locked=True)
    after = finished(design, with_rack_system(design, system, "eur"))
    assert after.racks.system == system
    assert codes_by_place(parse_layout(layout_text(after))) == codes_by_place(design)


def test_locked_things_do_not_follow_their_neighbours():
    design = edits.changed(drawn_site(), {"drawn_aisles.0.locked": True, "doors.0.locked": True})
    for edit in (
        shifted(design, [ref_to(design, Kind.AISLE, 3)], (9, 0)).layout,
        arranging.deleted(design, [ref_to(design, Kind.AISLE, 3)]).layout,
        arranging.deleted(design, [ref_to(design, Kind.AISLE, 4)]).layout,
    ):
        assert finished(design, edit).drawn_aisles[0] == design.drawn_aisles[0]
    design = site(doors=[{"x": 100, "y": 20, "locked": True}, {"x": 100, "y": 30}])
    assert [door.x for door in finished(design, with_size(design, 0, 120)).doors] == [100, 120]


def test_any_other_change_to_a_locked_thing_is_refused():
    design = edits.changed(site(), {"blocks.0.locked": True, "building.locked": True})
    for name, changes in [
        ("Block 1", {"blocks.0.aisles.count": 7}),
        ("Block 1", {"blocks": []}),
        ("Walls", {"building.outline": None}),
    ]:
        with pytest.raises(InputError, match=f"{name} is locked"):
            finished(design, edits.changed(design, changes))
    in_pallets = edits.converted(design, "pallet")
    with pytest.raises(InputError, match="is locked"):
        finished(in_pallets, edits.changed(in_pallets, {"racks.pallet_width": 1.2}))
    reopened = parse_layout(layout_text(design))
    for allowed in (edits.converted(design, "ft"), as_same_things(design, reopened)):
        assert finished(design, allowed) == allowed


@pytest.mark.parametrize(
    "move",
    [
        lambda old: shifted(old, refs_of(old, Kind.DOOR), (0, 7)).layout,
        lambda old: with_size(old, 0, 120),
        lambda old: with_staging_depth(old, 10),
    ],
)
def test_a_door_that_moves_finds_its_own_way_to_the_aisles(move):
    door = {"x": 97, "y": 30, "runs_to": (37.5, 44.5)}
    after = move(site(doors=[door], staging=boxes((94, 0, 6, 60)))).doors[0]
    assert ((after.x, after.y) != (97, 30), after.runs_to) == (True, None)


@pytest.mark.parametrize(
    "racks", [{"pallet_width": 0.9}, {"beam_length": 2.7, "upright_width": 0.1}]
)
@pytest.mark.parametrize("shift", [(0.1, 0), (0, 0.4), (0, -2.8), (0, 4.5)])
def test_moving_a_drawn_cross_aisle_recodes_no_bay_that_stays(racks, shift):
    design = taken_apart(site(blocks=[block(1, 4)], racks=racks), [0]).layout
    middle = ref_to(design, Kind.AISLE, 5)
    after = finished(design, shifted(design, [middle], shift).layout)
    old, new = codes_by_place(design), codes_by_place(after)
    far = [place for place in old if abs(place[1] - middle.value(design).start[1]) > 9]
    assert len(far) > 20
    assert [new[place] for place in far] == [old[place] for place in far]
    assert len(set(new.values())) == len(new) >= len(old) - 24 * bool(shift[1])
    assert [run.id for run in after.drawn_aisles[0].racks] == [
        run.id for run in design.drawn_aisles[0].racks
    ]


def test_an_aisle_that_is_shortened_at_its_start_keeps_the_codes_of_the_rest():
    design = with_aisle(site(), (60, 10), (60, 40), racked=True).layout
    aisle = stretched(design, design.drawn_aisles[0], 0, (60, 17))
    old = codes_by_place(design)
    new = codes_by_place(finished(design, edits.changed(design, {"drawn_aisles.0": aisle})))
    assert (len(new), new.items() <= old.items()) == (len(old) - 14, True)


def test_numbering_afresh_works_on_angled_blocks_and_spares_what_is_locked():
    fishbone = {"aisles": {"count": 6, "length": 20, "pitch": 5, "width": 3, "pattern": "fishbone"}}
    blocks = [block(0, 2), block(0, 1, x=25, locked=True), block(1, 1, cross_aisles={"width": 3})]
    design = site(blocks=[*blocks[:2], blocks[2] | fishbone])
    design = finished(design, arranging.deleted(design, [block_of(design)]).layout)
    assert numbers(finished(design, renumbered(design)))[:4] == [3, 1, 2, 4]


def test_an_aisle_whose_typed_ends_are_rounded_still_moves_with_its_racks():
    design = edits.converted(drawn_site(), "ft")
    aisle = design.drawn_aisles[0]
    moved = with_line(design, aisle, np.add(aisle.line.round(3), (10, 0)))
    assert (moved.racks, moved.length) == (aisle.racks, pytest.approx(aisle.length, abs=1e-8))
