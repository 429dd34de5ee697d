"""A text DXF without the entities that would make ezdxf refuse all of it."""

import io
from collections.abc import Iterator
from typing import BinaryIO

from ezdxf import recover
from ezdxf.entities import factory
from ezdxf.lldxf.extendedtags import ExtendedTags

# An entity, or any other run of tags that starts with its type, as it is written in the file.
Record = list[tuple[int, bytes]]

_TYPE = 0
_NAME = 2
_HANDLE = 5
_ATTRIBUTES_FOLLOW = 66
_STRUCTURE = {b"SECTION", b"ENDSEC", b"BLOCK", b"ENDBLK", b"EOF"}


def without_broken_entities(stream: BinaryIO) -> bytes:
    """Loads each entity by itself, which is slow: for files that have failed to load whole."""
    kept: list[bytes] = []
    in_entities = False
    for group in _groups(stream):
        kind = _type_of(group[0])
        if kind == b"SECTION":
            in_entities = dict(group[0]).get(_NAME) in (b"BLOCKS", b"ENTITIES")
        if not in_entities or kind in _STRUCTURE:
            kept += map(_written, group)
        # The end mark (SEQEND) may be missing after a polyline or a block's attributes. Each
        # polyline gets a new one. Attributes are only text, so they are left out.
        elif kind not in (b"ATTRIB", b"VERTEX", b"SEQEND"):
            entities = [_written(_standing_alone(record)) for record in group]
            if all(map(_loads, entities)):
                kept += [*entities, b"0\nSEQEND\n"] if kind == b"POLYLINE" else entities
    return b"".join(kept)


def _groups(stream: BinaryIO) -> Iterator[list[Record]]:
    """Single records, but a polyline together with its vertices."""
    group: list[Record] = []
    for tag in recover.bytes_loader(stream):
        code, value = tag.code, tag.value
        if code == _TYPE:
            is_vertex = value.strip().upper() == b"VERTEX"
            if group and not (is_vertex and _type_of(group[0]) == b"POLYLINE"):
                yield group
                group = []
            group.append([])
        if group:
            group[-1].append((code, value))
    if group:
        yield group


def _type_of(record: Record) -> bytes:
    return record[0][1].strip().upper()


def _standing_alone(record: Record) -> Record:
    """The record without its "attributes follow" flag, and without an invalid handle of 0."""
    return [tag for tag in record if tag[0] != _ATTRIBUTES_FOLLOW and tag != (_HANDLE, b"0")]


def _written(record: Record) -> bytes:
    return b"".join(b"%d\n%s\n" % tag for tag in record)


def _loads(entity: bytes) -> bool:
    try:
        *tags, _end = recover.safe_tag_loader(io.BytesIO(entity + b"0\nEOF\n"))
        factory.load(ExtendedTags(tags))
    except Exception:  # On a broken entity ezdxf may raise anything.
        return False
    return True
