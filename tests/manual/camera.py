"""Pictures of the window, saved with a palette so that they are small."""

import numpy as np
from PIL import Image
from PySide6.QtGui import QImage
from scipy.spatial import KDTree


def picture_of(widget):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
    size = image.width(), image.height()
    return Image.frombytes(
        "RGB", size, bytes(image.constBits()), "raw", "RGB", image.bytesPerLine()
    )


def palette_for(picture):
    """The commonest colours exactly, and then an octree's, which keeps those of small marks."""
    commonest = sorted(picture.getcolors(picture.width * picture.height), reverse=True)[:40]
    rough = picture.quantize(215, Image.Quantize.FASTOCTREE).getpalette()[: 3 * 215]
    return np.vstack([[colour for _, colour in commonest], np.reshape(rough, (-1, 3))])


def with_palette(picture, palette):
    """Pillow's own matching is coarse, and would tint the white of the page."""
    pixels = np.asarray(picture).astype(np.int32)
    _, first, which = np.unique(pixels @ [65536, 256, 1], return_index=True, return_inverse=True)
    nearest = KDTree(palette).query(pixels.reshape(-1, 3)[first])[1]
    made = Image.fromarray(nearest[which].reshape(pixels.shape[:2]).astype(np.uint8))
    made.putpalette(palette.ravel().tolist())
    return made


def save_small(picture, path):
    picture = picture.convert("RGB")
    with_palette(picture, palette_for(picture)).save(path, optimize=True)


def save_animation(frames, milliseconds, path):
    """All frames share one palette, so that only what moves is stored."""
    palette = np.unique(palette_for(frames[len(frames) // 4]), axis=0)
    first, *rest = (with_palette(each, palette) for each in frames)
    first.save(path, save_all=True, append_images=rest, duration=milliseconds, loop=0)


def wait_long(user, condition):
    user.qtbot.waitUntil(lambda: bool(condition()), timeout=900_000)


class Camera:
    def __init__(self, user, folder):
        self._user, self._folder = user, folder

    def _is_ready(self):
        document, advice = self._user.document, self._user.window.advice
        if document.is_previewing or not document.can_route:
            return True
        return document.is_measured and (advice.worker.is_current or not advice.isVisible())

    def take(self, name, widget=None, size=(1160, 640)):
        """Of the whole window, once its figures and advice are in, or else of one dialog."""
        if widget is None:
            wait_long(self._user, self._is_ready)
        elif size:
            widget.resize(*size)  # The tests' screen is small, and dialogs keep within it.
        self._user.qtbot.wait(400)
        save_small(picture_of(widget or self._user.window), self._folder / f"{name}.png")
