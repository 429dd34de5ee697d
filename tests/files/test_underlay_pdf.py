import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

from designer.files.underlay import pdf, read_tracing
from designer.model.errors import InputError

RED_LEFT_HALF = "1 0 0 rg 0 0 250 50 re f"


class Cancelled(Exception):
    pass


def written(folder, pages=("",), drawing=RED_LEFT_HALF, trailer=""):
    """Each of `pages` holds extra entries for a page of 500 by 50 points."""
    kids = " ".join(f"{4 + number} 0 R" for number in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} /MediaBox [0 0 500 50] >>",
        f"<< /Length {len(drawing)} >>\nstream\n{drawing}\nendstream",
        *(f"<< /Type /Page /Parent 2 0 R /Contents 3 0 R {extra} >>" for extra in pages),
    ]
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in enumerate(objects, 1))
    path = folder / "plan.png"
    path.write_text(f"%PDF-1.4\n{body}trailer\n<< /Root 1 0 R {trailer} >>\n%%EOF\n", newline="")
    return path


def pixels(tracing):
    return np.asarray(Image.open(io.BytesIO(tracing.png)).convert("RGB"))


def test_a_page_is_drawn_in_colour_on_white(tmp_path):
    tracing = read_tracing(written(tmp_path))
    assert (tracing.size, tracing.pages, pixels(tracing).shape) == ((500, 50), 1, (410, 4096, 3))
    assert pixels(tracing)[200, [100, 4000]].tolist() == [[255, 0, 0], [255, 255, 255]]


def test_the_chosen_page_is_cropped_and_turned(tmp_path):
    path = written(tmp_path, ["", "/Rotate 90 /CropBox [0 0 400 50]"])
    tracing = read_tracing(path, page=2)
    assert (tracing.size, tracing.pages) == ((50, 400), 2)
    assert pixels(tracing)[[2500, 2600], 100].tolist() == [[255, 0, 0], [255, 255, 255]]
    with pytest.raises(InputError, match="no page 3"):
        read_tracing(path, page=3)


def test_a_password_is_named(tmp_path):
    key = "ab" * 32
    lock = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >> /ID [<01><01>]"
    with pytest.raises(InputError, match="protected by a password"):
        read_tracing(written(tmp_path, trailer=lock))


def test_a_damaged_file_is_refused(tmp_path):
    (tmp_path / "plan.pdf").write_bytes(b"%PDF-1.7\n1 0 obj")
    with pytest.raises(InputError, match="PDF file that is damaged"):
        read_tracing(tmp_path / "plan.pdf")


def test_drawing_can_be_cancelled_and_lets_go_of_the_lock(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "_SECONDS_BETWEEN_REPORTS", 0)

    def cancel_while_drawing(_share):
        if pdf._PDFIUM.locked():
            raise Cancelled

    with pytest.raises(Cancelled):
        read_tracing(written(tmp_path, drawing="0 0 m 9 9 l S\n" * 500), cancel_while_drawing)
    assert not pdf._PDFIUM.locked()


def test_a_second_reader_waits_its_turn(tmp_path):
    with ThreadPoolExecutor() as pool:
        with pdf._PDFIUM:
            reading = pool.submit(read_tracing, written(tmp_path))
            with pytest.raises(TimeoutError):
                reading.result(timeout=0.4)
        assert reading.result().size == (500, 50)
