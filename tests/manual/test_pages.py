import re

import pytest

from designer import evaluate
from designer.assets import MANUAL
from designer.cli import COMMANDS
from designer.cli.arguments import build_parser
from designer.files.layout_reader import parse_layout
from designer.gui.dialogs.manual import INDEX, anchor_of, text_of
from designer.model.layout import Layout
from designer.model.part import Part
from designer.model.quantities import QUANTITIES
from designer.model.rack_rows import OuterRow, RowAisle, RowRun
from tests.manual.pages import GUIDES, TITLES, prose_of

ROOT = MANUAL.parent
FILES = [ROOT / "README.md", *MANUAL.rglob("*.md")]


def links_in(file):
    """Each link's target, and the section that it names."""
    for link in re.findall(r"\]\(([^)]+)\)", file.read_text("utf-8")):
        path, _, section = link.partition("#")
        yield (file.parent / path if path else file).resolve(), section


def test_the_index_lists_every_page_under_its_title():
    pages = {path.relative_to(MANUAL).with_suffix("").as_posix() for path in MANUAL.rglob("*.md")}
    assert pages == {INDEX, *TITLES}
    assert {page: text_of(page).partition("\n")[0][2:] for page in TITLES} == TITLES


def test_every_link_leads_to_a_page_a_section_or_a_picture_of_the_manual():
    for file in FILES:
        for target, section in links_in(file):
            assert target.is_file() and MANUAL.resolve() in target.parents, (file.name, target)
            if section:
                headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.MULTILINE)
                assert section in map(anchor_of, headings), (file.name, target.name, section)


def test_every_guide_has_a_picture_and_numbered_steps():
    for page in GUIDES:
        assert "](../pictures/" in text_of(page), page
        assert "\n2. " in text_of(page) or page == "guides/window", page


def test_every_picture_is_shown_and_is_small():
    shown = {target for file in FILES for target, _ in links_in(file)}
    for suffix, most_bytes in [("png", 200_000), ("gif", 600_000)]:
        for picture in (MANUAL / "pictures").glob(f"*.{suffix}"):
            assert picture.resolve() in shown and picture.stat().st_size < most_bytes, picture.name


def test_every_file_of_the_project_that_a_page_names_exists():
    """A path starts at the top folder, or in designer/."""
    folders = {each.name for base in (ROOT, ROOT / "designer") for each in base.iterdir()}
    for page in ["architecture", "developers/testing", "developers/manual", "reference/validation"]:
        for path in re.findall(r"`(\w+/[\w./-]*)`", prose_of(page)):
            assert path.partition("/")[0] in folders, (page, path)
            assert (ROOT / path).exists() or (ROOT / "designer" / path).exists(), (page, path)


def test_the_map_of_the_code_has_every_folder():
    code = ROOT / "designer"
    folders = {path.parent.relative_to(code).as_posix() for path in code.rglob("*/__init__.py")}
    assert {each for each in folders if f"`{each}`" not in text_of("architecture")} == set()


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
