"""Scale bars and legends. They are laid out in dots, rightwards and up from (0, 0)."""

import numpy as np

from designer.drawing.heat import Heat
from designer.drawing.shapes import Polygons, Shape, Text, rectangles, round_step
from designer.model.units import Units, fixed, plain, size_text

HEAT_KEY_SIZE = (238.0, 42.0)


def scale_bar(dot: float, units: Units, least: float = 60) -> list[Shape]:
    """Between `least` dots long and two and a half times that."""
    length = round_step(least * dot)
    width = length / dot
    return [
        Polygons(rectangles((-4, -3, width + 4, 19)), "paper"),
        Polygons(rectangles((0, 0, width, 4)), "paper", "ink", 0.8),
        Polygons(rectangles((0, 0, width / 2, 4)), "ink"),
        Text((0, 5), "0", 10, anchor=(0, 0)),
        Text((width, 5), size_text(length, units), 10, anchor=(1, 0)),
    ]


def heat_key(heat: Heat) -> list[Shape]:
    edges = np.linspace(14, HEAT_KEY_SIZE[0] - 14, len(heat.limits)).tolist()
    shapes: list[Shape] = [Text((edges[0], 26), heat.title, 10, anchor=(0, 0), bold=True)]
    for band in range(len(heat.areas)):
        swatch = rectangles((edges[band], 15, edges[band + 1], 24))
        shapes.append(Polygons(swatch, f"heat{band}", "rack_edge", 0.5))
    span = float(heat.limits[-1] - heat.limits[0])
    texts = [fixed(limit, 0) if span > 20 else plain(limit, 1) for limit in heat.limits]
    step = 1 if len(texts[-1]) < 6 else len(heat.areas)
    labels = zip(edges[::step], texts[::step], strict=True)
    return shapes + [Text((x, 1), text, 9, "muted", (0.5, 0)) for x, text in labels]
