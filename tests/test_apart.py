import os
from pathlib import Path

import pytest

from stormdesk.apart import apart, in_another_process
from stormdesk.model.errors import Refusal
from stormdesk.ui.review.reading import read_night

FIXTURES = Path(__file__).parent / "fixtures"


def test_the_work_is_done_in_another_process():
    assert apart(os.getpid) != os.getpid()


def test_a_refusal_reaches_the_caller(tmp_path):
    with pytest.raises(Refusal, match="does not exist"):
        apart(read_night, tmp_path / "gone.stormdesk")


def test_a_night_reads_the_same_in_another_process(tmp_path):
    path = tmp_path / "night.stormdesk"
    path.write_bytes((FIXTURES / "format-1.stormdesk").read_bytes())
    reading = in_another_process(read_night, path)
    assert reading.drafts and reading == read_night(path)
