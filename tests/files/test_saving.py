import errno
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from designer import InputError, load
from designer.editing.taking_apart import taken_apart
from designer.export import exporting
from designer.files import layout_file
from designer.files.layout_file import save
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import edits
from tests.layouts import layout

STUDY = """# Top of the file

format = 1
units = "m"  # as surveyed
{inline}
# The racks
[Aisles]
count = 12  # was 10
length = "40500 mm"
pitch = 5
width = 3

[cross_aisles]
width = 3
positions = [
    0.7,  # far
    0.3,  # near
]

[building]
dock_aisle = False  # not yet
{tables}
# The end
"""
SITE = """format = 2
units = "m"  # as surveyed
doors = [
    {{ x = 10, y = 0 }},  # west
    {{ x = 20, y = 0, locked = False }},  # east
]
{inline}
[building]
outline = [[0, 0], [90, 0], [90, 70], [0, 70]]

# The racks
[[blocks]]
x = 5
y = 10
aisles = {{ count = 12, length = "40500 mm", pitch = 5, width = 3 }}  # was 10
cross_aisles = {{ width = 3 }}
{tables}
# The end
"""
NAMES = ["Office", "Pump", "Stairs #2", "Lift"]


def typed(template, as_tables):
    sizes = [[f"x = {70 + 3 * n}", f"y = {n}", "width = 2", "depth = 2"] for n in range(4)]
    rows = [(f'name = "{name}"', name, size) for name, size in zip(NAMES, sizes, strict=True)]
    if as_tables:
        parts = (
            f"\n# above {name}\n[[obstacles]]\n{key}  # beside {name}\n" + "\n".join(size) + "\n"
            for key, name, size in rows
        )
        return template.format(inline="", tables="".join(parts))
    parts = (
        f"    # above {name}\n    {{ {', '.join([key, *size])} }},  # beside {name}\n"
        for key, name, size in rows
    )
    return template.format(inline=f"obstacles = [\n{''.join(parts)}]\n", tables="")


@settings(phases=[Phase.generate], max_examples=40)
@given(
    template=st.sampled_from([STUDY, SITE]),
    as_tables=st.booleans(),
    kept=st.lists(st.integers(0, 3), unique=True),
    moved=st.sets(st.integers(0, 3)),
    extras=st.sets(st.sampled_from(["new", "note", "pin"])),
)
def test_comments_stay_with_their_own_rows(template, as_tables, kept, moved, extras):
    before = parse_layout(previous := typed(template, as_tables))
    rows = [dict(before.obstacles[n]) | ({"y": 30 + n} if n in moved else {}) for n in kept]
    rows[1:1] = [{"name": "New", "x": 85, "y": 50, "width": 2, "depth": 2}] * ("new" in extras)
    changes = {"obstacles": rows, "pinned": [before] * ("pin" in extras)}
    # A note needs format 2, so a study's tables all move.
    changes["notes"] = [{"text": "Hi", "x": 1, "y": 1}] * ("note" in extras)
    text = layout_text(after := edits.changed(before, changes), previous, edits.ids_in(before))
    assert parse_layout(text) == after
    for n, name in enumerate(NAMES):
        own = rf'# above {name}\n(?=(.*\n)?.*"{name}")(.*\n)?.*# beside {name}\n'
        assert bool(re.search(own, text)) == (f"above {name}" in text) == (n in kept), text
    for pattern in [
        '"m"  # as surveyed',
        "count = 12.*# was 10",
        r"# The racks\n(\[|aisles)",
        "# The end\n$",
    ]:
        assert re.search(pattern, text), text
    assert layout_text(after, text) == text


@pytest.mark.parametrize("template", [STUDY, SITE])
@pytest.mark.parametrize("as_tables", [False, True])
def test_an_unchanged_design_is_saved_as_typed(template, as_tables):
    previous = typed(template, as_tables)
    assert layout_text(parse_layout(previous), previous) == previous.replace("False", "false")


def test_comments_survive_in_edited_lists_and_in_pinned_designs():
    before = parse_layout(previous := typed(STUDY, True))
    after = edits.changed(before, {"blocks.0.cross_aisles.positions": [0.3, 0.5, 0.7]})
    assert "0.3,  # near\n    0.5,\n    0.7,  # far" in layout_text(after, previous)
    pins = [layout(count, name=f"Try {count}") for count in (5, 6, 7)]
    previous = layout_text(layout(pinned=pins))
    for count in (5, 6, 7):
        previous = previous.replace(f"count = {count}\n", f"count = {count}  # pin {count}\n")
    text = layout_text(layout(pinned=pins[1:]), previous)
    assert re.findall(r"(\d)  # pin (\d)", text) == [("6", "6"), ("7", "7")]


