import pytest

from stormdesk.model.distances import miles_text


@pytest.mark.parametrize(
    ("meters", "text"), [(0, "0.0 mi"), (4023, "2.5 mi"), (16_080, "10 mi"), (2_000_000, "1,243 mi")]
)
def test_a_distance_is_read_in_miles(meters, text):
    assert miles_text(meters) == text
