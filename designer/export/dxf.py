"""The plan as DXF: model space at 1:1, with real dimensions."""

import io
import math
from dataclasses import replace

import numpy as np
import shapely
from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from shapely import Polygon

from designer.drawing.label_space import label_boxes
from designer.drawing.palette import LIGHT
from designer.drawing.shapes import Dimension, Faded, Lines, Polygons, Shape, Text
from designer.export.dxf_racks import add_rack_blocks
from designer.export.sheet import SETTING_OUT_NOTE, Subject
from designer.model.describe import design_text, one_line, project_facts
from designer.model.units import UNIT_NAMES, area_text
from designer.patterns.aisles import AisleKind
from designer.plan.floor_plan import FloorPlan
from designer.work.payback import change_text

# Each layer's colour in the AutoCAD index.
LAYERS = {"WALLS": 7, "RACKS": 150, "AISLES": 8, "PD_POINTS": 30, "DIMENSIONS": 3, "TEXT": 7}
_OPTIONAL_LAYERS = {
    "RACK_BAYS": 150,
    "UPRIGHTS": 40,
    "AISLE_NUMBERS": 7,
    "COLUMNS": 7,
    "OBSTACLES": 42,
    "STAGING": 32,
    "CUT_OFF": 1,
    "OVERRUN": 1,
    "RACKS_KEPT": 8,
    "RACKS_REMOVED": 1,
    "RACKS_ALTERED": 5,
    "RACKS_NEW": 94,
    "RACKS_NEW_OVERHEAD": 94,
    "SETTING_OUT": 6,
}
# LibreCAD draws every dimension at one size, so that size must suit the smallest.
_DIMENSION_SIZE = 8.0
_WITNESS = 14.0  # dots
_OTHER_COLOUR = 6
_HEAVY_LINE = 70  # hundredths of a millimetre
_DIMENSION_STYLE = "AISLE_DESIGNER"
_CAPITAL_HEIGHT = 0.73
_FILLED = ("HEAT", "ZONES")
_ALIGNMENTS = [
    [TextEntityAlignment[f"{up}_{across}"] for across in ("LEFT", "CENTER", "RIGHT")]
    for up in ("BOTTOM", "MIDDLE", "TOP")
]


def dxf_bytes(subject: Subject, dot: float) -> bytes:
    """`dot` sizes the text. The layout is in metres or feet."""
    layout, plan = subject.layout, subject.plan
    document = new(
        "R2013", setup=["linetypes"], units=units.FT if layout.units == "ft" else units.M
    )
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    document.styles.get("Standard").dxf.font = "arial.ttf"
    _set_dimension_style(document, _CAPITAL_HEIGHT * _DIMENSION_SIZE * dot)
    # Aisle outlines serve hatching and clash checks but clutter the plan, so they start hidden.
    # LibreCAD hides only frozen layers.
    document.layers.add("AISLE_OUTLINES", color=LAYERS["AISLES"])
    hidden = {"AISLE_OUTLINES"}
    left, front, right, back = subject.bounds_at(dot)
    titles = _titles(subject, left, front, dot)
    drawn = subject.shapes(dot, smallest=0)
    shapes = [*_aisles(plan, drawn, dot), *(_not_hidden(plan, each) for each in drawn), *titles]
    if subject.change:  # The finished racks are there too, but would cover the change's colours.
        shapes.append(Polygons(plan.whole_racks.on_floor.corners, layer="RACKS"))
        hidden |= {"RACKS", "RACK_BAYS"}
    space = document.modelspace()
    # Coloured areas go first, so that they hide nothing.
    for shape in sorted(shapes, key=lambda shape: shape.layer not in _FILLED):
        if shape.layer not in ("", "UPRIGHTS"):
            _add(space, shape, dot)
    add_rack_blocks(space, plan.whole_racks, plan.units)
    for name in sorted({entity.dxf.layer for entity in space}):
        if name not in document.layers:
            document.layers.add(name, color=_OPTIONAL_LAYERS.get(name, _OTHER_COLOUR))
    for layer in document.layers:
        if layer.dxf.name.startswith("RACKS_NEW"):
            layer.dxf.lineweight = _HEAVY_LINE
        if layer.dxf.name in hidden:
            layer.off()
            layer.freeze()
    front = titles[-1].at[1] - 20 * dot
    height = 1.05 * max(back - front, (right - left) / 1.4)
    document.set_modelspace_vport(height, ((left + right) / 2, (front + back) / 2))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def _aisles(plan: FloorPlan, drawn: list[Shape], dot: float) -> list[Shape]:
    """Outlines, and centre lines that stop for obstacles and for the aisles' numbers."""
    picking = plan.aisles[plan.aisles.kind == AisleKind.PICKING]
    numbers = label_boxes((shape for shape in drawn if shape.layer == "AISLE_NUMBERS"), dot)
    in_the_way = shapely.STRtree([*shapely.box(*numbers.T), *map(Polygon, plan.solids.obstacles)])
    shapes: list[Shape] = [Polygons(picking.corners(), layer="AISLE_OUTLINES")]
    for whole in shapely.linestrings(picking.lines):
        gaps = shapely.union_all(in_the_way.geometries[in_the_way.query(whole, "intersects")])
        pieces = [each.coords for each in shapely.get_parts(whole.difference(gaps)) if each.length]
        shapes += [Lines(np.array([piece]), dash="dashed", layer="AISLES") for piece in pieces]
    return shapes


