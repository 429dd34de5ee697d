"""The aisles between rows keep their numbers and direction, and their bays keep their labels.

Such an aisle has no id, so its number is written on the faces of the rows along it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count, filterfalse
from operator import attrgetter

import numpy as np

from designer.editing.rows.served_faces import (
    Face,
    ServedFace,
    faces_before_edit,
    owners_in,
    served_faces,
)
from designer.editing.rows.shaping import (
    NUMBERING,
    OPPOSITE,
    face_depth,
    places_along,
    placing,
    with_ends_swapped,
)
from designer.model import edits
from designer.model.geometry import HAIR, cross_product
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE, RackRow
from designer.model.reuse import reused
from designer.patterns.rows.footprints import Footprints
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles

Labels = dict[Face, int]
_numbering_of = attrgetter(*NUMBERING)
_shape_of = attrgetter(
    *(key for key in RackRow.model_fields if key not in (*NUMBERING, "name", "locked", "hidden"))
)


def numbers_staying(before: Layout, ids: Collection[str]) -> set[int]:
    """The numbers of the aisles that these rows face, or these blocks' outer rows."""
    return {each.number for each in faces_before_edit(before) if each.owner in ids} - {0}


def with_labels_written(site: Layout) -> Layout:
    """With the present aisle and bay numbers written on every face."""
    return _labels_of(site, owners_in(site))[0]


@reused  # Every move of a drag starts from the same site.
def _labels_of(site: Layout, _ids: set[str]) -> tuple[Layout, Labels, Labels]:
    """The site with its labels written, its faces' aisle numbers, and their first bays."""
    faces = faces_before_edit(site)
    numbers, bays = _numbers_on(faces), _bays_on(faces)
    return _with_labels(site, numbers, bays), numbers, bays


def with_numbers_shown(before: Layout, after: Layout) -> Layout:
    """For a preview: each face asks for the number that it had, which saves finding the aisles."""
    if before.rack_rows == after.rack_rows:
        return after
    were = {row.id: row for row in before.rack_rows}
    edited = tuple(row for row in after.rack_rows if were.get(row.id) is not row)
    numbers = _carried_labels(before, after, edited)[0]
    labelled = _with_labels(after.model_copy(update={"rack_rows": edited}), numbers, {})
    shown = {row.id: row for row in (*with_labels_written(before).rack_rows, *labelled.rack_rows)}
    return after.model_copy(update={"rack_rows": tuple(shown[row.id] for row in after.rack_rows)})


def with_row_labels_kept(before: Layout, after: Layout) -> Layout:
    """`after`, with numbers written on its rows if counting would change a location's code.

    Where an aisle is split, the part with the most racks that were left alone keeps the number.
    """
    if not after.rack_rows or _makeup(before) == _makeup(after):
        return after
    were = {(row.id, placing(row), _numbering_of(row)) for row in before.rack_rows}
    untouched = {r.id for r in after.rack_rows if (r.id, placing(r), _numbering_of(r)) in were}
    site = _with_labels(after, *_carried_labels(before, after, after.rack_rows))
    site = _with_direction_kept(before, site, untouched)
    asked, bays = _written(site.rack_rows, "aisle"), _written(site.rack_rows, "bays_before")
    blocks = {block.id for block in after.blocks}
    asked |= _numbers_on([each for each in faces_before_edit(before) if each.owner in blocks])
    faces = served_faces(site)
    if between := _numbers_between(site, faces, asked):
        asked |= between
        faces = served_faces(_with_labels(site, asked, bays))

    of_aisle = _aisle_numbers(before, site, faces, asked, untouched)
    numbers = _numbers_on(faces, of_aisle)
    bays = {face: first for face, first in bays.items() if numbers.get(face) == asked.get(face)}
    faces = served_faces(_with_labels(site, numbers, bays))
    bays = _bays_on(faces) | _bays_that_give_way(faces, bays, untouched)
    wanted = _codes(served_faces(_with_labels(site, numbers, bays)))
    if _codes(served_faces(after)) == wanted:
        return after
    counted = served_faces(_with_labels(site, numbers, {}))
    miscounted = {each.aisle for each in counted if not _codes([each]) <= wanted}
    needed = {each.face for each in counted if each.aisle in miscounted} & bays.keys()
    site = _with_labels(site, numbers, {face: bays[face] for face in needed})
    return edits.changed(after, {"rack_rows": site.rack_rows})


def with_rows_renumbered(before: Layout, site: Layout) -> Layout:
    """Without written numbers, but on locked rows, which keep those that they had `before`."""
    locked = {row.id for row in site.rack_rows if row.locked}
    faces = [each for each in faces_before_edit(before) if each.face[0] in locked]
    plain = _with_labels(site, {}, {})
    if not faces or _codes(faces) <= _codes(served_faces(plain)):
        return plain
    return _with_labels(site, _numbers_on(faces), _bays_on(faces))


