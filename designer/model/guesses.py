"""What an import had to guess about a site, in sentences."""

from designer.model.guessed_door import has_guessed_door
from designer.model.layout import Layout


def door_text(layout: Layout) -> str:
    if not has_guessed_door(layout):
        return ""
    return (
        "The one door, in the middle of the front wall, is a guess, and all travel depends on it."
    )


def walls_text(layout: Layout) -> str:
    return "The walls are a guess: a box round the racks." if layout.building.is_a_guess else ""


def aisles_text(layout: Layout) -> str:
    if not (layout.locations.guessed_places and layout.rack_rows):
        return ""
    return (
        "The location list had no coordinates, so where the aisles stand is a guess, and all "
        "travel depends on it."
    )


def guesses(layout: Layout) -> list[str]:
    return [text for text in (aisles_text(layout), walls_text(layout), door_text(layout)) if text]


def guesses_in_brief(layout: Layout) -> str:
    """For a title block, which must keep its room for the checks."""
    parts = {"the aisles' places": aisles_text, "the walls": walls_text, "the door": door_text}
    names = [name for name, text in parts.items() if text(layout)]
    return f"Guessed, and not measured: {', '.join(names)}." if names else ""
