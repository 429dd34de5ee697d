"""The bytes of a DXF as an ezdxf document."""

import io
import logging
import re
import struct
from collections.abc import Iterator

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from designer.files.underlay.mending import without_broken_entities
from designer.model.errors import InputError
from designer.model.progress import Progress

# What ezdxf raises on a damaged file.
DAMAGE = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    DXFError,
    LookupError,
    RecursionError,
    StopIteration,
    TypeError,
    ValueError,
    struct.error,
)


def loaded(content: bytes, progress: Progress) -> Drawing:
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if content.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(_binary_tags(content, progress))
    if b"\n" not in content:
        content = content.replace(b"\r", b"\n")
    # ezdxf would load a truncated file without any warning.
    entities = re.search(rb"\nENTITIES\s", content)
    if entities and not re.compile(rb"\n *ENDSEC", re.I).search(content, entities.start()):
        raise InputError("is a DXF file that is cut short: export it again, or ask for a new copy")
    try:
        return recover.read(_Lines(content, progress))[0]
    except DAMAGE:
        content = without_broken_entities(_Lines(content, progress))
    return recover.read(_Lines(content, progress))[0]


def readable(name: str, document: Drawing) -> str:
    """Decodes a layer name, which may be in UTF-8 or Windows-1252 whatever the header says."""
    if document.encoding == "cp1252":
        try:
            written = name.encode(document.output_encoding, "surrogateescape")
            name = written.decode("utf-8")
        except UnicodeDecodeError:
            name = written.decode("cp1252", "replace")
        except UnicodeEncodeError:
            pass  # It was written with escapes, which leave no doubt.
    return decode_dxf_unicode(name).encode(errors="replace").decode()


class _Lines(io.BytesIO):
    """Feeds ezdxf lines, reporting progress and trimming section names, as it does neither."""

    def __init__(self, content: bytes, progress: Progress) -> None:
        super().__init__(content)
        self._size = len(content)
        self._progress = progress
        self._lines = 0

    def readline(self, size: int | None = -1, /) -> bytes:
        self._lines += 1
        if self._lines % 2000 == 0:
            self._progress(0.5 * self.tell() / self._size)
        line = super().readline(size)
        return line and line.rstrip() + b"\n"


def _binary_tags(content: bytes, progress: Progress) -> Iterator[DXFTag]:
    for count, tag in enumerate(binary_tags_loader(content)):
        if count % 1000 == 0:
            progress(0.0)
        yield tag
