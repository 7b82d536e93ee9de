"""The after-action report of a storm: its shape, places, weather, utilities and comparisons."""

from datetime import timedelta

import pytest

from stormdesk.app.importing.files import Source, import_calls
from stormdesk.cli.main import main
from stormdesk.importers.tables.files import read_table
from stormdesk.model.errors import Refusal
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.night import Night

STREETS = ("Alder St", "Birch Ave", "Cedar Rd", "Dogwood Ln")
TOWNS = ("Oakton", "Fernley")


def figures(desk):
    return NightFigures(Night(desk.board))


@pytest.fixture
def export(open_desk, tmp_path):
    """An imported storm with no unit times: 2 calls an hour from 08:00, and then `peak` calls from 14:00."""

    def load(name="Gale", peak=24):
        times = [f"{hour:02}:{minute}" for hour in range(8, 14) for minute in (10, 40)]
        times += [f"14:{n * 59 // peak:02}" for n in range(peak)]
        lines = ["id,received,nature,address,latitude,longitude"]
        for n, time in enumerate(times):
            house = 7000 + (n if n < 30 else n - 24)  # the last few are at houses that have called before
            street, town = STREETS[n % 4], TOWNS[n // 4 % 2]
            point = f"{41.5 + n % 4 * 0.01},{-88 + n % 24 * 0.002}"
            lines.append(f'{name}{n},2025-03-14 {time},Wires down,"{house} {street}, {town}",{point}')
        path = tmp_path / f"{name}.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        desk = open_desk(name)
        source = Source("calls", read_table(path))
        import_calls(desk, source, source.calls(desk.op.setup, desk.clock()), history=True)
        return desk

    return load


def test_a_record_with_no_unit_times_opens_with_what_it_shows_and_what_it_cannot(export, printed):
    pdf = printed("aar", desk=export())
    opening = " ".join(pdf.pages[:2])
    assert "ran from 14:00 to 15:00, when 24 calls came" in opening
    assert "Calls rose to 24 in an hour, against 2" in opening
    assert "At 6 addresses, hazards such as wires or trees were entered more than once: 12 separate" in opening
    assert "What this record cannot show" in opening
    assert "Approved by" in pdf.pages[-1]


def test_a_map_with_no_roads_names_the_calls_own_towns_and_streets(export, printed):
    page = next(page for page in printed("aar", desk=export()).pages if "Where the calls were" in page)
    drawn = page.partition("After-action report")[0]  # a drawing's words come before the page's
    assert all(name in drawn for name in ("OAKTON", "FERNLEY", *STREETS, " mi"))


def test_the_public_version_gives_streets_and_towns_and_never_a_house(export, printed):
    desk = export()
    assert "7006 Cedar Rd" in printed("aar", desk=desk).text
    public = printed("aar", desk=desk, public=True).text.split("Journal digest")
    assert not any(f"{house} {street}" in part for part in public for house in range(7000, 7030) for street in STREETS)
    assert all(words in " ".join(public) for words in ("On Cedar Rd", "Oakton", "At 6 addresses"))


def test_words_after_one_houses_comma_are_no_town(desk, run):
    run(*["call tree down @ 4 Ash Way, Widow Marsh"] * 3)
    assert figures(desk).places.towns == []


def test_one_address_in_two_towns_is_two_addresses(desk, run):
    run("call tree down @ 4 Ash Way, Oakton", "call tree down @ 4 Ash Way, Fernley")
    run("call wires down @ Elm St & Fir Rd", "call wires down @ Fir Road / Elm Street, Oakton")
    assert [[call.serial for call in each.calls] for each in figures(desk).places.repeat_addresses] == [[3, 4]]


def test_calls_under_two_warnings_at_once_are_counted_once(desk, run, clock):
    run("call tree down @ 1 Ash Way")
    clock.advance(minutes=60)
    run("weather severe thunderstorm warning for 30", "weather tornado warning for 20")
    for house in range(3):
        clock.advance(minutes=8)
        run(f"call tree down @ {house + 1}00 Elm St")
    clock.advance(minutes=66)
    run("call tree down @ 9 Fir Rd")
    weather = figures(desk).weather
    assert [spell.rate.calls for spell in weather.spells] == [3, 2]
    assert (weather.warned.hourly, weather.unwarned.hourly) == (6, 1)


def test_a_utilitys_delay_is_from_the_call_and_its_hold_runs_to_the_end(desk, run, clock):
    run("call wires down @ 1 Ash Way", "call wires down @ 500 Elm St")
    clock.advance(minutes=7)
    run("notified 1 electric", "hold 1 for the utility")
    clock.advance(minutes=50)
    run("call lock out @ 9 Fir Rd")
    told, untold = sorted(figures(desk).hazards["electric"], key=lambda hazard: hazard.call.serial)
    assert (told.told_after, told.held) == (timedelta(minutes=7), timedelta(minutes=50))
    assert (untold.told_after, untold.held) == (None, timedelta())


def test_one_call_is_neither_charted_nor_tabled(run, clock, printed):
    run("unit E1", "call house fire @ 41.500, -88.000")
    clock.advance(minutes=2)
    run("assign E1 1", "E1 onscene", "E1 clear")
    text = printed("aar").text
    headings = ("Calls received", "Stack depth", "Where the calls", "How long calls", "Waits by", "Response times")
    assert not any(heading in text for heading in headings)


def test_a_long_table_is_in_an_appendix_unless_its_chapter_is_off(drill, override, printed):
    assert printed("aar", desk=drill).has_in_order("See also Appendix", "Terms", ": Timeline", "Signatures")
    override("aar", "sections.events.on = false")
    text = printed("aar", desk=drill).text
    assert not any(heading in text for heading in ("Timeline", "Where the calls were"))


def test_an_earlier_operation_is_set_beside_this_one_and_left_unchanged(export, printed):
    this, earlier = export(), export("Squall", peak=12)
    entries = len(earlier.op.ledger.entries)
    pdf = printed("aar", desk=this, compare=[earlier.path, earlier.path])
    assert pdf.has_in_order("had 36 calls, against 24 in", "Its busiest hour had 24, against 12", "is also in")
    assert pdf.has_in_order("Compared with other operations", "This operation", "come up before")
    assert earlier.journal.read_new() == [] and len(earlier.op.ledger.entries) == entries


def test_what_cannot_be_compared_is_refused_by_name(export, desk, printed, tmp_path):
    this = export()
    for path, cause in ((this.path, "is this operation"), (desk.path, "no calls"), (tmp_path / "gone", "gone")):
        with pytest.raises(Refusal, match=cause):
            printed("aar", desk=this, compare=[path])
    with pytest.raises(Refusal, match="goes with aar"):
        printed("worksheet", desk=this, compare=[desk.path])


def test_the_command_line_takes_operations_to_compare_with(export, tmp_path):
    this, earlier = export(), export("Squall", peak=12)
    plain, compared = tmp_path / "plain.pdf", tmp_path / "compared.pdf"
    main(["report", "aar", str(this.path), "-o", str(plain)])
    main(["report", "aar", str(this.path), "-o", str(compared), "--compare", str(earlier.path)])
    assert compared.stat().st_size > plain.stat().st_size


def test_a_utility_that_was_owed_a_call_and_got_none_was_never_told(run, clock, printed):
    run("storm on", "unit E1", "call wires down @ 1 Ash Way", "call wires down @ 70 Mill Rd")
    run("call wires down @ 9 Ferry St", "notified 1", "notified 2", "assign E1 3", "E1 onscene")
    clock.advance(minutes=40)
    run("E1 clear")
    assert printed("aar").has_in_order("The hazards that took longest", "Electric utility Never")
