import pytest

from stormdesk.app.messages.access import Access, forget_secrets
from stormdesk.app.messages.entering import Typed, entered, save_accounts
from stormdesk.model.errors import Refusal
from stormdesk.model.messages.accounts import Accounts, accounts_of
from stormdesk.rules.narration import narrate
from stormdesk.views.redaction.board import public_board

ME = "alerts@district.example"


@pytest.mark.parametrize(
    ("typed", "url"),
    [
        ("smtp.district.example", f"smtps://{ME}@smtp.district.example"),
        (" smtp.district.example:587 ", f"smtp://{ME}@smtp.district.example:587"),
        ("smtp.district.example:465", f"smtps://{ME}@smtp.district.example:465"),
        ("smtp://alerts%40district.example:p%2Fw@smtp.district.example/", f"smtp://{ME}@smtp.district.example"),
    ],
)
def test_a_server_is_kept_in_one_form_without_its_password(typed, url):
    assert entered(Typed(smtp=typed, user=ME)).accounts == Accounts(ME, url)


def test_e_mail_is_from_an_address_that_is_known_and_never_from_a_guess():
    relay = "smtp://relay.district.example"
    assert entered(Typed(smtp=relay, imap="imap.district.example", user=ME)).accounts.sender == ME
    with pytest.raises(Refusal, match="which address"):
        entered(Typed(smtp=relay))


def test_a_password_is_not_used_for_a_changed_server_and_is_forgotten_with_the_old_one(ring):
    first = entered(Typed(smtp="smtp.district.example", user=ME, smtp_password="tin-lark"))
    assert first.keep_secrets() and not Access(accounts=first.accounts).lacking()
    moved = entered(Typed(smtp="smtp.elsewhere.example", user=ME))
    assert moved.lacking() == ["the e-mail password"]
    forget_secrets(first.accounts, moved.accounts)
    assert not ring and "tin-lark" not in repr(first)


def test_saving_is_logged_once_can_be_undone_and_is_not_public(desk, run):
    accounts = entered(Typed(smtp="smtp.district.example", user=ME, number="573-555-0100")).accounts
    assert [len(save_accounts(desk, accounts).drafts) for _ in range(2)] == [1, 0]
    assert narrate(desk.op.ledger.entries[-1], desk.op).endswith(f"e-mail from {ME} · texts from +15735550100")
    public = repr(public_board(desk.board).op.ledger.entries[-1])
    assert "district.example" not in public and "555" not in repr(accounts_of(public_board(desk.board).op))
    run("undo")
    assert accounts_of(desk.op) == Accounts()
