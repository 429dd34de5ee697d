"""Figures 4 to 8 of the paper, redrawn from the corrected equations on one page."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF

from designer.advice.curves import sweeps
from designer.drawing import charts
from designer.drawing.chart_groups import AISLES
from designer.export.page import Page, side_by_side
from designer.export.plot import add_chart
from designer.model import block_edits
from designer.model.presets import new_layout
from designer.model.progress import ignore_progress

_WIDTH = 1140
_HEIGHT = 270


def figures_page() -> Page:
    layout = new_layout("B", "pallet")
    sizes = layout.blocks[0].aisles.pitch, layout.blocks[0].cross_aisles.width
    middle = {
        float(length): sweeps.middle_sweep(40, length, *sizes) for length in (10, 20, 50, 100)
    }
    by_capacity = sweeps.capacity_sweep(np.arange(100.0, 4501, 50), *sizes)
    by_shape = []
    for total in (300, 1000, 3000):
        sized = block_edits.with_length(layout, total / layout.blocks[0].aisles.count)
        _, shape_chart = AISLES.charts(sized, ignore_progress)
        by_shape.append(shape_chart)
    rows = [
        list(zip(("4", "5"), charts.middle_charts(layout, middle), strict=True)),
        [("6", chart) for chart in charts.best_count_charts(layout, by_capacity)],
        [("7", chart) for chart in by_shape],
        [("8", chart) for chart in charts.ratio_charts(layout, by_capacity)],
    ]
    page = Page(_WIDTH + 20, _HEIGHT * len(rows) + 20, "Figures 4 to 8")
    for level, row in enumerate(rows):
        strip = QRectF(20, 16 + level * _HEIGHT, _WIDTH - 20, _HEIGHT - 16)
        for (number, chart), cell in zip(row, side_by_side(strip, [1] * len(row), 20), strict=True):
            series = [s for s in chart.series if s.kind not in ("marker", "rule")]
            titled = replace(chart, title=f"Figure {number}. {chart.title}", series=series)
            add_chart(page, titled, cell)
    return page
