"""A table of designs says how it is ranked, and what it rests on."""

import pytest

from designer.cli import main
from designer.files.layout_file import save
from tests.layouts import layout
from tests.location_tables import grid_of_racks, imported, written


def printed(tmp_path, capsys, design, command, *flags):
    save(design, tmp_path / "site.toml")
    assert main([command, str(tmp_path / "site.toml"), *flags]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "first"),
    [([], "As it is"), (["--objective", "single"], "A "), (["--total-length", "1500"], "A ")],
)
def test_the_open_design_is_ranked_among_those_found(tmp_path, capsys, flags, first):
    # The paper's middle aisle shortens dual cycles, and lengthens single ones.
    text = printed(tmp_path, capsys, layout(20, 50, (0.5,)), "optimize", "--families", "A", *flags)
    assert text.splitlines()[1].startswith(first)
    assert f"Ranked by {'single' if 'single' in flags else 'dual'} command" in text
    assert ("because it holds fewer" in text) == ("1500" in flags)


def test_a_search_repeats_what_the_import_guessed(tmp_path, capsys):
    site = imported(written(tmp_path / "locations.csv", grid_of_racks())).imported.layout
    text = printed(tmp_path, capsys, site, "optimize", "--families", "A", "--pallets", "100")
    assert "The walls are a guess" in text and "front wall, is a guess" in text


@pytest.mark.parametrize("deep", [1, 2])
def test_hours_in_deep_racks_say_that_no_pallet_is_dug_out(tmp_path, capsys, deep):
    text = printed(tmp_path, capsys, layout(4, 20, (), racks={"deep": deep}), "evaluate")
    assert ("behind them is not counted" in text) == (deep == 2)
