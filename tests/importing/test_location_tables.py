"""Sites made from tables of locations.

The files in `tables` are synthetic. They were exported from designs of two blocks, whose own
figures are the ones expected here.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from designer.cli import main
from designer.files.layout_file import load
from designer.importing.site import blank_site
from designer.importing.table.code_parts import split_codes
from designer.importing.table.reading import TableChoices, read_table
from designer.model import edits
from designer.model.errors import InputError
from designer.model.presets import new_layout
from designer.model.typed import METRES_IN
from designer.plan.locations.code_book import CodeBook
from designer.plan.locations.pallet_places import at_racks
from tests.location_tables import grid_of_racks, imported, shuffled, written

TABLES = Path(__file__).parent / "tables"


@pytest.fixture
def table(tmp_path):
    return lambda rows, *header: written(tmp_path / "locations.csv", rows, *header)


@pytest.fixture
def run(tmp_path, capsys):
    def run(source, *flags):
        words = ["import", source, tmp_path / "out.toml", "--json", *flags]
        status = main(list(map(str, words)))
        said = capsys.readouterr()
        return said.err if status else json.loads(said.out)

    return run


def test_a_list_takes_the_place_of_a_designs_racks(run, table, tmp_path):
    before = Path(run(table(grid_of_racks(levels=1)), "--door", 13, 0)["file"])
    before = before.rename(tmp_path / "before.toml")
    result = run(table(grid_of_racks()), "--into", before, "--replace-racks")
    assert result["pallet_positions"] == 3 * 24 * 3
    assert load(result["file"]).doors == load(before).doors
    assert "needs --into" in run(table(grid_of_racks()), "--replace-racks")


def said(outcome):
    return " ".join(doubt.text for doubt in outcome.doubts)


def assert_holds(outcome, count, unplaced=0):
    counts = outcome.counts
    assert (counts["pallet_positions"], counts["unplaced"]) == (count, unplaced), said(outcome)


def place_of(outcome, code):
    codes = outcome.imported.layout.locations.table
    at = codes.code.index(code)
    return codes.x[at], codes.y[at], codes.level[at]


@pytest.mark.parametrize(
    ("name", "units", "pallets", "single", "dual", "aisles"),
    [("square", "mm", 2616, 136.38, 250.6, 11), ("slanted", "m", 3264, 134.39, 236.33, 10)],
)
def test_a_table_gives_the_figures_of_its_site(run, name, units, pallets, single, dual, aisles):
    into = TABLES / f"{name}-empty.toml"
    result = run(TABLES / f"{name}-locations.csv", "--into", into, "--units", units)
    assert (result["pallet_positions"], result["aisles"]) == (pallets, aisles)
    assert result["single_command"] == pytest.approx(single, rel=0.01)
    assert result["dual_command"] == pytest.approx(dual, rel=0.01)
    assert (result["unplaced"], result["warnings"]) == (0, [])
    rows = load(result["file"]).rack_rows
    assert {row.beam_length for row in rows} == {None}, "the site's own bays fit"
    assert sum(row.faces == "both" for row in rows) == 13 + (name == "square")
    assert load(result["file"]).changes.racks_standing and not load(into).changes.racks_standing


def test_codes_alone_give_a_site_that_replays_its_history(run, tmp_path, capsys):
    result = run(TABLES / "codes-alone.csv")
    assert (result["pallet_positions"], result["aisles"], result["unplaced"]) == (2016, 6, 0)
    assert "aisle R03, bay 046, level C" in result["warnings"][0]
    assert "a box round the racks and one door" in result["warnings"][-1]
    assert load(result["file"]).locations.aisle_names == ("R01", "R02", "R03", "R04", "R05", "R06")
    picks = written(tmp_path / "h.csv", ["1,R01-001-A", "1,R06-084-D", "2,R09-1"], "Order,Location")
    assert main(["replay", result["file"], str(picks), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["unmatched"] == 1


@pytest.mark.parametrize("units", ["m", "mm", "cm", "ft", "in"])
def test_units_are_guessed_and_said(table, units):
    unit = METRES_IN[units]
    rows = [(code, x / unit, y / unit, level) for code, x, y, level in grid_of_racks(turn=40)]
    outcome = imported(table(rows), units=None)
    assert place_of(outcome, "A01-001-B") == pytest.approx((10, 10, 1), abs=0.05)
    assert "The table names no units" in said(outcome)


def test_units_in_a_heading_are_no_guess_and_a_design_in_feet_gets_feet(table):
    rows = [(code, 100 * x, 100 * y, level) for code, x, y, level in grid_of_racks()]
    outcome = imported(table(rows, "Bin,X (cm),Y (cm),Tier"), blank_site("ft"), units=None)
    assert_holds(outcome, 216)
    assert place_of(outcome, "A01-001-A") == pytest.approx((32.8, 32.8, 0), abs=0.15)
    assert "units" not in said(outcome)


def test_bays_are_found_from_the_uprights(table):
    found = imported(table(grid_of_racks(turn=17))).imported
    rows, racks = found.rows, map(found.layout.racks_of, found.rows)
    sizes = {(each.beam_length, each.upright_width, each.pallets_per_bay) for each in racks}
    assert sizes == {(2.7, 0.1, 3)}
    assert sorted(row.depth for row in rows) == pytest.approx([1.2, 1.2, 2.6, 2.6], abs=0.01)


@pytest.mark.parametrize("share", [0.05, 0.3])
def test_missing_positions_are_holes(table, share):
    full = grid_of_racks(4, 24, 4, turn=-33)
    kept = shuffled(full)[round(share * len(full)) :]
    outcome = imported(table(kept))
    assert_holds(outcome, len(kept))
    assert outcome.counts["aisles"] == 4
    assert outcome.counts["rack_rows"] <= 14


def test_levels_differ_from_bay_to_bay_and_so_do_their_heights(table):
    rows = []
    for code, x, y, level in grid_of_racks(levels=5):
        is_low = (y - 9.9) // 2.8 % 2 == 1
        if is_low or level <= 3:
            rows.append((code, x, y, (level - 1) * (1.1 if is_low else 1.9)))
    outcome = imported(table(rows, "Location,X,Y,Z"))
    assert_holds(outcome, 6 * (6 * 3 + 6 * 5))
    assert (place_of(outcome, "A01-001-C")[2], place_of(outcome, "A01-007-E")[2]) == (2, 4)


@pytest.mark.parametrize("slots", [1, 2])
def test_upper_levels_may_have_wider_slots(table, slots):
    rows = grid_of_racks(levels=2)
    for number, (x, bay, slot) in enumerate(np.ndindex(6, 4, slots)):
        y = 9.55 + 2.8 * bay + (slot + 0.5) * 2.7 / slots
        rows.append(
            (f"A{x // 2 + 1:02}-{500 + number}-C", 10 + 5.6 * (x // 2) + 4.2 * (x % 2), y, 3)
        )
    outcome = imported(table(shuffled(rows)))
    assert_holds(outcome, 144 + 24 * slots)
    upper = [row for row in outcome.imported.rows if row.first_level]
    assert {(row.first_level, row.levels, row.missing) for row in upper} == {(2, 3, ())}
    assert all(row.pallet_width > 1.3 for row in upper)


def test_bays_that_bridge_a_cross_aisle_leave_it_open(table):
    full = grid_of_racks(4, 27, 4)
    bridged = [row for row in full if row[3] > 2 or not 21 < row[2] < 23.5]
    solid, tunnelled = imported(table(full)), imported(table(bridged))
    assert_holds(tunnelled, len(full) - 8 * 3 * 2)
    assert {row.first_level for row in tunnelled.imported.rows} == {0, 2}
    assert tunnelled.measured.travel.travel_between < 0.9 * solid.measured.travel.travel_between


def test_a_short_bridge_does_not_overlap_the_racks_beside_it(table):
    """Three slots below and one above, where the bay over the cross aisle is the shortest."""
    rows = []
    for line, x in enumerate([0, 4.2, 5.6, 9.8]):
        middles = [2.5 * bay - 0.2 * (bay > 4) for bay in range(9)]
        rows += [(f"{line}-{bay}-20", x, y, 2) for bay, y in enumerate(middles)]
        rows += [
            (f"{line}-{bay}-1{slot}", x, middles[bay] + 0.8 * (slot - 1), 1)
            for bay, slot in np.ndindex(9, 3)
            if bay != 4
        ]
    outcome = imported(table(rows))
    assert_holds(outcome, 4 * 33)
    assert outcome.measured.checks == []
    assert place_of(outcome, "1-4-20")[1] == pytest.approx(9.9, abs=0.02)


def test_rows_run_in_several_directions_even_when_nearly_alike(table):
    rows = grid_of_racks(places=30)
    for prefix, turn, corner in [("B", 3, 40 + 10j), ("C", 90, 40 + 45j), ("D", -45, 65 + 20j)]:
        rows += grid_of_racks(3, 30, 2, turn, corner, prefix)
    outcome = imported(table(shuffled(rows)))
    assert_holds(outcome, len(rows))
    angles = {round(np.angle(complex(*row.heading), deg=True)) for row in outcome.imported.rows}
    assert angles == {0, 45, 90, 93}
    assert outcome.counts["aisles"] == 12


def test_coordinates_of_a_bay_are_shared_among_its_slots(table):
    rows = [
        (f"{aisle + 1}-{'LR'[side]}-{bay + 1:02}-{'AB'[level]}-{slot + 1}", x, 2.8 * bay, level)
        for aisle, side, bay, level, slot in np.ndindex(3, 2, 5, 2, 3)
        for x in [5.6 * aisle + 4.2 * side]
    ]
    outcome = imported(table(rows))
    assert_holds(outcome, 180)
    assert place_of(outcome, "2-R-02-B-3") == pytest.approx((9.8, 2.8 + 0.933, 1), abs=0.01)


def test_coordinates_on_the_aisle_put_a_face_on_each_side(table):
    rows = [(c, 12 + 5.6 * int(c[1:3]), y, level) for c, _, y, level in grid_of_racks()]
    outcome = imported(table(rows))
    assert_holds(outcome, 216)
    assert outcome.counts["aisles"] == 3
    odd, even = (place_of(outcome, code)[0] for code in ("A02-001-A", "A02-002-A"))
    assert ((odd + even) / 2, abs(odd - even)) == pytest.approx((23.2, 4.4))


def test_double_deep_racks_are_lanes(table):
    rows = [
        (f"{aisle + 1}-{2 * place + (line > 1) + 1:02}-{line % 2}", 8.4 * aisle + x, place, 1)
        for aisle, place in np.ndindex(3, 10)
        for line, x in enumerate([0, 1.3, 5.6, 6.9])
    ]
    outcome = imported(table(rows[1:]))
    assert_holds(outcome, 118, unplaced=1)
    assert {row.deep for row in outcome.imported.rows} == {2}


def test_what_is_not_placed_is_counted_named_and_marked(table):
    rows = grid_of_racks()
    rows += [("DOCK-1", 30, -8, 1), ("NEW-1", "", "", 1), "A09-001-A,,,", ("", 5, 5, 1), rows[0]]
    rows += [("A01-001-B", 21.2, 19.3, 2), *((f"VIRTUAL-{n}", 0, 0, 1) for n in range(20))]
    outcome = imported(table(rows))
    assert_holds(outcome, 216, unplaced=25)
    (dock,) = (doubt for doubt in outcome.doubts if "DOCK-1" in doubt.text)
    assert dock.places == ((29.5, -8.5, 30.5, -7.5),)
    assert '21 locations with no coordinates: "NEW-1"' in said(outcome)
    assert 'another place in an earlier row: "A01-001-B"' in said(outcome)


def test_a_location_at_the_place_of_another_takes_the_free_level(table):
    rows = [(c, x, y, 2 if c == "A02-005-C" else level) for c, x, y, level in grid_of_racks()]
    outcome = imported(table(rows))
    assert_holds(outcome, 216)
    assert place_of(outcome, "A02-005-C")[2] == 2
    assert 'at the place of another: "A02-005-C"' in said(outcome)


def test_locations_that_the_building_takes_away_are_counted(table):
    pillar = {"x": 9.9, "y": 10.5, "width": 0.2, "depth": 0.2}
    outcome = imported(table(grid_of_racks()), edits.changed(blank_site(), {"obstacles": [pillar]}))
    assert_holds(outcome, 216 - 9, unplaced=9)


def test_survey_coordinates_come_near_the_origin_with_their_door(table, run):
    result = run(table(grid_of_racks(corner=512_000 + 4_100_000j)), "--door", 512_005, 4_099_997)
    site = load(result["file"])
    assert max(np.ravel(site.building.outline)) < 40
    assert np.subtract(
        site.doors[0].place, (site.locations.table.x[0], site.locations.table.y[0])
    ) == pytest.approx((5, -3), abs=0.05)
    assert "far from the origin" in " ".join(result["warnings"])


def test_a_second_import_keeps_the_first_one_s_codes_and_names(table):
    first = imported(
        table(grid_of_racks()),
        edits.changed(blank_site(), {"building.outline": [(0, 0), (90, 0), (90, 40), (0, 40)]}),
    )
    both = imported(table(grid_of_racks(2, corner=50 + 10j, prefix="B")), first.imported.layout)
    assert_holds(both, 360)
    layout = both.imported.layout
    assert layout.locations.aisle_names == ("A01", "A02", "A03", "B01", "B02")
    assert (len(layout.doors), len(layout.locations.table.code)) == (1, 360)
    plan = both.measured.plan
    assert plan.aisles.number[plan.aisles.lines[:, :, 0].min(axis=1) > 45].max() == 5


def test_racks_can_be_added_to_a_study(table):
    study = new_layout("A")
    outcome = imported(table(["1-1", "1-2", "2-1", "2-2"], "Location"), study)
    assert outcome.imported.layout.locations.aisle_names[19:] == ("20", "1 (2)", "2 (2)")


def test_rows_with_their_own_names_name_their_aisle_together(table):
    rows = [("ABCDEF"[round((x - 9) // 2.8)] + c[3:], x, y, z) for c, x, y, z in grid_of_racks()]
    assert imported(table(rows)).imported.layout.locations.aisle_names == ("A/B", "C/D", "E/F")


def codes(form, *counts):
    """`form` is given each part's number from 1, and then each as a letter."""
    return [
        form.format(*(n + 1 for n in each), *(chr(65 + n) for n in each), s="LR"[each[-1] % 2])
        for each in np.ndindex(*counts)
    ]


