"""The quick reading of plain lines gives what ezdxf gives."""

import io

import ezdxf
import pytest

from designer.files.underlay.dxf import dxf_lines
from designer.files.underlay.plain_lines import without_plain_lines
from designer.model.progress import ignore_progress


def shown(content):
    drawn = dxf_lines(content, ignore_progress)
    names = [drawn.layer_names[layer] for layer in drawn.lines.layer]
    return sorted(zip(names, drawn.lines.ends.tolist(), strict=True))


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("version", ["R12", "R2018"])
def test_both_readers_agree(version, newline):
    document = ezdxf.new(version)
    document.layers.add("Off").off()
    document.layers.add("Frozen").freeze()
    document.layers.add("Wall 1")
    space = document.modelspace()
    plain = [{"layer": name} for name in ("0", "OFF", "Frozen", "WALL 1")] + [{"color": 3}]
    others = [{"layer": "Wände"}, {"thickness": 2}] + [{"invisible": 1}] * (version != "R12")
    for number, attributes in enumerate(plain + others):
        space.add_line((number, -1.5e-7, 2), (number + 0.25, 9 + number), dxfattribs=attributes)
    space.add_line((0, 0), (1e20, 5))
    document.blocks.new("b").add_line((0, 0), (1, 2))
    space.add_blockref("b", (3, 3))
    document.paperspace().add_line((0, 0), (7, 7))
    stream = io.StringIO(newline=newline)
    document.write(stream)
    content = document.encode(stream.getvalue())

    assert len(without_plain_lines(content, ignore_progress)[1].ends) == len(plain) + 1
    padded = content.replace(b"\nENTITIES", b"\nENTITIES ")
    assert len(without_plain_lines(padded, ignore_progress)[1].ends) == 0
    assert shown(content) == shown(padded)
    assert len(shown(content)) == 6
