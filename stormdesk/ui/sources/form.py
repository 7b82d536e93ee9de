"""The form that adds or changes one source, and tries it out."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from stormdesk.app.sources.access import holds_password
from stormdesk.app.sources.entering import Entered, address_and_user, entered, reader_to_try, try_out
from stormdesk.app.sources.kinds import KINDS
from stormdesk.app.sources.live import outlook_of
from stormdesk.app.sources.settings import save_source
from stormdesk.model.errors import Refusal
from stormdesk.model.sources.facts import SourceSettings
from stormdesk.ui.shell.jobs import Job, JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.sources.watcher import SourceWatcher
from stormdesk.ui.widgets.basic import as_warning, button, column, label, row
from stormdesk.ui.widgets.dialogs import TABLES, ManyButtons, pick_file, pick_folder, text_field
from stormdesk.ui.widgets.theme import look

_NOT_KEPT = "There is no keyring to keep its password or token in, so enter that again each time StormDesk starts."
_LONGEST_WAIT = 1440


class SourceForm(ManyButtons):
    """A dialog with the settings that one kind of source has. Test shows what it would take, and writes nothing."""

    def __init__(self, session: Session, watcher: SourceWatcher, settings: SourceSettings, parent: QWidget) -> None:
        kind = KINDS[settings.kind]
        super().__init__(f"Source: {kind.title}", parent)
        self._session = session
        self._watcher = watcher
        self._settings = settings
        self._kind = kind

        address, user = address_and_user(settings)
        self.address = text_field(kind.address_label, address or kind.default_address, kind.address_hint)
        self.user = text_field("User name", user, "" if kind.has_senders else "if it asks for one")
        self.password = text_field("Password", secret=True)
        self.senders = text_field(
            "Take mail from", ", ".join(settings.senders), "cad@county.example, or county.example"
        )
        self.only = text_field("Only calls with", settings.only, "every call")
        self.close_gone = QCheckBox("Close a call when it leaves the feed, which lists open calls only")
        self.close_gone.setChecked(settings.close_gone)
        self.options = {
            option.key: text_field(option.label, settings.options.get(option.key, ""), option.hint)
            for option in kind.options
        }
        quiet = "" if settings.quiet_minutes is None else str(settings.quiet_minutes)
        usual_quiet = kind.reader_type.usual_quiet_minutes(session.op.policy)
        self.quiet = text_field("Quiet after, in minutes", quiet, f"{usual_quiet:g}; 0 for never")
        self.every = text_field(
            "Look every, in seconds", str(settings.every_seconds or ""), str(kind.reader_type.every)
        )
        self.name = text_field("Name", settings.name, kind.noun)

        self.trial = QPlainTextEdit(readOnly=True, placeholderText="Test shows what it would take, and takes nothing.")
        self.trial.setAccessibleName("What it would take")
        self.trial.setTabChangesFocus(True)
        self.fault = as_warning(label(wrap=True))
        self.work = JobBar()
        self.work.refused.connect(self._show_refusal)
        self._lay_out()
        self.address.setFocus()
        if user:
            self._say_if_held(Job(lambda _: holds_password(settings)))

    def _say_if_held(self, asking: Job[bool]) -> None:
        """The keyring may wait to be unlocked, and until it answers the field claims nothing."""
        if not asking.finished:
            QTimer.singleShot(30, self, partial(self._say_if_held, asking))
        elif asking.result():
            self.password.setPlaceholderText("unchanged")
        else:
            self.password.setPlaceholderText("this computer does not have it: enter it")

    def _lay_out(self) -> None:
        save = button("Save and start", self._save, "accent")
        save.setDefault(True)
        buttons = row(save, button("Test", self._test), None, button("Cancel", self.reject))
        self.setLayout(column(self._fields(), self.trial, self.fault, self.work, buttons, margin=14, gap=8))
        self.resize(look.px(50), look.px(32))

    def _fields(self) -> QFormLayout:
        kind = self._kind
        fields = QFormLayout()

        def add(*lines: QLineEdit) -> None:
            for line in lines:
                fields.addRow(line.accessibleName(), line)

        if kind.schemes:
            add(self.address)
        else:
            pickers = button("File…", self._pick_file), button("Folder…", self._pick_folder)
            fields.addRow("CAD exports to", row(self.address, *pickers))
        if kind.has_password:
            add(self.user, self.password)
        if kind.has_senders:
            add(self.senders)
            fields.addRow("", label("Only these addresses and domains make calls. Test lists who has been sending."))
        if kind.lists_calls:
            add(self.only)
            fields.addRow("", label("Any text in the row, or COLUMN=TEXT. Commas mean or:  city=Oakton, Elm Grove"))
            fields.addRow("", self.close_gone)
            fields.addRow("", label("A call that you ranked, held, queued or sent a unit to is never closed for you."))
        add(*self.options.values())
        if kind.schemes and not kind.has_senders:
            add(self.every)
        if kind.brings_calls:
            add(self.quiet)
        add(self.name)
        return fields

    def _pick_file(self) -> None:
        path = pick_file(self, "The file that CAD exports to", TABLES)
        if path:
            self.address.setText(str(path))

    def _pick_folder(self) -> None:
        path = pick_folder(self, "The folder that CAD exports to")
        if path:
            self.address.setText(str(path))

    def _entered(self) -> Entered:
        options = self._settings.options | {key: field.text().strip() for key, field in self.options.items()}
        typed = replace(
            self._settings,
            name=self.name.text(),
            address=self.address.text(),
            only=self.only.text(),
            close_gone=self.close_gone.isChecked(),
            senders=(self.senders.text(),) if self._kind.has_senders else (),
            options={key: value for key, value in options.items() if value},
            every_seconds=_number(self.every) or 0,
            quiet_minutes=_number(self.quiet),
            paused=False,
        )
        return entered(self._session.op, typed, self.user.text(), self.password.text())

    def _test(self) -> None:
        self.fault.clear()
        self.trial.clear()
        op = self._session.op
        try:
            source = self._entered()
            reader = reader_to_try(source, op)
        except Refusal as refusal:
            self._show_refusal(str(refusal))
            return
        outlook = replace(outlook_of(op, self._session.now(), once=True), is_trial=True)
        self.work.run("Testing…", lambda _: try_out(source, reader, outlook), self._show_trial)
        self.work.stop_button.hide()  # a look cannot be stopped, but Cancel leaves it behind

    def _show_trial(self, lines: list[str]) -> None:
        self.trial.setPlainText("\n".join(lines))

    def _show_refusal(self, words: str) -> None:
        self.fault.setText(words)

    def _save(self) -> None:
        try:
            source = self._entered()
        except Refusal as refusal:
            self._show_refusal(str(refusal))
            return
        if self._kind.has_senders and not source.settings.senders:
            self._show_refusal("List the address or domain that dispatch sends from. Test shows who has been sending.")
        elif source.has_secrets:
            self.work.run("Keeping its password…", lambda _: source.keep_secrets(), partial(self._write, source))
        else:
            self._write(source, secrets_are_kept=True)

    def _write(self, source: Entered, secrets_are_kept: bool) -> None:
        warning = "" if secrets_are_kept else _NOT_KEPT
        if self._session.attempt(lambda: save_source(self._session.desk, source.settings, warning)):
            self._watcher.restart(source.settings.id)
            self.accept()
        else:
            self._show_refusal("It could not be saved.")


def _number(field: QLineEdit) -> int | None:
    text = field.text().strip()
    if not text:
        return None
    if not text.isdecimal() or len(text) > 4 or int(text) > _LONGEST_WAIT:
        raise Refusal(f'"{field.accessibleName()}" must be a whole number, up to {_LONGEST_WAIT:,}.')
    return int(text)