@pytest.mark.parametrize(
    ("form", "counts", "roles"),
    [
        ("{0:02}-{1:02}-{2}", (6, 20, 4), "aisle bay level"),
        ("{0}.{1}.{2}", (30, 8, 4), "aisle bay level"),
        ("{3}{1:02}{5}", (5, 20, 4), "aisle bay level"),
        ("{0:02}{1:03}{2:02}", (12, 24, 4), "aisle bay level"),
        ("{0}{1:02}{2}", (11, 30, 5), "aisle bay level"),
        ("{0:02}-{s}-{1:02}-{6}", (4, 15, 3, 2), "aisle side bay level"),
        ("{0:02}{1:02}{s}{6}", (4, 15, 3, 2), "aisle bay side level"),
        ("{4}-{1:02}-{2:02}-{3}", (2, 20, 16, 3), "zone aisle bay level"),
        ("WH1/{0:02}-{1:02}-{6}-{3}", (3, 14, 4, 3), "none none aisle bay level slot"),
        ("{0:02}-{1:02}-{2}{3}", (3, 14, 4, 3), "aisle bay level slot"),
        ("{0:02}-{4}-{2:02}", (8, 4, 30), "aisle level bay"),
        ("{3}-{1:02}-{2:02}", (2, 8, 30), "zone aisle bay"),
        ("{2}-{1}", (4, 30), "aisle bay"),
        ("A-{0:02}-{1}", (30, 4), "aisle bay level"),
    ],
)
def test_the_parts_of_codes_are_worked_out(table, form, counts, roles):
    listed = shuffled(codes(form, *counts))
    assert split_codes(listed)[0].roles == tuple(roles.split())
    outcome = imported(table(listed, "Location"))
    assert_holds(outcome, len(listed))
    plan = outcome.measured.plan
    book = CodeBook(plan)
    addresses = book.addresses[book.find(listed)]
    assert at_racks(plan, addresses.points).all()
    assert len(np.unique(np.column_stack([addresses.points, addresses.level]), axis=0)) == len(
        listed
    )


