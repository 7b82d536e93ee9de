"""The lock around PDFium, which must not be entered from two threads at once, even for different files."""

import threading

PDFIUM_IN_USE = threading.RLock()