def _makeup(site: Layout) -> object:
    """Equal for sites whose rows have the same aisles, whatever their numbers."""
    drawn = [(aisle.start, aisle.end, len(aisle.racks)) for aisle in site.drawn_aisles]
    blocks = [block.model_copy(update={"aisle_numbers": ()}) for block in site.blocks]
    around = site.building.outline, site.obstacles, site.all_trucks, site.racks
    return list(map(_shape_of, site.rack_rows)), drawn, blocks, around


def _codes(faces: Iterable[ServedFace]) -> set[object]:
    return {(each.face, each.number, each.bays_before, each.is_onward) for each in faces}


def _written(rows: Sequence[RackRow], key: str) -> Labels:
    return {
        (row.id, side): value
        for row in rows
        for side in OPPOSITE
        if (value := getattr(row, f"{side}_{key}")) is not None
    }


def _with_labels(site: Layout, numbers: Labels, bays: Labels) -> Layout:
    def labelled(row: RackRow) -> RackRow:
        values = tuple(each.get((row.id, side)) for each in (numbers, bays) for side in OPPOSITE)
        if values == _numbering_of(row):
            return row
        return row.model_copy(update=dict(zip(NUMBERING, values, strict=True)))

    return site.model_copy(update={"rack_rows": tuple(map(labelled, site.rack_rows))})


def _numbers_on(faces: Sequence[ServedFace], of_aisle: Mapping[int, int] | None = None) -> Labels:
    """An aisle takes the least that its faces ask for, so a face on two asks for the greater."""
    numbers: Labels = {}
    for each in faces:
        if each.number:
            own = of_aisle[each.aisle] if of_aisle else each.number
            numbers[each.face] = max(own, numbers.get(each.face, 0))
    parts = Counter(each.face for each in faces)
    held = {each.aisle for each in faces if parts[each.face] == 1}
    for each in faces:
        # An aisle that has no face to itself would take the other aisle's number.
        own = of_aisle[each.aisle] if of_aisle and each.number else each.number
        if each.number and each.aisle not in held and own != numbers.get(each.face):
            numbers.pop(each.face, None)
    return numbers


def _bays_on(faces: Sequence[ServedFace]) -> Labels:
    parts = Counter(each.face for each in faces)
    return {each.face: each.bays_before for each in faces if parts[each.face] == 1}


def _carried_labels(
    before: Layout, after: Layout, rows: Sequence[RackRow]
) -> tuple[Labels, Labels]:
    """The aisle numbers and first bays that the faces of these rows of `after` bring with them.

    A row brings those that it had, unless the edit wrote others. A new row brings those that it
    came with, if no other aisle has them.
    """
    were = {row.id: row for row in before.rack_rows}
    faces = faces_before_edit(before)
    _, old_numbers, old_bays = _labels_of(before, owners_in(before))
    is_onward = {each.face: each.is_onward for each in faces}
    in_use = numbers_staying(before, owners_in(after))
    unmoved = {row.id for row in after.rack_rows if were.get(row.id) is row}
    left_behind = numbers_staying(before, unmoved)
    numbers, bays = _written(rows, "aisle"), _written(rows, "bays_before")
    for row in rows:
        old = were.get(row.id)
        for side in OPPOSITE:
            face = row.id, side
            if not old:
                is_lost = numbers.get(face) in in_use
            elif _numbering_of(old) != _numbering_of(row):
                continue
            else:
                bays.pop(face, None)
                if face in old_numbers:
                    numbers[face] = old_numbers[face]
                if face in old_bays and old is row and before.racks is after.racks:
                    bays[face] = old_bays[face]
                elif face in old_bays:
                    passed = _places_passed(before, after, old, row, is_onward[face])
                    if passed is not None and old_bays[face] + passed >= 0:
                        bays[face] = old_bays[face] + passed
                is_lost = old is not row and numbers.get(face) in left_behind
                is_lost = is_lost and _has_left_its_aisle(old, row)
            if is_lost:
                del numbers[face]
                bays.pop(face, None)
    return numbers, bays


def _has_left_its_aisle(old: RackRow, new: RackRow) -> bool:
    aside = np.abs(cross_product(old.heading, new.line - old.line[0]))
    return bool(aside.max() > 2 * face_depth(old))


def _places_passed(
    before: Layout, after: Layout, old: RackRow, new: RackRow, is_onward: bool
) -> int | None:
    """How many places a row has lost at the end that its aisle counts from.

    None if its places have changed in width, and so need counting afresh.
    """
    was, now = before.racks_of(old), after.racks_of(new)
    if before.units != after.units:
        return 0
    if (was.bay, was.per_bay) != (now.bay, now.per_bay):
        return None
    far_ends = (old.end, new.end) if is_onward else (old.start, new.start)
    is_far_end_fixed = math.dist(*far_ends) < HAIR
    return places_along(before, old) - places_along(after, new) if is_far_end_fixed else 0


