"""Makes the pictures in docs/images/ from the real window, on the drill, with the clock stopped. It needs no display.

python docs/screenshots.py [FOLDER]
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pypdfium2
from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from stormdesk.app.drill import Drill
from stormdesk.app.reporting.writing import write_report
from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.ui.setup.window import SetupWindow
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import USUAL_SIZE, apply_theme

START = datetime(2026, 6, 19, 3, 50, tzinfo=UTC)  # 22:50 in the drill's zone
CHIEF = Author("Car 1", "Chief 1")
SIZE = 1280, 720
SETUP_SIZE = 1180, 640
REPORT_PAGE = "Summary"  # the heading that the page to show has


@contextmanager
def window_at(minute: float, folder: Path) -> Iterator[MainWindow]:
    """The night with the planted failures, which give the review something to find."""
    path, now = folder / f"{minute}.stormdesk", START + timedelta(minutes=minute)
    Drill(path, "America/Chicago", START, minute, CHIEF, clean=False)
    window = MainWindow(Desk(path, lambda: now, CHIEF))
    window.startup.finish()
    window.services.hints.dismiss.click()
    window.resize(*SIZE)
    window.show()
    window.activateWindow()
    wait(lambda: not window.routing.busy)
    yield window
    window.close()


def wait(done: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    QApplication.processEvents()
    while not done():
        if time.monotonic() > deadline:
            sys.exit("The window did not finish its work.")
        time.sleep(0.01)
        QApplication.processEvents()
    QApplication.processEvents()


def picture(widget: QWidget) -> Image.Image:
    QApplication.processEvents()
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBX8888)
    return Image.frombytes("RGBX", image.size().toTuple(), bytes(image.constBits())).convert("RGB")


def report_page(desk: Desk, folder: Path) -> Image.Image:
    write_report("aar", desk, out := folder / "aar.pdf")
    with pypdfium2.PdfDocument(out) as pdf:
        page = next(each for each in pdf if REPORT_PAGE in each.get_textpage().get_text_bounded())
        return page.render(scale=1.25).to_pil().convert("RGB")


def pictures(folder: Path) -> Iterator[tuple[str, Image.Image]]:
    with window_at(69.5, folder) as window:
        window.views.storm.stack.calls.enter()
        window.bar.line.setFocus()
        window.bar.line.insert("call tree on wires @ 14 Larkspur Ln")
        wait(lambda: not window.routing.busy)
        yield "storm", picture(window)
        window.services.files.set_up("hospitals")
        setup = window.findChild(SetupWindow)
        setup.resize(*SETUP_SIZE)
        yield "setup", picture(setup)
        setup.close()
    with window_at(86, folder) as window:
        window.views.go("Casualties")
        window.views.go("Casualties")  # as F8 again does: on to its hospitals
        window.views.casualties.page.list.enter()
        wait(lambda: not window.routing.busy)
        yield "casualties", picture(window)
    with window_at(98, folder) as window:
        window.services.help_menu.show_wall()
        window.services.help_menu.wall.resize(*SIZE)
        yield "wall", picture(window.services.help_menu.wall)
    with window_at(150, folder) as window:
        window.views.go("Review")
        findings = window.views.review.page.list
        wait(lambda: len(findings))
        findings.enter()
        yield "review", picture(window)
        yield "aar", report_page(window.session.desk, folder)


def main() -> None:
    out = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("images")
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(STORMDESK_HOME=folder, QT_QPA_PLATFORM="offscreen", QT_SCALE_FACTOR="1")
        app = QApplication(["stormdesk"])
        app.setCursorFlashTime(0)
        apply_theme("night", USUAL_SIZE)
        for name, image in pictures(Path(folder)):
            path = out / f"{name}.png"
            image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE).save(
                path, optimize=True
            )
            print(f"Wrote {path}, {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
