import re

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument

from designer import evaluate
from designer.assets import MANUAL
from designer.cli import COMMANDS
from designer.cli.arguments import build_parser
from designer.files.layout_reader import parse_layout
from designer.gui.dialogs.manual import PAGES, ManualDialog
from designer.model.layout import Layout
from designer.model.part import Part
from designer.model.quantities import QUANTITIES
from designer.model.rack_rows import OuterRow, RowAisle, RowRun

README = MANUAL.parent / "README.md"


def text_of(page):
    return (MANUAL / f"{page}.md").read_text("utf-8")


def test_the_readme_and_the_help_list_every_page():
    assert sorted(PAGES) == sorted(
        path.relative_to(MANUAL).with_suffix("").as_posix() for path in MANUAL.rglob("*.md")
    )
    assert all(f"(docs/{page}.md)" in README.read_text("utf-8") for page in PAGES)


def test_every_link_leads_somewhere():
    for page in [README, *MANUAL.rglob("*.md")]:
        for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")):
            assert (page.parent / link).is_file(), (page.name, link)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_described(command, capsys):
    with pytest.raises(SystemExit):
        build_parser().parse_args([command, "--help"])
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out))
    assert {flag for flag in flags if flag not in text_of("commands")} == set()


def test_every_number_in_a_file_is_described():
    names = {key.rpartition(".")[2] for key in QUANTITIES}
    assert {name for name in names if f"`{name}`" not in text_of("reference/file-format")} == set()


def kinds_of(table):
    return [table, *(kind for child in table.__subclasses__() for kind in kinds_of(child))]


def test_every_key_in_a_file_is_described():
    assert Layout in kinds_of(Part)
    tables = set(kinds_of(Part)) - {OuterRow, RowAisle, RowRun}  # These are worked out, not read.
    names = {name for table in tables for name in table.model_fields}
    described = re.findall(r"`\[*(\w+)]*`", text_of("reference/file-format"))
    assert names - set(described) == {"id"}


def test_the_files_shown_open_with_no_warning():
    files = re.findall(r"```toml\n(.*?)```", text_of("reference/file-format"), re.DOTALL)
    assert [evaluate(parse_layout(text)).warnings for text in files] == [(), ()]


def test_help_opens_the_manual_with_its_pictures_and_links(user):
    user.press("F1")
    manual = user.window.findChild(ManualDialog)
    assert manual.reader.toPlainText().startswith("Tutorial")
    picture = manual.reader.loadResource(
        QTextDocument.ResourceType.ImageResource.value, QUrl("../pictures/window.png")
    )
    assert 0 < picture.width() < manual.reader.width()
    manual.reader.anchorClicked.emit(QUrl("../reference/file-format.md"))
    assert manual.reader.toPlainText().startswith("File format")
