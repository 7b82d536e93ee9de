"""A crew that a Mayday names is sent nowhere until it is accounted for."""


def test_a_unit_named_in_a_mayday_is_offered_only_once_it_has_answered_the_roll(desk, run, call):
    run("unit E1", "unit E3", "call structure fire @ 1 Oak St", "assign E1 1", "E1 onscene", "mayday E1 trapped")
    run("call tree down @ 2 Elm St")
    assert desk.board.suggestions.for_call(call(2)).unit.name == "E3"
    run("mayday firefighter from E3 is down too")
    assert desk.board.suggestions.for_call(call(2)) is None
    run("E3 par")
    assert desk.board.suggestions.for_call(call(2)).unit.name == "E3"
