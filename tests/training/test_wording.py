import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from designer import InputError
from designer.training.lessons import lesson_for
from designer.training.wording import BUILT_IN, Wording
from tests.layouts import layout

OWN = """format = 1
[dual]
title = "Zwei Paletten"
average.heading = "Spart {Saving} Fahrweg, schön"
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_own_wording_is_laid_over_the_english(tmp_path, encoding):
    (path := tmp_path / "de.toml").write_text(OWN, encoding)
    lesson = lesson_for("dual", layout(), Wording(path))
    assert (lesson.title, lesson.scenes[-1].heading) == (
        "Zwei Paletten",
        "Spart 23% Fahrweg, schön",
    )
    assert lesson.scenes[2].heading == "The race"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("title", "titel", 'dual.titel is not a known key: did you mean "dual.title"'),
        ("{Saving}", "{profit}", "dual.average.heading uses {profit}, but can use {saving}"),
        ("{Saving}", "{saving", "brace with no partner"),
        ('"Zwei Paletten"', "Zwei", "line 3"),
        ('"Zwei Paletten"', "2", "dual.title must be text"),
    ],
)
def test_a_broken_file_is_named_with_the_place(tmp_path, old, new, words):
    (path := tmp_path / "de.toml").write_text(OWN.replace(old, new), "utf-8")
    with pytest.raises(InputError, match=r"de\.toml") as refusal:
        Wording(path)
    assert words in str(refusal.value)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 2500), st.integers(0, 9), st.text('{}[]."=\n a', max_size=5))
def test_a_damaged_file_gives_a_wording_or_a_message(tmp_path, at, cut, noise):
    text = BUILT_IN.read_text("utf-8")
    (path := tmp_path / "own.toml").write_text(text[:at] + noise + text[at + cut :], "utf-8")
    try:
        assert "{" not in Wording(path)("dual.average.heading", saving="9%")
    except InputError as error:
        assert "own.toml" in str(error)
