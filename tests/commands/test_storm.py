from stormdesk.rules.narration import narrate


def test_the_declaration_posts_and_every_handover_are_recorded(desk, run):
    run("storm on", "spoc Chief 1", "aide Captain 2", "channel West Ops 1", "spoc Chief 2")
    storm = desk.op.storm
    assert (storm.in_force, storm.spoc, storm.aide, storm.channel) == (True, "Chief 2", "Captain 2", "West Ops 1")
    assert narrate(storm.events[-1], desk.op) == "Chief 1 handed over to Chief 2 as SPOC"


def test_it_ends_twice_and_shows_the_open_calls_at_both(desk, run, refused):
    run("storm on", "call wires down @ 1 Oak St", "call chest pain @ 2 Elm St")
    assert "storm off" in refused("normal")
    assert "2 calls still open: 2, 1" in run("storm off")
    assert desk.op.storm.in_force
    assert "1 call still open: 1" in run("close 2", "normal")
    assert not desk.op.storm.in_force


def test_a_second_band_of_storms_can_be_declared_in_the_same_operation(desk, run, refused):
    run("storm on")
    assert "in force since 14:00" in refused("storm on")
    run("storm off", "normal", "storm on")
    assert (desk.op.storm.in_force, desk.op.storm.resumed) == (True, None)
