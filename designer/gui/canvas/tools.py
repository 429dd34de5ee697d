"""What the pointer does on the canvas. One tool is in hand at a time."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import Qt

from designer.drawing.shapes import Polygons, Shape, stacked
from designer.editing.refs import Ref
from designer.gui.canvas.overlays import Note, face_arrows
from designer.gui.document.state import Document
from designer.gui.items.areas import UnderlayBox, Walls
from designer.gui.items.base import Axis, Item, Move
from designer.gui.items.rows import Row
from designer.model.geometry import Floats, Point
from designer.model.rack_rows import RackRow
from designer.model.units import counted, percent_change, signed
from designer.work.objective import headline_figure, objective_of

# Opens a box to type in: its label, its text, where, and what to do with the answer.
Ask = Callable[[str, str, Point, Callable[[str], bool]], None]


class Tool:
    """Each event gives a `Move` from where the button went down, or from the pointer itself."""

    hint = ""
    axis: Axis | None = None
    repeats = True  # Whether Shift keeps it in hand when its job is done.

    def __init__(self, document: Document) -> None:
        self.document = document
        self.problem: str | None = None

    @property
    def carried(self) -> Sequence[Ref]:
        """The things that move with the pointer, and so are not snapped to."""
        return ()

    def hover(self, move: Move) -> None:
        """The pointer has moved with no button down."""

    def press(self, move: Move) -> None:
        """The button has gone down."""

    def drag(self, move: Move) -> None:
        self.hover(move)

    def release(self, move: Move) -> bool:
        """Whether the tool's job is done."""
        return False

    def finish(self, move: Move) -> bool:
        """Enter was pressed. Whether the tool's job is done."""
        self.press(move)
        return self.release(move)

    def typing_label(self) -> str | None:
        """What can be typed just now, if anything."""
        return None

    def typed(self, text: str) -> bool:
        """Whether the tool's job is done. Raises `InputError` if the text will not do."""
        return False

    def takes_key(self, key: Qt.Key) -> bool:
        """Whether a key is the tool's just now, and not a shortcut."""
        return False

    def key(self, key: Qt.Key) -> None:
        """One of the keys that it takes."""

    def forget(self) -> None:
        """Let go of any item, because the layout has changed under it."""

    def leave(self) -> None:
        """The pointer has left the canvas."""
        self.problem = None
        self.forget()
        self.document.cancel()

    def reset(self) -> None:
        """The tool is put down."""
        self.leave()

    def shapes(self, dot: float) -> list[Shape]:
        return self._highlight(self.document.items, dot, "selection")

    def note(self) -> Note:
        return []

    def _highlight(self, items: Iterable[Item], dot: float, fill: str) -> list[Shape]:
        layout = self.document.layout
        filled: list[Floats] = []
        bare: list[Floats] = []
        rows: list[RackRow] = []
        # A progress bar can force a repaint after an undo, before the tool has let go.
        for item in items:
            if item.exists(layout):
                outlines = bare if isinstance(item, UnderlayBox | Walls) else filled
                outlines += item.outlines(layout, dot)
                rows += [item.ref.value(layout)] if isinstance(item, Row) else []
        weight = 1.5 if fill == "selection" else 0.7
        return [
            *(Polygons(same, fill, "accent", weight) for same in stacked(filled)),
            *(Polygons(same, None, "accent", 2 * weight) for same in stacked(bare)),
            *(face_arrows(rows, dot) if rows and fill == "selection" else ()),
        ]

    def _change_note(self, readout: str = "") -> Note:
        """What is being edited, and what that does to the headline figure."""
        document = self.document
        item = document.selection
        readout = readout or (
            item.readout(document.layout) if item else counted(len(document.items), "object")
        )
        note = [(readout, "muted")]
        metrics = document.metrics
        layout = document.layout
        figure = headline_figure(layout)
        about = "≈ " * (document.measurer.is_estimating and objective_of(layout).is_of_work)
        if metrics and metrics.units == layout.units:
            note.append((f"{figure.label} {about}{figure.text(metrics, layout)}", "ink"))
        if (change := document.change_in(figure.value)) and change[0] > 0:
            after = change[1]
            before = change[0] if document.is_previewing else after
            colour = (
                "ink" if abs(after / before - 1) < 1e-9 else "best" if after < before else "worse"
            )
            difference = figure.difference_text(after - before, layout)
            note.append((f"{difference} ({percent_change(before, after)})", colour))
        pallets = document.change_in(lambda metrics: metrics.pallet_positions)
        if pallets and pallets[0] != pallets[1] and document.is_previewing:
            note.append((f"{signed(pallets[1] - pallets[0], 0)} pallet positions", "muted"))
        return note + ([(self.problem, "worse")] if self.problem else [])
