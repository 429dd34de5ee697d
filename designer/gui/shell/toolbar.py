"""The toolbar: the commonest commands from the menus."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from designer.drawing.heat import HEAT_NAMES
from designer.gui.canvas.truck import SPEEDS
from designer.gui.shell.drawing_menus import TOOLS
from designer.model.patterns import FANS

_CAPTIONS = {"A": "A", "B": "B", "C": "C", "wall": "Walls", "door": "Door", "block": "Block"}
_CAPTIONS |= {"aisle": "Aisle", "cross": "Cross", "obstacle": "Obstacle"}
_CAPTIONS |= {"best": "Best design", "verify": "Verify"}


class Toolbar(QToolBar):
    def __init__(self, actions: Mapping[str, QAction], parent: QWidget) -> None:
        super().__init__("Toolbar", parent, movable=False, iconSize=QSize(18, 18))
        self.setObjectName("toolbar")
        self.toggleViewAction().setVisible(False)
        self._actions = actions
        self._add("open", "save", "export", "undo", "redo", None, "A", "B", "C")
        self._add_menu("Angled", "Flying-V, fishbone, chevron, leaf or butterfly", list(FANS))
        self._add(None, *(tool for tool in TOOLS if tool != "staging"), None, "fit")
        self._add_menu(
            "Heat map",
            "Colour by distance or by traffic",
            [f"heat_{k}" for k in (None, *HEAT_NAMES)],
        )
        self._add(None, "play", "step", "park")
        self._add_menu(
            "Speed", "How much faster than life the forklift drives", [f"pace_{p}" for p in SPEEDS]
        )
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

    def _add_menu(self, caption: str, tip: str, keys: Sequence[str]) -> None:
        opener = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(self)
        menu.addActions([self._actions[key] for key in keys])
        opener.setMenu(menu)
        opener.setText(f"{caption} ")
        opener.setToolTip(tip)
        self.addWidget(opener)
