"""The dialog that chooses a printer.

On Windows and macOS, Qt's own dialog for this is the system's, in which the Mayday key would not work.
"""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QSpinBox, QWidget

from stormdesk.model.phrases import counted
from stormdesk.ui.files.printers import Order, Printer, find_printers, print_pdf
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, as_warning, button, column, label, row
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.pdf_pages import Pages
from stormdesk.ui.widgets.theme import look


class PrintDialog(Dialog):
    """A dialog that prints pages. If it is closed meanwhile, the print goes on and the message line says the result."""

    sent = Signal(str)

    def __init__(self, pages: Pages, session: Session, parent: QWidget | None) -> None:
        super().__init__("Print", parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)  # it must outlive its print
        self._pages = pages
        self._session = session
        self._printers: list[Printer] = []
        self._printing = False
        self._closed_while_printing = False
        self.printer = DropDown("Printer")
        self.printer.setMinimumWidth(look.px(22))
        page_count = len(pages.sizes)
        self.first = _spin_box("First page", value=1, most=page_count)
        self.last = _spin_box("Last page", value=page_count, most=page_count)
        self.copies = _spin_box("Copies", value=1, most=99)
        self.fault = as_warning(label(wrap=True))
        self.jobs = JobBar()
        self.jobs.refused.connect(self._on_refused)
        self.go = button("Print", self._print, "accent")
        self.go.setDefault(True)
        self.go.setEnabled(False)
        self._lay_out()
        self.jobs.run("Looking for printers", find_printers, self._list_printers)

    def _lay_out(self) -> None:
        fields = QFormLayout()
        fields.addRow("Printer", self.printer)
        fields.addRow("Pages", row(self.first, label("to"), self.last, None))
        fields.addRow("Copies", row(self.copies, None))
        buttons = row(self.go, None, button("Close", self.reject))
        self.setLayout(column(fields, self.fault, self.jobs, buttons, margin=14, gap=8))

    def _list_printers(self, printers: list[Printer]) -> None:
        self._printers = printers
        self.printer.addItems([printer.name for printer in printers])
        self.go.setEnabled(bool(printers))
        if not printers:
            self.fault.setText("This computer has no printer. Save the report as a PDF instead.")

    def _print(self) -> None:
        first, last = sorted((self.first.value(), self.last.value()))
        order = Order(self._printers[self.printer.currentIndex()], first, last, self.copies.value())
        self._printing = True
        self.go.setEnabled(False)
        self.fault.clear()
        self.jobs.run("Printing", partial(print_pdf, self._pages.data, order), lambda _: self._on_sent(order))

    def _on_sent(self, order: Order) -> None:
        self._printing = False
        count = (order.last - order.first + 1) * order.copies
        words = f"✓ {counted(count, 'page')} sent to the printer"
        self.sent.emit(words)
        if not self.isVisible():
            self._session.said.emit(words, "good")
        self.accept()

    def _on_refused(self, cause: str) -> None:
        if self._printing and not self.isVisible():
            self._session.said.emit(f"Not printed. {cause}", "warn")
        self._printing = False
        self.fault.setText(cause)
        self.go.setEnabled(bool(self._printers))
        if self._closed_while_printing:
            self.reject()

    def done(self, result: int) -> None:
        if self._printing:
            self._closed_while_printing = True
            self.hide()
        else:
            self.jobs.stop()
            super().done(result)
            self.deleteLater()


def _spin_box(name: str, value: int, most: int) -> QSpinBox:
    box = QSpinBox(minimum=1, maximum=most)
    box.setValue(value)
    box.setAccessibleName(name)
    return box
