"""Everything that a report or a workbook says about a history."""

from collections.abc import Sequence
from dataclasses import dataclass

from designer.history import listings
from designer.history.batching import batching
from designer.history.listings import Listing
from designer.history.placing import alternatives
from designer.history.replay import Replay, by_routing
from designer.history.reslotting import reslotting
from designer.model.layout import Layout
from designer.model.progress import Progress, part_of


@dataclass(frozen=True)
class Findings:
    replay: Replay
    designs: Listing
    routings: Listing
    batches: Listing
    moves: Listing


def findings_of(
    done: Replay, designs: Sequence[tuple[str, Layout]], moves: int, progress: Progress
) -> Findings:
    shares = [part_of(progress, part, 4) for part in range(4)]
    return Findings(
        done,
        listings.designs(done, alternatives(done, designs, shares[0])),
        listings.routings(done, by_routing(done, shares[1])),
        listings.batches(batching(done, shares[2])),
        listings.moves(done, reslotting(done, moves, shares[3])),
    )


def with_pinned(*layouts: Layout) -> list[tuple[str, Layout]]:
    """By their names, and then the first one's pinned designs."""
    return [(design.name, design) for design in (*layouts, *layouts[0].pinned)]
