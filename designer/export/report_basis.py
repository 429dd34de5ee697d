"""What a report's figures rest on, in sentences."""

from designer.advice.suggestions.assumptions import guessed_demand
from designer.export.inputs import value_text
from designer.model.describe import listed
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.units import counted, percent
from designer.plan.floor_plan import FloorPlan
from designer.work.objective import Objective, headline_figure, objective_of
from designer.work.workload import Work, basis_text

_ASKED_FOR = {"moves_per_day": "moves a day", "cost_per_hour": "cost an hour"}


def work_text(layout: Layout) -> str:
    """The history or the entered volumes, and the lines that matched nothing."""
    if not (history := layout.history):
        return basis_text(layout)
    if not (count := history.unmatched):
        return f"{basis_text(layout)} Every line matched a location."
    share = percent(count / (count + history.lines))
    return (
        f"{basis_text(layout)} Another {counted(count, 'line')} ({share}) matched nothing, and "
        f"{'is' if count == 1 else 'are'} in no figure."
    )


def stock_text(layout: Layout) -> str:
    """A sentence on where stock stands, if that is a guess or is not as it was recorded."""
    if layout.history and layout.storage.policy != "today":
        return f"Stock is placed by the design's policy, {layout.storage.policy}, not as recorded."
    if busiest := guessed_demand(layout):
        return (
            f"Storage assumes that {percent(busiest.space, 0)} of the space makes "
            f"{percent(busiest.activity, 0)} of the moves, which is the default."
        )
    return ""


def rates_text(layout: Layout) -> str:
    """The hourly rate if it is the site's own, and the values that are still defaults."""
    assumed = Work.of(layout).assumed
    sentences = []
    if "cost_per_hour" not in assumed:
        sentences.append(f"A truck and its driver cost {_value(layout, 'cost_per_hour')} an hour.")
    if assumed:
        values = [
            f"{QUANTITIES[f'operations.{key}'].label.lower()} ({_value(layout, key)})"
            for key in assumed
        ]
        sentences.append(f"Still at {'their defaults' if values[1:] else 'its default'}:")
        sentences.append(f"{listed(values)}.")
    return " ".join(sentences)


def judging_text(layout: Layout) -> str:
    """Names the figure that leads the window and the table of page one."""
    is_cost = objective_of(layout) is Objective.COST
    figure = "yearly cost" if is_cost else headline_figure(layout).label.lower()
    return f"Designs are judged by the {figure}."


def lifting_text(plan: FloorPlan) -> str:
    if plan.site.can_lift or plan.racks.levels.max(initial=1) == 1:
        return ""
    return "Lifting is not counted, so a high level takes no longer than the floor."


def request_text(layout: Layout) -> str:
    """Says what is lacking to give savings in money. Empty once that is known."""
    wanted = [words for key, words in _ASKED_FOR.items() if key in Work.of(layout).assumed]
    if not wanted:
        return ""
    lacking = f"the site's own {listed(wanted)} {'are' if wanted[1:] else 'is'} not yet known"
    return f"Savings are not given in money, because {lacking}."


def _value(layout: Layout, name: str) -> str:
    return value_text(layout, f"operations.{name}", getattr(layout.operations, name))
