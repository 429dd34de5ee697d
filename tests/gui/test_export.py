import pdfplumber
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication

from designer.export.sheet import DrawingOptions, Subject, drawing_sheet
from designer.gui.dialogs.export_drawing import ExportDrawingDialog, print_sheet


def opened(user):
    user.wait(user.window.isActiveWindow)
    user.press("Ctrl+E")
    dialog = user.window.findChildren(ExportDrawingDialog)[-1]
    user.wait(lambda: not dialog.worker.busy)
    return dialog


def test_the_dialog_previews_exports_and_remembers(user, tmp_path):
    dialog = opened(user)
    assert dialog.status.text().startswith("Scale 1:300")
    user.choose(dialog.choices["Format"], "SVG")
    user.choose(dialog.choices["Scale"], "1:100")
    user.wait(lambda: "does not fit" in dialog.status.text())
    assert not dialog.export_button.isEnabled()
    user.choose(dialog.choices["Sheet"], "A0")
    user.wait(dialog.export_button.isEnabled)
    user.will_answer(tmp_path / "plan")
    user.push(dialog.export_button)
    user.wait(lambda: "Wrote" in user.window.report.text())
    assert 'width="1189.000mm"' in (tmp_path / "plan.svg").read_text("utf-8")
    assert opened(user).options == DrawingOptions("A0", scale=100)


def test_a_report_is_written_in_the_background_and_a_failure_is_told(user, tmp_path):
    (tmp_path / "folder").mkdir()
    user.will_answer(tmp_path / "folder" / "report")
    with user.jobs_held():
        user.command("report.pdf")
        assert user.window.exporter.busy and user.window.exporter.isVisible()
        (tmp_path / "folder").rmdir()
    user.wait(lambda: user.asked)
    assert "cannot be written" in user.asked[0]


def test_copy_puts_a_picture_on_the_clipboard(user):
    user.press("Ctrl+Shift+C")
    user.wait(lambda: QApplication.clipboard().image().width() == 2400)
    assert user.window.report.text() == "Copied the drawing."
    QApplication.clipboard().clear()


def test_printing_keeps_the_scale(user, tmp_path):
    printer, options = QPrinter(QPrinter.PrinterMode.HighResolution), DrawingOptions()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    print_sheet(drawing_sheet(Subject.of(user.layout, options), options), printer)
    with pdfplumber.open(tmp_path / "printed.pdf") as pdf:
        assert 333.3 in [round(rect["width"] * 25.4 / 72, 1) for rect in pdf.pages[0].rects]
