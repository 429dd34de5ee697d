"""Advice in plain sentences, each with its saving, a preview and a button that applies it."""

from collections.abc import Callable
from functools import partial
from textwrap import shorten

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QEnterEvent, QFocusEvent, QMouseEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from designer.advice.suggestions.savings import Advice, Suggestion, advising
from designer.editing.refs import Edited
from designer.gui.docks.section import Foldable
from designer.gui.document.debounced_worker import DebouncedWorker
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, button, column, holder, row, rule
from designer.gui.widgets.flat_buttons import Link
from designer.gui.workers import Job
from designer.work.payback import position_price_text, years_text

_MOST_SHOWN = 8
_LONGEST_BRIEF = 76
_LEAST_MOVE = 3  # pixels
_LOOKING = "Looking for savings…"


def _brief(sentence: str) -> str:
    """A long one leaves out the sizes that follow its colon."""
    if len(sentence) > _LONGEST_BRIEF and ": " in sentence:
        sentence = f"{sentence.rpartition(': ')[0]}."
    return shorten(sentence, _LONGEST_BRIEF, placeholder="…")


def _payback_text(suggestion: Suggestion) -> str:
    """A saving alone would make a rebuild look as good as a change that costs nothing."""
    payback = suggestion.payback
    if not (payback and payback.change.touched):
        return ""
    if payback.cost is None and (most := payback.break_even_cost):
        price = position_price_text(most, suggestion.layout)
        return f" Pays only if the work costs under {price} a position."
    return f" Pays back in {years_text(payback.years)}." if payback.years else ""


class _Card(QWidget):
    """The saving and the change. Its details unfold."""

    pointed_at = Signal(bool)
    details_shown = Signal()

    def __init__(self, apply: Callable[[], None]) -> None:
        super().__init__()
        self.gain = Label(tone="good", size=11, bold=True, wrap=True)
        self.sentence = Label(size=11, wrap=True)
        self.benefit = Label(tone="muted", size=11, wrap=True)
        self.assumption = Label(size=11, wrap=True)
        self.details = holder(column(self.benefit, self.assumption, gap=1))
        self.more = Link("Details", self._toggle_details)
        self.button = button("Apply", apply)
        self.button.setFixedSize(50, 22)
        self.button.installEventFilter(self)
        heading, change = row((self.gain, 1), self.more), row((self.sentence, 1), self.button)
        self.setLayout(column(heading, change, self.details, rule(), gap=1))
        self._whole = self._pays = ""
        self._entered_at: QPointF | None = None
        for each in (self, *self.findChildren(QWidget)):
            each.setMouseTracking(True)
        self.hide()

    def show_suggestion(self, suggestion: Suggestion) -> None:
        stays_unfolded = suggestion.sentence == self._whole and not self.details.isHidden()
        self._whole = suggestion.sentence
        self._pays = _payback_text(suggestion)
        self.unfold(stays_unfolded)
        # A saving that rests on an assumption must not look as sure as the others.
        is_sure = not suggestion.assumption
        gain = suggestion.gain.replace(" of the ", " of ")  # So that it keeps to one line.
        self.gain.say(
            f"Saves {gain}" if is_sure else f"May save {gain}", "good" if is_sure else "plain"
        )
        self.benefit.say(suggestion.benefit)
        self.assumption.say(suggestion.assumption)
        self.assumption.setVisible(not is_sure)
        self.button.setAccessibleName(f"Apply: {suggestion.sentence}")
        self.more.setAccessibleName(f"Details: {suggestion.sentence}")

    def unfold(self, unfolded: bool) -> None:
        self.details.setVisible(unfolded)
        self.sentence.say((self._whole if unfolded else _brief(self._whole)) + self._pays)
        self.more.setText("Less" if unfolded else "Details")

    def _toggle_details(self) -> None:
        self.unfold(self.details.isHidden())
        if not self.details.isHidden():
            self.details_shown.emit()

    def enterEvent(self, event: QEnterEvent) -> None:
        # A card also gets this when it appears, or a dialog closes, under a pointer at rest.
        self._entered_at = event.globalPosition()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._entered_at is None or not self.isEnabled():
            return
        if (event.globalPosition() - self._entered_at).manhattanLength() >= _LEAST_MOVE:
            self._entered_at = None
            self.pointed_at.emit(True)

    def leaveEvent(self, event: QEvent) -> None:
        self._entered_at = None
        self.pointed_at.emit(False)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent):
            self.pointed_at.emit(
                event.gotFocus() and event.reason() != Qt.FocusReason.MouseFocusReason
            )
        # By its second click, the button may already offer the next suggestion.
        return event.type() == QEvent.Type.MouseButtonDblClick


