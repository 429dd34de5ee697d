"""The toolbar: the commonest commands from the menus."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from designer.gui.widgets.actions import Actions
from designer.model.patterns import FANS

_CAPTIONS = {"A": "A", "B": "B", "C": "C", "wall": "Walls", "door": "Door", "block": "Block"}
_CAPTIONS |= {"rack": "Rack", "aisle": "Aisle", "cross": "Cross"}
_CAPTIONS |= {"best": "Best design", "verify": "Verify"}


class Toolbar(QToolBar):
    def __init__(self, actions: Actions, parent: QWidget) -> None:
        super().__init__("Toolbar", parent, movable=False, iconSize=QSize(18, 18))
        self.setObjectName("toolbar")
        self.toggleViewAction().setVisible(False)
        self._actions = actions
        self._add("open", "save", "export", "undo", "redo", None, "A", "B", "C")
        fans = [actions[fan] for fan in FANS]
        self._add_menu("Angled", "Flying-V, fishbone, chevron, leaf or butterfly", fans)
        self._add(None, "select", "wall", "door", "rack", "block", "aisle", "cross", "obstacle")
        self._add("measure", "dimension", "note", "route", None, "fit")
        heat_maps, paces = actions.groups["heat"].actions(), actions.groups["pace"].actions()
        self._add_menu("Heat map", "Colour by distance, by traffic or by waiting", heat_maps)
        self._add(None, "play", "step", "park")
        self._add_menu("Speed", "How much faster than life the forklift drives", paces)
        self._add(None, "best", "verify")

    def _add(self, *keys: str | None) -> None:
        for key in keys:
            if key is None:
                self.addSeparator()
                continue
            self.addAction(action := self._actions[key])
            if key in _CAPTIONS and isinstance(shown := self.widgetForAction(action), QToolButton):
                action.setIconText(_CAPTIONS[key])
                shown.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _add_menu(self, caption: str, tip: str, choices: list[QAction]) -> None:
        opener = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(self)
        menu.addActions(choices)
        opener.setMenu(menu)
        opener.setText(f"{caption} ")
        opener.setToolTip(tip)
        self.addWidget(opener)
