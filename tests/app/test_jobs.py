import os
import shutil
from functools import partial
from pathlib import Path

import pytest

from stormdesk.app.jobs import rereading
from stormdesk.app.jobs.process import in_a_process, in_another_process
from stormdesk.app.jobs.rereading import without_progress
from stormdesk.app.reporting.review_jobs import read_night
from stormdesk.app.reporting.writing import write_report
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.storage.backup.copying import back_up, backups_of

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_the_work_is_done_in_another_process():
    assert in_a_process(partial(without_progress, os.getpid), print) != os.getpid()


def test_a_refusal_reaches_the_caller(tmp_path):
    with pytest.raises(Refusal, match="does not exist"):
        in_a_process(partial(without_progress, partial(read_night, tmp_path / "gone.stormdesk")), print)


def test_a_night_reads_the_same_in_another_process(tmp_path):
    path = Path(shutil.copy(FIXTURES / "format-1.stormdesk", tmp_path))
    reading = in_another_process(partial(without_progress, partial(read_night, path)))
    assert reading.drafts and reading == read_night(path)


def test_another_process_backs_up_to_this_ones_shelf(desk, clock):
    done = in_another_process(partial(without_progress, partial(back_up, desk.path, clock())))
    assert backups_of(desk.path) == [done.backup]


def test_a_large_operations_report_shows_its_progress_and_can_be_stopped(desk, run, tmp_path, monkeypatch):
    def stop(_):
        raise Stopped("Stopped.")

    run(*(f"call tree down @ {number} Oak St" for number in range(1, 60)))
    monkeypatch.setattr(rereading, "LARGE", 0)
    write, steps = rereading.writing(desk, partial(write_report, "worksheet")), []
    write(tmp_path / "whole.pdf", steps.append)
    assert steps and (tmp_path / "whole.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(Stopped):
        write(tmp_path / "stopped.pdf", stop)