def _with_direction_kept(before: Layout, after: Layout, untouched: Collection[str]) -> Layout:
    """Bays count the way that most parallel rows run, so an edit could turn all the aisles round.

    If it would, rows that run against the old way swap their ends: at first only those edited.
    """
    if not untouched:
        return after
    noise = DRAFTING_NOISE / after.scale.metres
    old_ways = Footprints.of(before.rack_rows).ways(noise).tolist()
    were = {row.id: way for row, way in zip(before.rack_rows, old_ways, strict=True)}
    old = np.array([were[row.id] if row.id in untouched else 0 for row in after.rack_rows])
    for spared in (untouched, ()):
        rows = Footprints.of(after.rack_rows)
        ways = rows.ways(noise)
        turned = ways[(ways * old.conj()).real < 0]
        if not len(turned):
            break
        is_against = np.isin(ways, turned) & ((rows.heading * ways.conj()).real > 0)
        swapped = tuple(
            with_ends_swapped(after, row) if against and row.id not in spared else row
            for row, against in zip(after.rack_rows, is_against.tolist(), strict=True)
        )
        after = after.model_copy(update={"rack_rows": swapped})
    return after


def _by_aisle(faces: Iterable[ServedFace]) -> dict[int, list[ServedFace]]:
    grouped = defaultdict(list)
    for each in faces:
        grouped[each.aisle].append(each)
    return grouped


def _numbers_between(site: Layout, faces: Sequence[ServedFace], asked: Labels) -> Labels:
    """A face with no number would join two aisles that are in line. It takes the nearer one's."""
    middles = {row.id: np.add(row.start, row.end) / 2 for row in with_rows_served(site).rack_rows}
    numbers = {}
    for own in _by_aisle(faces).values():
        asking = [each.face for each in own if each.face in asked]
        if len({asked[face] for face in asking}) > 1:
            for face in {each.face for each in own} - asked.keys():
                gaps = [math.dist(middles[face[0]], middles[other[0]]) for other in asking]
                numbers[face] = asked[asking[gaps.index(min(gaps))]]
    return numbers


def _aisle_numbers(
    before: Layout,
    site: Layout,
    faces: Sequence[ServedFace],
    asked: Labels,
    untouched: Collection[str],
) -> dict[int, int]:
    """Each aisle's number: the one that most of its racks had, or else the lowest that is free."""
    taken = {*site_aisles(site)[0].number.tolist(), *(each.number for each in site.drawn_aisles)}
    # An imported aisle may come in several stretches with one number, and can stay so.
    old = faces_before_edit(before)
    stretches = Counter(dict({(each.aisle, each.number) for each in old}).values())
    firm, in_all = Counter[tuple[int, int]](), Counter[tuple[int, int]]()
    for each in faces:
        if each.number and each.face in asked:
            claim = each.aisle, asked[each.face]
            firm[claim] += each.places * (each.face[0] in untouched)
            in_all[claim] += each.places
    numbers: dict[int, int] = {}
    uses = Counter[int]()
    for aisle, number in sorted(in_all, key=lambda claim: (-firm[claim], -in_all[claim], claim)):
        is_free = number not in taken and uses[number] < stretches.get(number, math.inf)
        if is_free and aisle not in numbers:
            numbers[aisle] = number
            uses[number] += 1
    free = filterfalse((taken | uses.keys()).__contains__, count(1))
    waiting = sorted({each.aisle for each in faces if each.number} - numbers.keys())
    return numbers | {aisle: next(free) for aisle in waiting}


def _bays_that_give_way(
    faces: Sequence[ServedFace], carried: Labels, untouched: Collection[str]
) -> Labels:
    """Where two faces would share codes, the one that was edited counts on from all the others."""

    def overlap(one: range, other: range) -> bool:
        return max(one.start, other.start) < min(one.stop, other.stop)

    def rank(each: ServedFace) -> tuple[bool, bool]:
        return each.face not in carried, each.face[0] not in untouched

    moved = {}
    for own in _by_aisle(faces).values():
        for side in OPPOSITE:
            along = sorted((each for each in own if each.side_of_aisle == side), key=rank)
            placed: list[tuple[range, range]] = []
            for each in along:
                bays = range(each.bays_before, each.bays_before + each.places)
                if any(overlap(bays, b) and overlap(each.levels, levels) for b, levels in placed):
                    ends = [b.stop for b, _ in placed]
                    ends += [o.bays_before + o.places for o in along if o.face in carried]
                    moved[each.face] = first = max(ends)
                    bays = range(first, first + each.places)
                placed.append((bays, each.levels))
    return moved
