"""The command among pipes and wildcards, which differ between Windows and the other systems."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from designer.cli import main
from designer.cli.arguments import build_parser
from designer.cli.wildcards import expand_wildcards
from designer.files.layout_file import save
from tests.layouts import layout

COMMAND = [sys.executable, "-m", "designer"]


@pytest.mark.parametrize(
    ("words", "status"), [(["evaluate", "{}"], 0), (["--version"], 0), (["evaluat"], 2)]
)
def test_a_closed_pipe_ends_the_command_quietly(tmp_path, words, status):
    save(layout(), path := tmp_path / "b.aisles")
    reading, writing = os.pipe()
    os.close(reading)
    ended = subprocess.run(
        [*COMMAND, *(word.format(path) for word in words)],
        stdout=writing,
        stderr=writing if status else subprocess.PIPE,
    )
    os.close(writing)
    assert (ended.returncode, ended.stderr or b"") == (status, b"")


def test_piped_text_keeps_every_letter(tmp_path):
    save(layout(name="Łódź 東京"), path := tmp_path / "b.aisles")
    narrow = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    narrow.pop("PYTHONIOENCODING", None)
    assert "Łódź 東京".encode() in subprocess.check_output([*COMMAND, "evaluate", path], env=narrow)


def test_wildcards_are_expanded_in_files_to_read(tmp_path, capsys):
    (folder := tmp_path / "sites [old]").mkdir()
    for name, aisles in [("north", 7), ("east", 5)]:
        save(layout(aisles, name=name), folder / f"{name}.toml")
    out = tmp_path / "all.csv"
    assert main(["report", str(folder / "*.toml"), str(out)]) == 0
    rows = out.read_text("utf-8-sig").splitlines()
    assert [row.partition(",")[0] for row in rows[1:]] == ["east", "north"]
    assert main(["evaluate", str(folder / "n????.toml")]) == 0
    assert "north" in capsys.readouterr().out
    for pattern, cause in [("*.toml", "2 files have such a name"), ("*.aisles", "no file has")]:
        assert main(["evaluate", str(folder / pattern)]) == 2
        assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    "words",
    [
        "report design.toml old*",
        "optimize design.toml --write old*",
        *(
            f"replay design.toml moves.csv {flag} old*"
            for flag in ("--out", "--save", "--save-today")
        ),
    ],
)
def test_a_wildcard_never_picks_a_file_to_write_over(tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    Path("old.toml").touch()
    options = build_parser().parse_args(words.split())
    expand_wildcards(options)
    assert Path("old*") in vars(options).values()
