"""Lifts the comments off a TOML text, and sets each down by its own key or row in another."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

from designer.files.toml_places import Address, places_in


@dataclass(frozen=True)
class Comment:
    """One that is `apart` has a blank line under it, so it outlives the thing that follows."""

    owner: Address
    side: Literal["apart", "above", "beside", "below", "end"]
    lines: list[str]


def lifted(text: str) -> tuple[str, list[Comment]]:
    """The text without its comments, and the comments."""
    places = places_in(text)
    comments: list[Comment] = []
    owners = {line: address for address, line in reversed(places.starts.items())}
    bare: list[str] = []
    between: list[str] = []
    owner = Address()
    for number, line in enumerate(text.rstrip("\n").split("\n")):
        column = places.comment_columns.get(number, len(line))
        if not line[:column].strip() and number not in places.ending_in_a_string:
            between.append(line.rstrip())
            continue
        last = owner
        owner = owners.get(number, owner)
        above = list(takewhile(bool, reversed(between)))[::-1]
        rest = _after_those_below(between[: len(between) - len(above)], last, comments)
        bare += (blank := list(takewhile(lambda each: not each, rest)))
        comments.append(Comment(owner, "apart", rest[len(blank) :]))
        comments.append(Comment(owner, "above", above))
        code = line[:column].rstrip() if column < len(line) else line
        comments.append(Comment(owner, "beside", [line[len(code) :]] if code != line else []))
        bare.append(code)
        between = []
    rest = _after_those_below(between, owner, comments)
    comments.append(Comment((), "end", rest))
    return "\n".join(bare) + "\n", [comment for comment in comments if any(comment.lines)]


def _after_those_below(lines: list[str], owner: Address, comments: list[Comment]) -> list[str]:
    below = list(takewhile(bool, lines)) if owner else []
    comments.append(Comment(owner, "below", below))
    return lines[len(below) :]


def set_down(
    text: str, comments: list[Comment], homes: Callable[[Address], list[Address] | None]
) -> str:
    """`homes` gives where an owner may now be, best first, or `None` if it was deleted."""
    places = places_in(text)
    lines = text.rstrip("\n").split("\n")
    starts = dict(places.starts)
    for address, line in places.starts.items():  # [[rows]] have no line for the list itself.
        for size in range(1, len(address)):
            starts.setdefault(address[:size], line)
    before, after = defaultdict[int, list[str]](list), defaultdict[int, list[str]](list)
    for comment in comments:
        options = homes(comment.owner)
        if options is None and comment.side != "apart":
            continue
        options = options or homes(_list_holding(comment.owner)) or []
        home = next((starts[each] for each in options if each in starts), None)
        if home is None:
            after[len(lines)] += ["", *"\n".join(map(str.strip, comment.lines)).strip().split("\n")]
        elif comment.side in ("apart", "above"):
            before[home] += comment.lines
        else:
            while home in places.ending_in_a_string:
                home += 1
            if comment.side == "beside":
                lines[home] += comment.lines[0]
            else:
                after[home] += comment.lines
    joined = [each for n, line in enumerate(lines) for each in (*before[n], line, *after[n])]
    return "\n".join(joined + after[len(lines)]) + "\n"


def _list_holding(address: Address) -> Address:
    rows = [at for at, step in enumerate(address) if isinstance(step, int)]
    return address[: rows[-1]] if rows else ()
