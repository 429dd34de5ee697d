"""Files as each released format wrote them."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

import designer
from designer.files.layout_file import save
from designer.model import edits
from designer.model.layout import Layout
from designer.plan.build import measurable_plan
from designer.simulation.run import Settings, simulate

FORMAT_1 = Path(__file__).parent / "format-1.toml"
FORMAT_2 = Path(__file__).parent / "format-2.toml"
EQUIPMENT = Path(__file__).parent / "format-2-equipment.toml"


def holds(whole, part):
    if isinstance(part, dict):
        return all(holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return all(holds(*pair) for pair in zip(whole, part, strict=True))
    return whole == part


def test_format_1_opens_whole_and_survives_a_save(tmp_path):
    path = Path(shutil.copy(FORMAT_1, tmp_path))
    written, layout = tomllib.loads(path.read_text("utf-8")), designer.load(path)
    del written["format"]
    written["underlay"]["file"] = str(tmp_path / "plans" / "site.png")
    written["racks"]["deep"] = 2
    for design in (written, *written["pinned"]):
        design["blocks"] = [{key: design.pop(key) for key in ("aisles", "cross_aisles")}]
    # With a size, the building is fixed: a 12 ft dock aisle and 30 ft of staging lie in front.
    del written["building"], written["pd_points"]
    written["building"] = {"outline": [[0, -42], [300, -42], [300, 148], [0, 148]]}
    written["doors"] = [
        {"x": 115.2, "y": -27, "role": "inbound", "share": 2},
        {"x": 172.8, "y": -27, "role": "both", "share": 1},
    ]
    written["drawn_aisles"] = [{"start": [6, -6], "end": [282, -6], "width": 12}]
    written["staging"] = [{"outline": [[0, -42], [288, -42], [288, -12], [0, -12]]}]
    assert holds(layout.model_dump(mode="json"), written)
    save(layout, tmp_path / "again.toml")
    assert designer.load(tmp_path / "again.toml") == layout


@pytest.mark.parametrize(
    ("frozen", "table", "key"), [(FORMAT_2, "underlay", "file"), (EQUIPMENT, "project", "logo")]
)
def test_format_2_opens_whole_and_survives_a_save(tmp_path, frozen, table, key):
    path = Path(shutil.copy(frozen, tmp_path))
    written, layout = tomllib.loads(path.read_text("utf-8")), designer.load(path)
    del written["format"]
    written[table][key] = str(tmp_path / written[table][key])
    assert holds(layout.model_dump(mode="json"), written)
    for target in (path, tmp_path / "again.toml"):
        save(layout, target)
        assert designer.load(target) == layout


def test_format_2_keeps_its_meaning_in_any_units(tmp_path):
    layout = designer.load(FORMAT_2)
    for units, feet in [("ft", 1), ("m", 1 / 0.3048), ("pallet", 4)]:
        save(edits.converted(layout, units), tmp_path / "converted.toml")
        design = designer.load(tmp_path / "converted.toml")
        metrics = designer.evaluate(design)
        assert metrics.dual_command * feet == pytest.approx(536.518, rel=1e-4)
        assert metrics.pallet_positions == 3158
        # These have no part in the figures.
        drawn = [design.notes[0].x, design.dimensions[0].offset, design.underlay.width]
        drawn += [design.staging[0].depth, design.doors[1].moved_from[1], design.truck.width]
        assert [feet * each for each in drawn] == pytest.approx([210, 8, 370, 30, 5, 4.5])
        assert (design.underlay.rotation, design.blocks[1].rotation) == (1.5, 90)
    simulated = simulate(measurable_plan(layout), Settings(200_000)).estimates["dual_command"]
    assert simulated.mean == pytest.approx(536.518, rel=0.005)


def test_format_1_keeps_its_meaning():
    layout = designer.load(FORMAT_1)
    for design, dual, positions in [(layout, 659.79, 8850), (layout.pinned[0], 92.74, 1548)]:
        metrics = designer.evaluate(design)
        assert metrics.dual_command == pytest.approx(dual, rel=1e-4)
        assert metrics.pallet_positions == positions
        simulated = simulate(measurable_plan(design), Settings(200_000)).estimates["dual_command"]
        assert simulated.mean == pytest.approx(dual, rel=0.005)


@pytest.mark.parametrize(("units", "metres"), [("m", 1), ("ft", 0.3048)])
def test_racks_trucks_and_activity_keep_their_meaning_in_any_units(tmp_path, units, metres):
    save(edits.converted(designer.load(EQUIPMENT), units), tmp_path / "converted.toml")
    metrics = designer.evaluate(designer.load(tmp_path / "converted.toml"))
    assert metrics.dual_command * metres == pytest.approx(46.524, rel=1e-4)
    assert metrics.labour.dual_cycle_seconds == pytest.approx(121.03, rel=1e-3)
    assert (metrics.pallet_positions, metrics.rack_cost_per_year) == (1404, 9576)
    assert metrics.floor_cost_per_year == pytest.approx(50 * 50 * 62)


def test_a_saved_history_keeps_its_meaning(tmp_path):
    layout = designer.load(Path(__file__).with_name("format-2-history.toml"))
    for design in (layout, edits.converted(edits.converted(layout, "ft"), "m")):
        save(design, tmp_path / "again.toml")
        again = designer.load(tmp_path / "again.toml")
        assert again.history.model_dump(exclude={"file"}) == layout.history.model_dump(
            exclude={"file"}
        )
        assert designer.evaluate(again).labour.hours_per_year == pytest.approx(104.002, rel=1e-4)


def test_a_saved_reading_tells_a_lacking_column_from_a_declined_one():
    reading = designer.load(Path(__file__).with_name("format-2-lacking.toml")).history.reading
    assert (reading.columns.date, reading.columns.door) == ("none", "none")
    assert {"date", "door"} & set(reading.lacking) == {"date"}


def test_a_saved_reading_keeps_its_put_aways_apart(tmp_path):
    frozen = designer.load(Path(__file__).with_name("format-2-put-aways-alone.toml"))
    save(frozen, tmp_path / "again.toml")
    assert designer.load(tmp_path / "again.toml").history.reading.put_aways_alone is True


def test_every_key_of_a_layout_is_in_a_frozen_file():
    text = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("*.toml"))
    schema = Layout.model_json_schema()
    keys = {key for table in schema["$defs"].values() for key in table.get("properties", ())}
    assert len(keys) > 100 and keys - {"id"} <= set(re.findall(r"\w+", text))


@pytest.mark.parametrize("units", ["m", "ft", "pallet"])
def test_rack_rows_keep_their_meaning_in_any_units(tmp_path, units):
    frozen = Path(__file__).with_name("format-2-rows.toml")
    layout = designer.load(frozen)
    written = tomllib.loads(frozen.read_text("utf-8"))
    assert holds(layout.model_dump(mode="json")["rack_rows"], written["rack_rows"])
    save(design := edits.converted(layout, units), tmp_path / "again.toml")
    assert designer.load(tmp_path / "again.toml") == design
    metrics = designer.evaluate(design)
    assert metrics.pallet_positions == 5 * 60 + (120 - 2) + 120 + 80
    assert metrics.dual_command * design.scale.metres == pytest.approx(100.86, rel=1e-4)


def test_the_cost_of_change_is_the_same_in_any_units(tmp_path):
    frozen = Path(__file__).with_name("format-2-changes.toml")
    save(edits.converted(designer.load(frozen), "ft"), tmp_path / "again.toml")
    written = tomllib.loads(frozen.read_text("utf-8"))["changes"]
    assert designer.load(tmp_path / "again.toml").changes.model_dump() == written


@pytest.mark.parametrize("units", ["m", "ft", "pallet"])
def test_kinds_of_truck_keep_their_meaning_in_any_units(tmp_path, units):
    layout = designer.load(Path(__file__).with_name("format-2-trucks.toml"))
    save(edits.converted(layout, units), tmp_path / "again.toml")
    kinds = designer.evaluate(designer.load(tmp_path / "again.toml")).labour.kinds
    assert [1800 * kind.share for kind in kinds] == pytest.approx([60 + 180, 480, 1080])
    seconds = [kind.dual_cycle_seconds for kind in kinds]
    assert seconds == pytest.approx([145.03, 167.52, 174.96], rel=1e-3)


@pytest.mark.parametrize("units", ["m", "ft", "pallet"])
def test_aprons_turning_aisles_and_rack_costs_are_the_same_in_any_units(tmp_path, units):
    frozen = designer.load(Path(__file__).parent / "format-2-workable.toml")
    save(edits.converted(frozen, units), tmp_path / "again.toml")
    design = designer.load(tmp_path / "again.toml")
    sizes = design.building.door_apron, design.truck.turning_aisle
    assert [size * design.scale.metres for size in sizes] == pytest.approx([13.5, 3.4])
    assert [*design.rack_costs.model_dump().values()] == [7, 9, 10.5, 14, 23, 0.5]
    assert len(designer.evaluate(design).warnings) == 2


def test_a_historys_other_moves_survive_a_save(tmp_path):
    save(designer.load(Path(__file__).with_name("format-2-other-moves.toml")), tmp_path / "a.toml")
    assert designer.load(tmp_path / "a.toml").history.other_moves == 7


def test_pick_levels_survive_a_save_and_are_in_no_other_file(tmp_path):
    for name, count in [("pick-levels", 2), ("history", 0)]:
        layout = designer.load(Path(__file__).with_name(f"format-2-{name}.toml"))
        save(layout, again := tmp_path / f"{name}.toml")
        assert designer.load(again).history.pick_levels == count
        assert ("pick_levels" in again.read_text("utf-8")) == bool(count)


def test_guessed_walls_stay_a_guess_in_other_units(tmp_path):
    layout = designer.load(Path(__file__).with_name("format-2-guessed.toml"))
    save(edits.converted(layout, "ft"), tmp_path / "again.toml")
    assert designer.load(tmp_path / "again.toml").building.is_a_guess


def test_guessed_places_survive_a_save_and_are_in_no_other_file(tmp_path):
    for name, is_guess in [("guessed-places", True), ("rows", False), ("history", False)]:
        layout = designer.load(Path(__file__).with_name(f"format-2-{name}.toml"))
        save(layout, again := tmp_path / f"{name}.toml")
        assert designer.load(again).locations.guessed_places == is_guess
        assert ("guessed_places" in again.read_text("utf-8")) == is_guess
