"""The lines that CAD would show of a DXF layout.

ezdxf's drawing front end copies every entity of a block for each reference to it, which takes
minutes on nested blocks. Here a block is flattened once, and then placed as an array.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import PureWindowsPath
from typing import Any

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity, DXFTagStorage
from ezdxf.entities.image import Image
from ezdxf.entities.insert import Insert
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.mesh import Mesh
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.underlay import Underlay
from ezdxf.layouts.blocklayout import BlockLayout
from ezdxf.math import Vec3
from ezdxf.path import make_path
from ezdxf.protocols import SupportsVirtualEntities, virtual_entities
from ezdxf.render.mesh import MeshBuilder
from ezdxf.xclip import XClip

from designer.files.underlay.lines import Linework
from designer.files.underlay.plain_entities import PlainEntities
from designer.model.errors import InputError
from designer.model.geometry import Floats
from designer.model.progress import Progress

MOST_SEGMENTS = 200_000
# Bounds the memory. Lines count again at each level of nesting, and before they are clipped.
_MORE_PLACED = 9 * MOST_SEGMENTS
_DEEPEST_NESTING = 100
_FARTHEST = 1e14  # CAD programs write 1e20 or more for a coordinate they do not have.
_SEGMENTS_A_CURVE = 6  # Of up to a quarter turn. Saved designs rely on the extents this gives.

_OUTLINES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX"}
_OUTLINES |= {"HATCH", "MPOLYGON", "SOLID", "TRACE", "3DFACE"}
_DRAWN = _OUTLINES | {"IMAGE", "WIPEOUT", "MESH"}
_ANNOTATIONS = {"DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "ACAD_TABLE"}
_ANNOTATIONS |= {"LEADER", "MLEADER", "MULTILEADER"}


class VisibleLines:
    """`Linework.layer` is an index into `layer_names`, which grows as layers are met."""

    def __init__(self, document: Drawing, progress: Progress, most: int = MOST_SEGMENTS) -> None:
        self._document, self._most = document, most
        self.layer_names: list[str] = []
        self.linked_files: dict[str, None] = {}
        self._progress = progress
        self._layer_by_key: dict[str, int] = {}
        self._zero = self._layer("0")
        self._off, self._frozen = set[int](), set[int]()
        for entry in document.layers:
            layer = self._layer(entry.dxf.get("name", "0"))
            if entry.is_off():
                self._off.add(layer)
            if entry.is_frozen():
                self._frozen.add(layer)
        self._blocks: dict[tuple[str, int, bool], Linework] = {}
        self._open_blocks: set[str] = set()
        self._placed = 0

    def of(self, layout: Iterable[DXFEntity], plain: PlainEntities | None = None) -> Linework:
        """`plain` are the layout's entities that were taken out before it was loaded."""
        with np.errstate(all="ignore"):
            lines = self._flattened(layout, self._zero, in_annotation=False)
            if plain:
                lines = _in_reach(Linework.joined(*self._plain_lines(plain), lines))
        self._check_count(len(lines), self._most)
        return lines

    def _plain_lines(self, plain: PlainEntities) -> Iterator[Linework]:
        for name, ends in plain.lines.items():
            layer = self._layer(name)
            if layer not in self._off and layer not in self._frozen:
                every = np.ones(len(ends), dtype=bool)
                yield Linework(ends, np.full(len(ends), layer, np.int32), every, every, ~every)
        for (name, block_name), numbers in plain.references.items():
            self._progress(0.7)
            layer, block = self._layer(name), self._document.blocks.get(block_name)
            if block is None or layer in self._frozen:
                continue
            if layer not in self._off and (file := _external_file(block)):
                self.linked_files[file] = None
            if lines := self._block_lines(block, layer, in_annotation=False):
                self._count_placed(len(lines) * len(numbers))
                yield _placed_at_each(lines, block, numbers)

    def _layer(self, name: str) -> int:
        key = name.lower()
        if key not in self._layer_by_key:
            self._layer_by_key[key] = len(self.layer_names)
            self.layer_names.append(name)
        return self._layer_by_key[key]

    def _shown(
        self, entities: Iterable[DXFEntity], parent_layer: int, in_annotation: bool
    ) -> Iterator[tuple[DXFEntity, int, bool]]:
        """Block references and plain entities, each with its layer and `in_annotation`."""
        for entity in entities:
            self._progress(0.7)
            attributes = _attributes(entity)
            layer = self._layer(attributes.get("layer", "0"))
            if layer == self._zero:
                layer = parent_layer
            if attributes.get("invisible") or layer in self._frozen:
                continue
            if layer not in self._off and (file := _linked_file(entity)):
                self.linked_files[file] = None
            # Unlike freezing, turning a block's layer off leaves its parts on other layers.
            if isinstance(entity, Insert):
                yield entity, layer, in_annotation
            elif isinstance(entity, SupportsVirtualEntities):
                is_annotation = in_annotation or entity.dxftype() in _ANNOTATIONS
                yield from self._shown(_parts(entity), layer, is_annotation)
            elif layer not in self._off and entity.dxftype() in _DRAWN:
                yield entity, layer, in_annotation

    def _flattened(
        self, entities: Iterable[DXFEntity], parent_layer: int, in_annotation: bool
    ) -> Linework:
        references: list[Linework] = []
        ends: list[tuple[float, ...]] = []
        labels: list[tuple[int, bool, bool, bool]] = []
        for entity, layer, is_annotation in self._shown(entities, parent_layer, in_annotation):
            if isinstance(entity, Insert):
                if lines := self._reference(entity, layer, is_annotation):
                    references.append(lines)
                continue
            # A dimension's ticks would widen the extents that saved designs rely on.
            if is_annotation and isinstance(entity, LWPolyline | Polyline) and entity.has_width:
                continue
            is_outline = entity.dxftype() in _OUTLINES and not (is_annotation or _is_mesh(entity))
            is_circle = entity.dxftype() == "CIRCLE"
            for stroke in _strokes(entity):
                self._count_placed(len(stroke) - 1)
                ends += [start.xyz + end.xyz for start, end in pairwise(stroke)]
                labels += [(layer, i == 0, is_outline, is_circle) for i in range(len(stroke) - 1)]
                self._check_count(len(ends), self._most + MOST_SEGMENTS)
        layers, starts, outlines, circles = np.array(labels, dtype=np.int32).reshape(-1, 4).T
        own = Linework(np.reshape(ends, (-1, 2, 3)), layers, starts > 0, outlines > 0, circles > 0)
        return _in_reach(Linework.joined(own, *references))

    def _reference(self, insert: Insert, layer: int, in_annotation: bool) -> Linework | None:
        block = insert.block()
        lines = None if block is None else self._block_lines(block, layer, in_annotation)
        if not lines:
            return None
        self._count_placed(len(lines) * max(1, insert.mcount))
        return _placed(lines, insert)

    def _block_lines(self, block: BlockLayout, layer: int, in_annotation: bool) -> Linework | None:
        name = block.name.lower()
        if name in self._open_blocks or len(self._open_blocks) > _DEEPEST_NESTING:
            return None
        key = (name, layer, in_annotation)
        if key not in self._blocks:
            self._open_blocks.add(name)
            self._blocks[key] = self._flattened(block, layer, in_annotation)
            self._open_blocks.remove(name)
        return self._blocks[key]

    def _count_placed(self, segments: int) -> None:
        self._placed += segments
        self._check_count(self._placed, self._most + _MORE_PLACED)

    def _check_count(self, segments: int, most: int) -> None:
        if segments > most:
            raise InputError(
                f"has more than the limit of {self._most:,} lines: "
                "freeze the layers you do not need and save it again, or plot it to PDF"
            )


