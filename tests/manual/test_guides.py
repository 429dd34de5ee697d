"""Follows, in the real window, the guides that promise a result."""

import numpy as np
import pytest
from PySide6.QtWidgets import QPushButton

from designer.gui.dialogs.manual import text_of
from tests.manual import practice_plan as plan

TRACING = text_of("guides/trace-a-plan")


def test_the_best_design_for_a_building(user):
    user.type("racks.levels", "5")
    user.command("size")
    user.type("building.width", "120")
    user.type("building.depth", "80")
    user.push(next(b for b in user.window.findChildren(QPushButton) if b.text() == "Front to back"))
    user.type(user.dialog("door_row").count, "8")
    user.come_back()
    user.press("O")
    user.drag((0, 80), (20, 68))
    user.press("Return")
    user.enter("Office")
    assert user.reads("pallet_positions") == "16,680"
    user.wait(lambda: user.document.is_measured)
    full = user.document.metrics.dual_command

    best = user.dialog("best")
    user.push(best.search_button)
    for family, box in best.families.items():
        box.setChecked(family == "A")
    user.type(best.capacity, "12,000")
    user.wait(lambda: not best.worker.busy)
    user.push(best.apply_button)
    user.wait(lambda: user.document.is_measured)
    metrics = user.document.metrics
    assert (metrics.pallet_positions >= 12_000, metrics.warnings) == (True, ())
    assert metrics.dual_command < full


def on_the_sheet(user, place):
    """Where a place of the plan lies before the underlay has its scale."""
    left, front, right, back = plan.SHEET
    shares = np.subtract(place, (left, front)) / (right - left, back - front)
    return tuple(user.layout.underlay.to_site(shares))


def test_tracing_a_site(user, snap, pictures):
    window = user.window
    plan.write_plan(pictures / "practice-plan.pdf")
    user.command("new_practice")
    user.wait(lambda: len(user.canvas.traced.guides.lines))
    for corner in plan.WALLS[:2]:
        user.click(on_the_sheet(user, corner))
    user.wait(user.canvas.popup.isVisible)
    user.enter("100")
    assert on_the_sheet(user, plan.WALLS[2]) == pytest.approx(plan.WALLS[2], abs=0.4)

    user.press("W")
    for corner in plan.WALLS:
        user.click(corner)
    user.hover((0, 20))
    snap("tracing")
    user.click(plan.WALLS[0])
    assert list(user.layout.building.outline) == plan.WALLS
    window.reveal_parameter("underlay.locked").setFocus()
    user.press("Space")
    user.canvas.setFocus()

    for start, end in [((0, 70), (54, 10)), ((100, 40), (54, 10))]:
        user.press("B")
        user.drag(start, end)
    user.press("O")
    user.drag((100, 0), (84, 8))
    user.press("Return")
    user.enter("Office")
    user.press("D")
    user.drag((plan.DOORS[0], 0), (plan.DOORS[-1] + 1, 0))
    assert [door.x for door in user.layout.doors] == pytest.approx(plan.DOORS, abs=0.11)
    user.press("Esc")
    user.type("racks.levels", "5")
    user.type("name", "North depot")
    user.type("underlay.opacity", "10")
    assert user.layout.underlay.opacity == 0.1
    user.wait(lambda: user.document.is_measured)
    assert user.checks == ""
    assert f"{user.reads('pallet_positions')} pallets" in TRACING
    assert f"about {user.document.metrics.dual_command:.0f} m" in TRACING

    user.canvas.setFocus()
    user.press("X")
    user.click((27, 31))
    user.wait(lambda: window.guide.curve and user.document.is_measured)
    assert user.checks == ""
    assert len(user.block.cross_aisles.positions) == 1
