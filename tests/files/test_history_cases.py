"""Thirty kinds of ordinary export. `histories/cases.json` says what each is, and its right answer.

The files and their answers were written for this project. The distances come from a separate
brute-force tour on the aisle grid.
"""

import json
from pathlib import Path

import pytest

from tests.files.tables import run

FOLDER = Path(__file__).parent / "histories"
CASES = json.loads((FOLDER / "cases.json").read_text("utf-8"))["cases"]
LINKED = {"unbound-xref-a.dxf": "shell.dwg", "linked-scan-a.dxf": "scan-a.png"}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_an_ordinary_export_gives_the_right_figures(case, tmp_path, qapp):
    words = [FOLDER / word if (FOLDER / word).is_file() else word for word in case["args"][:-1]]
    result = run(*(tmp_path / word if word == "out.dxf" else word for word in words))
    if case["file"] in LINKED:
        assert LINKED[case["file"]] in result["warnings"][0]
        return
    if case["file"] == "reference-is-order-a.csv":
        assert '"Reference" or "Description": choose one with --sku' in result
        result = run(*words, "--sku", "Description")
    days = [int(each["day"].replace("-", "")) for each in result.get("days", [])]
    result |= {"day_count": len(days), "first_day": min(days, default=None)}
    assert {key: result[key] for key in case["right"]} == pytest.approx(case["right"], abs=1e-5)