@pytest.mark.parametrize(
    ("sides", "facing", "is_left", "aisles"),
    [
        ("odd-left", "A-02", True, 4),
        ("odd-right", "A-02", False, 4),
        ("up-and-back", "A-20", True, 4),
        ("one-side", "B-01", True, 2),
    ],
)
def test_sides_can_be_chosen(table, sides, facing, is_left, aisles):
    outcome = imported(table(codes("{2}-{1:02}", 4, 20), "Location"), sides=sides)
    (x, y, _), (other_x, other_y, _) = place_of(outcome, "A-01"), place_of(outcome, facing)
    assert (other_x - x, other_y) == pytest.approx((4.2 if is_left else -4.2, y))
    assert outcome.counts["aisles"] == aisles


def test_a_wrong_reading_of_codes_can_be_corrected(table, run):
    path = table(codes("{2}{0}{1}", 3, 9, 4), "Location")
    result = run(path, "--widths", 1, 1, 1, "--parts", "level", "aisle", "bay")
    assert (result["pallet_positions"], result["aisles"]) == (108, 3)
    site = load(result["file"])
    assert {site.racks_of(row).levels for row in site.rack_rows} == {4}
    assert "codes of 3 parts (1, 1, 1), not 2 (see --parts" in run(
        path, "--widths", 1, 1, 1, "--parts", "aisle", "bay"
    )


