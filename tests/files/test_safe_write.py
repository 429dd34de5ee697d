from contextlib import suppress

import pytest

from designer.files.layout_file import load, save
from tests.layouts import layout


@pytest.mark.parametrize("target_exists", [True, False])
def test_saving_through_a_link_writes_the_real_file_and_keeps_the_link(tmp_path, target_exists):
    (tmp_path / "team").mkdir()
    real, link = tmp_path / "team" / "site.toml", tmp_path / "mine.toml"
    if target_exists:
        save(layout(4), real)
    with suppress(OSError):
        link.symlink_to(real)
    if not link.is_symlink():  # Wine 8 says that it made one, and makes nothing.
        pytest.skip("this account may not make symbolic links")
    save(layout(7), link)
    assert link.is_symlink()
    assert load(real).blocks[0].aisles.count == 7
    assert {each.name for each in tmp_path.rglob("*")} == {"team", "site.toml", "mine.toml"}
