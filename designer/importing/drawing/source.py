"""The lines of a CAD file, by layer."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from designer.files.text import naming
from designer.files.underlay import plan_content
from designer.model.errors import InputError, quoted, suggestion
from designer.model.geometry import Complexes, Flags, Ints, as_complex
from designer.model.history_reading import TableUnits
from designer.model.progress import Progress, ignore_progress

if TYPE_CHECKING:
    from designer.files.underlay.texts import DrawnText

MOST_MEGABYTES = 100
MOST_LINES = 2_000_000


@dataclass(frozen=True, eq=False)
class DrawingSource:
    """In the file's own units and coordinates. Dimensions and leaders are left out."""

    ends: Complexes  # (S, 2)
    layer: Ints  # (S,), an index into `layer_names`.
    is_stray: Flags  # (S,): far from the plan.
    layer_names: tuple[str, ...]
    units: TableUnits | None = None  # As the file states them.
    linked_files: tuple[str, ...] = ()
    texts: tuple["DrawnText", ...] = ()

    def on(self, layers: list[int]) -> Flags:
        return np.isin(self.layer, layers) & ~self.is_stray

    @property
    def size(self) -> float:
        """The longer side of the box round the plan."""
        ends = self.ends[~self.is_stray]
        return float(max(np.ptp(ends.real), np.ptp(ends.imag))) if len(ends) else 0.0

    def layers_called(self, names: tuple[str, ...]) -> list[int]:
        """CAD ignores the case of a layer's name."""
        known = {name.casefold(): number for number, name in enumerate(self.layer_names)}
        for name in names:
            if name.casefold() not in known:
                hint = suggestion(name, self.layer_names[:30])
                raise InputError(f"shows no lines on a layer called {quoted(name)}: {hint}")
        return sorted({known[name.casefold()] for name in names})


def load_drawing(path: Path, progress: Progress = ignore_progress) -> DrawingSource:
    from designer.files.underlay.dxf import dxf_lines

    with naming(path):
        kind, content = plan_content(path, progress, MOST_MEGABYTES)
        if kind != "DXF":
            raise InputError("is not a DXF or DWG drawing: save it from CAD as one of these")
        drawn = dxf_lines(content, progress, MOST_LINES, with_texts=True)
    lines = drawn.lines.joined(drawn.lines, drawn.strays)
    is_stray = (np.arange(len(lines)) >= len(drawn.lines))[lines.is_outline]
    lines = lines[lines.is_outline]
    used = sorted(np.unique(lines.layer), key=lambda layer: drawn.layer_names[layer].casefold())
    place_of_layer = np.zeros(len(drawn.layer_names), dtype=np.intp)
    place_of_layer[used] = np.arange(len(used))
    return DrawingSource(
        as_complex(lines.ends[:, :, :2]),
        place_of_layer[lines.layer],
        is_stray,
        tuple(drawn.layer_names[layer] for layer in used),
        drawn.units,
        drawn.linked_files,
        drawn.texts,
    )
