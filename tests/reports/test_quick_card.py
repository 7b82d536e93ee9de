from itertools import combinations

import pypdfium2
import pytest

from stormdesk.app.drill import load_region
from stormdesk.app.importing.files import Source, import_list
from stormdesk.app.policies.loading import load_policy, presets
from stormdesk.cli.main import main
from stormdesk.commands.examples import BACK_DATED, EXAMPLES, LIMIT, examples
from stormdesk.commands.reading.grammar import parse
from stormdesk.importers.tables.files import read_table
from stormdesk.reports.drawing import Label
from stormdesk.reports.pdf.fonts import BOLD, REGULAR, width_of
from stormdesk.reports.pdf.page import MARGIN
from stormdesk.reports.quick_card import card

OTHER_CALLS = (
    "structure fire @ 4 Mill Rd",
    "wires down @ 12 Oak Street",
    "tree down @ 9 Heron Ct",
    "fire alarm @ 3 Foundry Plaza",
)


def pages_of(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return [(round(each.get_width()), " ".join(each.get_textpage().get_text_bounded().split())) for each in pdf]


@pytest.mark.parametrize("preset", presets())
def test_every_example_on_the_card_works_in_its_order(preset, open_desk, clock, tmp_path):
    desk = open_desk(policy=preset)
    load_region(desk)
    (tmp_path / "boxes.csv").write_text("box,area,first alarm\n14,Mill Rd,E2 T1\n")
    source = Source("boxes", read_table(tmp_path / "boxes.csv"))
    import_list(desk, source, source.listed())
    for line in ("unit E2 engine", "unit T1 truck"):
        desk.do(line)
    for command, line in (each for section in examples(desk.op.policy).values() for each in section):
        assert parse(line, desk.op).command is command
        assert desk.do(line).drafts, line
        clock.advance(seconds=20)
        for other in OTHER_CALLS * (command.name == "call"):
            desk.do(f"call {other}")
    assert (clock() - desk.do(BACK_DATED).drafts[0].at).total_seconds() == 600


@pytest.mark.parametrize(("paper", "width"), [("letter", 612), ("a4", 595)])
@pytest.mark.parametrize("preset", presets())
def test_the_card_is_one_page_with_just_what_the_policy_uses(preset, paper, width, tmp_path):
    assert main(["card", "-o", str(tmp_path / "card.pdf"), "--policy", preset, "--paper", paper]) == 0
    [(wide, words)] = pages_of(tmp_path / "card.pdf")
    assert wide == width and LIMIT in words and "F12" in words
    assert all(each.line in words for section in examples(load_policy(preset).policy).values() for each in section)
    assert (EXAMPLES["retone"] in words) == (preset == "regional")


@pytest.mark.parametrize("paper", ["letter", "a4"])
@pytest.mark.parametrize("preset", presets())
def test_no_words_on_the_card_are_tiny_or_overlap_or_leave_the_margins(preset, paper):
    drawing = card(load_policy(preset).policy, paper, "Cinder Valley and Northgate Joint Fire Protection District 7")
    boxes = []
    for label in (each for each in drawing.shapes if isinstance(each, Label)):
        width = width_of(" ".join(label.text.split()), BOLD if label.bold else REGULAR, label.size)
        left = label.x - width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
        assert label.size >= 9 and left >= MARGIN and left + width <= drawing.width - MARGIN + 0.1, label
        boxes.append((left, left + width, label.y - 0.75 * label.size, label.y + 0.25 * label.size))
    assert not [
        (a, b) for a, b in combinations(boxes, 2) if a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3]
    ]


def test_with_a_file_the_card_has_its_agency_policy_and_paper(open_desk, tmp_path):
    desk = open_desk(policy="regional")
    desk.do("agency <b>Zoë & 消防</b>")
    desk.do("paper a4")
    assert main(["card", str(desk.path), "-o", str(tmp_path / "card.pdf")]) == 0
    [(wide, words)] = pages_of(tmp_path / "card.pdf")
    assert wide == 595 and "<b>Zoë &" in words and "retone 2" in words


@pytest.mark.parametrize(
    ("out", "more", "cause"),
    [("c.docx", [], "must end in .pdf"), ("no/c.pdf", [], "no folder"), ("c.pdf", ["--policy", "x"], "nor a preset")],
)
def test_a_card_that_cannot_be_written_says_why(out, more, cause, tmp_path, capsys):
    assert main(["card", "-o", str(tmp_path / out), *more]) == 1
    assert cause in capsys.readouterr().err and not (tmp_path / out).exists()
