from stormdesk.importers.pages.files import PageFile, read_page_file
from stormdesk.importers.pages.page import read_text
from stormdesk.rules.triage.ranking import Triage
from tests.importers.pages.conftest import NOW, ZONE, mail


def imported(body, setup):
    return read_page_file(PageFile((), [], content=mail(body), file_name="page.eml"), setup, NOW, live=False)


def test_a_time_that_may_be_the_pages_own_is_said_on_import_and_on_the_call(setup):
    reading = imported("Inc: 26-4471\nType: TREE DOWN\nAddr: 4 KILN RD\nNotes: first called at 18:30", setup)
    (record,) = reading.records
    assert record.guessed
    assert reading.warnings == ['The page\'s own time is in doubt. It may be "18:30".']
    assert record.notes[-1] == reading.warnings[0]
    triage = Triage(setup.policy.triage)
    assert triage.rank(record.nature, record.notes).priority is triage.rank(record.nature).priority


def test_a_graver_nature_that_is_left_over_is_said(setup):
    reading = imported("26-4472;FIRE ALARM;4 KILN RD;STRUCTURE FIRE;21:04", setup)
    assert reading.warnings == ['The page\'s nature is in doubt. It may be "STRUCTURE FIRE".']


def test_a_page_with_nothing_left_over_has_no_doubt(setup):
    assert not imported("26-4473;FIRE ALARM;4 KILN RD;21:04;keyholder on the way", setup).warnings


def test_a_name_in_the_address_becomes_the_place(read):
    (record,) = read("Inc: 26-4474\nType: FIRE ALARM\nAddr: [TRN 8] ALDER REST HOME - 90 KILN RD").records
    assert (record.address, record.place, record.notes) == ("90 KILN RD", "ALDER REST HOME", ("[TRN 8]",))


def test_an_old_text_takes_its_day_from_packed_digits(setup):
    (record,) = read_text("2600031877 GAS LEAK 77 KILN RD Cross: ASH ST E2 260601 15:00 hissing", setup, NOW).records
    assert f"{record.received.astimezone(ZONE):%m-%d %H:%M}" == "06-01 15:00"


def test_a_vehicle_burning_on_the_shoulder_is_no_injury(setup):
    assert Triage(setup.policy.triage).rank("Motorhome burning on the shoulder").call_type == "fire"


def test_a_stamp_under_a_banner_is_the_pages_time(setup):
    (record,) = read_text("** CANCELED **\n06/02/2026 09:15:20\n26-4475\nTREE DOWN\n4 KILN RD", setup, NOW).records
    assert record.is_over and f"{record.received.astimezone(ZONE):%m-%d %H:%M}" == "06-02 09:15"


def test_digits_before_a_date_are_a_time_and_no_units(read):
    (record,) = read("Type: FALL\nAddr: 4 KILN RD\nTime out: 2101 06/14/2026").records
    assert not record.responses and f"{record.received.astimezone(ZONE):%H:%M}" == "21:01"


def test_an_empty_time_does_not_take_the_next_label(read):
    (record,) = read("Type: FALL\nAddr: 4 KILN RD\nDispatch - 21:04:10     On-scene-        Depart 1-").records
    assert not any("On-scene: Depart" in note for note in record.notes)
