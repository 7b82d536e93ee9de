import pytest

from stormdesk.model.errors import Refusal


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (
            {"units": "E1", "addresses": "north of the river"},
            'Coverage that is not an address, range, street or town cannot be used ("north of the river").',
        ),
        (
            {"addresses": "Elm St", "hours": "Mon-Fri"},
            'Hours or days with no units beside them cannot be used ("Mon-Fri").',
        ),
        ({"units": "E1", "hours": "soon"}, 'Box 7: "soon" is not hours or days, such as 0600-1800 or Mon-Fri.'),
        (
            {"units": "E1", "hours": "Line 1: soon"},
            'Box 7: "Line 1: soon" is not hours or days, such as 0600-1800 or Mon-Fri.',
        ),
    ],
)
def test_a_faulty_card_is_refused_in_a_sentence_with_no_line_number(edit, typed, message):
    with pytest.raises(Refusal) as refused:
        edit("boxes", number="7", **typed)
    assert str(refused.value) == message
