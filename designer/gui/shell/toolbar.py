"""The toolbar: the five steps, and the tools of the one that is chosen."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from designer.gui.docks.gaps import Gap
from designer.gui.docks.steps import PURPOSES, Step
from designer.gui.widgets.actions import Actions
from designer.gui.widgets.basics import Label, row, rule
from designer.gui.widgets.flat_buttons import FlatButton
from designer.gui.widgets.theme import colours, icon, ui_font
from designer.model.layout import Layout
from designer.model.patterns import FANS
from designer.model.presets import PRESETS

# Each step's commands with their captions. Where room is short, the last lose theirs first.
_TOOLS: dict[Step, dict[str, str]] = {
    Step.BUILDING: {
        "wall": "Walls",
        "door": "Door",
        "import_drawing": "Drawing…",
        "obstacle": "Obstacle",
        "staging": "Staging",
        "measure": "Measure",
    },
    Step.RACKS: {
        "import_racks": "Import…",
        "rack": "Rack",
        "block": "Block",
        "cross": "Cross aisle",
        "aisle": "Aisle",
        "angled": "Angled",
    },
    Step.WORK: {
        "history": "History…",
        "heat": "Heat map",
        "route": "Route",
        "watch": "Watch the fleet",
        "play": "Drive",
        "step": "",
        "park": "",
        "pace": "Speed",
    },
    Step.IMPROVE: {
        "best": "Best design…",
        "systems": "Systems…",
        "pin": "Pin",
        "fleet": "Fleet",
        "cross": "Cross aisle",
        "heat": "Heat map",
    },
    Step.PRESENT: {
        "report.pdf": "Report…",
        "export": "Drawing…",
        "three_d": "3D",
        "learn_way": "Lessons",
        "section": "Section",
        "dimension": "Dimension",
        "note": "Note",
    },
}
# Buttons that open a list of commands, with their names.
_LISTS = {
    "angled": "Flying-V, fishbone, chevron, leaf or butterfly",
    "heat": "Colour by distance, by traffic or by waiting",
    "pace": "How much faster than life the forklift drives",
}
_PRESET_WORDS = {"A": "straight", "B": "middle aisle", "C": "side to side"}
_Style = Qt.ToolButtonStyle


def tool_button(action: QAction) -> QToolButton:
    made = QToolButton(autoRaise=True)
    made.setIconSize(QSize(18, 18))
    made.setDefaultAction(action)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setAccessibleName(action.text().replace("&", ""))
    return made


class StepButton(FlatButton):
    """Its number is on a disc: orange while something is missing, and green when all is given."""

    def __init__(self, step: Step, action: QAction) -> None:
        super().__init__(step.value, action.trigger)
        self._step, self._action = step, action
        self._disc: str | None = None
        self.setCheckable(True)
        self.setFont(ui_font(12, bold=True))

    def show_gaps(self, gaps: Sequence[Gap]) -> None:
        self._disc = "worse" if any(gap.is_missing for gap in gaps) else None if gaps else "best"
        said = [gap.text for gap in gaps] or ["Nothing is missing or assumed."]
        keys = self._action.shortcut().toString()
        self.setToolTip("\n".join([f"{PURPOSES[self._step]} ({keys})", "", *said]))
        self.setAccessibleDescription(" ".join(said))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width() + 18, 30)

    def ink(self) -> str:
        return "ink" if self.isChecked() else "muted"

    def paint_face(self, painter: QPainter) -> None:
        painter.drawText(
            self.rect().adjusted(27, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, self.text()
        )
        shades, disc = colours(), QRectF(7, self.height() / 2 - 8, 16, 16)
        if self._disc:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(shades[self._disc]))
        else:
            painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(disc)
        painter.setPen(QPen(QColor(shades["paper" if self._disc else self.ink()]), 1.8))
        if self._disc == "best":
            corners = [(-3.5, 0.2), (-1, 2.8), (3.5, -2.6)]
            painter.drawPolyline([disc.center() + QPointF(*corner) for corner in corners])
        else:
            painter.setFont(ui_font(10, bold=True))
            number = "!" if self._disc else str(list(Step).index(self._step) + 1)
            painter.drawText(disc, Qt.AlignmentFlag.AlignCenter, number)


class _Strip(QWidget):
    """A step's buttons are made when it is first shown."""

    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self._actions = actions
        self.steps = {step: StepButton(step, actions[step.command]) for step in Step}
        self._tool_row = row(gap=1)
        self._tools: dict[tuple[Step | None, str], QToolButton] = {}
        self._captioned: list[QToolButton] = []
        self._presets = [self._button(preset, preset) for preset in PRESETS]
        self._presets_name = Label("Layout", "muted")
        self._presets_name.setContentsMargins(8, 0, 0, 0)
        self._verify = self._button("verify", "Verify")
        self._row = row(
            *self.steps.values(),
            rule(upright=True),
            self._button("select"),
            self._tool_row,
            None,
            self._presets_name,
            *self._presets,
            rule(upright=True),
            self._verify,
            gap=1,
        )
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def _button(self, key: str, caption: str = "") -> QToolButton:
        if key in _LISTS:
            action = QAction(icon(key), caption, self, toolTip=_LISTS[key])
            made = tool_button(action)
            menu = QMenu(made)
            fans = [self._actions[fan] for fan in FANS]
            menu.addActions(fans if key == "angled" else self._actions.groups[key].actions())
            action.setMenu(menu)
            made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        else:
            made = tool_button(action := self._actions[key])
        if caption:
            action.setIconText(caption)
            made.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        return made

    def show_tools(self, step: Step, tool_in_hand: str, layout: Layout) -> None:
        wanted: dict[tuple[Step | None, str], str] = {
            (step, key): caption for key, caption in _TOOLS[step].items()
        }
        if tool_in_hand not in ("select", *_TOOLS[step]):  # Picked by its key, or from a menu.
            wanted[None, tool_in_hand] = ""
        for place, caption in wanted.items():
            if place not in self._tools:
                self._tools[place] = self._button(place[1], caption)
                self._tool_row.insertWidget(-1 if place[0] else 0, self._tools[place])
        for place, made in self._tools.items():
            made.setVisible(place in wanted)
        for each, pill in self.steps.items():
            pill.setChecked(each is step)
        for shown in (self._presets_name, *self._presets):
            shown.setVisible(layout.is_study or (step is Step.RACKS and bool(layout.blocks)))
        self._captioned = [self._tools[place] for place, caption in wanted.items() if caption]
        self._fit_captions()

    def _fit_captions(self) -> None:
        for made in self._captioned:
            made.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        self._name_presets(in_full=True)
        if not self._fits():
            self._name_presets(in_full=False)
        for made in reversed(self._captioned):
            if self._fits():
                break
            made.setToolButtonStyle(_Style.ToolButtonIconOnly)

    def _name_presets(self, in_full: bool) -> None:
        for preset in PRESETS:
            name = f"{preset}: {_PRESET_WORDS[preset]}" if in_full else preset
            self._actions[preset].setIconText(name)

    def _fits(self) -> bool:
        self._tool_row.invalidate()
        self._row.invalidate()
        return self._row.sizeHint().width() <= self.width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_captions()


class Toolbar(QToolBar):
    def __init__(self, actions: Actions, parent: QWidget) -> None:
        super().__init__("Toolbar", parent, movable=False)
        self.setObjectName("toolbar")
        self.toggleViewAction().setVisible(False)
        self.strip = _Strip(actions)
        self.addWidget(self.strip)

    def show_gaps(self, gaps: Mapping[Step, Sequence[Gap]]) -> None:
        for step, pill in self.strip.steps.items():
            pill.show_gaps(gaps[step])
