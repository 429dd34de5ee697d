"""The quick reading of plain lines and block references gives what ezdxf gives."""

import io

import ezdxf
import pytest

from designer.files.underlay.dxf import dxf_lines
from designer.files.underlay.plain_entities import without_plain_entities
from designer.model.progress import ignore_progress


def shown(content):
    drawn = dxf_lines(content, ignore_progress)
    names = [drawn.layer_names[layer] for layer in drawn.lines.layer]
    return sorted(zip(names, drawn.lines.ends.round(9).tolist(), strict=True))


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
    block = document.blocks.new("b", base_point=(0.5, -2))
    block.add_line((0, 0), (1, 2))
    block.add_line((0, 1), (4, 2), dxfattribs={"layer": "Wall 1"})
    placings = [{}, {"rotation": 30, "xscale": -2, "yscale": 3}, {"layer": "Off"}]
    for number, attributes in enumerate([*placings, {"layer": "Frozen"}]):
        space.add_blockref("B", (3, number), dxfattribs=attributes)
    space.add_blockref("b", (5, 5)).grid((1, 2), (0, 3))
    document.paperspace().add_line((0, 0), (7, 7))
    stream = io.StringIO(newline=newline)
    document.write(stream)
    content = document.encode(stream.getvalue())

    taken = without_plain_entities(content, ignore_progress)[1]
    assert sum(map(len, taken.lines.values())) == len(plain) + 1
    assert sum(map(len, taken.references.values())) == 4
    padded = content.replace(b"\nENTITIES", b"\nENTITIES ")
    assert without_plain_entities(padded, ignore_progress)[0] == padded
    assert shown(content) == shown(padded)
    assert len(shown(content)) == 5 + 9