def _in_reach(lines: Linework) -> Linework:
    # An absurd height does no harm to a plan, but NaN would spread to x and y when placed.
    np.nan_to_num(lines.ends[:, :, 2], copy=False, posinf=0, neginf=0)
    return lines[np.abs(lines.ends[:, :, :2]).max(axis=(1, 2)) < _FARTHEST]


def _placed_at_each(lines: Linework, block: BlockLayout, numbers: Floats) -> Linework:
    """A copy for each row of the (R, 7) numbers that `PlainEntities` describes."""
    base = Vec3(block.block.dxf.base_point if block.block else (0, 0)).xyz
    places, scales, degrees = np.split(numbers[:, None, None], [3, 6], axis=-1)
    ends = (lines.ends - base) * scales
    turned = (ends[..., 0] + 1j * ends[..., 1]) * np.exp(1j * np.radians(degrees[..., 0]))
    ends = np.stack([turned.real, turned.imag, ends[..., 2]], axis=-1) + places
    copies = lines[np.tile(np.arange(len(lines)), len(numbers))]
    return replace(copies, ends=ends.reshape(-1, 2, 3))


def _external_file(block: BlockLayout | None) -> str:
    """The name of the file that an unbound external reference stands for."""
    if block is None or len(block) or not (block.block and block.block.is_xref):
        return ""
    return PureWindowsPath(block.block.dxf.get("xref_path") or block.name).name


