"""Location codes on the canvas, and finding one."""

from functools import lru_cache

from PySide6.QtCore import QObject, QPointF, QRectF

from designer.drawing.history import code_labels
from designer.drawing.shapes import Shape
from designer.gui.canvas.canvas import Canvas
from designer.model.errors import InputError, quoted
from designer.model.geometry import box_round
from designer.plan.locations.code_book import UNKNOWN, CodeBook
from designer.plan.locations.pallet_places import nearest_locations


class CodeLayer(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._document = canvas.document
        self.is_wanted = self.is_previewed = False
        # Spelling every code is slow on a large site, and the canvas paints often.
        self._book_of = lru_cache(maxsize=1)(CodeBook)
        self._labels_of = lru_cache(maxsize=1)(code_labels)
        canvas.layers.append(self.shapes)

    @property
    def book(self) -> CodeBook:
        """Raises `InputError` for a site with too many positions."""
        return self._book_of(self._document.plan)

    def show(self, is_wanted: bool) -> None:
        self.is_wanted = is_wanted
        self._canvas.update()

    def preview(self, is_previewed: bool) -> None:
        self.is_previewed = is_previewed
        self._canvas.update()

    def shapes(self, dot: float) -> list[Shape]:
        canvas, document = self._canvas, self._document
        # Spelling every code for each frame would slow a drag.
        if not (self.is_previewed or (self.is_wanted and not document.is_previewing)):
            return []
        try:
            return self._labels_of(self.book, canvas.placement.box(QRectF(canvas.rect())), dot)
        except InputError:
            return []

    def ask(self) -> None:
        self._canvas.use_tool("select")
        self._canvas.popup.ask(
            "Location code", "", QPointF(self._canvas.width() / 2, 60), self.point_out
        )

    def point_out(self, code: str) -> bool:
        canvas = self._canvas
        try:
            book = self.book
        except InputError as error:
            canvas.banner.say(f"This site {error}.")
            return False
        if (entry := book.find([code])[0]) == UNKNOWN:
            like = f" Codes here look like {quoted(book.codes[0])}." if book.codes else ""
            canvas.banner.say(f"No location has the code {quoted(code)}.{like}")
            return False
        address = book.addresses[[entry]]
        places = address.points
        if address.in_rack[0]:
            places = nearest_locations(self._document.plan, places)[0].corners
        canvas.banner.hide()
        canvas.point_out(box_round(places))
        level = int(address.level[0])
        height = f"on level {level + 1}" if level else "on the floor"
        canvas.hinted.emit(f"Location {quoted(book.codes[entry])} is {height}.")
        return True
