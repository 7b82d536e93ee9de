import itertools
import shutil
import subprocess
from datetime import UTC, datetime

import pypdfium2
import pytest

from stormdesk.app import drill as demo
from stormdesk.app.reporting.writing import write_report
from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.system import machine
from tests.conftest import use_private_home


class Printed:
    """A PDF as it reads back, with each run of white space as one blank."""

    def __init__(self, path):
        self.path = path
        self.pages, self.sizes, self.pictures, self.boxes = [], [], [], []
        with pypdfium2.PdfDocument(path) as pdf:
            for page in pdf:
                text = page.get_textpage()
                self.pages.append(" ".join(text.get_text_range().split()))
                self.sizes.append(tuple(map(round, page.get_size())))
                self.pictures.append(len(list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))))
                self.boxes.append([each.get_bounds() for each in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT])])
        self.text = " ".join(self.pages)

    def extracted(self):
        """As poppler reads it, which goes by where the letters lie and not by their order in the file."""
        if not shutil.which("pdftotext"):
            pytest.skip("pdftotext is not installed")
        done = subprocess.run(["pdftotext", "-enc", "UTF-8", self.path, "-"], capture_output=True, check=True)
        return " ".join(done.stdout.decode().split())

    def has_in_order(self, *phrases):
        rest = self.text
        for phrase in phrases:
            assert phrase in rest, f"{phrase!r} is missing or out of order"
            rest = rest.partition(phrase)[2]
        return True

    def stays_in_margins(self):
        return all(
            left > 24 and right < width - 24 and bottom > 24 and top < height - 24
            for (width, height), boxes in zip(self.sizes, self.boxes, strict=True)
            for left, bottom, right, top in boxes
        )


@pytest.fixture
def printed(desk, tmp_path):
    """Writes a report and reads it back."""
    numbers = itertools.count()

    def report(kind="worksheet", desk=desk, **options):
        path = tmp_path / f"report-{next(numbers)}.pdf"
        write_report(kind, desk, path, **options)
        return Printed(path)

    return report


@pytest.fixture
def override():
    """Puts an agency's own layout in place."""

    def write(name, text):
        path = machine.home() / "forms" / f"{name}.toml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def crash(desk, run, clock):
    """Twenty minutes into a bus crash among the drill's hospitals."""
    demo.load_region(desk)
    run("mci 12 bus crash @ Highway 9 & Quarry Rd ; a deputy", "incident hazards diesel leak", "count 2 3 5")
    run("reached ; duty sergeant", "tried ; no answer", "beds 1 4 6 @ Cinder Valley ; charge nurse")
    clock.advance(minutes=10)
    run(
        "patient delayed T7 child ; open fracture",
        "retriage T7 immediate",
        "hospital diversion Stonecrop ; its manager",
    )
    run("send T7 @ Cinder Valley ; Medic 1 ; airway", "transport 1 immediate @ Cinder Valley ; Medic 2")
    run("walkin 2 minor @ Cinder Valley", "road close Ferry St & Low Bridge Rd ; flooded")
    clock.advance(minutes=10)
    run("arrived T7")


@pytest.fixture(scope="session")
def played_drill(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drill")
    start = datetime(2026, 6, 19, 3, 50, tzinfo=UTC)
    author = Author("Car 1", "Chief 1")
    with pytest.MonkeyPatch.context() as patch:
        use_private_home(folder, patch)
        return demo.Drill(folder / "drill.stormdesk", "America/Chicago", start, float("inf"), author)


@pytest.fixture
def drill(played_drill, tmp_path):
    """This test's own copy of the drill's whole night."""
    path = shutil.copy(played_drill.path, tmp_path / "drill.stormdesk")
    with Desk(path, played_drill.clock) as desk:
        yield desk
