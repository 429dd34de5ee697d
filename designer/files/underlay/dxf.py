"""A DXF drawing as lines. The units in its header are often wrong, so they are only offered."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from ezdxf.document import Drawing
from ezdxf.layouts.layout import Layout

from designer.files.underlay.closed_shapes import closed_shapes
from designer.files.underlay.lines import Linework
from designer.files.underlay.loading import DAMAGE, loaded, readable
from designer.files.underlay.plain_entities import without_plain_entities
from designer.files.underlay.strays import near_the_plan
from designer.files.underlay.texts import DrawnText, texts_in
from designer.files.underlay.tracing import ClosedShape, Tracing, named
from designer.files.underlay.visible import MOST_SEGMENTS, VisibleLines
from designer.model.errors import InputError
from designer.model.geometry import point
from designer.model.history_reading import TableUnits
from designer.model.progress import Progress

_UNITS_BY_CODE: dict[int, TableUnits] = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 21: "ft"}


@dataclass(frozen=True, eq=False)
class DxfLines:
    """At the file's own coordinates. `strays` lie far from the plan, and are not among `lines`."""

    lines: Linework
    strays: Linework
    layer_names: list[str]
    linked_files: tuple[str, ...]
    units: TableUnits | None  # As the header's $INSUNITS has them.
    texts: tuple[DrawnText, ...]


def read_dxf(content: bytes, progress: Progress) -> Tracing:
    drawn = dxf_lines(content, progress)
    tracing = _tracing(drawn.lines, drawn.layer_names, progress)
    strays = len(drawn.strays)
    return replace(
        tracing, stray_segments=strays, linked_files=drawn.linked_files, units=drawn.units
    )


def dxf_lines(
    content: bytes, progress: Progress, most: int = MOST_SEGMENTS, with_texts: bool = False
) -> DxfLines:
    try:
        content, plain = without_plain_entities(content, progress)
        document = loaded(content, progress)
        visible = VisibleLines(document, progress, most)
        for layout in _layouts(document):
            lines = visible.of(layout, plain if layout.is_modelspace else None)
            lines = lines.with_upright_circles()
            is_near = near_the_plan(lines.ends[:, :, :2])
            if lines and np.ptp(lines.ends[is_near, :, :2], axis=(0, 1)).all():
                break
        else:
            if visible.linked_files:
                raise InputError(
                    f"has no lines of its own, only links to {named(visible.linked_files)}: use "
                    "that file, or bind any external references and save it again"
                )
            raise InputError(
                "has no lines to trace: turn on and thaw the plan's layers, bind any external "
                "references and save it again, or plot it to PDF"
            )
        texts = tuple(texts_in(layout, document, progress)) if with_texts else ()
    except InputError:
        raise
    except DAMAGE as error:
        cause = " ".join(str(error).split())[:80] or type(error).__name__
        raise InputError(
            f"is a DXF file that is damaged ({cause}): export it again, or ask for a new copy"
        ) from None
    layer_names = [readable(name, document) for name in visible.layer_names]
    linked = tuple(readable(name, document) for name in visible.linked_files)
    code = document.header.get("$INSUNITS", 0)
    units = _UNITS_BY_CODE.get(code) if isinstance(code, int) else None
    return DxfLines(lines[is_near], lines[~is_near], layer_names, linked, units, texts)


def _layouts(document: Drawing) -> Iterator[Layout]:
    """Model space, then the sheet that was open, then the other sheets."""
    yield document.modelspace()
    sheets = [layout for layout in document.layouts if layout.is_any_paperspace]
    yield from sorted(
        sheets, key=lambda sheet: (not sheet.is_active_paperspace, sheet.dxf.taborder)
    )


def _tracing(lines: Linework, layer_names: list[str], progress: Progress) -> Tracing:
    from_corner = lines.ends - lines.ends.min(axis=(0, 1))
    size = from_corner[:, :, :2].max(axis=(0, 1))
    used = sorted(np.unique(lines.layer), key=lambda layer: layer_names[layer].casefold())
    place_of_layer = np.zeros(len(layer_names), dtype=np.int32)
    place_of_layer[used] = np.arange(len(used))
    # Find the shapes before stretching to a square, while x and y still have the same scale.
    shapes = closed_shapes(replace(lines, ends=from_corner[:, :, :2] / size.max()), progress)
    stretch = size / size.max()
    return Tracing(
        (float(size[0]), float(size[1])),
        segments=from_corner[:, :, :2] / size,
        layer_of_segment=place_of_layer[lines.layer],
        origin=point(lines.ends[:, :, :2].min(axis=(0, 1))),
        layers=tuple(layer_names[layer] for layer in used),
        closed_shapes=tuple(
            ClosedShape(layer_names[layer], corners / stretch) for layer, corners in shapes
        ),
    )
