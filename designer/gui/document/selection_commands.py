"""Commands on whatever is selected. Each is one named undo step."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QApplication

from designer.editing import arranging
from designer.editing.clipping import clipping_of, suited_to, with_labels
from designer.editing.motion import shifted
from designer.editing.refs import (
    UNDERLAY,
    WALLS,
    Edited,
    Kind,
    all_refs,
    can_pick,
    check_unlocked,
    ref_to,
)
from designer.editing.rows.blocks import as_rows
from designer.editing.taking_apart import taken_apart
from designer.files.layout_file import MOST_MEGABYTES
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.gui.document.commands import each_block
from designer.gui.document.state import Document, Edit
from designer.gui.items.base import Item, step_name
from designer.model.errors import InputError
from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.model.quantities import in_screen_words


def act(
    document: Document, verb: str, edit: Callable[..., Layout | Edited], **options: Any
) -> bool:
    """`edit` takes the layout, the selected refs and the options."""
    if not (refs := document.refs):
        return False
    return document.apply(
        step_name(verb, document.items), lambda layout: edit(layout, refs, **options)
    )


def select_all(document: Document) -> None:
    layout = document.committed
    document.select(*(ref for ref in all_refs(layout) if can_pick(layout, ref)))


def _alone(item: Item, change: Callable[[Layout], Layout | Edited]) -> Edit:
    def edit(layout: Layout) -> Layout | Edited:
        check_unlocked(layout, item.ref)
        return change(layout)

    return edit


def nudge(document: Document, steps: Point) -> bool:
    if item := document.selection:
        edit = _alone(item, partial(item.nudged, steps=steps, keep_capacity=document.keep_capacity))
        return document.apply(item.step, edit, series=item)
    shift = np.multiply(steps, document.committed.scale.pallet)
    edit = partial(shifted, refs=document.refs, shift=shift)
    return document.apply(step_name("Move", document.items), edit, series=document.items)


def delete(document: Document, verb: str = "Delete") -> None:
    if not (item := document.selection):
        act(document, verb, arranging.deleted)
    elif item.removable:
        edit = _alone(item, partial(item.removed, keep_capacity=document.keep_capacity))
        document.apply(f"{verb} {item.noun}", edit)


def copy(document: Document) -> bool:
    """As the text of a layout file, which another window reads as it would a file."""
    if not document.refs:
        return False
    try:
        QApplication.clipboard().setText(
            layout_text(clipping_of(document.committed, document.refs))
        )
    except InputError as error:
        document.refused.emit(in_screen_words(error))
        return False
    if {WALLS, UNDERLAY} & set(document.refs):
        document.refused.emit("Copied, but for the walls and the underlay, which cannot be.")
    return True


def cut(document: Document) -> None:
    if copy(document):
        clipping = with_labels(document.committed, clipping_of(document.committed, document.refs))
        document.last_cut = {QApplication.clipboard().text(): clipping}
        delete(document, "Cut")


def clipboard_clipping(document: Document) -> Layout | None:
    text = QApplication.clipboard().text()
    with suppress(InputError):
        if len(text) < MOST_MEGABYTES * 1_000_000:
            if was_cut := document.last_cut.get(text):
                return suited_to(document.committed, was_cut)
            whole = parse_layout(text)
            refs = [ref for ref in all_refs(whole) if ref != WALLS]
            return suited_to(document.committed, clipping_of(whole, refs))
    document.refused.emit("There is nothing to paste: copy something from a drawing first.")
    return None


def set_flag(document: Document, verb: str, **flags: bool) -> None:
    """What is locked or hidden leaves the selection, as it can no longer be picked."""
    act(document, verb, lambda layout, refs: Edited(arranging.flagged(layout, refs, **flags), ()))


def clear_flag(document: Document, name: str, flag: str) -> None:
    document.apply(
        name, lambda layout: arranging.flagged(layout, all_refs(layout), **{flag: False})
    )


def take_apart(document: Document) -> None:
    if blocks := document.blocks:
        refs = [ref_to(document.committed, Kind.BLOCK, block) for block in blocks]
        check = each_block(document, lambda layout, _block: layout)
        document.apply("Take Block Apart", lambda layout: taken_apart(check(layout), blocks, refs))


def turn_into_rows(document: Document) -> None:
    if blocks := document.blocks:
        document.apply("Turn Block into Rows", partial(as_rows, blocks=blocks))
