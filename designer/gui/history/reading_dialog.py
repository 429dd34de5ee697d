"""What the import dialogs share: choices on the left, and what they give on the right."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QDialog, QFrame, QGridLayout, QPushButton, QTabWidget, QWidget

from designer.files.history.questions import Question, Unreadable
from designer.files.table import Records, Role, Table
from designer.gui.dialogs.table_parts import FileChoices, RowPreview, labelled_grid
from designer.gui.history.plan_preview import PlanPreview
from designer.gui.history.reading_controls import ColumnChoices, ScaleControls
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import (
    Label,
    Part,
    Tone,
    button,
    column,
    holder,
    resize_within_screen,
    row,
    scrolling,
)
from designer.gui.widgets.fields import Field
from designer.gui.workers import Job, Worker
from designer.model.describe import one_line
from designer.model.history_reading import TableReading
from designer.model.progress import Progress
from designer.plan.floor_plan import FloorPlan

Reading = TypeVar("Reading", bound=TableReading)
_LOWEST_MESSAGES, _TALLEST_MESSAGES = 36, 124


@dataclass(frozen=True)
class _Refusal:
    """A worker passes on only an error's text, and the dialog needs its table too."""

    fault: Unreadable


class ReadingDialog(QDialog, Generic[Reading]):
    """`given` holds the choices made so far. Each change of them reads the table again.

    A subclass adds its tabs, gives the `job` that reads, and shows its result with `show_read`.
    Nothing can be imported while a question is open.
    """

    def __init__(
        self,
        path: Path,
        plan: FloorPlan,
        given: Reading,
        roles: Sequence[Role],
        figures: Sequence[str],
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.path, self.plan, self.given = path, plan, given
        self.worker = Worker(self)
        self.tabs = QTabWidget()
        self.file = FileChoices()
        self.columns = ColumnChoices(roles, self.change)
        self.scale = ScaleControls(plan.units, self.change, lambda why: self.status.say(why, "bad"))
        self.rows = RowPreview()
        self.picture = PlanPreview(plan)
        self.figures = {name: Label("–", size=18, bold=True) for name in figures}
        self.caption = Label(tone="muted")
        self.caption.setMinimumWidth(1)
        self.under_picture = row((self.caption, 1))
        self.status = Label(wrap=True)
        self.warnings = Label(wrap=True)
        self.answers: list[QPushButton] = []
        self.question = Label(bold=True, wrap=True)
        self.question.setForegroundRole(QPalette.ColorRole.Link)
        self._answer_row = row()
        self.import_button = button("Import", self.accept)
        self.import_button.setDefault(True)
        self._lay_out()
        self._connect_up()

    def _lay_out(self) -> None:
        tiles = QGridLayout()
        tiles.setVerticalSpacing(0)
        for at, (name, value) in enumerate(self.figures.items()):
            tiles.addWidget(Label(name, "muted"), at // 3 * 3, at % 3)
            tiles.addWidget(value, at // 3 * 3 + 1, at % 3)
            tiles.setColumnStretch(at % 3, 1)
        tiles.setRowMinimumHeight(2, 6)
        left = column(self.tabs, (self.rows, 1), gap=8)
        right = column(tiles, (self.picture, 1), self.under_picture, gap=6)
        said = (self.question, self._answer_row, self.status, self.warnings, None)
        self._messages = messages = scrolling(holder(column(*said, margin=6, gap=4)), 300)
        messages.setFrameShape(QFrame.Shape.StyledPanel)
        messages.setFixedHeight(_LOWEST_MESSAGES)
        activity = Activity("Reading", self.worker, parent=self)
        activity.cancelled.connect(lambda: self.show_no_result("Reading was stopped.", "muted"))
        self.again_button = button("Guess Again", self.forget_choices, "Forget every choice made")
        cancel = button("Cancel", self.reject)
        closing = row(self.again_button, activity, None, self.import_button, cancel)
        top = row((left, 3), (right, 2), gap=14)
        self.setLayout(column((top, 1), messages, closing, margin=12, gap=8))
        resize_within_screen(self, 1000, 560)

    def _connect_up(self) -> None:
        self.file.report_changes(self.change)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(lambda text: self.show_no_result(self._short(text), "bad"))
        self.finished.connect(self.worker.stop)

    def add_tab(self, title: str, *parts: Part) -> None:
        self.tabs.addTab(holder(column(*parts, margin=8)), title)

    def add_file_tab(self, *more: QWidget) -> None:
        file = self.file
        grid = labelled_grid([file.sheet, file.header, file.encoding, *more], 1)
        self.add_tab("File", grid, file.leave_out, None)

    def job(self) -> Job:
        raise NotImplementedError

    def show_read(self, result: Any) -> None:
        raise NotImplementedError

    def forget_choices(self) -> None:
        raise NotImplementedError

    def change(self, changes: Mapping[str, Any]) -> None:
        self.given = self.given.changed(changes)
        self.start()

    def start(self) -> None:
        self.show_no_result("", "muted")
        self.worker.start(partial(_or_its_fault, self.job()))

    def _take(self, result: object) -> None:
        if not isinstance(result, _Refusal):
            self.show_read(result)
            return
        fault = result.fault
        self.show_no_result(self._short(str(fault)), "bad")
        self.picture.show_places(fault.points)
        if fault.table and fault.reading:
            self.show_choices(fault.table, fault.reading, None)

    def _short(self, message: str) -> str:
        return message.replace(str(self.path), one_line(self.path.name), 1)

    def show_choices(self, table: Table, reading: TableReading, records: Records | None) -> None:
        self.file.offer(table)
        self.file.leave_out.setChecked(not reading.keep_totals)
        self.columns.show_reading(table, reading)
        self.scale.show_reading(reading)
        self.rows.show_rows(table, records, self.columns.uses)

    def show_no_result(self, why: str, tone: Tone) -> None:
        self.show_findings(dict.fromkeys(self.figures, "–"), why, [], [])
        self.status.say(why, tone)
        self.caption.say("")
        self.picture.show_places(None)
        self.import_button.setEnabled(False)

    def show_findings(
        self,
        figures: Mapping[str, str],
        summary: str,
        warnings: Sequence[str],
        questions: Sequence[Question],
    ) -> None:
        for name, text in figures.items():
            self.figures[name].say(text, "plain")
        self.status.say(summary, "muted")
        self.warnings.say("\n".join(warnings))
        self._ask(questions)
        self.import_button.setEnabled(not questions)
        self.warnings.setVisible(bool(warnings))
        # While it reads again, the room stays as it was, so that nothing jumps.
        if summary and (said := self._messages.widget()):
            wanted = said.heightForWidth(self._messages.width() - 24) + 30 * bool(questions) + 4
            self._messages.setFixedHeight(min(max(wanted, _LOWEST_MESSAGES), _TALLEST_MESSAGES))

    def _ask(self, questions: Sequence[Question]) -> None:
        """One at a time, since an answer may settle the others."""
        while item := self._answer_row.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        self.answers = []
        self.question.setVisible(bool(questions))
        if not questions:
            return
        more = f" (1 of {len(questions)})" if len(questions) > 1 else ""
        self.question.say(f"{questions[0].text} Which is right?{more}")
        for answer in questions[0].answers:
            label = one_line(answer.label)[:40].replace("&", "&&")
            self.answers.append(button(label, partial(self.change, answer.changes)))
            self._answer_row.addWidget(self.answers[-1])
        self._answer_row.addStretch(1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field applies the number, and must not import as well."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and isinstance(self.focusWidget(), Field)):
            super().keyPressEvent(event)


def _or_its_fault(job: Job, progress: Progress) -> object:
    try:
        return job(progress)
    except Unreadable as fault:
        return _Refusal(fault)
