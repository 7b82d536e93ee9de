"""E-mail addresses, mobiles and rates, from a file or a form to the next operation."""

import pytest

from stormdesk.app.setup.catalog import LISTS
from stormdesk.model.errors import Refusal
from stormdesk.rules.narration import narrate
from stormdesk.views.redaction.board import public_board

NAMES = {"units": ("Unit", "E1"), "contacts": ("Agency", "County EMS"), "hospitals": ("Hospital", "Mercy Hospital")}
every_list = pytest.mark.parametrize("kind", NAMES)


def only(desk, kind):
    (record,) = getattr(desk.op, kind).values()
    return record


def sheet_of(kind, headings, cells):
    heading, name = NAMES[kind]
    return f"{heading},{headings}\n{name},{cells}\n"


@every_list
@pytest.mark.parametrize("headings", ["email,mobile", "E-mail Address,Cell Phone", "EMAIL,SMS", "ED e-mail,Cell #"])
def test_every_list_takes_an_email_and_a_mobile(desk, take, kind, headings):
    summary = take(kind, sheet_of(kind, headings, "Desk <desk@example.org>,(815) 555-0101"))
    assert (only(desk, kind).email, only(desk, kind).mobile) == ("desk@example.org", "(815) 555-0101")
    assert not [warning for warning in summary.warnings if "mail" in warning or "mobile" in warning]


@every_list
def test_a_cell_gives_one_recipient_on_one_line_and_the_rest_is_warned_of(desk, take, kind):
    cells = '"a@example.org\nBcc: b@example.org","815-555-0101, 815-555-0102"'
    warnings = " ".join(take(kind, sheet_of(kind, "Email,Mobile", cells)).warnings)
    assert (only(desk, kind).email, only(desk, kind).mobile) == ("a@example.org", "815-555-0101")
    assert "several e-mail addresses" in warnings
    assert "several mobile numbers" in warnings


@every_list
@pytest.mark.parametrize("cells", ["desk@example,555-0101", "night desk@example.org,815-555-0101 x12"])
def test_a_bad_address_or_number_is_warned_of_and_left_out(desk, take, kind, cells):
    warnings = " ".join(take(kind, sheet_of(kind, "Email,Mobile", cells)).warnings)
    assert (only(desk, kind).email, only(desk, kind).mobile) == ("", "")
    assert "e-mail address is not understood" in warnings
    assert "cannot be texted" in warnings


@pytest.mark.parametrize("kind", ["contacts", "hospitals"])
@pytest.mark.parametrize("number", ["+18155550101", "555-0101"])
def test_a_mobile_with_no_other_number_is_the_phone_too(desk, take, kind, number):
    take(kind, sheet_of(kind, "Mobile", number))
    assert only(desk, kind).phone == number


@pytest.mark.parametrize("kind", ["contacts", "hospitals"])
def test_a_later_list_of_mobiles_keeps_the_phone_and_the_email(desk, take, kind):
    take(kind, sheet_of(kind, "Phone,Email", "815-555-0100,desk@example.org"))
    take(kind, sheet_of(kind, "Mobile", "815-555-0101"))
    record = only(desk, kind)
    assert (record.phone, record.email, record.mobile) == ("815-555-0100", "desk@example.org", "815-555-0101")


@every_list
@pytest.mark.parametrize("typed", [{"email": "a@example.org, b@example.org"}, {"mobile": "555-0101"}])
def test_a_form_refuses_what_cannot_be_sent_to(edit, kind, typed):
    with pytest.raises(Refusal, match="is one"):
        edit(kind, name=NAMES[kind][1], **typed)


@every_list
def test_a_form_can_empty_them(desk, edit, kind):
    edit(kind, name=NAMES[kind][1], email="desk@example.org", mobile="815-555-0101")
    edit(kind, LISTS[kind].sheet.keys(desk.board)[0], email="", mobile="")
    assert (only(desk, kind).email, only(desk, kind).mobile) == ("", "")


def test_a_hospitals_mobile_can_be_set_from_the_bar(desk, run, refused):
    run("add hospital Mercy @ 41.5, -87.9", "set mobile 815-555-0101 @ Mercy")
    assert only(desk, "hospitals").mobile == only(desk, "hospitals").phone == "815-555-0101"
    assert "area code" in refused("set mobile 555-0101 @ Mercy")


def test_a_rate_is_dollars_an_hour_and_a_blank_keeps_it(desk, take):
    roster = 'Unit,Rate ($/hr),FEMA code\nE1,"$1,140.50",8691\nE2,95/hr,\nE3,0,\nE4,600 a day,\n'
    warnings = take("units", roster).warnings
    take("units", "Unit,Rate,Cost code\nE1,,\nE2,,8692\n")
    rates = [(unit.rate, unit.cost_code) for _, unit in sorted(desk.op.units.items())]
    assert rates == [(1140.5, "8691"), (95, "8692"), (0, ""), (None, "")]
    assert "not dollars an hour" in warnings[0]


def test_a_call_sign_that_is_used_again_does_not_get_its_old_mobile_back(desk, edit, remove):
    edit("units", name="E1", mobile="815-555-0101", rate="90")
    remove("units", "e1")
    edit("units", name="E1")
    assert (only(desk, "units").mobile, only(desk, "units").rate) == ("", None)


def test_a_public_copy_has_none_of_them(desk, edit):
    for kind, (_, name) in NAMES.items():
        edit(kind, name=name, email="desk@example.org", mobile="815-555-0101", rate="91.25", cost_code="8691")
    op = public_board(desk.board).op
    shown = " ".join(f"{entry.fact} {narrate(entry, op)}" for entry in op.ledger.entries[-6:])
    assert "E1" in shown
    assert not [secret for secret in ("example.org", "555-0101", "91.25", "8691") if secret in shown]