def test_comments_follow_points_that_become_doors():
    points = "pd_points = [\n{ x = 0.3, y = 0 },  # west\n{ x = 0.6, y = 0 },  # east\n]"
    previous = STUDY.format(inline=points, tables="width = 100\ndepth = 80")
    before = parse_layout(previous)
    text = layout_text(
        edits.changed(before, {"doors": before.doors[1:]}), previous, edits.ids_in(before)
    )
    assert re.search(r"doors = \[\n.*# east\n]", text)
    assert "west" not in text


def test_comments_follow_things_that_look_like_their_neighbours():
    before = parse_layout(previous := typed(SITE, True))
    west, east = before.doors
    swapped = edits.changed(before, {"doors": [west.moved_to(20, 0), east.moved_to(10, 0)]})
    assert re.search(
        r"x = 20.*# west\n.*x = 10.*# east", layout_text(swapped, previous, edits.ids_in(before))
    )
    replaced = edits.changed(before, {"doors": [west, {"x": 21, "y": 0}]})
    assert "east" not in layout_text(replaced, previous, edits.ids_in(before))


@pytest.mark.parametrize("template", [STUDY, SITE])
def test_a_block_that_is_taken_apart_leaves_its_comments_to_its_first_aisle(template):
    before = parse_layout(previous := typed(template, True))
    text = layout_text(after := taken_apart(before, [0]).layout, previous, edits.ids_in(before))
    assert re.search(r"# The racks\n(\[\[drawn_aisles]]| *\{ start = \[.*)  # was 10", text), text
    assert parse_layout(text) == after


def test_the_largest_design_opens_again(tmp_path):
    obstacles = [
        {"name": f"Obstacle number {n}", "x": -3 - n / 7, "y": n / 11, "width": 0.1, "depth": 0.1}
        for n in range(500)
    ]
    one = layout(obstacles=obstacles, pd_points=[{"x": n / 199, "y": 0} for n in range(200)])
    save(full := edits.changed(one, {"pinned": [one] * 12}), path := tmp_path / "full.toml")
    assert path.stat().st_size > 800_000
    assert load(path) == full


@given(st.text(max_size=12) | st.text("\x1b\x7f\\\"'#\n\x1a\x85=False", max_size=12))
def test_any_name_opens_again(name):
    named = layout(name=name)
    assert parse_layout(text := layout_text(named, typed(STUDY, True))) == named
    assert parse_layout(layout_text(named, text)) == named


def test_what_would_not_open_is_not_saved(tmp_path, monkeypatch):
    crowded = layout(columns={"spacing_x": 1, "spacing_y": 1, "size": 0.1})
    with pytest.raises(InputError, match="would not open again"):
        save(crowded, tmp_path / "site.toml")
    monkeypatch.setattr(layout_file, "MOST_MEGABYTES", 0)
    with pytest.raises(InputError, match=r"site\.toml: would be over"):
        save(layout(), tmp_path / "site.toml")
    assert not list(tmp_path.iterdir())


def test_an_export_checks_its_file_before_the_work(tmp_path, monkeypatch):
    def denied(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(exporting, "compared_designs", lambda *_: pytest.fail("worked first"))
    with pytest.raises(InputError, match="there is no folder"):
        exporting.export_report([layout()], tmp_path / "gone" / "report.csv")
    (held := tmp_path / "report.csv").write_text("old")
    with monkeypatch.context() as windows:
        windows.setattr(os, "open", denied)
        with pytest.raises(InputError, match="another program has it open"):
            exporting.export_report([layout()], held)
    assert (list(tmp_path.iterdir()), held.read_text()) == ([held], "old")


def test_a_checkout_with_an_accent_is_found_in_any_code_page(tmp_path):
    root = tmp_path / "José Á"
    (packages := root / ".venv/lib/python3/site-packages").mkdir(parents=True)
    (root / "found_here.py").touch()
    (link := packages / "_editable_impl_aisle_designer.pth").write_bytes(str(root).encode())
    bootstrap = runpy.run_path(str(Path(__file__).parents[2] / "packaging" / "bootstrap.py"))
    bootstrap["make_paths_relative"](root / ".venv", root)
    assert link.read_bytes().isascii()
    script = "import site, sys; site.addsitedir(sys.argv[1]); import found_here"
    subprocess.run([sys.executable, "-c", script, packages], check=True)


def test_a_save_never_writes_into_the_old_file(tmp_path):
    save(layout(7), path := tmp_path / "site.toml")
    os.link(path, old_file := tmp_path / "same bytes on disk.toml")
    save(layout(9), path)
    assert (load(old_file), load(path)) == (layout(7), layout(9))


def test_an_underlay_moves_with_the_folder_of_its_design(tmp_path):
    (folder := tmp_path / "here").mkdir()
    underlay = {"file": str(folder / "plans" / "site.png"), "width": 90, "depth": 60}
    save(layout(underlay=underlay), folder / "site.toml")
    moved = folder.rename(tmp_path / "there")
    assert load(moved / "site.toml").underlay.file == str(moved / "plans" / "site.png")
