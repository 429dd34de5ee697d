"""The training screen. It has its own copy of the layout, so it cannot change the design."""

import math
import time
from contextlib import suppress
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QSizePolicy

from designer.advice.curves.sliders import BlockSlider, Slider
from designer.export.exporting import export_gif
from designer.export.slide import Slide
from designer.gui.document.exporter import Exporter
from designer.gui.training.stage import Stage
from designer.gui.widgets.actions import ARROWS
from designer.gui.widgets.basics import Choice, Label, button, column, row
from designer.gui.widgets.theme import ui_font
from designer.gui.workers import Worker
from designer.model.errors import LayoutError
from designer.model.geometry import Point, cross_product, point
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.training.lesson_site import LessonSite
from designer.training.lessons import LESSONS, lesson_for
from designer.training.middle_aisle import dragging_scene
from designer.training.practice import Practice
from designer.training.scene import Lesson, Scene
from designer.training.wording import Wording

TOPICS = (*LESSONS, "practice")
_Key = Qt.Key
_ENTER = (_Key.Key_Return, _Key.Key_Enter)
_ONWARD = (_Key.Key_Right, _Key.Key_Down, _Key.Key_PageDown, _Key.Key_Space, *_ENTER)
_BACK = (_Key.Key_Left, _Key.Key_Up, _Key.Key_PageUp, _Key.Key_Backspace)


class Classroom(QDialog):
    def __init__(self, layout: Layout, say: Wording, exporter: Exporter, topic: str) -> None:
        super().__init__(exporter.window(), Qt.WindowType.Window)
        self.setWindowTitle("Learn")
        self._layout = layout
        self._say = say
        self._exporter = exporter
        self._ready: dict[str, Lesson] = {}
        self.lesson: Lesson | None = None
        self.practice: Practice | None = None
        self.topic, self.step = topic, 0
        self.stage = Stage()
        self.status = Label(tone="muted", size=16)
        self.topics = Choice(
            {key: f"{n}. {say(f'{key}.title')}"[:44] for n, key in enumerate(TOPICS, 1)}
        )
        self.topics.activated.connect(lambda: self.open_topic(self.topics.value))
        commands = {
            "save_gif": self._save_gif,
            "back": self.back,
            "next": self.onward,
            "exit": self.reject,
        }
        self.buttons = {
            key: button(say(f"words.{key}")[:24].replace("&", "&&"), run)
            for key, run in commands.items()
        }
        for control in (self.topics, *self.buttons.values()):
            control.setFont(ui_font(17))
            control.setMinimumSize(110, 34)
            control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        controls = row(self.topics, (self.status, 1), *self.buttons.values(), margin=6)
        self.setLayout(column((self.stage, 1), controls, gap=0))
        self.stage.pressed.connect(self._click)
        self.stage.dragged.connect(self._drag)
        exporter.reported.connect(self.status.say)
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.setWindowState(Qt.WindowState.WindowFullScreen)
        self.open_topic(topic)

    @property
    def scene(self) -> Scene | None:
        return self.stage.slide.scene if self.stage.slide else None

    def open_topic(self, topic: str, step: int = 0) -> None:
        self.topic = topic
        self.step = step
        self.lesson = None
        self.practice = None
        self.topics.choose(topic)
        self.stage.play(None)
        self.status.say(self._say("words.preparing"))
        ready = self._ready.get(topic)

        def prepare(progress: Progress) -> Lesson | Practice:
            if topic == "practice":
                return Practice(LessonSite(self._layout, progress), self._say, seed=time.time_ns())
            return ready or lesson_for(topic, self._layout, self._say, progress)

        self.worker.start(prepare)

    def _take(self, prepared: Lesson | Practice) -> None:
        if isinstance(prepared, Practice):
            self.practice = prepared
        else:
            self._ready[self.topic] = self.lesson = prepared
            self.step %= len(prepared.scenes)
        self.status.say("")
        self._show()

    def _show(self, scene: Scene | None = None) -> None:
        caption = self._say(f"{self.topic}.title")
        notice = ""
        if self.lesson:
            caption += f"  ·  {self.step + 1}/{len(self.lesson.scenes)}"
            scene = scene or self.lesson.scenes[self.step]
            notice = self.lesson.notice
        elif self.practice:
            scene = self.practice.scene()
        if scene:
            self.stage.play(Slide(scene, self._say, caption, notice))
            self.buttons["save_gif"].setEnabled(scene.seconds > 0)

    def onward(self) -> None:
        if self.practice and self.practice.is_scored:
            self.open_topic("practice")
        elif self.practice:
            self.practice.advance()
        elif self.lesson and self.step + 1 < len(self.lesson.scenes):
            self.step += 1
        elif self.lesson:
            self.open_topic(TOPICS[TOPICS.index(self.topic) + 1])
        self._show()

    def back(self) -> None:
        if self.practice and self.practice.driving and self.practice.driving.legs:
            self.practice.driving.undo()
        elif self.lesson and self.step > 0:
            self.step -= 1
        elif self.topic != TOPICS[0] and not (self.practice and len(self.practice.rounds) > 1):
            self.open_topic(TOPICS[TOPICS.index(self.topic) - 1], step=-1)
        self._show()

    def _click(self, place: Point) -> None:
        if self.practice and self.practice.driving:
            self.practice.driving.drive_towards(place)
            self._show()
        elif self.scene and self.scene.dragged:
            self._drag(place)
        elif not self.practice:  # In practice, one click too many would skip the result.
            self.onward()

    def _drag(self, place: Point) -> None:
        if self.scene and self.scene.dragged:
            layout, slider = self.scene.dragged
            self._move_middle_aisle(layout, slider, slider.position_of(layout, place))

    def _nudge(self, layout: Layout, slider: Slider, way: Point) -> bool:
        """Moves the aisle, or returns False if the arrow points along it."""
        start, end = slider.line(layout, slider.position(layout))
        if abs(cross_product((end - start) / math.dist(start, end), np.array(way))) < 0.7:
            return False
        step = layout.scale.pallet
        if isinstance(slider, BlockSlider):
            step = 0.02 * layout.blocks[slider.block].aisles.length
        self._drag(point(start + step * np.array(way)))
        return True

    def _move_middle_aisle(self, layout: Layout, slider: Slider, position: float) -> None:
        with suppress(LayoutError):
            curve = self.scene.curve if self.scene else None
            self._show(dragging_scene(layout, slider, position, self._say, curve))

    def _save_gif(self) -> None:
        if slide := self.stage.slide:
            self._exporter.export("Animation", ".gif", partial(export_gif, slide), self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        dragged = self.scene.dragged if self.scene else None
        way = ARROWS.get(key)
        # Presenters' clickers send B or a full stop to blank the screen, and F5 to start.
        self.stage.blanked = key in (_Key.Key_B, _Key.Key_Period) and not self.stage.blanked
        self.stage.update()
        if way and self.practice and self.practice.driving:
            self.practice.driving.steer(way)
            self._show()
        elif way and dragged and self._nudge(*dragged, way):
            return
        elif key in _ONWARD:
            self.onward()
        elif key in _BACK:
            self.back()
        elif 0 <= key - _Key.Key_1 < len(TOPICS):
            self.open_topic(TOPICS[key - _Key.Key_1])
        elif key in (_Key.Key_F5, _Key.Key_R):
            self.stage.play(self.stage.slide)
        elif key == _Key.Key_G and self.buttons["save_gif"].isEnabled():
            self._save_gif()
        else:
            super().keyPressEvent(event)
