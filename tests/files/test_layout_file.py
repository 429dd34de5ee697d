import errno
import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer import InputError, load
from designer.files.layout_file import save
from designer.files.layout_reader import parse_layout
from tests.layouts import layout
from tests.sites import aisle, open_floor, run

TYPED = """format = 1
name = "Entrepôt"  # our site
units = "m"

[aisles]
direction = "side-to-side"
count = 12
length = 40.5
pitch = 5
width = 3

[cross_aisles]
width = 3
positions = [0.5]
"""
MEANT = layout(12, 40.5, turned=True, name="Entrepôt")


@pytest.mark.parametrize(
    "content",
    [
        *(TYPED.encode(name) for name in ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
        TYPED.replace("\n", "\r\n").encode(),
        TYPED.replace("\n", "\r").encode(),
        TYPED.replace('"m"', '"M"').replace("side-to-side", "Side To Side").encode(),
        TYPED.replace("40.5", '"40,5"').encode(),
        TYPED.replace("40.5", '"40500 mm"').replace("[aisles]", "[Aisles]").encode(),
    ],
)
def test_however_it_was_saved_it_reads_the_same(tmp_path, content):
    (path := tmp_path / "site.toml").write_bytes(content)
    assert load(path) == MEANT


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("40.5", "40,5", "line 8"),
        ("count = 12", "count = 0", "aisles.count must be a whole number from 1 to 400"),
        ("pitch", "pich", 'did you mean "pitch"'),
        ("format = 1", "format = 3", "newer"),
        ("40.5", "nan", "aisles.length"),
        ("count = 12\n", "", "aisles.count is missing"),
        ("# our site", "#" + "x" * 10_000_001, "limit of 10 MB"),
    ],
    ids=range(7),
)
def test_errors_name_the_file_the_place_and_the_cause(tmp_path, old, new, words):
    (path := tmp_path / "site.toml").write_text(TYPED.replace(old, new), "utf-8")
    with pytest.raises(InputError, match=r"site\.toml") as refusal:
        load(path)
    assert words in str(refusal.value)


@given(st.integers(0, len(TYPED)), st.integers(0, 12), st.text('=[]{}",.\n-0159ax ', max_size=8))
def test_a_damaged_file_gives_a_layout_or_a_message(at, cut, noise):
    try:
        assert parse_layout(TYPED[:at] + noise + TYPED[at + cut :]).blocks[0].aisles.count > 0
    except InputError as error:
        assert str(error)


def test_a_typed_site_may_have_units_and_any_letter_case():
    typed = """Format = 2
    units = "Metres"
    doors = [{ x = "1200 cm", y = 0, role = "Both" }]
    building.outline = [[0, 0], ["60 m", 0], [60, "70,0"], [0, 70]]
    [[Drawn_Aisles]]
    start = [5, 5]
    end = ["30 m", 5]
    width = "3000 mm"
    racks = [{ side = "Left", length = "20", depth = "2,2", deep = "Double", levels = 3.0 }]
    """
    meant = aisle((5, 5), (30, 5), 3, [run("left", 0, 20, 2.2, deep=2, levels=3)])
    assert parse_layout(typed) == open_floor(blocks=[], drawn_aisles=[meant])


def test_a_study_is_saved_as_format_1_until_it_needs_more(tmp_path):
    for design, version in [(layout(), 1), (layout(racks={"deep": 3}), 2), (open_floor(), 2)]:
        save(design, path := tmp_path / "site.toml")
        assert path.read_text("utf-8").startswith(f"format = {version}")
        assert load(path) == design


def test_saving_keeps_typed_comments(tmp_path):
    (path := tmp_path / "site.toml").write_text(TYPED, "utf-8")
    save(layout(), path)
    assert "# our site" in path.read_text("utf-8")
    assert load(path) == layout()


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    save(MEANT, path := tmp_path / "site.toml")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save(layout(), path)
    assert load(path) == MEANT
    assert list(tmp_path.iterdir()) == [path]


def test_a_kill_during_a_save_leaves_the_old_file_whole(tmp_path):
    save(MEANT, path := tmp_path / "site.toml")
    script = (
        "import os, sys, time, pathlib\n"
        "from designer.files.layout_file import save\n"
        "from designer.model.presets import new_layout\n"
        "os.fsync = lambda _: (print('writing', flush=True), time.sleep(60))\n"
        "save(new_layout(), pathlib.Path(sys.argv[1]))"
    )
    with subprocess.Popen([sys.executable, "-c", script, path], stdout=subprocess.PIPE) as child:
        assert child.stdout.readline().strip() == b"writing"
        child.kill()
    assert load(path) == MEANT


def test_a_stray_windows_byte_does_not_garble_a_utf8_file(tmp_path):
    save(layout(name="Łódź Süd café"), path := tmp_path / "mixed.toml")
    path.write_bytes(path.read_bytes().replace("é".encode(), "é".encode("cp1252")))
    assert load(path).name == "Łódź Süd café"
