"""Racks choose their truck by its name, so names must be there, and tell the trucks apart."""

from collections.abc import Iterator

from designer.model.errors import LayoutError, quoted, suggestion
from designer.model.layout import Layout
from designer.model.racks import OwnRacks, Racks


def racks_tables(layout: Layout) -> Iterator[tuple[str, OwnRacks | Racks]]:
    """Every table that can name a truck, with its key for `edits.changed`."""
    yield "racks", layout.racks
    for index, block in enumerate(layout.blocks):
        yield f"blocks.{index}.racks", block.racks
    for index, aisle in enumerate(layout.drawn_aisles):
        for run_index, run in enumerate(aisle.racks):
            yield f"drawn_aisles.{index}.racks.{run_index}", run
    for index, row in enumerate(layout.rack_rows):
        yield f"rack_rows.{index}", row


def check_truck_names(layout: Layout) -> None:
    names = [layout.truck.name] if layout.truck.name else []
    for number, truck in enumerate(layout.trucks, 1):
        key = f"trucks[{number}].name"
        if not truck.name.strip():
            raise LayoutError(key, "is missing: racks choose their truck by its name")
        if as_read(truck.name) in map(as_read, names):
            raise LayoutError(key, f"{quoted(truck.name)} is used twice: each truck needs its own")
        names.append(truck.name)
    if {layout.racks.truck, *(own.truck for own in layout.own_racks)} <= {None, *names}:
        return
    for key, racks in racks_tables(layout):
        if racks.truck is not None and racks.truck not in names:
            hint = suggestion(racks.truck, names) if names else "add it under [[trucks]]"
            raise LayoutError(
                f"{_as_in_a_file(key)}.truck", f"{quoted(racks.truck)} is not a known truck: {hint}"
            )


def as_read(name: str) -> list[str]:
    """Names that differ only in capitals or spaces would be taken for one another."""
    return name.casefold().split()


def _as_in_a_file(key: str) -> str:
    steps = (f"[{int(step) + 1}]" if step.isdigit() else f".{step}" for step in key.split("."))
    return "".join(steps).lstrip(".")
