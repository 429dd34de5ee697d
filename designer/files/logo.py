"""The logo for title blocks and covers."""

import io
from dataclasses import dataclass
from pathlib import Path

from designer.files.underlay import read_tracing
from designer.model.annotations import Project
from designer.model.errors import InputError

# Over 300 pixels an inch at the size that it is printed, and small enough for every sheet.
_LONGEST_SIDE = 800


@dataclass(frozen=True)
class Logo:
    """`shape` is width over height. If the logo cannot be read, `problem` says why."""

    png: bytes | None = None
    shape: float = 1.0
    problem: str = ""


def read_logo(project: Project) -> Logo:
    """Never raises: a drawing without its logo is still worth having."""
    if not project.logo:
        return Logo()
    from PIL import Image

    try:
        png = read_tracing(Path(project.logo)).png
    except (InputError, ValueError) as error:
        return Logo(problem=f"The logo is left out. {error}")
    if not png:
        return Logo(problem=f"The logo is left out. {project.logo}: is not a picture")
    image = Image.open(io.BytesIO(png)).convert("RGBA")
    stream = io.BytesIO()
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    image.save(stream, "PNG")
    return Logo(stream.getvalue(), image.width / image.height)