def _attributes(entity: DXFEntity) -> dict[str, Any]:
    """Its layer and other attributes. A type that ezdxf does not know has them in raw tags."""
    if isinstance(entity, DXFTagStorage):
        return entity.graphic_properties()
    return entity.dxf.all_existing_dxf_attribs()


# On a broken entity ezdxf may raise anything, and only that entity is to be lost. The
# functions that catch it never call `progress`, which cancels by raising.


def _linked_file(entity: DXFEntity) -> str:
    """The name of the file that holds the entity's content, if the drawing does not."""
    try:
        if isinstance(entity, Insert):
            return _external_file(entity.block())
        if isinstance(entity, Image):
            path = entity.image_def.dxf.filename if entity.image_def else ""
        elif isinstance(entity, Underlay):
            path = definition.dxf.filename if (definition := entity.get_underlay_def()) else ""
        else:
            return ""
        return PureWindowsPath(path).name
    except Exception:
        return ""


def _parts(entity: SupportsVirtualEntities) -> list[DXFEntity]:
    try:
        return list(virtual_entities(entity))
    except Exception:
        return []


def _strokes(entity: DXFEntity) -> list[list[Vec3]]:
    """Each stroke has two points or more. A wide polyline gives its centre line."""
    try:
        if _is_mesh(entity):
            return _mesh_edges(entity)
        path = make_path(entity)
        if path.has_curves and not all(v.magnitude < _FARTHEST for v in path.control_vertices()):
            return []
        parts = path.sub_paths() if path.has_sub_paths else [path]
        return [list(part.flattening(_FARTHEST, _SEGMENTS_A_CURVE)) for part in parts if len(part)]
    except Exception:
        return []


def _placed(block: Linework, insert: Insert) -> Linework | None:
    try:
        clip = XClip(insert)
        if clip.has_clipping_path and clip.is_clipping_enabled:
            boundary = clip.get_block_clipping_path()
            corners = np.array([(corner.x, corner.y) for corner in boundary.inner_polygon()])
            if len(corners) > 2:
                block = block.clipped(corners, keep_outside=boundary.is_inverted_clip)
        lines = block.transformed(np.array(list(insert.matrix44().rows())))
        return lines.repeated(_grid_offsets(insert)) if lines and insert.mcount > 1 else lines
    except Exception:
        return None


def _grid_offsets(insert: Insert) -> Floats:
    """The (C, 3) offsets of a block repeated in a grid, which is rotated but never scaled."""
    dxf = insert.dxf
    plane = insert.ocs()
    across = plane.to_wcs(Vec3.from_deg_angle(dxf.rotation, dxf.column_spacing))
    up = plane.to_wcs(Vec3.from_deg_angle(dxf.rotation + 90, dxf.row_spacing))
    columns, rows = np.meshgrid(
        np.arange(dxf.column_count if dxf.column_spacing else 1),
        np.arange(dxf.row_count if dxf.row_spacing else 1),
    )
    offsets: Floats = np.outer(columns, across.xyz) + np.outer(rows, up.xyz)
    return offsets


def _is_mesh(entity: DXFEntity) -> bool:
    if isinstance(entity, Polyline):
        return entity.is_poly_face_mesh or entity.is_polygon_mesh
    return isinstance(entity, Mesh)


def _mesh_edges(entity: DXFEntity) -> list[list[Vec3]]:
    """Each edge once, as seen from above."""
    build = MeshBuilder.from_mesh if isinstance(entity, Mesh) else MeshBuilder.from_polyface
    edges: dict[frozenset[tuple[float, float]], list[Vec3]] = {}
    for face in build(entity).faces_as_vertices():  # type: ignore[arg-type]
        for start, end in pairwise([*face, face[0]]):
            edges[frozenset([(start.x, start.y), (end.x, end.y)])] = [start, end]
    return [edge for points, edge in edges.items() if len(points) == 2]