class AdviceList(QWidget):
    """In the advice's order, but no card changes its place while the user is in the list.

    `previewed` gives the layout of the suggestion under the pointer, or None.
    `move_doors` belongs among the parameters.
    """

    previewed = Signal(object)
    counted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._is_wanted: Callable[[], bool] = self.isVisible
        self._ranked: tuple[Suggestion, ...] = ()
        self.suggestions: list[Suggestion] = []  # In the order of the cards.
        self.previewed_name = ""
        self.cards = [_Card(partial(self._apply, number)) for number in range(_MOST_SHOWN)]
        self.buttons = [card.button for card in self.cards]
        self._status = Label(_LOOKING, "muted", wrap=True)
        self.notes = Label(tone="muted", size=11, wrap=True)
        self.note_section = Foldable("Notes", self.notes, unfolded=False)
        self.move_doors = QCheckBox("Advice may move or swap doors")
        self.move_doors.setToolTip("Also try other places for the doors, and other roles.")
        self._list = holder(column(*self.cards, self._status, self.note_section, gap=2))
        self.setLayout(column(self._list, None, gap=0))
        self.setContentsMargins(12, 2, 8, 0)
        self.worker = DebouncedWorker(
            self, document, self._job, self._wanted, lambda layout: layout
        )
        self.worker.produced.connect(self._show)
        self.worker.outdated.connect(self._outdate)
        document.settled.connect(self._explain_silence)
        document.opened.connect(self._forget)
        self.move_doors.toggled.connect(lambda: self.worker.catch_up(afresh=True))
        self.note_section.hide()
        for number, card in enumerate(self.cards):
            card.pointed_at.connect(partial(self._preview, number))

    def _job(self) -> Job:
        return partial(advising, self._document.layout, self.move_doors.isChecked())

    def look_while(self, is_wanted: Callable[[], bool]) -> None:
        """By default it looks for savings only while it is in view itself."""
        self._is_wanted = is_wanted

    def _explain_silence(self) -> None:
        if self._document.plan.lacks:
            self._list.setEnabled(False)
            self._show(Advice())
            self._status.say("Advice needs a site with racks and doors.")
        elif not self._ranked and not self.worker.is_current:
            self._status.say(_LOOKING)

    def _forget(self) -> None:
        """Another design's advice must not stay in view."""
        self.worker.forget()
        self._list.setEnabled(False)
        self._show(Advice())
        self._explain_silence()

    def _wanted(self) -> bool:
        return self._is_wanted() and self._document.can_route and not self._document.is_previewing

    def showEvent(self, event: QShowEvent) -> None:
        self.worker.rest()

    def leaveEvent(self, event: QEvent) -> None:
        self._fill_cards()

    def _outdate(self) -> None:
        self._list.setEnabled(False)
        self.previewed.emit(None)

    def _show(self, advice: Advice) -> None:
        self._ranked = advice.suggestions
        if not self._list.isEnabled():  # The cards are those of an earlier design.
            self.suggestions = []
        self._status.say(advice.none_found_text if advice.is_complete else _LOOKING)
        has_answer = advice.is_withheld or (advice.suggestions and advice.is_complete)
        self._status.setVisible(not has_answer)
        self.notes.say("\n\n".join(advice.notes))
        self.note_section.header.setText(f"Notes ({len(advice.notes)})")
        self.note_section.setVisible(bool(advice.notes))
        if self.note_section.chosen is None:  # With no suggestions, they say why.
            self.note_section.unfold(advice.is_complete and not advice.suggestions)
        self._fill_cards()
        self._list.setEnabled(True)
        self.counted.emit(min(len(self._ranked), _MOST_SHOWN))

    def _fill_cards(self) -> None:
        is_in_use = self.underMouse() or any(each.hasFocus() for each in self.buttons)
        # The fleet's check rewords a suggestion, which must not then get a second card.
        latest = {id(each.layout): each for each in self._ranked}
        kept = [latest.get(id(each.layout), each) for each in self.suggestions if is_in_use]
        self.suggestions = kept + [each for each in self._ranked if each not in kept]
        for card, each in zip(self.cards, self.suggestions, strict=False):
            card.show_suggestion(each)
        for number, card in enumerate(self.cards):
            card.setVisible(number < len(self.suggestions))

    def _preview(self, number: int, is_shown: bool) -> None:
        is_current = is_shown and self._list.isEnabled() and number < len(self.suggestions)
        if is_current:
            self.previewed_name = f"the suggestion “{self.suggestions[number].step}”"
        self.previewed.emit(self.suggestions[number].layout if is_current else None)
        if not is_shown:
            self._fill_cards()

    def _apply(self, number: int) -> None:
        chosen = self.suggestions[number]
        self._document.apply(chosen.step, lambda _layout: Edited(chosen.layout, ()))
