import pytest

from stormdesk.app.importing.files import Source, import_list
from stormdesk.app.setup.catalog import LISTS
from stormdesk.importers.tables.files import read_table


@pytest.fixture
def edit(desk):
    """Saves a row as the Set-up window does: a new one, or the one with this key."""

    def saved(kind, key="", at=desk, **changes):
        sheet = LISTS[kind].sheet
        values = {field.key: "" for field in sheet.fields} | (sheet.values(at.board, key) if key else {}) | changes
        return at.write(lambda ctx: sheet.save(ctx, key, values)).message

    return saved


@pytest.fixture
def remove(desk):
    return lambda kind, key: desk.write(lambda ctx: LISTS[kind].sheet.remove(ctx, key)).message


@pytest.fixture
def take(desk, tmp_path):
    """Imports a file, or text as a file."""

    def taken(kind, source, at=desk):
        if isinstance(source, str):
            (tmp_path / "list.csv").write_text(source, encoding="utf-8")
            source = tmp_path / "list.csv"
        table = Source(kind, read_table(source))
        return import_list(at, table, table.listed())

    return taken


@pytest.fixture
def rows():
    def of(desk, kind):
        return [{k: v for k, v in row.items() if k != "id"} for row in LISTS[kind].sheet.spreadsheet_rows(desk.board)]

    return of


@pytest.fixture
def set_up(desk, edit):
    """Something in every list."""
    desk.do("agency Cinder Valley")
    reach = {"email": "desk@example.org", "mobile": "815-555-0177"}
    edit("units", name="E1", station="Station 1", point="41.5, -87.9", equipment="als, mdc", rate="140.5", **reach)
    edit("units", name="Medic 4", cost_code="8040")
    edit("contacts", name="=Cinder Power", role="Electric", phone="555-0100", other_phone="0911", note="Nights")
    edit("contacts", name="County EMS", role="EMS", phone="+1 555 555 0111", resources="3 ambulances", **reach)
    place = {"town": "Oakton", "phone": "555-555-0120", "point": "41.42251, -87.9859", "standing": "Yes"}
    wave = {"immediate": "2", "delayed": "0", "minor": "10", "ring": "1"}
    edit("hospitals", name="Mercy", trauma="II", child_trauma="I", burns="Yes", helipad="No", **place, **wave)
    edit("hospitals", name="Lakeside", town="Elm Grove", trauma="No", standing="No", **reach)
    edit(
        "boxes", number="018", name="Mill", addresses="100-498 even Main St; River Ave", units="E1, L5", cross="Oak St"
    )
    edit("boxes", number="018", units="L5, E1", hours="Mon-Fri 1800-0600")
    edit("boxes", number="181", outline="41.5, -87.9; 41.6, -87.9; 41.6, -87.8", high_hazard="Yes", extra="2 engines")
    edit("call-types", name="QX9", like="Wires down")
    edit("call-types", name="Levee watch", priority="Medium", units="utility", utility="water", phrases="seepage")
    edit("call-types", "vehicle-fire", priority="High", units="tanker, engine")
    edit("rates", code="8040", equipment="Ambulance", rate="31.69", edition="State 2026")
    edit("rates", code="8075.1", equipment="Sedan", rate="0.655", per="mile")
    edit("timers", "unit-contact", minutes="20")
    edit("timers", "stack-age/low", on="Off")
    edit("timers", "backup", on="On", tries="4")
