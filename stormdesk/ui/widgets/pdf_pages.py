"""A PDF's pages, as pictures and on the screen."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from stormdesk.reports.pdf.pdfium import PDFIUM_IN_USE
from stormdesk.ui.widgets.theme import look

_GAP = 12


class Pages:
    def __init__(self, data: bytes) -> None:
        import pypdfium2

        self.data = data
        with PDFIUM_IN_USE, pypdfium2.PdfDocument(data) as pdf:
            self.sizes: list[tuple[float, float]] = [pdf.get_page_size(number) for number in range(len(pdf))]

    def image(self, number: int, scale: float) -> QImage:
        """`scale` is in pixels to the point."""
        import pypdfium2

        with PDFIUM_IN_USE, pypdfium2.PdfDocument(self.data) as pdf:
            bitmap = pdf[number].render(scale=scale, rev_byteorder=True, prefer_bgrx=True)
            size = bitmap.width, bitmap.height, bitmap.stride
            image = QImage(bytes(bitmap.buffer), *size, QImage.Format.Format_RGBX8888).copy()
            bitmap.close()
        return image


class PageView(QAbstractScrollArea):
    """Pages one under another at the view's width. Only those in sight are rendered."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._pages: Pages | None = None
        self._images: dict[int, QImage] = {}
        self._scale, self._step = 1.0, 1

    def show_pages(self, pages: Pages | None) -> None:
        self._pages, self._images = pages, {}
        if pages:
            width, height = map(max, zip(*pages.sizes, strict=True))
            self._scale = max(0.2, min((self.viewport().width() - 2 * _GAP) / width, 1.6))
            self._step = round(height * self._scale) + _GAP
            bar = self.verticalScrollBar()
            bar.setRange(0, max(0, self._step * len(pages.sizes) + _GAP - self.viewport().height()))
            bar.setPageStep(self.viewport().height())
            bar.setSingleStep(40)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_pages(self._pages)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(look.color("line")))
            if (pages := self._pages) is None:
                return
            top, ratio = self.verticalScrollBar().value(), self.devicePixelRatioF()
            last = min((top + self.viewport().height()) // self._step, len(pages.sizes) - 1)
            seen = range(top // self._step, last + 1)
            self._images = {n: self._images.get(n) or pages.image(n, self._scale * ratio) for n in seen}
            for number, image in self._images.items():
                width, height = image.width() / ratio, image.height() / ratio
                left = (self.viewport().width() - width) // 2
                painter.drawImage(QRectF(left, _GAP + number * self._step - top, width, height), image)
