"""The words that CAD would show of a DXF layout, each with its place."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.entities.mtext import MText
from ezdxf.entities.text import Text

from designer.files.underlay.loading import readable
from designer.model.progress import Progress


class DrawnText(NamedTuple):
    words: str
    place: complex
    layer: str


def texts_in(
    layout: Iterable[DXFEntity], document: Drawing, progress: Progress
) -> Iterator[DrawnText]:
    """Loose texts, and the attributes of blocks. A block's fixed text is alike in every copy."""
    hidden = {
        layer.dxf.get("name", "0").lower()
        for layer in document.layers
        if layer.is_off() or layer.is_frozen()
    }
    for entity in layout:
        progress(0.7)
        for part in entity.attribs if isinstance(entity, Insert) else [entity]:
            if not isinstance(part, Text | MText):
                continue
            layer = part.dxf.layer if part.dxf.layer != "0" else entity.dxf.layer
            if layer.lower() not in hidden and (text := _drawn(part, layer, document)):
                yield text


def _drawn(entity: Text | MText, layer: str, document: Drawing) -> DrawnText | None:
    try:
        if entity.dxf.invisible or getattr(entity, "is_invisible", False):
            return None
        if isinstance(entity, MText):
            place = entity.dxf.insert
        else:
            place = entity.ocs().to_wcs(entity.get_placement()[1])
        words = " ".join(readable(str(entity.plain_text()), document).split())
        return DrawnText(words, complex(place.x, place.y), readable(layer, document))
    except Exception:  # On a broken entity ezdxf may raise anything, and only it is to be lost.
        return None
