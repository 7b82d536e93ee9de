"""The dialog that sets up e-mail and texts, sends a test, and runs the monthly check."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from stormdesk.app.messages import checks
from stormdesk.app.messages.access import Access, forget_secrets, is_allowed
from stormdesk.app.messages.entering import Typed, entered, save_accounts
from stormdesk.app.sources.addresses import server_and_user
from stormdesk.commands.context import Context, Outcome
from stormdesk.model.errors import Refusal
from stormdesk.model.messages.accounts import Accounts, accounts_of, accounts_set
from stormdesk.model.phrases import joined
from stormdesk.ui.messages.controller import MessagesController
from stormdesk.ui.shell.jobs import Job, JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import as_warning, button, column, label, row, set_shown
from stormdesk.ui.widgets.dialogs import ManyButtons, text_field
from stormdesk.ui.widgets.row_list import Headings, RowList
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import Cell, ListColumn, ListRow

_COLUMNS = (ListColumn("Who", share=3), ListColumn("Address", share=3), ListColumn("Result", share=7))
_NOT_KEPT = "There is no keyring to keep the password or token in, so enter it again each time StormDesk starts."
_IN_A_DRILL = "A drill sends nothing. Set up messages in a real operation."
_REGISTER = "Register the number with Twilio weeks beforehand, or the carriers block every text."
_NOT_ALLOWED = "This computer does not use these accounts until you save them here."
_MS_BETWEEN_GLANCES = 30


def _form(*fields: QLineEdit) -> QFormLayout:
    form = QFormLayout()
    for field in fields:
        form.addRow(field.accessibleName(), field)
    return form


class MessagesDialog(ManyButtons):
    """The accounts above, and below them what the latest test or check showed of each address."""

    def __init__(self, session: Session, controller: MessagesController, parent: QWidget) -> None:
        super().__init__("Messages: e-mail and texts", parent)
        self._session = session
        self._controller = controller
        self._checked: dict[str, checks.Checked] = {}
        self._refusal = ""
        self._lacking = ""

        accounts = accounts_of(session.op)
        smtp, sending_user = server_and_user(accounts.smtp)
        imap, reading_user = server_and_user(accounts.imap)
        user = sending_user or reading_user
        self.sender_address = text_field("Address", accounts.sender, "alerts@district.example")
        self.smtp = text_field("Outgoing server", smtp, "smtp.example.org, or with :587")
        self.imap = text_field("Incoming server", imap if reading_user == user else accounts.imap, "imap.example.org")
        self.user = text_field("User name", "" if user == accounts.sender else user, "the address")
        self.password = text_field("Password", secret=True)
        self.number = text_field("Twilio number", accounts.number, "573-555-0100")
        self.sid = text_field("Account SID")
        self.token = text_field("Auth token", secret=True)
        self.test_to = text_field("Send a test to", hint="your own mobile number or e-mail address")

        self.results = RowList("Results", _COLUMNS, self._row)
        self.results.empty_words = "Send yourself a test and answer it. The monthly check tries every address on file."
        self.standing = label(wrap=True)
        self.fault = as_warning(label(wrap=True))
        self.work = JobBar()
        self.work.refused.connect(self._refuse)
        self._lay_out()
        self.sender_address.setFocus()
        session.ticked.connect(self._refresh)
        self._refresh()
        self._ask_the_keyring()

    def _lay_out(self) -> None:
        mail_fields = _form(self.sender_address, self.smtp, self.imap, self.user, self.password)
        mail = column(label("E-mail", "title"), mail_fields, None)
        twilio_fields = _form(self.number, self.sid, self.token)
        texts = column(label("Texts", "title"), twilio_fields, label(_REGISTER, wrap=True), None)
        both = row(mail, texts, gap=20)
        both.setStretch(0, 1)
        both.setStretch(1, 1)
        trying = row(label("Send a test to"), self.test_to, button("Send test", self._test))
        checking = row(self.standing, button("Check every address", self._check))
        checking.setStretch(0, 1)
        listing = column(Headings(self.results), self.results, gap=0)
        save = button("Save", self._save, "accent")
        last = row(save, None, button("Close", self.reject))
        whole = column(both, trying, checking, listing, self.fault, self.work, last, margin=14, gap=8)
        whole.setStretchFactor(listing, 1)
        self.setLayout(whole)
        self.test_to.returnPressed.connect(self._test)
        for field in self.findChildren(QLineEdit):
            if field is not self.test_to:
                field.returnPressed.connect(self._save)
        self.resize(look.px(62), look.px(38))

    def _ask_the_keyring(self) -> None:
        access = Access(accounts=accounts_of(self._session.op))
        self._say_what_is_held(access.accounts, Job(lambda _: access.lacking()))

    def _say_what_is_held(self, accounts: Accounts, asking: Job[list[str]]) -> None:
        """The keyring may wait to be unlocked, and until it answers the fields claim nothing."""
        if not asking.finished:
            QTimer.singleShot(_MS_BETWEEN_GLANCES, self, partial(self._say_what_is_held, accounts, asking))
            return
        self._lacking = " or ".join(asking.result())
        has_login = "@" in accounts.smtp + accounts.imap
        for field, is_used in ((self.password, has_login), (self.sid, accounts.number), (self.token, accounts.number)):
            field.setPlaceholderText("unchanged" if is_used and not self._lacking else "")
        self._refresh()

    def _row(self, key: str) -> ListRow:
        checked = self._checked.get(key)
        if checked is None:
            return ListRow()
        result = Cell(checked.words)
        if checked.verdict == checks.DEAD:
            result = Cell(f"! {checked.words}", "warn", bold=True)
        elif checked.verdict == checks.WORKING:
            result = Cell(f"✓ {checked.words}", "good")
        return ListRow((Cell(checked.name, bold=True), Cell(checked.address), result))

    def _refresh(self) -> None:
        before = list(self._checked)
        results = checks.results(self._session.op, self._session.now())
        self._checked = {f"{each.name} {each.address}": each for each in results}
        if list(self._checked) != before:
            self.results.reset_to(list(enumerate(self._checked)))
        self.results.refresh()
        self.standing.setText(self._standing_words(results))
        faults = [self._refusal, *self._doubts()]
        self.fault.setText("\n".join(filter(None, faults)))
        set_shown(self.fault, any(faults))

    def _standing_words(self, results: list[checks.Checked]) -> str:
        setup = accounts_set(self._session.op)
        if setup is None or setup.accounts == Accounts():
            return "Messages are off."
        verdicts = [each.verdict for each in results]
        counts = (f"{verdicts.count(each)} {each}" for each in checks.VERDICTS if each in verdicts)
        due = setup.check_due.astimezone(self._session.op.zone)
        return joined(f"Monthly check due {due:%b} {due.day}", *counts)

    def _doubts(self) -> list[str]:
        op = self._session.op
        accounts = accounts_of(op)
        if op.setup.drill:
            return [] if self._refusal else [_IN_A_DRILL]
        if accounts != Accounts() and not is_allowed(accounts):
            return [_NOT_ALLOWED]
        doubts = self._controller.troubles
        if self._lacking:
            doubts.append(f"This computer does not have {self._lacking}.")
        if accounts.smtp and not accounts.imap:
            doubts.append("With no incoming server, replies and bounces are not read.")
        return doubts

    def _refuse(self, words: str) -> None:
        self._refusal = words
        self._refresh()

    def _entered(self) -> Access:
        if self._session.op.setup.drill:
            raise Refusal(_IN_A_DRILL)
        if self.sender_address.text().strip() and not self.smtp.text().strip():
            raise Refusal("Enter the outgoing server, or empty the address.")
        if (self.sid.text() or self.token.text()) and not self.number.text().strip():
            raise Refusal("Enter the Twilio number that texts are from.")
        password = self.password.text()
        return entered(
            Typed(
                sender=self.sender_address.text(),
                smtp=self.smtp.text(),
                imap=self.imap.text(),
                user=self._user_name(),
                smtp_password=password,
                imap_password=password,
                number=self.number.text(),
                twilio_sid=self.sid.text(),
                twilio_token=self.token.text(),
            )
        )

    def _user_name(self) -> str:
        """A county's own relay may want no login at all."""
        wants_login = self.password.text() or self.imap.text().strip() or "@" in accounts_of(self._session.op).smtp
        if wants_login and not self.user.text().strip():
            return self.sender_address.text()
        return self.user.text()

    def _save(self) -> None:
        self._save_and(lambda: None)

    def _test(self) -> None:
        typed = self.test_to.text()
        self._save_and(partial(self._queue, lambda ctx: checks.send_test(ctx, typed)))

    def _check(self) -> None:
        self._save_and(partial(self._queue, checks.start_check))

    def _save_and(self, then: Callable[[], None]) -> None:
        """What is tried is what is on the form, so it is saved first."""
        if self.work.busy:
            return
        try:
            access = self._entered()
        except Refusal as refusal:
            self._refuse(str(refusal))
            return
        before = accounts_of(self._session.op)

        def keep(_: object) -> bool:
            forget_secrets(before, access.accounts)
            return access.keep_secrets()

        self.work.run("Saving…", keep, partial(self._write, access, then))
        self.work.stop_button.hide()

    def _write(self, access: Access, then: Callable[[], None], secrets_are_kept: bool) -> None:
        warning = "" if secrets_are_kept else _NOT_KEPT
        if not self._session.attempt(lambda: save_accounts(self._session.desk, access.accounts, warning)):
            self._refuse("It could not be saved.")
            return
        self._controller.restart()
        self._refuse(warning)
        self._ask_the_keyring()
        then()

    def _queue(self, plan: Callable[[Context], Outcome]) -> None:
        """A refusal reaches the dialog by way of its job."""
        desk = self._session.desk
        plan(desk.context())
        self._session.attempt(lambda: desk.write(plan))
        self._refresh()
