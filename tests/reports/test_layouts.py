import json
import re
from pathlib import Path

import pytest

from stormdesk.model.calls.facts import InFeed
from stormdesk.model.errors import Refusal
from stormdesk.reports import sheet
from stormdesk.reports.kinds import REPORTS
from stormdesk.reports.layout import load_layout
from stormdesk.reports.storm import run_sheet, utility_list

MANUAL = Path(__file__).parents[2] / "docs" / "reference" / "reports.md"


def test_an_override_changes_only_what_it_names(run, override, printed):
    run("storm on", "call tree down @ 1 Ash Way")
    override(
        "worksheet",
        """title = "Storm log"
        orientation = "portrait"
        sections.record.on = false
        [sections.calls]
        order = ["address", "number", "initials"]
        columns.address.heading = "Where"
        columns.initials = { heading = "Initials", blank = true }""",
    )
    pdf = printed()
    assert pdf.sizes == [(612, 792)]
    assert pdf.has_in_order("Storm log", "Storm declared", "Where No. Initials", "1 Ash Way 1")
    assert "Storm status record" not in pdf.text


def test_a_width_moves_the_columns_after_it(override, printed):
    before = printed(blank=True).boxes
    override("worksheet-blank", "sections.calls.columns.number.width = 30")
    assert printed(blank=True).boxes != before


def test_a_section_can_start_a_page_and_end_in_spare_rows(run, override, printed):
    run("call tree down @ 1 Ash Way")
    override("worksheet", "sections.calls = { new_page = true, spare_rows = 15 }")
    assert ["Call and address" in page for page in printed().pages] == [False, True, True]


def test_the_manuals_example_is_a_sound_override(override, printed):
    override("worksheet", re.search(r"```toml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1])
    assert printed().pages


@pytest.mark.parametrize("kind", [kind for kind in REPORTS if kind != "aar"])  # it needs a whole night: see test_aar
def test_every_column_a_form_offers_has_something_to_print(desk, crash, run, override, printed, monkeypatch, kind):
    seen, make_row = set(), sheet.make_row

    def checked(section, fields, item, name):
        unfilled = {key for key, column in section.columns.items() if not column.blank} - set(fields)
        assert not unfilled, f"forms/{kind}.toml names columns that its builder lacks. It has: {', '.join(fields)}"
        seen.add(section.heading)
        return make_row(section, fields, item, name)

    for module in (sheet, utility_list, run_sheet):
        monkeypatch.setattr(module, "make_row", checked)
    run(
        "storm on",
        "log x",
        "spoc Chief 1",
        "unit E1",
        "call wires down @ 41.500, -88.000",
        "call house fire @ 2 Ash Way",
        "assign E1 1",
        "update one more found",
        "request a crane",
    )
    if kind == "costs":
        run("E1 crew 4")
    if kind == "run":
        run("call tree down @ 41.510, -88.000", "batch E1 calls 3")
    if kind == "handover":
        run("working 2", "fallback 1", "mayday", "mayday over", "mayday", "call wires down @ 3 Ash Way", "close 3")
        desk.do("call tree down @ 4 Ash Way", via="feed")
        gone = InFeed(desk.op.numbered("4")[0].id, present=False, finished=True)
        desk.write(lambda ctx: ctx.outcome("", gone), via="feed")
    sections = load_layout(kind).sections
    override(kind, "\n".join(f"sections.{k}.order = {json.dumps(list(s.columns))}" for k, s in sections.items()))
    assert printed(kind).stays_in_margins()
    filled = {section.heading for section in sections.values() if not all(c.blank for c in section.columns.values())}
    assert seen == filled, "Every section needs a row: add the lines that give it one to this test"


def test_a_section_that_a_shipped_form_lacks_is_named():
    with pytest.raises(LookupError, match=r"Add \[sections.cals\] .* posts, record, calls"):
        load_layout("worksheet").section("cals")


def test_a_misspelled_column_in_a_shipped_form_is_named(tmp_path, monkeypatch):
    form = tmp_path / "worksheet.toml"
    form.write_text(
        """title = "Worksheet"
        orientation = "portrait"
        text_size = 9
        sections.calls = { order = ["adress"], columns.address.heading = "Address" }"""
    )
    monkeypatch.setattr("stormdesk.reports.layout.bundled", lambda *_: form)
    with pytest.raises(Refusal, match=r'worksheet.toml: sections.calls.order: "adress" is not a column'):
        load_layout("worksheet")


def test_the_most_cramped_layout_still_ends_and_loses_nothing(run, override, printed):
    run(f"call tree down @ {'Z' * 120}")
    columns = f'columns.address = {{ heading = "{"W" * 80}", width = 0.1 }}\ncolumns.number.width = 97'
    override("worksheet", f'text_size = 14\n[sections.calls]\norder = ["address", "number"]\n{columns}')
    pdf = printed()
    assert pdf.text.count("Z") == 120
    assert pdf.stays_in_margins()


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("title = ", "not valid TOML"),
        ('titel = "x"', "titel is not a key"),
        ('orientation = "sideways"', "orientation: Invalid enum value 'sideways'"),
        ("text_size = 40", "text_size: Expected `float` <= 14"),
        ("sections.cals.on = false", "sections.cals is not a section. The sections are: posts, record, calls."),
        ('sections.calls.on = "no"', "sections.calls.on: Expected `bool`"),
        ('sections.calls.order = ["adress"]', 'sections.calls.order: "adress" is not a column'),
        ('sections.calls.order = ["call", "call"]', 'sections.calls.order: "call" is listed twice'),
        ('sections.calls.order = ["history"]', "sections.calls.order: it needs a column"),
        ("sections.calls.columns.adress.width = 5", "sections.calls.columns.adress is not a column"),
        ("sections.calls.columns.call.width = 0", "sections.calls.columns.call.width: Expected `float` > 0"),
        ("sections.calls.columns.call.width = nan", "sections.calls.columns.call.width: Expected"),
        ("[sections]\nposts.on = false\nrecord.on = false\ncalls.on = false", "nothing to print"),
    ],
)
def test_a_faulty_override_is_refused_with_file_key_and_cause(override, printed, text, fault):
    path = override("worksheet", text)
    with pytest.raises(Refusal) as refused:
        printed()
    assert str(path) in str(refused.value)
    assert fault in str(refused.value)
