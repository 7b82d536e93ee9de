import pytest

from stormdesk.model.errors import Refusal


@pytest.mark.parametrize(
    ("line", "meant"), [("6 trapped", "trapped 6"), ("1 missing", "missing 1"), ("4 people still missing", "missing 4")]
)
def test_a_count_typed_number_first_is_offered_while_an_incident_runs(desk, run, line, meant):
    run("call tree down @ 9 Oak St", "mci 30 bus crash")
    with pytest.raises(Refusal, match=f"write: {meant}"):
        desk.do(line)
    first = desk.read(line).choices[0]
    [request] = first.requests
    word, number = meant.split()
    assert f"{number} {word}" in desk.do(request).message


def test_with_no_incident_the_number_is_still_a_calls(desk, run):
    run("call tree down @ 9 Oak St")
    assert "call 1" in desk.do("1 missing").message.casefold()
