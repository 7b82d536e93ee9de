import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from stormdesk.app.lifecycle import create
from stormdesk.app.reporting.writing import write_report
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal, Stopped


@pytest.fixture
def earlier(tmp_path):
    """A report from before, alone in its folder."""
    (tmp_path / "out").mkdir()
    (path := tmp_path / "out" / "report.pdf").write_bytes(b"earlier")
    return path


def untouched(path):
    return path.read_bytes() == b"earlier" and list(path.parent.iterdir()) == [path]


def failing(error):
    def fail(*_):
        raise error

    return fail


def test_a_report_replaces_an_earlier_one_and_leaves_nothing_else(desk, earlier):
    write_report("worksheet", desk, earlier)
    assert earlier.read_bytes().startswith(b"%PDF")
    assert list(earlier.parent.iterdir()) == [earlier]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.odt", r"must end in \.pdf"), ("a", r"must end in \.pdf"), ("gone/a.pdf", "no folder"), (".", "is a folder")],
)
def test_a_place_that_cannot_take_a_report_is_refused_with_the_cause(desk, earlier, name, cause):
    with pytest.raises(Refusal, match=cause):
        write_report("worksheet", desk, earlier.parent / name)
    assert untouched(earlier)


def test_a_name_too_long_for_the_disk_is_refused(desk, earlier):
    with pytest.raises(Refusal, match="Cannot write"):
        write_report("worksheet", desk, earlier.with_name(f"{'x' * 300}.pdf"))
    assert untouched(earlier)


def test_the_operation_file_is_never_replaced_even_if_it_is_named_like_a_report(tmp_path):
    create(path := tmp_path / "storm.pdf", zone="UTC")
    (tmp_path / "sub").mkdir()
    before = path.read_bytes()
    with Desk(path) as desk, pytest.raises(Refusal, match="operation file itself"):
        write_report("worksheet", desk, tmp_path / "sub" / ".." / "storm.pdf")
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("owner", "name", "stand_in", "cause"),
    [
        (Path, "replace", failing(PermissionError(errno.EACCES, "Access is denied")), "it is locked"),
        (os, "fsync", failing(OSError(errno.ENOSPC, "No space left on device")), "No space left"),
        (os, "access", lambda *_: False, "read-only"),
    ],
)
def test_a_failed_save_names_the_cause_and_changes_nothing(desk, earlier, monkeypatch, owner, name, stand_in, cause):
    with monkeypatch.context() as patch, pytest.raises(Refusal, match=cause):
        patch.setattr(owner, name, stand_in)
        write_report("worksheet", desk, earlier)
    assert untouched(earlier)


@pytest.mark.parametrize("kind", ["worksheet", "handover", "ics214", "ics309", "aar"])  # those that grow with calls
def test_progress_is_frequent_and_only_rises(desk, run, earlier, kind):
    for n in range(1, 21):
        run(f"call lock out @ {n} Ash Way", f"unit E{n}", f"assign E{n} {n}")
    run("call lock out @ 1 Elm Way")
    fractions = []
    write_report(kind, desk, earlier, progress=fractions.append)
    assert len(fractions) > 40
    assert [round(each, 9) for each in fractions] == sorted(round(each, 9) for each in fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)


@pytest.mark.parametrize("when", [0, 0.3, 0.6, 1])
def test_stopping_at_any_point_changes_nothing(desk, run, earlier, when):
    def stop(fraction):
        if fraction >= when:
            raise Stopped("Stopped.")

    run("call lock out @ 1 Ash Way")
    with pytest.raises(Stopped):
        write_report("worksheet", desk, earlier, progress=stop)
    assert untouched(earlier)


def test_an_unknown_report_or_a_blank_that_does_not_exist_is_refused(desk, earlier):
    with pytest.raises(Refusal, match="worksheet, handover"):
        write_report("roster", desk, earlier)
    with pytest.raises(Refusal, match="no blank form"):
        write_report("handover", desk, earlier, blank=True)


def test_listing_the_reports_does_not_load_reportlab():
    code = "import sys, stormdesk.app.reporting.writing; sys.exit('reportlab' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parents[2])