def test_a_list_with_no_header_keeps_its_first_code(table):
    first, *others = codes("{3}{1:02}-{2}", 3, 14, 2)
    assert_holds(imported(table(others, first)), 84)


def test_only_the_pick_level_may_have_slots(table):
    listed = [*codes("{0:02}-{1:02}-A{2}", 3, 14, 3), *codes("{0:02}-{1:02}-B", 3, 14)]
    outcome = imported(table(listed, "Location"))
    assert_holds(outcome, 168)
    x, y, level = place_of(outcome, "02-05-A2")
    assert place_of(outcome, "02-05-B") == pytest.approx((x, y, level + 1), abs=0.01)


def test_y_may_point_upwards(table):
    rows = [(code, x, 1.7 * (level - 1), y) for code, x, y, level in grid_of_racks(places=30)]
    outcome = imported(table(rows, "Location,X,Y,Z"))
    assert place_of(outcome, "A01-003-C") == pytest.approx((10, 10.9, 2), abs=0.05)
    assert '"Y" has so few values' in said(outcome)


def test_codes_of_another_kind_are_counted(table):
    listed = [*codes("{3}-{1:02}-{2}", 3, 14, 2), "DOCK", "QC-HOLD-1", *codes("STAGE{0}", 15)]
    listed += codes("MZ-{0}-{1:02}-{2}", 2, 14, 2)
    assert_holds(imported(table(listed, "Location")), 84 + 56, unplaced=17)


