"""A PDF's pages, as pictures and on the screen."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from stormdesk.reports.pdf.pdfium import PDFIUM_IN_USE
from stormdesk.ui.widgets.theme import look

_GAP = 12  # pixels around a page
_LEAST_SCALE = 0.2
_MOST_SCALE = 1.6


class Pages:
    """A PDF, with the size of each of its pages in points."""

    def __init__(self, data: bytes) -> None:
        import pypdfium2

        self.data = data
        with PDFIUM_IN_USE, pypdfium2.PdfDocument(data) as pdf:
            self.sizes: list[tuple[float, float]] = [pdf.get_page_size(number) for number in range(len(pdf))]

    def image(self, number: int, scale: float) -> QImage:
        """A picture of one page, at `scale` pixels to the point."""
        import pypdfium2

        with PDFIUM_IN_USE, pypdfium2.PdfDocument(self.data) as pdf:
            bitmap = pdf[number].render(scale=scale, rev_byteorder=True, prefer_bgrx=True)
            size = bitmap.width, bitmap.height, bitmap.stride
            image = QImage(bytes(bitmap.buffer), *size, QImage.Format.Format_RGBX8888).copy()
            bitmap.close()
        return image


class PageView(QAbstractScrollArea):
    """A view of pages, one under another, fitted to its width. Only those in sight are rendered."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._pages: Pages | None = None
        self._images: dict[int, QImage] = {}
        self._scale = 1.0
        self._step = 1  # pixels from the top of one page to the top of the next

    def show_pages(self, pages: Pages | None) -> None:
        self._pages = pages
        self._images = {}
        if pages:
            self._fit(pages)
        self.viewport().update()

    def _fit(self, pages: Pages) -> None:
        widest = max(width for width, _ in pages.sizes)
        tallest = max(height for _, height in pages.sizes)
        scale = (self.viewport().width() - 2 * _GAP) / widest
        self._scale = max(_LEAST_SCALE, min(scale, _MOST_SCALE))
        self._step = round(tallest * self._scale) + _GAP
        whole_height = self._step * len(pages.sizes) + _GAP
        bar = self.verticalScrollBar()
        bar.setRange(0, max(0, whole_height - self.viewport().height()))
        bar.setPageStep(self.viewport().height())
        bar.setSingleStep(40)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_pages(self._pages)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(look.color("line")))
            if self._pages:
                self._paint_pages(painter, self._pages)

    def _paint_pages(self, painter: QPainter, pages: Pages) -> None:
        scrolled = self.verticalScrollBar().value()
        ratio = self.devicePixelRatioF()
        first = scrolled // self._step
        last = min((scrolled + self.viewport().height()) // self._step, len(pages.sizes) - 1)
        rendered = self._images
        self._images = {}
        for number in range(first, last + 1):
            image = rendered.get(number) or pages.image(number, self._scale * ratio)
            self._images[number] = image
            width = image.width() / ratio
            height = image.height() / ratio
            left = (self.viewport().width() - width) // 2
            top = _GAP + number * self._step - scrolled
            painter.drawImage(QRectF(left, top, width, height), image)
