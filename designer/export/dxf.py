"""The plan as DXF: model space at 1:1, with real dimensions."""

import io
import math

import numpy as np
from ezdxf import units
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from designer.drawing.palette import LIGHT
from designer.drawing.shapes import TEXT_SIZE, Dimension, Faded, Lines, Polygons, Shape, Text
from designer.export.sheet import Subject
from designer.model.describe import design_text, one_line
from designer.patterns.aisles import Kind

# Each layer's colour in the AutoCAD index.
LAYERS = {"WALLS": 7, "RACKS": 150, "AISLES": 8, "PD_POINTS": 30, "DIMENSIONS": 3, "TEXT": 7}
_OTHER_COLOUR, _DIMENSION_STYLE, _CAPITAL_HEIGHT = 6, "AISLE_DESIGNER", 0.73
_ALIGNMENTS = [
    [TextEntityAlignment[f"{up}_{across}"] for across in ("LEFT", "CENTER", "RIGHT")]
    for up in ("BOTTOM", "MIDDLE", "TOP")
]


def dxf_bytes(subject: Subject, dot: float) -> bytes:
    """`dot` sizes the text. CAD has no unit called a pallet, so those layouts go out in metres."""
    layout, (left, front, right, back) = subject.layout, subject.plan.bounds
    factor = layout.scale.metres if layout.units == "pallet" else 1.0
    document = new(
        "R2013", setup=["linetypes"], units=units.FT if layout.units == "ft" else units.M
    )
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    document.styles.get("Standard").dxf.font = "arial.ttf"
    size = _CAPITAL_HEIGHT * TEXT_SIZE * dot * factor
    style = {"dimlfac": 1, "dimtxt": size, "dimtsz": size / 2, "dimgap": size / 3, "dimtad": 1}
    style |= {
        "dimexe": size / 2,
        "dimexo": 2.5 * size,
        "dimdec": 3,
        "dimzin": 8,
        "dimdsep": ord("."),
    }
    document.dimstyles.add(_DIMENSION_STYLE, dxfattribs=style | {"dimtih": 0, "dimtoh": 0})
    titles: list[Shape] = [
        Text((left, front - 90 * dot), one_line(layout.name), 17, anchor=(0, 0.5)),
        Text((left, front - 112 * dot), design_text(layout), anchor=(0, 0.5)),
    ]
    space = document.modelspace()
    # Off, because they clutter the cross aisles. They are there for hatching and clash checks.
    document.layers.add("AISLE_OUTLINES", color=LAYERS["AISLES"]).off()
    picking = subject.plan.aisles.kind == Kind.PICKING
    aisles: list[Shape] = [
        Lines(subject.plan.aisles.lines[picking], dash="dashed", layer="AISLES"),
        Polygons(subject.plan.aisles.corners()[picking], layer="AISLE_OUTLINES"),
    ]
    for shape in aisles + subject.shapes(dot) + titles:
        if shape.layer:
            if shape.layer not in document.layers:
                document.layers.add(shape.layer, color=_OTHER_COLOUR)
            _add(space, shape, factor, dot * factor)
    height = max(back - front + 260 * dot, (right - left) / 1.4)
    document.set_modelspace_vport(
        height * factor, ((left + right) / 2 * factor, (front + back) / 2 * factor)
    )
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def _add(space: Modelspace, shape: Shape, factor: float, dot: float) -> None:
    layer = {"layer": shape.layer}
    if isinstance(shape, Polygons) and shape.layer in ("HEAT", "ZONES"):
        colour = {"true_color": int(LIGHT[shape.fill or "paper"][1:], 16)}
        for corners in (shape.corners[:, [0, 1, 3, 2]] * factor).tolist():
            space.add_solid(corners, dxfattribs=layer | colour)
    elif isinstance(shape, Polygons):
        for corners in (shape.corners * factor).tolist():
            space.add_lwpolyline(corners, close=True, dxfattribs=layer)
    elif isinstance(shape, Lines):
        dashed = {"linetype": "DASHED", "ltscale": 10 * dot} if shape.dash != "solid" else {}
        for points in (shape.points * factor).tolist():
            space.add_lwpolyline(points, dxfattribs=layer | dashed)
    elif isinstance(shape, Faded) and shape.lines:
        _add(space, shape.lines, factor, dot)
    elif isinstance(shape, Dimension):
        start, end = (np.array([shape.start, shape.end]) * factor).tolist()
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        base = np.add(start, np.array([-math.sin(angle), math.cos(angle)]) * shape.offset * factor)
        space.add_linear_dim(
            base.tolist(),
            start,
            end,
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
        text.set_placement(np.multiply(shape.at, factor).tolist(), align=_ALIGNMENTS[up][across])


def _literal(text: str) -> str:
    """CAD reads %%d as a degree sign and ^J as a new line."""
    return (text.replace("%", "%%%") if "%%" in text else text).replace("^", "^ ")