@pytest.mark.parametrize("has_ids", [False, True])
def test_parts_may_have_columns_of_their_own(table, has_ids):
    rows = [
        (z + 1, a + 1, b + 1, 90_000 + n)[: 3 + has_ids]
        for n, (z, a, b) in enumerate(np.ndindex(6, 3, 4))
    ]
    outcome = imported(table(rows, "Level,Aisle,Bay" + ",Location" * has_ids))
    assert_holds(outcome, 72)
    assert outcome.counts["aisles"] == 3
    assert place_of(outcome, "90071" if has_ids else "6-3-4")[2] == 5


@pytest.mark.parametrize(
    ("rows", "header"),
    [
        (["Ann,3", "Bob,5", "Cy,8"], "Name,Age"),
        (["1,2", "3,4"], "Price,Quantity"),
        ([], "Location,X,Y"),
        (["DOCK,5,5"], "Location,X,Y"),
        (
            [(n, *at) for n, at in enumerate(np.random.default_rng(1).random((300, 2)) * 40)],
            "Location,X,Y",
        ),
    ],
)
def test_a_table_with_no_racks_says_so(table, run, tmp_path, rows, header):
    assert "has no racks" in run(table(rows, header))
    assert not (tmp_path / "out.toml").exists()


def test_wrong_units_and_sizes_past_the_limit_are_refused(table, run, monkeypatch):
    path = table(grid_of_racks())
    assert "under 10 cm apart (see --units, --scale)" in run(path, "--units", "mm")
    assert "--scale must be above 0" in run(path, "--scale", "nan")
    assert "are for a drawing" in run(path, "--layers", "RACKS")
    monkeypatch.setattr("designer.importing.table.reading.MOST_LISTED_CODES", 215)
    result = run(path, "--units", "m")
    assert (result["pallet_positions"], load(result["file"]).locations.table) == (216, None)
    assert "keeps at most 215 codes" in result["warnings"][0]
    monkeypatch.setattr("designer.importing.table.columns.MOST_LOCATIONS", 215)
    assert "has 216 locations: a table may have 215" in run(path)
    monkeypatch.setattr("designer.files.history.guess.read_records", None)  # It is never reached.
    assert "has 1,000,001 rows" in run(table(["A-1"] * 1_000_001, "Location"))


