"""A page as SVG, with real text and one group for each layer.

Qt's own generator has no layers, and misplaces centred text where the viewer lacks the font.
"""

from base64 import b64encode
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from designer.drawing.palette import LIGHT
from designer.drawing.reading_order import in_reading_order
from designer.drawing.shapes import Dimension, Faded, Lines, Polygons, Shape, Text
from designer.export.page import DOTS_A_MILLIMETRE, Page
from designer.model.geometry import Floats
from designer.render.painter import DASHES, Placement, baseline_drop
from designer.render.qt import FAMILY


def svg_bytes(page: Page) -> bytes:
    root = Element(
        "svg",
        xmlns="http://www.w3.org/2000/svg",
        width=f"{page.width / DOTS_A_MILLIMETRE:.3f}mm",
        height=f"{page.height / DOTS_A_MILLIMETRE:.3f}mm",
        viewBox=f"0 0 {page.width:.3f} {page.height:.3f}",
    )
    root.set("font-family", f"{FAMILY}, Helvetica, Arial, sans-serif")
    SubElement(root, "title").text = page.title
    SubElement(root, "rect", width="100%", height="100%", fill=LIGHT["paper"])
    for number, part in enumerate(page.parts):
        parent = root
        if part.clip:
            sides = part.clip.x(), part.clip.y(), part.clip.width(), part.clip.height()
            x, y, width, height = (f"{side:.2f}" for side in sides)
            clip = SubElement(root, "clipPath", id=f"clip{number}")
            SubElement(clip, "rect", x=x, y=y, width=width, height=height)
            parent = SubElement(root, "g", {"clip-path": f"url(#clip{number})"})
        for layer, shapes in groupby(part.shapes, key=lambda shape: shape.layer):
            group = SubElement(parent, "g", {"class": layer}) if layer else parent
            for shape in shapes:
                _add(group, shape, part.placement)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content


def _paint(kind: str, colour: str | None) -> dict[str, str]:
    code = LIGHT[colour] if colour else "none"
    if len(code) < 9:
        return {kind: code}
    return {kind: f"#{code[3:]}", f"{kind}-opacity": f"{int(code[1:3], 16) / 255:.2f}"}


def _path(lines: Floats, ending: str) -> str:
    """SVG path data for (N, P, 2) lines, with `ending` after each."""
    return "".join(
        "M" + "L".join(f"{x:.3f} {y:.3f}" for x, y in line) + ending for line in lines.tolist()
    )


def _add(group: Element, shape: Shape, placement: Placement) -> None:
    if isinstance(shape, Dimension):
        for part in shape.parts(placement.dot):
            _add(group, part, placement)
    elif isinstance(shape, Faded):
        faded = SubElement(group, "g", opacity=f"{shape.opacity:g}")
        if shape.lines:
            _add(faded, shape.lines, placement)
        elif shape.png:
            (x, bottom), (right, y) = placement.to_dots(np.reshape(shape.box, (2, 2))).tolist()
            place = {"x": x, "y": y, "width": right - x, "height": bottom - y}
            image = SubElement(faded, "image", {k: f"{v:.2f}" for k, v in place.items()})
            image.set("transform", f"rotate({-shape.rotation:g} {x:.2f} {bottom:.2f})")
            image.set("preserveAspectRatio", "none")
            image.set("href", f"data:image/png;base64,{b64encode(shape.png).decode()}")
    elif isinstance(shape, Text):
        _add_text(group, shape, placement)
    elif isinstance(shape, Polygons):
        if len(shape.corners) and (shape.fill or shape.stroke):
            style = _paint("fill", shape.fill) | _paint("stroke", shape.stroke)
            style["stroke-width"] = f"{shape.weight:g}"
            SubElement(group, "path", style, d=_path(placement.to_dots(shape.corners), "Z"))
    elif isinstance(shape, Lines) and len(shape.points):
        style = {"fill": "none", "stroke-width": f"{shape.weight:g}"}
        style |= _paint("stroke", shape.stroke)
        if dashes := DASHES[shape.dash]:
            style["stroke-dasharray"] = " ".join(f"{dash * shape.weight:g}" for dash in dashes)
        SubElement(group, "path", style, d=_path(placement.to_dots(shape.points), ""))


def _add_text(group: Element, text: Text, placement: Placement) -> None:
    at = placement.point(text.at)
    style = _paint("fill", text.colour) | {
        "transform": f"translate({at.x():.2f} {at.y():.2f}) rotate({-text.angle:g})",
        "y": f"{baseline_drop(text) * text.size:.2f}",
        "font-size": f"{text.size:.2f}",
        "font-weight": "bold" if text.bold else "normal",
        "text-anchor": ("start", "middle", "end")[round(2 * text.anchor[0])],
    }
    SubElement(group, "text", style).text = in_reading_order(text.text)
