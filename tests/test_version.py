import runpy
import shutil
import subprocess
from importlib import metadata

import openpyxl
import pdfplumber
import pytest

import designer.version
from designer.cli import main
from designer.files.layout_file import save
from designer.version import SERIES, version
from tests.layouts import layout


def test_each_commit_moves_the_version_and_a_build_keeps_its_own(tmp_path, monkeypatch):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    (tmp_path / "designer").mkdir()
    copy = shutil.copy(designer.version.__file__, tmp_path / "designer")
    monkeypatch.setattr(metadata, "version", lambda _: "0.1.77")
    git = ["git", "-C", tmp_path, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    commit = ["-c", "commit.gpgsign=false", "commit", "--allow-empty", "--message=Change"]
    found = []
    for step in (["init"], commit, commit):
        subprocess.run([*git, *step], check=True, capture_output=True)
        found.append(runpy.run_path(copy)["version"]())
    assert found == ["0.1.77", f"{SERIES}.1", f"{SERIES}.2"]


def test_the_command_and_its_reports_show_it(qapp, tmp_path, capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"{version()}\n"
    save(layout(3), design := tmp_path / "small.aisles")
    for report in ("report.pdf", "report.xlsx"):
        assert main(["report", str(design), str(tmp_path / report)]) == 0
    shown = f"Aisle Designer {version()}"
    with pdfplumber.open(tmp_path / "report.pdf") as pdf:
        assert shown in " ".join(pdf.pages[0].extract_text().split())
    assert ("Made with", shown) in openpyxl.load_workbook(tmp_path / "report.xlsx")[
        "Summary"
    ].values


def test_about_shows_it(user):
    user.command("about")
    assert user.asked[0].startswith(f"Aisle Designer {version()}\n")
