"""What every underlay reader returns."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from designer.model.errors import InputError, quoted
from designer.model.geometry import Floats, Ints, Point
from designer.model.units import counted

LONGEST_SIDE = 4096  # Of `Tracing.png`, in pixels.


@dataclass(frozen=True, eq=False)
class ClosedShape:
    """A simple polygon. `corners` is (N, 2), anticlockwise, in the segments' unit square."""

    layer: str
    corners: Floats


@dataclass(frozen=True, eq=False)
class SheetLines:
    """The (S, 2, 2) lines of a PDF page or a picture, in the unit square with y up.

    Lines with the same `pen` look alike. All that were found in pixels have pen -1.
    """

    segments: Floats
    pen: Ints  # (S,)


@dataclass(frozen=True, eq=False)
class Tracing:
    """Either a PNG, or the lines of a DXF scaled into the unit square with y up."""

    size: Point  # In the file's own units: pixels, PDF points or drawing units.
    png: bytes | None = None
    segments: Floats | None = None  # (S, 2, 2)
    layer_of_segment: Ints | None = None  # (S,), an index into `layers`.
    layers: tuple[str, ...] = ()  # Those with visible lines, by name.
    closed_shapes: tuple[ClosedShape, ...] = ()  # The largest first.
    pages: int = 1
    is_pdf: bool = False
    origin: Point | None = None  # A drawing's lower left corner, in its own coordinates.
    units: str | None = None  # Those that a drawing claims: "mm", "cm", "m", "in" or "ft".
    sheet_lines: SheetLines | None = None  # Those of `png`, once they have been looked for.
    stray_segments: int = 0  # How many were left out for lying far from the plan.
    linked_files: tuple[str, ...] = ()  # External references and pictures, which are not shown.

    @property
    def warnings(self) -> list[str]:
        warnings = []
        if self.stray_segments:
            lines = counted(self.stray_segments, "line")
            warnings.append(f"The underlay leaves out {lines} lying far from the plan.")
        if self.linked_files:
            warnings.append(
                f"The underlay leaves out the files that it links to: {named(self.linked_files)}. "
                "Bind external references and save it again, or plot it to PDF."
            )
        return warnings


def named(files: Iterable[str]) -> str:
    return ", ".join(map(quoted, islice(files, 5)))


def check_page(page: int, pages: int) -> None:
    if 1 <= page <= pages:
        return
    if pages == 1:
        raise InputError(f"has no page {page}: choose page 1, its only page")
    raise InputError(f"has no page {page}: choose a page from 1 to {pages}")
