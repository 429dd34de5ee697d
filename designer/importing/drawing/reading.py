"""A whole drawing read as racks, walls, columns and doors."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from designer.files.text import naming
from designer.files.underlay.tracing import named
from designer.importing.drawing.building import Building, OtherLines, as_found, building_in
from designer.importing.drawing.door_labels import door_names
from designer.importing.drawing.doors import DrawnDoors, doors_in
from designer.importing.drawing.drawing_units import likely_units
from designer.importing.drawing.layer_names import hint_of, names_doors
from designer.importing.drawing.left_out import left_out
from designer.importing.drawing.rack_layers import RackLayers, rack_layers
from designer.importing.drawing.racks import RackSurvey
from designer.importing.drawing.sizes import DesignSizes
from designer.importing.drawing.source import DrawingSource, load_drawing
from designer.importing.found import Doubt, Found
from designer.model.errors import InputError
from designer.model.geometry import Flags, Point
from designer.model.guessed_door import has_guessed_door
from designer.model.history_reading import TableUnits
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress, part_of
from designer.model.typed import METRES_IN
from designer.model.units import counted

Holds = Literal["racks", "walls", "columns", "doors", "other"]
_FARTHEST = 1e9  # Metres from the origin. Beyond it a millimetre is lost in rounding.


@dataclass(frozen=True)
class DrawingChoices:
    """What the user has settled. Whatever is None is worked out from the drawing.

    `scale` is the design's units in one unit of the drawing, and outranks `units`.
    """

    units: TableUnits | None = None
    scale: float | None = None
    rack_layers: tuple[str, ...] | None = None
    wall_layers: tuple[str, ...] | None = None
    column_layers: tuple[str, ...] | None = None
    door_layers: tuple[str, ...] | None = None


@dataclass(frozen=True)
class DrawingLayer:
    """`holds` is the first of racks, walls, columns and doors that was taken from it."""

    name: str
    lines: int
    holds: Holds


@dataclass(frozen=True)
class DrawingReading:
    """`used` is the choices with the gaps filled in. It always has the scale and the layers."""

    found: Found
    layers: tuple[DrawingLayer, ...]
    file_units: TableUnits | None
    used: DrawingChoices


_NO_CHOICES = DrawingChoices()


def read_drawing(
    path: Path,
    layout: Layout,
    choices: DrawingChoices = _NO_CHOICES,
    progress: Progress = ignore_progress,
) -> DrawingReading:
    """To try several choices, call `load_drawing` once and then `reading_of` for each."""
    source = load_drawing(path, part_of(progress, 0, 2))
    with naming(path):
        return reading_of(source, layout, choices, part_of(progress, 1, 2))


def reading_of(
    source: DrawingSource,
    layout: Layout,
    choices: DrawingChoices = _NO_CHOICES,
    progress: Progress = ignore_progress,
) -> DrawingReading:
    """`layout` gives the units and the kind of rack to expect.

    If it has walls, the drawing's building is taken only from layers that were chosen for it.
    """
    sizes = DesignSizes.of(layout)
    chosen_racks, chosen_walls, chosen_columns = (
        None if names is None else source.layers_called(names)
        for names in (choices.rack_layers, choices.wall_layers, choices.column_layers)
    )

    @cache
    def likely_racks(metres: float) -> RackLayers:
        return rack_layers(source, metres, sizes, chosen_racks, part_of(progress, 0, 5))

    units, doubts = None if choices.scale else choices.units, list[Doubt]()
    if not (choices.scale or units):
        units, doubts = likely_units(source, lambda units: likely_racks(METRES_IN[units]).likeness)
    metres = METRES_IN[units] if units else (choices.scale or 1) * layout.scale.metres
    if not np.abs(source.ends[~source.is_stray]).max(initial=0) < _FARTHEST / metres:
        raise InputError("lies over a million kilometres from its origin: check the units")

    layers = likely_racks(metres).layers if chosen_racks is None else chosen_racks
    if chosen_racks is None:
        layers = sorted(set(layers) - {*(chosen_walls or ()), *(chosen_columns or ())}) or layers
    ends, hints = source.ends * metres, [hint_of(name) for name in source.layer_names]
    on_racks = source.on(layers)
    on_tunnels = source.on([layer for layer in layers if hints[layer] == "tunnels"])
    survey = RackSurvey.of(ends[on_racks], sizes, part_of(progress, 0.4, 2), on_tunnels[on_racks])
    is_placed = np.zeros(len(ends), dtype=bool)
    is_placed[on_racks] = survey.is_placed
    if chosen_racks is None:
        layers = _with_racks(layers, source, is_placed)

    is_other = ~is_placed & ~source.is_stray
    middles = np.array([stack.corners.mean() for stack in survey.stacks], dtype=complex)
    others = OtherLines(ends[is_other], source.layer[is_other], hints, layers, middles)
    building = building_in(others, chosen_walls, chosen_columns, part_of(progress, 3.5, 5))
    built = as_found(building, layout.scale.metres)

    is_left = np.isin(source.layer, layers) & ~is_placed
    is_shared = is_left & np.isin(source.layer, [*building.wall_layers, *building.column_layers])
    is_left[is_shared] = ~building.accounts_for(ends[is_shared])
    progress(0.9)
    racks = survey.found(layout, built.walls, ends[is_left])

    if layout.building.outline and not chosen_walls:
        columns = building.columns if chosen_columns else building.columns[:0]
        building = Building([], None, chosen_columns or [], columns)
        drawn, built = built, as_found(building, layout.scale.metres)
        built = replace(built, doubts=(*built.doubts, *left_out(drawn, built, layout)))

    walls = built.walls or layout.building.outline
    door_layers, doors = _doors(source, choices.door_layers, layout, walls, metres)

    def names(numbers: list[int]) -> tuple[str, ...]:
        return tuple(source.layer_names[number] for number in numbers)

    used = DrawingChoices(
        units,
        metres / layout.scale.metres,
        names(layers),
        names(building.wall_layers),
        names(building.column_layers),
        names(door_layers),
    )
    doubts += [*_missing(source, used, bool(racks.rows)), *racks.doubts, *built.doubts]
    found = replace(built, rows=racks.rows, doubts=(*doubts, *doors.doubts))
    found = replace(found, doors=doors.places, door_names=doors.names)
    return DrawingReading(found, _layers(source, used), source.units, used)


def _doors(
    source: DrawingSource,
    chosen: tuple[str, ...] | None,
    layout: Layout,
    walls: tuple[Point, ...] | None,
    metres: float,
) -> tuple[list[int], DrawnDoors]:
    """The layers that were taken, and their doors. A design with doors takes only chosen ones."""

    def doors_on(layers: list[int]) -> DrawnDoors:
        if not (walls and layers):
            return DrawnDoors()
        ends = source.ends[source.on(layers)] * metres / layout.scale.metres
        return doors_in(ends, walls, layout.scale.metres)

    if chosen is not None:
        layers = source.layers_called(chosen)
    elif (layout.doors or layout.pd_points) and not has_guessed_door(layout):
        layers = []
    else:
        likely = [layer for layer, name in enumerate(source.layer_names) if names_doors(name)]
        layers = [layer for layer in likely if doors_on([layer]).places]
    doors = doors_on(layers)
    if chosen and not doors.places:
        doubt = Doubt(f"Nothing on {named(chosen)} marks a truck's door at the outer walls.")
        doors = DrawnDoors(doubts=(doubt, *doors.doubts))
    elif doors.places:
        text = f"Took {counted(len(doors.places), 'door')}, each for both receiving and shipping."
        places = [complex(*place) * layout.scale.metres / metres for place in doors.places]
        names = tuple(door_names(places, source.texts, metres))
        if labels := [name for name in names if name]:
            text += f" Named {len(labels)} from the labels beside them, like {named(labels[:1])}."
        doors = DrawnDoors(doors.places, (Doubt(text), *doors.doubts), names)
    return layers, doors


def _with_racks(layers: list[int], source: DrawingSource, is_placed: Flags) -> list[int]:
    """Less the layers that were tried along with others and hold no part of a rack."""
    placed = np.bincount(source.layer[is_placed], minlength=len(source.layer_names))
    every = np.bincount(source.layer, minlength=len(source.layer_names))
    return [
        layer
        for layer in layers
        if placed[layer] > 0.05 * every[layer] or hint_of(source.layer_names[layer]) == "racks"
    ]


def _missing(source: DrawingSource, used: DrawingChoices, has_racks: bool) -> list[Doubt]:
    texts = []
    if not has_racks and used.rack_layers:
        texts.append(f"Nothing on {named(used.rack_layers)} is drawn like a rack at this scale.")
    elif not has_racks:
        layers = counted(len(source.layer_names), "layer")
        texts.append(f"Nothing on the drawing's {layers} looks like rows of racks.")
    if source.linked_files:
        texts.append(
            f"Left out the files that the drawing links to: {named(source.linked_files)}. "
            "Bind external references and save it again."
        )
    return [Doubt(text) for text in texts]


def _layers(source: DrawingSource, used: DrawingChoices) -> tuple[DrawingLayer, ...]:
    holds: dict[str, Holds] = dict.fromkeys(used.door_layers or (), "doors")
    holds |= dict.fromkeys(used.column_layers or (), "columns")
    holds |= dict.fromkeys(used.wall_layers or (), "walls")
    holds |= dict.fromkeys(used.rack_layers or (), "racks")
    counts = np.bincount(source.layer).tolist()
    return tuple(
        DrawingLayer(name, count, holds.get(name, "other"))
        for name, count in zip(source.layer_names, counts, strict=True)
    )
