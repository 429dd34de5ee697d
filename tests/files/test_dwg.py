"""DWG files where ACadSharp is missing, and converters that misbehave, played by a script."""

import os
import sys

import pytest

from designer.files.underlay import plan_content, read_tracing
from designer.model.errors import InputError
from tests.importing.drafting import box, write_dxf

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script")


@pytest.fixture
def dwg(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "acadsharp_native", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "plan.dwg").write_bytes(b"AC1032\0\0\0")
    return tmp_path / "plan.dwg"


def install(dwg, code):
    script = dwg.with_name("dwg2dxf")
    script.write_text(
        f"#!{sys.executable}\nimport os, shutil, sys, time\nout = sys.argv[2]\n{code}"
    )
    script.chmod(0o755)


def test_it_is_read_as_the_converted_drawing(dwg):
    dxf = write_dxf(dwg.with_suffix(".dxf"), {"A-WALL": box(0, 0, 60, 40)})
    install(dwg, f"assert open(sys.argv[3]).read(6) == 'AC1032'; shutil.copy({str(dxf)!r}, out)")
    tracing = read_tracing(dwg)
    assert (tracing.size, tracing.layers) == ((60, 40), ("A-WALL",))


def test_with_no_converter(dwg):
    with pytest.raises(InputError, match=r"acadsharp-native\) is not installed.*save it as DXF"):
        read_tracing(dwg)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("open(out, 'w').write('EOF'); sys.exit(1)", "damaged"),
        ("open(out, 'w').write('0\\nSECTION')", "damaged"),
        ("open(out, 'w').write('0' * 2_000_000); time.sleep(600)", "limit of 1 MB"),
    ],
)
def test_a_conversion_that_fails(dwg, code, cause):
    install(dwg, code)
    with pytest.raises(InputError, match=cause):
        plan_content(dwg, lambda share: None, 1)


def test_a_conversion_that_hangs(dwg, monkeypatch):
    monkeypatch.setattr("designer.files.underlay.dwg.MOST_SECONDS", 0)
    install(dwg, "time.sleep(600)")
    with pytest.raises(InputError, match="took over 0 s"):
        read_tracing(dwg)


def test_cancelling_ends_the_converter(dwg):
    started = dwg.with_name("started")
    install(dwg, f"os.symlink(str(os.getpid()), {str(started)!r}); time.sleep(600)")

    def cancel(share):
        if started.is_symlink():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read_tracing(dwg, cancel)
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.readlink().name), 0)
