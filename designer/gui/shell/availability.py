"""Which commands apply to the design and its selection."""

from collections.abc import Mapping

from PySide6.QtGui import QAction

from designer.gui.document.state import Document
from designer.gui.shell.drawing_menus import NEEDS
from designer.model.patterns import FANS, fan_of
from designer.model.presets import PRESETS, preset_of


def update_commands(commands: Mapping[str, QAction], document: Document) -> None:
    history, item, layout = document.history, document.selection, document.committed
    blocks = [layout.blocks[block] for block in document.blocks if block < len(layout.blocks)]
    commands["undo"].setText(f"&Undo {history.undoText()}".strip())
    commands["redo"].setText(f"&Redo {history.redoText()}".strip())
    has_free_underlay = layout.underlay and not layout.underlay.locked
    for key, enabled in {
        "undo": history.canUndo(),
        "redo": history.canRedo(),
        **{key: len(document.refs) >= least for key, least in NEEDS.items()},
        **dict.fromkeys([*PRESETS, *FANS, "more", "fewer", "take_apart"], blocks),
        "delete": item.removable if item else document.refs,
        "type": item and item.entry(document.layout),
        "add_cross": blocks and not any(map(fan_of, blocks)),
        "calibrate": has_free_underlay,
        "straighten": has_free_underlay,
        "even": any(block.cross_aisles.positions for block in blocks),
        "to_best": document.slider and not document.plan.lacks,
        "best": not document.plan.lacks,
        "systems": layout.is_study or layout.doors,
    }.items():
        commands[key].setEnabled(bool(enabled))
    kinds = {preset_of(block) or block.aisles.pattern for block in blocks}
    for kind in (*PRESETS, *FANS):
        commands[kind].setChecked(kinds == {kind})
