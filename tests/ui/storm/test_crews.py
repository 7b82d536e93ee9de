"""The accountability board, and a PAR, in the real window."""

from stormdesk.model.marks.facts import MarkKind


def test_a_crew_is_read_and_changed_by_mouse(window, user, elsewhere, clock):
    elsewhere("unit E1 engine", "unit E2 engine", "call tree down @ 1 Oak St", "assign E2 1", "E2 onscene")
    user.click("Crews")
    crews = window.views.crews.crews
    assert crews.total.words == "1 unit out · crew unknown: E2"
    user.pick(crews.list, "E2")
    user.click("Crew of 3")
    user.click("One more")
    clock.advance(minutes=7)
    elsewhere("E2 crew 4 Ames, Cole")
    assert crews.total.words == "4 people out on 1 unit"
    assert user.reads(crews.list)[0] == "E2 · 4 · at call 1, 1 Oak St · 7 min · 14:00 · Ames, Cole and 2 more"
    user.click("One fewer")
    user.choose("Ames")
    assert window.session.op.units["e2"].crew.roster == "Cole and 2 more"
    tile = window.views.storm.units.grid.units.tiles["e2"]
    assert (tile.crew, tile.timed_wordings[0]) == ("3", "on scene 1 · 7m")


def test_a_second_space_leaves_the_par_form_as_it_opened(window, user, elsewhere):
    elsewhere("unit E1 engine", "call tree down @ 1 Oak St", "assign E1 1", "E1 onscene", "par 1")
    user.press("F6", "Space", "Space")
    [form] = window.side.forms
    assert form.request().values["kind"] == "complete"
    user.click("Accountability report", form)
    marks = window.session.op.numbered("1")[0].marks
    assert [mark.what for mark in marks] == [MarkKind.PAR, MarkKind.ACCOUNTED]
