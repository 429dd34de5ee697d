"""Advice in plain sentences, each with its gain and a button that applies it."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from designer.advice.suggestions import Suggestion, suggesting
from designer.editing.refs import Edited
from designer.gui.document import Document
from designer.gui.follower import Follower
from designer.gui.widgets import Label, button, column, holder, row

_MOST_SHOWN = 6


class Advice(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.suggestions: list[Suggestion] = []
        self._status = Label("Looking for improvements…", "muted", wrap=True)
        self.buttons: list[QPushButton] = []
        self._rows: list[tuple[QWidget, Label, Label]] = []
        for number in range(_MOST_SHOWN):
            sentence, benefit = Label(wrap=True), Label(tone="muted", size=11, wrap=True)
            self.buttons.append(apply := button("Apply", partial(self._apply, number)))
            apply.setFixedWidth(50)
            card = holder(column(row((sentence, 1), apply), benefit, gap=1))
            card.hide()
            self._rows.append((card, sentence, benefit))
        self.setLayout(column(self._status, *(card for card, _, _ in self._rows), gap=8))
        self.setContentsMargins(8, 2, 4, 4)
        self.follower = Follower(
            self,
            document,
            lambda: partial(suggesting, document.layout),
            self._wanted,
            lambda layout: layout,
        )
        self.follower.produced.connect(self._show)
        self.follower.outdated.connect(lambda: self.setEnabled(False))
        document.settled.connect(self.follower.rest)

    def _wanted(self) -> bool:
        return self.isVisible() and self._document.can_route and not self._document.is_previewing

    def showEvent(self, event: QShowEvent) -> None:
        self.follower.rest()

    def _show(self, suggestions: list[Suggestion]) -> None:
        self.suggestions = suggestions
        self._status.say("No single change saves travel here. Best design searches further.")
        self._status.setVisible(not suggestions)
        for number, (card, sentence, benefit) in enumerate(self._rows):
            if number < len(suggestions):
                sentence.say(suggestions[number].sentence)
                benefit.say(suggestions[number].benefit)
                self.buttons[number].setAccessibleName(f"Apply: {suggestions[number].sentence}")
            card.setVisible(number < len(suggestions))
        self.setEnabled(True)

    def _apply(self, number: int) -> None:
        suggestion = self.suggestions[number]
        self._document.apply(suggestion.step, lambda _layout: Edited(suggestion.layout, ()))
