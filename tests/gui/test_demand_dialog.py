import pytest

from designer.files.demand_table import SKU
from designer.gui.dialogs.demand import DemandDialog
from tests.files.tables import MOVES, workbook


@pytest.fixture
def opened(user, tmp_path):
    def open_dialog(content):
        (path := tmp_path / "lines.csv").write_bytes(content)
        user.will_answer(path)
        user.window.commands["demand"].trigger()
        return user.window.findChild(DemandDialog)

    return open_dialog


def says(user, dialog, words):
    user.wait(lambda: not dialog.picker.worker.busy)
    assert words in dialog.status.text()


def test_it_asks_when_unsure_and_applies_as_a_policy(user, opened):
    dialog = opened(b"Item,Product\n" + b"a,x\n" * 16 + b"b,x\nc,x\nd,x\ne,x\n\n")
    says(user, dialog, "could mean")
    assert not dialog.buttons["classes"].isEnabled()
    user.choose(dialog.picker.columns[SKU], "Item")
    says(user, dialog, "5 SKUs, 20 moves. 1 row left out: 1 empty (row 22).")
    user.push(dialog.buttons["classes"])
    assert (user.layout.storage.policy, user.layout.storage.classes[0].activity) == ("classes", 0.8)


def test_the_sheet_the_header_and_what_is_left_out_can_be_changed(user, opened):
    def second_sheet(book):
        sheet = book.create_sheet("June")
        for row in [["SKU", "Picks"], ["Item", "Hits"], ["X1", 3], ["X2", 4]]:
            sheet.append(row)

    dialog = opened(workbook([["SKU", "Picks"], *MOVES.items(), ["Total", 20]], (), second_sheet))
    says(user, dialog, "20 moves")
    assert (dialog.picker.preview.item(5, 2).text(), "June" in dialog.warnings.text()) == (
        "total",
        1,
    )
    dialog.picker.leave_out.click()
    says(user, dialog, "40 moves")
    user.choose(dialog.picker.sheet, "June")
    says(user, dialog, "2 SKUs, 7 moves")
    user.choose(dialog.picker.header, "Row 1: SKU, Picks")
    user.wait(lambda: not dialog.picker.worker.busy)
    assert dialog.picker.header.value == 1


def test_the_encoding_can_be_changed(user, opened):
    dialog = opened("SKU\nCafé\n".encode("cp850"))
    says(user, dialog, "1 SKU")
    user.choose(dialog.picker.encoding, "Western (DOS)")
    says(user, dialog, "1 SKU")
    assert dialog.picker.preview.item(0, 0).text() == "Café"
