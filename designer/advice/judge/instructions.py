"""What the designer is told to enter, and what a client reads in its place."""

from designer.work.labour import CHOOSE_A_TRUCK

ENTER_THE_PRICES = "Enter yours in the Work step."
ENTER_THE_COSTS = (
    "Whether it pays depends on what moving racks costs you: enter that in the Improve step."
)
ENTER_THE_SHARE = "Enter your share in the Work step, or import a history, to settle it."
DRAW_THE_WALLS = "Draw the real walls to settle it."
SET_THE_APRON = "To keep more, set Clear floor at doors in the Building step."
REPLAY_SHORTEST = "To have them tried, replay the history with the shortest tours."
_FOR_THE_CLIENT = {
    ENTER_THE_PRICES: "",
    ENTER_THE_COSTS: "Whether it pays depends on what moving racks costs, which is not yet known.",
    ENTER_THE_SHARE: "The site's own share is not yet known.",
    DRAW_THE_WALLS: "The real walls are not yet known.",
    SET_THE_APRON: "",
    REPLAY_SHORTEST: "",
    CHOOSE_A_TRUCK: "Acceleration and lifting are not counted.",
}


def for_the_client(text: str) -> str:
    """Says what is not yet known, where the designer is told what to enter."""
    for instruction, statement in _FOR_THE_CLIENT.items():
        text = text.replace(f" {instruction}", statement and f" {statement}")
        text = text.replace(instruction, statement)
    return text
