"""Location codes taken apart, and what each part means."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise
from typing import Literal

from designer.files.history.questions import Unreadable
from designer.importing.table.groups import natural_key
from designer.model.errors import quoted

PartRole = Literal["zone", "aisle", "bay", "side", "level", "slot", "none"]
# The words for an aisle's two sides. The first of each pair is taken as the left.
SIDE_NAMES = (
    *(("L", "R"), ("LEFT", "RIGHT"), ("LH", "RH"), ("LI", "RE"), ("G", "D"), ("I", "D")),
    *(("SX", "DX"), ("W", "E"), ("N", "S")),
)
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
MOST_PARTS = 10
_MOST_LEVELS = 12  # as a hint only: a part with more values is more likely the bay
_FEWEST_OF_A_KIND = 12
_LONGEST_RUN_OF_DIGITS = 12


@dataclass(frozen=True, eq=False)
class CodeParts:
    """Codes of one kind. `rows` says which of the table's they are, and `columns` has each part."""

    rows: list[int]
    columns: list[list[str]]
    roles: tuple[PartRole, ...]

    def texts(self, *roles: PartRole) -> list[str]:
        """For each code, its parts that have these roles. Empty texts if none has."""
        pairs = zip(self.columns, self.roles, strict=True)
        if not (chosen := [column for column, role in pairs if role in roles]):
            return [""] * len(self.rows)
        joined = cache(_joined)
        return chosen[0] if len(chosen) == 1 else list(map(joined, zip(*chosen, strict=True)))

    def range_text(self, part: int) -> str:
        values = sorted(set(self.columns[part]), key=natural_key)
        if len(values) < 3:
            return " or ".join(values) if len(values) > 1 else "in every code"
        return f"{values[0]} to {values[-1]}, {len(values):,} values"

    def text(self, code: str) -> str:
        """How its first code was read, as a sentence."""
        roles = dict.fromkeys(role for role in self.roles if role != "none")
        meanings = ", ".join(f"{role} {self.texts(role)[0]}" for role in roles)
        return f"Codes like {quoted(code)} were read as {meanings}."


class UnreadableCodes(Unreadable):
    """The codes' parts make no racks. Other meanings for them may."""

    def __init__(self, problem: str, codes: CodeParts | None) -> None:
        super().__init__(problem, "parts")
        self.codes = codes


def _joined(parts: tuple[str, ...]) -> str:
    """R and 01 make R01, but 1 and 01 make 1-01."""
    text = parts[0]
    for before, part in pairwise(filter(None, parts)):
        text += part if before[-1:].isalpha() and part[:1].isdecimal() else f"-{part}"
    return text


def split_codes(
    codes: Sequence[str], roles: Sequence[PartRole] = (), widths: Sequence[int] = ()
) -> list[CodeParts]:
    """The kinds of code, commonest first. `roles` and `widths` are the user's, for the commonest.

    A rare kind, such as a dock's name, is left out.
    """
    tokens = [_TOKEN.findall(code) for code in codes]
    if widths:
        tokens = [_cut("".join(each), widths) for each in tokens]
    by_length: dict[int, list[int]] = defaultdict(list)
    for row, each in enumerate(tokens):
        if 0 < len(each) <= MOST_PARTS:
            by_length[len(each)].append(row)
    _join_optional_endings(by_length, tokens)
    kinds: list[CodeParts] = []
    for rows in sorted(by_length.values(), key=len, reverse=True):
        columns = [list(column) for column in zip(*(tokens[row] for row in rows), strict=True)]
        if not widths:
            columns = [part for column in columns for part in _run_together(column)]
        if roles and not kinds:
            if len(roles) != len(columns):
                parts = ", ".join(column[0] for column in columns)
                problem = f"has codes of {len(columns)} parts ({parts}), not {len(roles)}"
                raise Unreadable(problem, "parts")
            kinds.append(CodeParts(rows, columns, tuple(roles)))
            continue
        kind = CodeParts(rows, columns, _likeliest_roles(columns))
        if not kinds or (len(rows) >= _FEWEST_OF_A_KIND and "bay" in kind.roles):
            kinds.append(kind)
    return kinds


def _join_optional_endings(by_length: dict[int, list[int]], tokens: list[list[str]]) -> None:
    """01-02-B is of one kind with 01-02-A1, where only the pick level has slots."""
    for length in sorted(by_length):
        shorter, longer = by_length[length], by_length.get(length + 1, [])
        starts = {tuple(tokens[row][: max(length - 1, 2)]) for row in longer}
        if 2 * sum(tuple(tokens[row][: max(length - 1, 2)]) in starts for row in shorter) > len(
            shorter
        ):
            for row in shorter:
                tokens[row].append("")
            longer += by_length.pop(length)


