"""Everything that a report or a workbook says about a history."""

from collections.abc import Sequence
from dataclasses import dataclass

from designer.model.layout import Layout
from designer.model.progress import Progress, part_of
from designer.work import listings
from designer.work.alternatives import alternatives
from designer.work.batching import batching
from designer.work.listings import Listing
from designer.work.replay import Replay, by_routing
from designer.work.reslotting import reslotting


@dataclass(frozen=True)
class Findings:
    replay: Replay
    designs: Listing
    routings: Listing
    batches: Listing
    moves: Listing
    do_moves_pay: bool


def findings_of(
    done: Replay, designs: Sequence[tuple[str, Layout]], moves: int, progress: Progress
) -> Findings:
    shares = [part_of(progress, part, 4) for part in range(4)]
    swaps = reslotting(done, moves, shares[0])
    return Findings(
        done,
        listings.designs(done, alternatives(done, designs, shares[1])),
        listings.routings(done, by_routing(done, shares[2])),
        listings.batches(batching(done, shares[3])),
        listings.moves(done, swaps),
        swaps.later_hours > 0,
    )


def with_pinned(*layouts: Layout) -> list[tuple[str, Layout]]:
    """The layouts and the first one's pinned designs, each with its name."""
    return [(design.name, design) for design in (*layouts, *layouts[0].pinned)]
