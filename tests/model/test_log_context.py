"""The one line that stands for a whole action, as on the Undo button."""


def test_a_divert_from_a_run_is_named_as_a_divert(desk, run):
    run("unit T2 truck", *(f"call tree down @ {number}00 Elm St" for number in (1, 3, 5)), "call stroke @ 9 Oak St")
    run("batch T2 calls 1 2 3", "T2 enroute", "divert T2 4")
    message = desk.do("undo").message
    assert "diverted to call 4" in message and "like this" not in message
