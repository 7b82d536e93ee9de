"""The trapped and the missing reach paper and the wall as numbers. Names reach only private copies."""

import json
import re

import pytest

from stormdesk.app.reporting import writing
from stormdesk.app.reporting.exporting import write_export
from stormdesk.reports.kinds import REPORTS
from stormdesk.views.wall import tables
from stormdesk.views.wall.summary import WallSummary

NAMED = (
    "identify T7 Ottoline Brzowski, 87 months, f, vermilion anorak",
    "patient deceased T8",
    "identify T8 Will Hall, about 93",
    "walkin minor @ Cinder Valley ; Ignatz Quorndon, 41",
    "inquiry Otty Brzowski, vermilion coat ; Philippa Thackwray ; 312-555-7018",
    "inquiry Will Hall ; May Long ; 312-555-7019",
    "inquiry Ignatz Quorndon ; Zebulon Vexley ; 312-555-7020",
    "inquiry Lysander Featherstone ; Zebulon Vexley ; 312-555-7020",
    "inquiry Q1 is T7",
    "inquiry Q1 called ; spoke to aunt Hepzibah",
    "inquiry Q2 is T8",
    "identify T7 Ottoline Szczepan",
    "undo",
)
REPEATED = (
    "request blankets for Ottoline Brzowski",
    "request Will Hall",
    "transport 1 minor @ Cinder Valley ; Thackwray car",
    "contact Philippa Thackwray @ 312-555-7018 ; family",
    "update Quorndon and Will Hall are accounted for, call 312-555-7019",
    "strength patients Will Hall and Ignatz were traced for May Long, by the vermilion anorak, within the hour",
    "waive call-family ; Hepzibah will go",
)
TRACES = re.compile(
    r"(?i)ottoline|otty|brzowski|szczepan|ignatz|quorndon|philippa|thackwray|zebulon|vexley|lysander|featherstone"
    r"|hepzibah|will hall|may long|vermilion|anorak|87 months|about 93|female|555\W?70(?:18|19|20)"
)


@pytest.fixture
def named(crash, run, clock):
    run("trapped 3", "missing 2", *NAMED)
    clock.advance(minutes=61)
    run(*REPEATED)


def test_the_sitrep_has_the_public_and_responders_for_the_period_and_to_date(crash, run, clock, printed):
    run("trapped 6", "missing 4", "responder minor")
    clock.advance(minutes=70)
    run("freed 2", "trapped 5", "responders injured 2")
    assert printed("sitrep").has_in_order(
        "Public dead Public injured Public trapped Public missing",
        "not recorded 10 to date 5 now 4 now not recorded 2 to date not recorded not recorded",
        "0 this period 1 this period 0 this period 1 this period",
        "7 to date 4 to date",
    )


def test_no_public_report_or_export_has_a_trace_of_anyone(named, desk, tmp_path, monkeypatch):
    monkeypatch.setitem(writing.WRITERS, ".txt", lambda document, _: repr(document).encode())
    desk.do("unit E1 engine"), desk.do("call tree down @ 1 Elm St"), desk.do("assign E1 1")
    for kind in REPORTS:
        writing.write_report(kind, desk, tmp_path / "public.txt", public=True)
        assert TRACES.findall((tmp_path / "public.txt").read_text(encoding="utf-8")) == [], kind
    write_export("all", desk, tmp_path / "public.json", public=True)
    assert TRACES.findall((tmp_path / "public.json").read_text(encoding="utf-8")) == []


def test_a_private_export_has_them_all(named, desk, tmp_path):
    write_export("all", desk, tmp_path / "all.json")
    exported = json.loads((tmp_path / "all.json").read_text(encoding="utf-8"))
    assert exported["patients"][0]["name"] == "Ottoline Brzowski"
    assert exported["walkins"][0]["name"] == "Ignatz Quorndon"
    assert [row["match"] for row in exported["inquiries"]] == ["#1", "#3", "", ""]
    assert {"incident": "MCI 1", "who": "public", "state": "trapped", "now": 3, "to_date": 3} in exported["people"]


def test_the_wall_has_the_numbers_and_nothing_more(named, desk, run, clock):
    run("standdown")
    summary = WallSummary(desk.board)
    shown = repr((tables.casualties(summary), summary.headlines, summary.loads, summary.overdue(clock())))
    assert "3 trapped · 2 missing" in shown and "Family to call" in shown
    assert TRACES.findall(shown) == []
