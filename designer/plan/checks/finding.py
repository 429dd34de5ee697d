"""One finding about a floor plan."""

from dataclasses import dataclass

from designer.model.geometry import Box


@dataclass(frozen=True)
class Check:
    """`kind` is the same for checks with a like cause, and `place` is where to look.

    `share` says how much it concerns, where that can grow: usually, a share of all positions.
    """

    kind: str
    text: str
    place: Box | None = None
    share: float = 0.0
