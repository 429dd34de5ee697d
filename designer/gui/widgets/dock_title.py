"""A dock's title bar. Qt's own has buttons that cannot be seen in the dark theme."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDockWidget, QWidget

from designer.gui.widgets.basics import Label, icon_button, row


class DockTitle(QWidget):
    """It shows the dock's name, or else `heading`."""

    def __init__(self, dock: QDockWidget, heading: QWidget | None = None) -> None:
        super().__init__(dock)
        name = dock.windowTitle()
        self.buttons = [
            icon_button(
                "float", f"Float or dock {name}", lambda: dock.setFloating(not dock.isFloating())
            ),
            icon_button("close", f"Close {name}", dock.close),
        ]
        for each in self.buttons:
            each.setAutoRaise(True)
            each.setIconSize(QSize(13, 13))
            each.setFixedSize(20, 20)
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(row(heading or Label(name, "muted", 11), None, *self.buttons, gap=0))
        self.setContentsMargins(6 if heading else 12, 1, 4, 1)
