"""Finding printers, and printing. Both are done in another process, because a driver or a print server can hang, and
Qt holds Python's lock while it waits for one, which would stop the window from any thread."""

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
    """Where pages go."""

    name: str
    file: str = ""  # they go to this file instead, if one is given


class Order(NamedTuple):
    """What to print. Pages are counted from 1."""

    printer: Printer
    first: int
    last: int
    copies: int


def find_printers(progress: Progress) -> list[Printer]:
    """The default one comes first."""
    return _elsewhere(_installed, progress)


def print_pdf(pdf: bytes, order: Order, progress: Progress) -> None:
    if trouble := _elsewhere(partial(_print, pdf, order), progress):
        raise Refusal(trouble)


def _elsewhere(work: Callable[[Progress], T], progress: Progress) -> T:
    try:
        return in_another_process(partial(_with_qt, work), progress, _GRACE_SECONDS)
    except (OSError, EOFError):
        raise Refusal(f"The printer's software failed. {_ADVICE}") from None


def _with_qt(work: Callable[[Progress], T], progress: Progress) -> T:
    QGuiApplication(["stormdesk"])
    return work(progress)


def _installed(_: Progress) -> list[Printer]:
    usual = QPrinterInfo.defaultPrinterName()
    return [Printer(name) for name in sorted(QPrinterInfo.availablePrinterNames(), key=lambda name: name != usual)]


def _print(pdf: bytes, order: Order, progress: Progress) -> str:
    """Gives what went wrong, if anything did."""
    pages, (name, file) = Pages(pdf), order.printer
    installed = QPrinterInfo() if file else QPrinterInfo.printerInfo(name)
    if installed.isNull() and not file:  # Qt would quietly take the default one
        return f"{name} is no longer there. {_ADVICE}"
    printer = QPrinter(installed, QPrinter.PrinterMode.HighResolution)
    if file:
        printer.setOutputFileName(file)
    printer.setFullPage(True)
    printer.setPageLayout(_paper_for(*pages.sizes[0]))
    numbers = list(range(order.first - 1, order.last))
    if printer.supportsMultipleCopies() and not file:
        printer.setCopyCount(order.copies)
        printer.setCollateCopies(True)
    else:
        numbers *= order.copies
    return "" if _draw(pages, numbers, printer, progress) else f"{name} did not take the pages. {_ADVICE}"


def _paper_for(width: float, height: float) -> QPageLayout:
    paper = QPageSize(QSizeF(min(width, height), max(width, height)), QPageSize.Unit.Point)
    turn = QPageLayout.Orientation.Landscape if width > height else QPageLayout.Orientation.Portrait
    return QPageLayout(paper, turn, QMarginsF())


def _draw(pages: Pages, numbers: list[int], printer: QPrinter, progress: Progress) -> bool:
    painter = QPainter()
    if not painter.begin(printer):
        return False
    try:
        for count, number in enumerate(numbers):
            progress(count / len(numbers))
            if count and not printer.newPage():
                return False
            image = pages.image(number, _DPI / 72)
            size = image.size().scaled(painter.viewport().size(), Qt.AspectRatioMode.KeepAspectRatio)
            painter.drawImage(QRect(painter.viewport().topLeft(), size), image)
    except OSError:  # the window has stopped listening
        printer.abort()
        raise
    finally:
        ended = painter.end()
    return ended
