"""The figures of each kind of truck, wherever figures are given."""

import json

import openpyxl
import pytest

from designer import evaluate
from designer.advice.search.comparison import measure_together
from designer.cli import main
from designer.export.flow import Flow
from designer.export.inputs import inputs_of
from designer.export.report_racks import add_cycle_time
from designer.export.scales import report_sheet
from designer.files.layout_file import save
from designer.model import edits
from designer.model.truck_kinds import with_kind_renamed
from tests.pages import assert_text_is_clear, text_boxes
from tests.truck_kinds import mixed_site

SITE = with_kind_renamed(mixed_site(), 2, "=VNA()")
NAMES = ["Counterbalance", "Reach", "=VNA()"]


def test_the_command_and_the_workbook_give_each_kind(qapp, tmp_path, capsys):
    kinds = evaluate(SITE).labour.kinds
    save(SITE, file := tmp_path / "site.toml")
    main(["evaluate", str(file), "--json"])
    printed = json.loads(capsys.readouterr().out)["labour"]["kinds"]
    assert printed == [vars(kind) for kind in kinds]
    main(["evaluate", str(file)])
    assert ["Truck", *NAMES] in [line.split() for line in capsys.readouterr().out.splitlines()]

    main(["report", str(file), str(tmp_path / "site.xlsx")])
    heading, *rows = openpyxl.load_workbook(tmp_path / "site.xlsx")["Trucks"].rows
    assert [(row[1].value, row[1].data_type) for row in rows] == [(name, "s") for name in NAMES]
    column = [cell.value for cell in heading].index("Hours a year (h)")
    assert [row[column].value for row in rows] == pytest.approx([k.hours_per_year for k in kinds])


def test_the_report_gives_each_kind(qapp):
    flow = Flow(report_sheet("m"), "Site")
    (design,) = measure_together([SITE])
    add_cycle_time(flow, design)
    (page,) = flow.finished("")
    assert_text_is_clear(page)
    texts = [text for text, *_ in text_boxes(page)]
    for kind in design.metrics.labour.kinds:
        assert texts[texts.index(kind.name) + 7] == f"{kind.hours_per_year:,.0f} h"


def test_the_inputs_list_each_working_truck_and_who_works_which_racks():
    inputs = inputs_of(edits.add_entry(SITE, "trucks", {"name": "Spare"}))
    assert [each.text for each in inputs if each.label == "Truck"] == NAMES
    assert [each.value for each in inputs if each.label == "Speed, loaded"] == [3.1, 2.2, 1.4]
    assert sum(each.text.endswith("worked by the reach") for each in inputs) == 3
