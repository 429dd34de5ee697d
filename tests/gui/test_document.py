import math
from functools import partial

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid

from designer import load
from designer.editing import arranging
from designer.editing.new_things import with_aisle, with_block, with_entry
from designer.editing.refs import Kind, all_refs
from designer.editing.taking_apart import fixed_in_place
from designer.files.layout_file import save
from designer.gui.document import commands, selection_commands
from designer.gui.document.state import Document
from designer.gui.items.base import Move
from designer.gui.items.finding import movable_items
from designer.gui.shell.app import create_window
from designer.gui.workers import stop_workers
from designer.model import block_edits, edits
from designer.model.geometry import box_round
from designer.model.patterns import PATTERN_NAMES
from designer.model.validation import validated
from tests.layouts import layout

NUMBERS = st.floats(-2, 60) | st.sampled_from([math.nan, math.inf, 1e12])
SETTINGS = {
    "aisles.count": st.integers(-1, 30),
    "aisles.length": NUMBERS,
    "aisles.pitch": NUMBERS,
    "aisles.width": NUMBERS,
    "cross_aisles.width": NUMBERS,
    "racks.pallet_width": NUMBERS,
    "racks.deep": st.sampled_from(["single", "double"]),
    "units": st.sampled_from(["m", "ft", "pallet"]),
    "name": st.text(max_size=12),
    "aisles.pattern": st.sampled_from(list(PATTERN_NAMES)),
    "aisles.one_way": st.booleans(),
    "storage.policy": st.sampled_from(["random", "classes"]),
    "building.width": NUMBERS,
    "building.staging_depth": NUMBERS,
    "building.dock_aisle": st.booleans(),
}
COMMANDS = [
    commands.add_cross_aisle,
    commands.add_door,
    commands.space_evenly,
    commands.add_obstacle,
    commands.pin_design,
    *(partial(commands.use_preset, preset=preset) for preset in "ABC"),
]


PLACES = st.tuples(st.integers(-10, 110), st.integers(-10, 70))
TOOLS = [
    partial(with_aisle, racked=True),
    partial(with_aisle, racked=False),
    lambda old, start, end: with_block(old, box_round([start, end])),
    lambda old, start, end: with_entry(old, Kind.DIMENSION, {"start": start, "end": end}),
    lambda old, start, _: with_entry(
        fixed_in_place(old), Kind.DOOR, {"x": start[0], "y": start[1]}
    ),
]
ACTS = [
    arranging.deleted,
    partial(arranging.rotated, degrees=30),
    partial(arranging.mirrored, axis=0),
    partial(arranging.aligned, axis=1, share=1),
    partial(arranging.spaced_evenly, axis=0),
    partial(arranging.array_of, counts=(2, 1), steps=(110, 0)),
    partial(arranging.flagged, locked=True),
]


def test_any_edits_stay_valid_undo_to_the_start_and_survive_a_save(qapp, tmp_path):
    class Editing(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.document = Document(layout())

        @rule(key=st.sampled_from(list(SETTINGS)), data=st.data(), keep=st.booleans())
        def set_value(self, key, data, keep):
            value = data.draw(SETTINGS[key])
            if "aisles." not in key:
                self.document.apply("Set", partial(edits.changed, changes={key: value}))
            elif self.document.layout.blocks:
                self.document.apply(
                    "Set", lambda old: block_edits.with_value(old, key, value, keep)
                )

        @rule(tool=st.sampled_from(TOOLS), start=PLACES, end=PLACES)
        def draw(self, tool, start, end):
            self.document.apply("Draw", lambda old: tool(old, start, end))

        @rule(picks=st.lists(st.integers(0, 99), min_size=1, max_size=4), act=st.sampled_from(ACTS))
        def arrange(self, picks, act):
            if refs := all_refs(self.document.layout):
                self.document.select(*(refs[pick % len(refs)] for pick in picks))
                selection_commands.act(self.document, "Arrange", act)

        @rule(command=st.sampled_from(COMMANDS))
        def command(self, command):
            command(self.document)

        @rule(
            pick=st.integers(0, 99), x=st.floats(-40, 40), y=st.floats(-40, 40), drop=st.booleans()
        )
        def drag_or_delete(self, pick, x, y, drop):
            if not (items := movable_items(self.document.layout)):
                return
            item = items[pick % len(items)]
            if drop:
                self.document.apply("Delete", partial(item.removed, keep_capacity=False))
            else:
                self.document.apply("Drag", partial(item.dragged, move=Move((0, 0), (x, y), 0.2)))

        @rule(forward=st.booleans())
        def undo_or_redo(self, forward):
            self.document.history.redo() if forward else self.document.history.undo()

        @invariant()
        def is_valid(self):
            assert validated(self.document.layout.model_dump()) == self.document.layout
            metrics = self.document.metrics
            assert not metrics or math.isfinite(metrics.dual_command)
            assert all(item.exists(self.document.layout) for item in self.document.items)

        def teardown(self):
            save(self.document.layout, path := tmp_path / "site.toml")
            assert load(path) == self.document.layout
            self.document.history.setIndex(0)
            assert self.document.layout == layout()
            stop_workers(self.document)

    run_state_machine_as_test(Editing, settings=settings(max_examples=20, stateful_step_count=20))


def test_a_window_that_is_destroyed_unclosed_hears_nothing_from_its_undo_stack(qtbot):
    window = create_window()
    window.document.set_values("Rename", {"name": "Edited"})
    stop_workers(window)
    with qtbot.captureExceptions() as errors:
        window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not isValid(window) and errors == []