def _cut(text: str, widths: Sequence[int]) -> list[str]:
    edges = list(accumulate(widths, initial=0))
    return [text[a:b] for a, b in pairwise(edges)] if len(text) == edges[-1] else []


def _run_together(column: list[str]) -> list[list[str]]:
    """Splits a part that is really several, such as 010203, or LA for side L and level A."""
    values = set(column)
    if all(value.isdecimal() for value in values):
        width = max(map(len, values))
        # A spreadsheet drops the zero in front, so the shortest may be one digit short.
        if not max(2, min(map(len, values))) <= width <= _LONGEST_RUN_OF_DIGITS:
            return [column]
        if width - min(map(len, values)) > (width >= 4):
            return [column]
        if width == 2 and all(value.endswith("0") for value in values):  # It counts in tens.
            return [column]
        widths = _counting_widths({value.zfill(width) for value in values}, width)
        column = [value.zfill(width) for value in column] if len(widths) > 1 else column
    elif {len(value) for value in values} == {2} and any(
        {value[at].upper() for value in values} == {"L", "R"} for at in (0, 1)
    ):
        widths = () if _are_sides(values) else (1, 1)
    else:
        widths = ()
    if len(widths) < 2:
        return [column]
    return [[text[a:b] for text in column] for a, b in pairwise(accumulate(widths, initial=0))]


def _counting_widths(values: set[str], width: int) -> tuple[int, ...]:
    """The fewest pieces of these digits such that each piece counts with few gaps."""

    @cache
    def fill(start: int, end: int) -> float:
        numbers = {int(value[start:end]) for value in values}
        step = 2 if len(numbers) > 2 and len({number % 2 for number in numbers}) == 1 else 1
        return len(numbers) / ((max(numbers) - min(numbers)) // step + 1)

    @cache
    def best_from(start: int) -> tuple[float, tuple[int, ...]]:
        if start == width:
            return 0.0, ()
        options = []
        for end in range(width, start, -1):
            cost, rest = best_from(end)
            # Gaps cost more in a long number, which is the likelier to be two.
            cost += 1 + (4 if end - start > 2 else 2.4) * (1 - fill(start, end))
            options.append((cost, (end - start, *rest)))
        return min(options, key=lambda option: option[0])

    return best_from(0)[1]


def _are_sides(values: set[str]) -> bool:
    return {value.upper() for value in values} in [set(pair) for pair in SIDE_NAMES]


def _likeliest_roles(columns: list[list[str]]) -> tuple[PartRole, ...]:
    """Codes go from the large to the small, and the bay is the last part with many values."""
    values = [set(column) for column in columns]
    count = [len(each) for each in values]
    roles: list[PartRole] = ["none"] * len(columns)
    varying = [at for at in range(len(columns)) if count[at] > 1]
    if sides := [at for at in varying if at and _are_sides(values[at])]:
        roles[sides[0]] = "side"
        varying.remove(sides[0])
    if len(varying) + len(sides) < 2 or not varying:
        return tuple(roles)

    def is_lettered(at: int) -> bool:
        return 2 * sum(value.isalpha() for value in values[at]) > count[at]

    # With a single aisle, the first part that varies is the bay.
    is_one_aisle = len(varying) == 1 or (
        varying[0] > 0
        and len(varying) == 2
        and count[varying[1]] <= _MOST_LEVELS
        and (is_lettered(varying[1]) or count[varying[0]] > count[varying[1]])
    )
    options = varying[:1] if is_one_aisle else varying[1:]
    numbered = [at for at in options if not is_lettered(at)] or options
    many = [at for at in numbered if count[at] > _MOST_LEVELS]
    bay = many[-1] if many else max(numbered[: max(len(numbered) - 1, 1)], key=count.__getitem__)
    roles[bay] = "bay"
    before, after = [at for at in varying if at < bay], [at for at in varying if at > bay]
    may_be_level = not after and len(before) > 1 and count[before[-1]] <= _MOST_LEVELS
    if may_be_level and count[before[-2]] > count[before[-1]]:
        after = [before.pop()]
    if after:
        level = max(after, key=lambda at: (is_lettered(at), count[at]))
        for at in after:
            roles[at] = "level" if at == level else "slot"
    aisle = before[-1] if before else bay - 1
    for at in range(aisle + 1):
        # The R of R01 belongs to the aisle's name. A warehouse's name in front of it does not.
        is_prefix = at == aisle - 1 and is_lettered(at) and not is_lettered(aisle)
        if roles[at] == "none" and (at == aisle or (is_prefix and count[at] == 1)):
            roles[at] = "aisle"
        elif at in before:
            roles[at] = "zone"
    return tuple(roles)
