"""Every saved proposal for a random site, judged from its DXF without the product's judge.

Set AISLE_DESIGNER_SEEDS to a range such as 100-160 to try more sites.
"""

import json
import os
from pathlib import Path

import pytest
import shapely

from designer import evaluate
from designer.cli import main
from designer.files.layout_file import save
from designer.model import edits
from tests.advice.standing_sites import SELECTIVE, STACKS, TRUCK, StandingSite, standing_site
from tests.advice.surveyed import SLACK, Survey
from tests.sites import block, door, rectangle, site, walls

if more := os.environ.get("AISLE_DESIGNER_SEEDS"):
    SEEDS = range(*map(int, more.split("-")))
else:
    SEEDS = (28,)  # In feet, with columns, an inner wall, staging and two kinds of truck.
COMMANDS = {
    "advise": ("suggestions", []),
    "optimize": ("candidates", ["--families", "A,B,C,fishbone,fill"]),
    "systems": ("systems", []),
}


def surveyed(file):
    assert main(["export", str(file), str(file.with_suffix(".dxf")), "--json"]) == 0
    return Survey(file, file.with_suffix(".dxf"))


def broken_rules(made, today, new, is_new_system=False):
    """The names of the rules that the new design breaks worse than today's does."""
    kept = new.kept_from(today)
    given = today.tables["building"].get("door_apron")
    wanted = given * today.metres if given else 12 if today.metres == 1 else 40 * today.metres
    was_narrow = set(today.narrow_bays)
    faults = {
        "aisles": any(bay not in kept or not was_narrow for bay in new.narrow_bays),
        "turning": new.tight_turns > today.tight_turns,
        "columns": new.columns_in_aisles > today.columns_in_aisles,
        "doors": new.aprons.min() < min(today.aprons.min(), wanted) - SLACK,
        "staging": new.racks_in_staging > today.racks_in_staging + SLACK,
        "cut off": new.cut_off_bays > today.cut_off_bays or new.crossed_out > today.crossed_out + 1,
        "opening": made.opening and today.can_pass(*made.opening) > new.can_pass(*made.opening),
    }
    if not is_new_system:
        old, now = today.floor_of_systems(), new.floor_of_systems()
        taken = (now[a].intersection(old[b]).area for a in now for b in old if a != b)
        faults["systems"] = old.keys() != now.keys() or sum(taken) > 1
        faults["capacity"] = new.clear_positions < today.clear_positions
    if made.locked:
        area, staying = shapely.box(*made.locked), today.kept_from(new)
        locked = (bay for bay in today.bays if area.contains(bay.floor))
        faults["locks"] = any(staying[b] != b.wide * b.deep * len(b.levels) for b in locked)
    return [rule for rule, is_broken in faults.items() if is_broken]


def miscounts(keys, today, new, cut_off, is_new_system):
    """Racks that are cut off stand too, but the drawing gives no bays for them."""
    counts = [keys[f"positions_{name}"] for name in ("kept", "moved", "new", "removed")]
    kept, moved, bought, removed = counts
    totals = today.positions + cut_off, new.positions + keys["cut_off_positions"]
    if (kept + moved + removed, kept + moved + bought) != totals:
        yield f"counts {counts}, of {totals}"
    surveyed_kept = new.kept_from(today).total()
    if is_new_system:  # The drawing does not say whether like bays are of one system.
        # Nor does it match single places in lanes of another depth.
        in_lanes = sum(b.wide * b.deep * len(b.levels) for b in today.bays if b.deep > 1)
        is_right = kept <= surveyed_kept + cut_off + in_lanes
    else:
        is_right = surveyed_kept <= kept <= surveyed_kept + cut_off
    if not is_right:
        yield f"counts {counts}, where {surveyed_kept} are kept"
    # Block stacks have no steel, so their new and removed positions are free.
    has_stacks = keys.get("system") == "block-stack" or any(bay.deep > 1 for bay in today.bays)
    in_full = 0.2 * (moved + removed) + 0.5 * bought
    if not (0.2 * moved if has_stacks else in_full) - 1e-6 <= keys["change_cost"] <= in_full + 1e-6:
        yield f"costs {keys['change_cost']} for {counts}"


@pytest.mark.parametrize("seed", SEEDS)
def test_every_proposal_can_be_worked_and_its_change_is_counted(seed, tmp_path, capsys):
    made = standing_site(seed)
    save(made.layout, file := tmp_path / "today.toml")
    today, faults, judged = surveyed(file), [], 0
    cut_off = evaluate(made.layout).cut_off_positions
    for command, (key, flags) in COMMANDS.items():
        capsys.readouterr()
        status = main([command, str(file), "--json", "--write", str(tmp_path / command), *flags])
        said = capsys.readouterr()
        for each in [] if status else json.loads(said.out)[key]:
            if each.get("same_as") or each.get("kind") in ("storage", "pairing"):
                continue
            new, judged = surveyed(path := Path(each["file"])), judged + 1
            is_new_system = command == "systems" or each.get("kind") == "system"
            found = broken_rules(made, today, new, is_new_system)
            found += miscounts(each, today, new, cut_off, is_new_system)
            faults += [f"{path.name}: {fault}" for fault in found]
    assert judged or more
    assert not faults, "\n".join(faults)


SOUND = site(
    building=walls(50, 44),
    doors=[door(8, 0)],
    blocks=[block(1, 8, 3, 25.3, 5.6), block(30, 0.2, 3, 33.7, 5.6)],
    obstacles=[rectangle(25, 0, 0.3, 6), rectangle(25, 10, 0.3, 34)],
    staging=[rectangle(18, 14, 6.5, 4)],
    columns={"spacing_x": 100, "spacing_y": 100, "size": 0.3, "x": 19.5, "y": 30},
    racks=SELECTIVE,
    truck=TRUCK,
)
SPOILT = {
    "aisles": {"blocks.0.aisles.width": 2.6, "blocks.0.aisles.pitch": 5.2},
    "turning": {"blocks.0.cross_aisles.positions": [0.45], "blocks.0.cross_aisles.width": 0.9},
    "columns": {"blocks.0.aisles.count": 4},
    "staging": {"blocks.0.aisles.count": 4},
    "doors": {"blocks.0.y": 7},
    "opening": {"blocks.1.x": 27},
    "cut off": {"blocks.1.x": 25.4},
    "systems": {"blocks.1.racks": STACKS | {"deep": 1}},
    "capacity": {"blocks.0.aisles.length": 22.5},
    "locks": {"blocks.1.y": 0.3},
}


def test_the_survey_finds_a_breach_of_each_rule(tmp_path):
    def survey(changes):
        save(edits.changed(SOUND, changes), tmp_path / "site.toml")
        return surveyed(tmp_path / "site.toml")

    made, today = StandingSite(SOUND, (25.15, 6, 10), (26, 0, 50, 44)), survey({})
    assert broken_rules(made, today, survey({"blocks.0.y": 9})) == []
    for rule, changes in SPOILT.items():
        assert rule in broken_rules(made, today, survey(changes))
