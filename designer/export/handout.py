"""One page for drivers to keep: the site map and the main rules."""

from PySide6.QtCore import QRectF

from designer.drawing.plan_view import View, describe
from designer.drawing.route import leg_line, route_shapes, sample_route, stop_marker
from designer.drawing.shapes import Shape, Text, line
from designer.export.page import Page
from designer.export.scales import report_sheet
from designer.model.describe import one_line
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.render.painter import Placement
from designer.training.lesson_site import LessonSite
from designer.training.lessons import LESSONS, lesson_for
from designer.training.more_trucks import more_trucks_rule
from designer.training.wording import Wording
from designer.training.work_trips import typical_row

_MARGIN = 50.0
_RULE_HEIGHT = 64.0


def handout_page(layout: Layout, say: Wording, progress: Progress) -> Page:
    """The page lists only the rules that hold for this design."""
    site = LessonSite(layout, progress)
    rules = [lesson_for(key, layout, say, progress).rule for key in LESSONS if key != "fleet"]
    rules = [rule for rule in (*rules, more_trucks_rule(site, say)) if rule]
    title = say("handout.title", name=one_line(layout.name))
    plan = site.plan
    page = Page.of(report_sheet(layout.units), title)
    width = page.width - 2 * _MARGIN
    rules_top = page.height - _MARGIN - _RULE_HEIGHT * len(rules)
    page.write(title, QRectF(_MARGIN, _MARGIN, width, 80), 28, bold=True)
    at = Placement.centred(plan.bounds, QRectF(_MARGIN + 20, 150, width - 40, rules_top - 270))
    route, caption = _route(site, at.dot)
    page.add(describe(plan, View(at.dot, dimensions=False)) + route, at)
    page.write(say(caption), QRectF(_MARGIN, rules_top - 84, width, 24), 15, align=0.5)
    for key, x in [("loaded", page.width / 2 - 150), ("empty", page.width / 2 + 30)]:
        sample = leg_line(line((0, 0), (44, 0)), key == "loaded", 3)
        word = Text((52, 0), say(f"words.{key}")[:14], 15, anchor=(0, 0.5))
        page.add([sample, word], Placement(x, rules_top - 42))
    for number, rule in enumerate(rules):
        top = rules_top + number * _RULE_HEIGHT
        page.rule(_MARGIN, top - 8, width)
        page.add([Text((0, 0), "✓", 22, "best", (0, 0.5), bold=True)], Placement(_MARGIN, top + 16))
        page.write(rule, QRectF(_MARGIN + 36, top + 2, width - 36, _RULE_HEIGHT - 14), 18)
    return page


def _route(site: LessonSite, dot: float) -> tuple[list[Shape], str]:
    """A dual cycle, or one of the work's own trips if it has no use for those. And its caption."""
    if site.can_pair:
        return sample_route(site.plan, dot), "handout.route"
    routed = site.trips.routed
    pane = site.trips.pane(typical_row(routed.lines, routed.distance, least_stops=2))
    markers = [shape for label, place in pane.stops for shape in stop_marker(place, label, dot)]
    return route_shapes(pane.legs, dot) + markers, "handout.tour"
