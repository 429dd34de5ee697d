import math
from functools import partial

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from designer import load
from designer.files.layout_file import save
from designer.gui import commands
from designer.gui.document import Document
from designer.gui.items.base import Move
from designer.gui.items.finding import movable_items
from designer.gui.workers import stop_workers
from designer.model import block_edits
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
    commands.add_pd_point,
    commands.space_evenly,
    commands.add_obstacle,
    commands.pin_design,
    *(partial(commands.use_preset, preset=preset) for preset in "ABC"),
]


def test_any_edits_stay_valid_undo_to_the_start_and_survive_a_save(qapp, tmp_path):
    class Editing(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.document = Document(layout())

        @rule(key=st.sampled_from(list(SETTINGS)), data=st.data(), keep=st.booleans())
        def set_value(self, key, data, keep):
            value = data.draw(SETTINGS[key])
            self.document.apply(
                "Set", lambda design: block_edits.with_value(design, key, value, keep)
            )

        @rule(command=st.sampled_from(COMMANDS))
        def command(self, command):
            command(self.document)

        @rule(
            pick=st.integers(0, 99), x=st.floats(-40, 40), y=st.floats(-40, 40), drop=st.booleans()
        )
        def drag_or_delete(self, pick, x, y, drop):
            items = movable_items(self.document.layout, self.document.plan)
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
            assert math.isfinite(self.document.metrics.dual_command)

        def teardown(self):
            save(self.document.layout, path := tmp_path / "site.toml")
            assert load(path) == self.document.layout
            self.document.history.setIndex(0)
            assert self.document.layout == layout()
            stop_workers(self.document)

    run_state_machine_as_test(Editing, settings=settings(max_examples=40, stateful_step_count=25))