@pytest.mark.parametrize("bad", [2e6, -2e6, float("nan")])
def test_a_bad_number_in_a_long_table_of_codes_is_found(bad):
    x = [*range(700), bad, *range(800)]
    codes = {"code": list(map(str, range(1501))), "x": x, "y": [0] * 1501, "level": [0] * 1501}
    with pytest.raises(InputError, match=r"table\.x\[701\] must be"):
        edits.changed(blank_site(), {"locations.table": codes})


@pytest.mark.parametrize("seed", range(30))
def test_a_damaged_table_gives_a_site_or_a_message(table, seed):
    random = np.random.default_rng(seed)
    rows = [list(row) for row in grid_of_racks(*random.integers(1, 5, 3), turn=seed * 13)]
    junk = ["", 0, -1, 1e20, 1e9, 1e-9, 10.01, 12, 99, "x", "٣", "²", "=1+1", "A-1", "9" * 30]
    for _ in range(random.integers(0, 12)):
        column = random.integers(4)
        choices = junk[:9] if column in (1, 2) and seed % 5 else junk
        rows[random.integers(len(rows))][column] = choices[random.integers(len(choices))]
    kept = [[0], [0, 1, 2], [1, 2], [0, 1, 2, 3], [0, 3], [1, 2, 3]][seed % 6]
    names = ["Location", "X", "Y", "Z" if seed % 4 else "Level"]
    path = table([[row[n] for n in kept] for row in rows], ",".join(names[n] for n in kept))
    try:
        found = read_table(path, blank_site(), TableChoices()).found
    except InputError as error:
        assert str(error).startswith(str(path))
        return
    outcome = imported(path, units=None)
    plan = outcome.measured.plan
    assert plan.racks.positions + plan.cut_off.positions <= found.locations <= len(rows)
    assert (
        plan.racks.positions + plan.cut_off.positions + outcome.counts["unplaced"]
        >= found.locations
    )


def floor_lanes(pattern, lanes=6, deep=4, front=-10):
    return [
        (pattern.format(lane, spot), 10 + 1.5 * lane, front + 1.3 * spot, 1)
        for lane, spot in np.ndindex(lanes, deep)
    ]


