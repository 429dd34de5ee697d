"""Duplicate the selection in an array, or turn it by any angle."""

from contextlib import suppress

from PySide6.QtWidgets import QWidget

from designer.editing.arranging import MOST_COPIES, array_of, rotated
from designer.editing.clipping import clipping_of
from designer.editing.new_things import Sizes
from designer.editing.outlines import box_of
from designer.editing.refs import Edited, Kind, all_refs
from designer.editing.rows.new_rows import array_steps
from designer.gui.dialogs.previewing import PreviewingDialog
from designer.gui.document.state import Document
from designer.gui.items.base import length_text, step_name
from designer.model.errors import InputError
from designer.model.geometry import size_of
from designer.model.layout import Layout
from designer.model.quantities import Quantity

_ACROSS = Quantity("Number across", "whole", 1, MOST_COPIES)
_BACK = Quantity("Number back", "whole", 1, MOST_COPIES)
_STEP_ACROSS = Quantity("Step across", "length", -100_000, 100_000)
_STEP_BACK = Quantity("Step back", "length", -100_000, 100_000)
_ANGLE = Quantity("Angle, anticlockwise", "number", -360, 360, "°")


class ArrayDialog(PreviewingDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        step = step_name("Duplicate", document.items)
        super().__init__(document, parent, "Duplicate in an Array", step, "Duplicate")
        self._refs, layout = document.refs, document.committed
        width, depth = size_of(box_of(layout, self._refs))
        with suppress(InputError):  # Out of its block, an aisle's size includes its racks.
            clipping = clipping_of(layout, self._refs)
            width, depth = size_of(box_of(clipping, all_refs(clipping)))
        is_wide = width > 2 * depth
        rows = [ref.value(layout) for ref in self._refs if ref.kind is Kind.ROW]
        if len(rows) == len(self._refs) and (steps := array_steps(layout, rows)):
            is_wide, (width, depth) = abs(rows[0].heading[0]) > abs(rows[0].heading[1]), steps
        pitch = Sizes.of(layout).pitch
        self.across = self.entry(_ACROSS, "1" if is_wide else "2")
        self.step_across = self.entry(_STEP_ACROSS, length_text(layout, width or pitch))
        self.back = self.entry(_BACK, "2" if is_wide else "1")
        self.step_back = self.entry(_STEP_BACK, length_text(layout, depth or pitch))
        self.begin(self.back if is_wide else self.across)

    def edited(self, layout: Layout) -> Edited:
        counts = int(self.read(_ACROSS, self.across)), int(self.read(_BACK, self.back))
        steps = self.read(_STEP_ACROSS, self.step_across), self.read(_STEP_BACK, self.step_back)
        return array_of(layout, self._refs, counts, steps)


class RotateDialog(PreviewingDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, "Rotate", step_name("Rotate", document.items), "Rotate")
        self._refs = document.refs
        self.angle = self.entry(_ANGLE, "45")
        self.begin(self.angle)

    def edited(self, layout: Layout) -> Edited:
        return rotated(layout, self._refs, self.read(_ANGLE, self.angle))
