"""The same history on other designs, with its stock placed by each design's policy."""

from collections.abc import Sequence
from dataclasses import dataclass

from designer.model import edits
from designer.model.describe import storage_text
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress, part_of
from designer.plan.build import unzoned_plan
from designer.tours.ladder import DoesNotApply
from designer.work.keeping_history import replayed_on, with_history
from designer.work.measurement import why_stock_cannot_fit
from designer.work.replay import Replay, Totals


@dataclass(frozen=True, eq=False)
class Alternative:
    """`totals` are those of its `replay`, or the reason why there is none."""

    name: str
    policy: str
    totals: Totals | str
    replay: Replay | None = None


def alternatives(
    today: Replay, designs: Sequence[tuple[str, Layout]], progress: Progress = ignore_progress
) -> list[Alternative]:
    """Replays today's history on each named design, in today's units and at today's costs."""
    working = with_history(today.matched.plan.site, today)
    results = []
    for number, (name, design) in enumerate(designs):
        policy = storage_text(design).partition(":")[0]
        try:
            design = edits.adopt(working, design)
            plan = unzoned_plan(design)
            if not plan.lacks and (problem := why_stock_cannot_fit(design, plan)):
                results.append(Alternative(name, policy, f"{problem}."))
                continue
            done = replayed_on(design, today, part_of(progress, number, len(designs)))
            results.append(Alternative(name, policy, done.totals, done))
        except (LayoutError, DoesNotApply) as error:
            results.append(Alternative(name, policy, f"{str(error)[:1].upper()}{str(error)[1:]}."))
    return results