@pytest.mark.parametrize("pattern", ["STG-{:02}-{}", "WE{}.{}", "OUT1-{}-{}"])
@pytest.mark.parametrize("columns", [3, 4])
def test_staging_lanes_are_left_out_unless_they_are_asked_for(table, run, pattern, columns):
    def listed(rows):
        header = ",".join(["Location", "X", "Y", "Level"][:columns])
        return table([row[:columns] for row in rows], header)

    racks = imported(listed(grid_of_racks())).imported.rows
    path = listed(grid_of_racks() + floor_lanes(pattern))
    outcome = imported(path)
    assert_holds(outcome, 216, unplaced=24)
    assert [row.line.tolist() for row in outcome.imported.rows] == [r.line.tolist() for r in racks]
    (note,) = (doubt for doubt in outcome.doubts if "keep floor locations" in doubt.text)
    assert (len(note.places), note.places[0]) == (24, (9.5, -10.5, 10.5, -9.5))
    assert run(path, "--units", "m", "--keep-floor-locations")["unplaced"] == 0


def test_staging_lanes_among_codes_alone_are_left_out(table):
    listed = [row[0] for row in grid_of_racks() + floor_lanes("STG-{}-{:02}", 2, 14)]
    assert_holds(imported(table(listed, "Location")), 216, unplaced=28)
    assert_holds(imported(table(listed, "Location"), keep_floor_locations=True), 244)


def test_floor_storage_is_not_taken_for_staging(table):
    assert_holds(imported(table(floor_lanes("BLK-{:02}-{}", lanes=4, deep=12))), 48)
    large = floor_lanes("BLK-{:02}-{}", lanes=4, deep=12, front=-20)
    assert_holds(imported(table(grid_of_racks() + large)), 216 + 48)
    like_racks = floor_lanes("A9{}-{:03}-A")
    assert_holds(imported(table(grid_of_racks() + like_racks)), 216 + 24)
    under_racks = [
        (code.removesuffix("-A") if code < "A02" else code, *rest)
        for code, *rest in grid_of_racks()
    ]
    assert_holds(imported(table(under_racks)), 216)


def test_a_location_that_is_left_out_lengthens_no_row(table):
    lanes = floor_lanes("BLK-{:02}-{}", lanes=4, deep=12)
    alone = imported(table(lanes)).imported.rows
    outcome = imported(table([*lanes, ("BLK-01-99", 11.5, -12.6, 1)]))
    assert_holds(outcome, 48, unplaced=1)
    assert [row.length for row in outcome.imported.rows] == [row.length for row in alone]


def test_every_door_that_is_typed_is_taken(table, run):
    result = run(table(grid_of_racks()), "--units", "m", "--door", 12, -5, "--door", 21, -5)
    assert [(door["x"], door["y"]) for door in result["doors"]] == [(12, -5), (21, -5)]


@pytest.mark.parametrize("usual", [None, 1.55])
def test_each_rack_has_the_level_height_that_the_table_gives_it(table, usual):
    rows = [
        (code, x, y, round((level - 1) * (1.9 if code.startswith("A03") else 1.55), 2))
        for code, x, y, level in grid_of_racks()
    ]
    site = edits.changed(blank_site(), {"racks.level_height": usual})
    site = imported(table(rows, "Location,X,Y,Z"), site).imported.layout
    heights = [site.racks_of(row).level_height for row in site.rack_rows]
    assert heights == [1.55, 1.55, 1.55, 1.9, 1.9]


@pytest.mark.parametrize(("skipped", "bridges"), [((9, 10), 6), ((9,), 0)])
def test_codes_that_skip_the_low_levels_across_the_aisles_are_a_tunnel(table, skipped, bridges):
    codes = [
        f"{aisle}-{bay:02}-{level}{slot}"
        for aisle in ("AA", "AB", "AC")
        for bay in range(1, 19)
        for level in "ABCD"
        for slot in (1, 2, 3)
        if bay not in skipped or level == "D"
    ]
    outcome = imported(table(codes, "Location"))
    assert outcome.counts["pallet_positions"] == len(codes)
    overhead = [row for row in outcome.imported.rows if row.first_level == 3]
    assert sum(1 + row.is_double for row in overhead) == bridges
