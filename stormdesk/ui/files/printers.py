"""Finding printers, and printing.

Both are done in another process, because a driver or a print server can hang. Qt holds Python's lock while it waits
for one, so even another thread would freeze the window.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QMarginsF, QRect, QSizeF, Qt
from PySide6.QtGui import QGuiApplication, QPageLayout, QPageSize, QPainter
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo

from stormdesk.app.jobs.process import Progress, in_another_process
from stormdesk.model.errors import Refusal
from stormdesk.ui.widgets.pdf_pages import Pages

T = TypeVar("T")
_DPI = 300
_GRACE_SECONDS = 3.0  # for a print that is stopped to withdraw its pages, before its process is ended
_ADVICE = "Check it, or save the report as a PDF."


class Printer(NamedTuple):
    """A printer, by the name that the system has for it."""

    name: str
    file: str = ""  # the pages go to this file instead, if one is given


class Order(NamedTuple):
    """An order to print. Pages are counted from 1."""

    printer: Printer
    first: int
    last: int
    copies: int


def find_printers(progress: Progress) -> list[Printer]:
    """The installed printers, with the default one first."""
    return _in_print_process(_installed, progress)


def print_pdf(pdf: bytes, order: Order, progress: Progress) -> None:
    trouble = _in_print_process(partial(_print, pdf, order), progress)
    if trouble:
        raise Refusal(trouble)


def _in_print_process(work: Callable[[Progress], T], progress: Progress) -> T:
    try:
        return in_another_process(partial(_with_qt, work), progress, _GRACE_SECONDS)
    except (OSError, EOFError):
        raise Refusal(f"The printer's software failed. {_ADVICE}") from None


def _with_qt(work: Callable[[Progress], T], progress: Progress) -> T:
    QGuiApplication(["stormdesk"])
    return work(progress)


def _installed(_: Progress) -> list[Printer]:
    default = QPrinterInfo.defaultPrinterName()
    return [Printer(name) for name in sorted(QPrinterInfo.availablePrinterNames(), key=lambda name: name != default)]


def _print(pdf: bytes, order: Order, progress: Progress) -> str:
    """Print the order, and say what went wrong, if anything did."""
    pages = Pages(pdf)
    name, file = order.printer
    installed = QPrinterInfo() if file else QPrinterInfo.printerInfo(name)
    if installed.isNull() and not file:  # Qt would quietly take the default one
        return f"{name} is no longer there. {_ADVICE}"
    printer = QPrinter(installed, QPrinter.PrinterMode.HighResolution)
    if file:
        printer.setOutputFileName(file)
    printer.setFullPage(True)
    printer.setPageLayout(_paper_for(*pages.sizes[0]))
    page_indexes = list(range(order.first - 1, order.last))
    if printer.supportsMultipleCopies() and not file:
        printer.setCopyCount(order.copies)
        printer.setCollateCopies(True)
    else:
        page_indexes *= order.copies
    if not _draw(pages, page_indexes, printer, progress):
        return f"{name} did not take the pages. {_ADVICE}"
    return ""


def _paper_for(width: float, height: float) -> QPageLayout:
    paper = QPageSize(QSizeF(min(width, height), max(width, height)), QPageSize.Unit.Point)
    if width > height:
        return QPageLayout(paper, QPageLayout.Orientation.Landscape, QMarginsF())
    return QPageLayout(paper, QPageLayout.Orientation.Portrait, QMarginsF())


def _draw(pages: Pages, page_indexes: list[int], printer: QPrinter, progress: Progress) -> bool:
    """Draw the pages on the printer, and say whether it took them all."""
    painter = QPainter()
    if not painter.begin(printer):
        return False
    try:
        for printed, index in enumerate(page_indexes):
            progress(printed / len(page_indexes))
            if printed and not printer.newPage():
                return False
            image = pages.image(index, _DPI / 72)
            size = image.size().scaled(painter.viewport().size(), Qt.AspectRatioMode.KeepAspectRatio)
            painter.drawImage(QRect(painter.viewport().topLeft(), size), image)
    except OSError:  # the window has stopped listening
        printer.abort()
        raise
    finally:
        ended = painter.end()
    return ended
