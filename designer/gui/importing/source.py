"""What the import dialog needs from each kind of file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from PySide6.QtWidgets import QWidget

from designer.importing.found import Found
from designer.model.errors import InputError
from designer.model.history_reading import TableUnits
from designer.model.layout import Layout
from designer.model.progress import Progress


@dataclass(frozen=True)
class Size:
    """The source's units, or else the design's units in one of the source's."""

    units: TableUnits | None = None
    scale: float | None = None


@dataclass(frozen=True, eq=False)
class SourceRead:
    """`size` is the one that was used. `details` are for the source's own controls."""

    found: Found
    size: Size
    details: Any
    takes_building: bool = False


class SourceControls(Protocol):
    """The choices for one kind of file. They call the dialog back whenever one changes."""

    widget: QWidget

    def job(self, site: Layout, size: Size) -> Callable[[Progress], SourceRead]:
        """Reads the file with the choices as they are now, on another thread."""

    def show_read(self, read: SourceRead) -> None: ...

    def show_fault(self, fault: InputError) -> None:
        """Shows whatever was read before the fault, so that another choice can mend it."""

    def forget_choices(self) -> None: ...