def _not_hidden(plan: FloorPlan, shape: Shape) -> Shape:
    """Drops cut-off areas that lie under obstacles. CAD fills nothing, so they would show."""
    if not (isinstance(shape, Polygons) and shape.layer == "CUT_OFF" and len(shape.corners)):
        return shape
    covered = shapely.union_all([Polygon(each) for each in plan.solids.obstacles])
    outlines = shapely.polygons(shape.corners)
    shows = shapely.area(shapely.difference(outlines, covered)) > shapely.area(outlines) / 2
    return replace(shape, corners=shape.corners[shows])


def _set_dimension_style(document: Drawing, size: float) -> None:
    style: dict[str, float] = {"dimlfac": 1, "dimscale": 1, "dimtxt": size, "dimtad": 1}
    style |= {"dimtsz": size / 2, "dimasz": size / 2, "dimgap": size / 3}
    style |= {"dimexe": size / 2, "dimexo": size, "dimtih": 0, "dimtoh": 0}
    style |= {"dimdec": 3, "dimzin": 8, "dimdsep": ord(".")}
    document.dimstyles.add(_DIMENSION_STYLE, dxfattribs=style)
    # LibreCAD redraws dimensions from the header, whatever their style says.
    document.header["$DIMSTYLE"] = _DIMENSION_STYLE
    for key, value in style.items():
        document.header[f"${key.upper()}"] = value


def _titles(subject: Subject, left: float, top: float, dot: float) -> list[Text]:
    layout = subject.layout
    area = subject.plan.building_area
    unit = layout.units
    lines = [
        design_text(layout),
        f"{subject.plan.racks.positions:,} pallet positions. "
        f"Building area {area_text(area, unit)}. Drawn in {UNIT_NAMES[unit].lower()}.",
        *([change_text(subject.change.counts), SETTING_OUT_NOTE] if subject.change else []),
        *(f"{label}: {text}" for label, text in project_facts(layout)),
    ]
    change = subject.change
    fates = [fate for fate, pieces in change.pieces.items() if len(pieces)] if change else []
    # The key to a change is a line on each of its layers, in that layer's colour.
    layers = ["TEXT"] * len(lines) + [fate.layer for fate in fates]
    lines += [f"{fate.label}: layer {fate.layer}" for fate in fates]
    return [
        Text((left, top - 20 * dot), one_line(layout.name), 17, anchor=(0, 0.5)),
        *(
            Text((left, top - (44 + 17 * n) * dot), text, anchor=(0, 0.5), layer=layer)
            for n, (text, layer) in enumerate(zip(lines, layers, strict=True))
        ),
    ]


def _add(space: Modelspace, shape: Shape, dot: float) -> None:
    layer = {"layer": shape.layer}
    if isinstance(shape, Polygons) and shape.layer in _FILLED:
        colour = {"true_color": int(LIGHT[shape.fill or "paper"][1:], 16)}
        for corners in shape.corners[:, [0, 1, 3, 2]].tolist():
            space.add_solid(corners, dxfattribs=layer | colour)
    elif isinstance(shape, Polygons):
        for corners in shape.corners.tolist():
            space.add_lwpolyline(corners, close=True, dxfattribs=layer)
    elif isinstance(shape, Lines):
        dashed = {"linetype": "DASHED2", "ltscale": 20 * dot} if shape.dash != "solid" else {}
        for points in shape.points.tolist():
            space.add_lwpolyline(points, dxfattribs=layer | dashed)
    elif isinstance(shape, Faded) and shape.lines:
        _add(space, shape.lines, dot)
    elif isinstance(shape, Dimension):
        ends = np.array([shape.start, shape.end], dtype=float)
        angle = math.atan2(*(ends[1] - ends[0])[::-1])
        aside = np.array([-math.sin(angle), math.cos(angle)])
        base = ends[0] + aside * shape.offset
        if not shape.reaches:  # Long witness lines would strike through the doors' names.
            reach = _WITNESS * dot
            ends += aside * (shape.offset - np.clip(shape.offset, -reach, reach))
        space.add_linear_dim(
            base.tolist(),
            ends[0].tolist(),
            ends[1].tolist(),
            angle=math.degrees(angle),
            dimstyle=_DIMENSION_STYLE,
            dxfattribs=layer,
        ).render()
    elif isinstance(shape, Text):
        height = _CAPITAL_HEIGHT * shape.size * dot
        text = space.add_text(
            _literal(shape.text), height=height, rotation=shape.angle, dxfattribs=layer
        )
        across, up = (round(2 * share) for share in shape.anchor)
        text.set_placement(shape.at, align=_ALIGNMENTS[up][across])


def _literal(text: str) -> str:
    """Escapes text, because CAD reads %%d as a degree sign and ^J as a new line."""
    return (text.replace("%", "%%%") if "%%" in text else text).replace("^", "^ ")
