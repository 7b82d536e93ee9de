"""The pane that holds the selected call and, on tabs beside it, any forms being filled in."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from stormdesk.commands.declaration import Request
from stormdesk.model.calls.call import Call
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.phrases import some
from stormdesk.model.region.hospital import Hospital
from stormdesk.ui.casualties.details import hospital_text, patient_text
from stormdesk.ui.shell.form import Form
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.panel import CallPanel
from stormdesk.ui.widgets.basic import Line, Pane, caption, column
from stormdesk.ui.widgets.rich_text import Details


class SidePane(Pane):
    """A form is never a dialog: the board stays in view, and a half-filled one waits while another job is done."""

    edited = Signal()
    form_closed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.panel = CallPanel(session)
        self.forms: list[Form] = []
        self.tabs = QTabWidget(documentMode=True, elideMode=Qt.TextElideMode.ElideRight)
        self.tabs.setAccessibleName("Call and forms")
        self.tabs.tabBar().setAccessibleName("Call and forms")
        self.tabs.tabBar().setDrawBase(False)
        self.tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tabs.addTab(self.panel, "Call")
        self.details = Details("Hospital or patient")
        self.tabs.addTab(self.details, "")
        self.tabs.setTabVisible(1, False)
        self._resting: QWidget = self.panel  # what is shown when no form is
        self.waiting = Line("Forms not entered")
        self.waiting.hide()
        self.setLayout(column(self.tabs, self.waiting, margin=1, gap=0))
        self.tabs.currentChanged.connect(self._say_waiting)
        self.edited.connect(self._say_waiting)
        session.asked.connect(self.open_form)
        session.selected.connect(self._on_select)
        session.changed.connect(self._name_tab)
        session.detail_wanted.connect(self._on_detail)
        session.changed.connect(self._tell_detail)
        self.tabs.currentChanged.connect(self._tell_detail)

    def drafts(self) -> list[Request]:
        return [form.request() for form in self.forms if _touched(form)]

    def restore(self, request: Request) -> None:
        self._add(request).opened_with = Request(request.command, {})

    def open_form(self, request: Request) -> None:
        """Asking again for a form that is part filled in returns to it."""
        waiting = (form for form in self.forms if _touched(form) and _same_job(form.request(), request))
        form = next(waiting, None) or self._add(request)
        if request is self._session.discarded or (request.command.name == "call" and request.values):
            form.opened_with = Request(request.command, {})
        self.tabs.setCurrentWidget(form)
        form.enter()
        self._drop_untouched(but=form)
        self.edited.emit()

    def enter(self) -> None:
        """Pressed again, its key turns to the next tab."""
        if self.isAncestorOf(QApplication.focusWidget() or self.window()):
            later = (n for n in range(self.tabs.currentIndex() + 1, self.tabs.count()) if self.tabs.isTabVisible(n))
            self.tabs.setCurrentIndex(next(later, 0))
        page = self.tabs.currentWidget()
        page.enter() if isinstance(page, Form) else (self.panel.text if page is self.panel else self.details).setFocus()

    def leave(self) -> None:
        """Escape drops a form that has nothing typed in it, and leaves any other waiting on its tab."""
        self.tabs.setCurrentWidget(self._resting)
        self._drop_untouched()

    def _add(self, request: Request) -> Form:
        form = Form(self._session, request)
        self.forms.append(form)
        self.tabs.addTab(form, caption(_title(request), 26))
        form.finished.connect(partial(self._finish, form))
        form.edited.connect(self.edited)
        return form

    def _finish(self, form: Form) -> None:
        self.form_closed.emit()
        self.tabs.setCurrentWidget(self._resting)
        self._drop(form)
        self.edited.emit()

    def _drop(self, form: Form) -> None:
        self.forms.remove(form)
        self.tabs.removeTab(self.tabs.indexOf(form))
        form.setEnabled(False)
        form.deleteLater()

    def _drop_untouched(self, but: Form | None = None) -> None:
        for form in [form for form in self.forms if form is not but and not _touched(form)]:
            self._drop(form)

    def _on_select(self, picked: bool) -> None:
        self._resting = self.panel
        if picked or not isinstance(self.tabs.currentWidget(), Form):
            self.leave()
        self._name_tab()

    def _on_detail(self) -> None:
        """A form being filled in stays in front."""
        self._resting = self.details
        self.tabs.setTabText(1, self._session.detail)
        self.tabs.setTabVisible(1, True)
        if not isinstance(self.tabs.currentWidget(), Form):
            self.leave()
        self._tell_detail()

    def _tell_detail(self) -> None:
        session = self._session
        if self.tabs.currentWidget() is not self.details:
            return
        if session.detail == "Patient":
            self.details.tell(session.patient_id, patient_text(session.patient, session) if session.patient else "")
        elif hospital := session.op.hospitals.get(session.hospital_id):
            self.details.tell(hospital.id, hospital_text(hospital, session))

    def _say_waiting(self) -> None:
        """What was typed on a tab that is now behind another must not pass for entered."""
        behind = [
            _title(form.request()) for form in self.forms if form is not self.tabs.currentWidget() and _touched(form)
        ]
        self.waiting.say(f" Not entered yet: {some(behind, 2)}", "warn")
        self.waiting.setVisible(bool(behind))

    def _name_tab(self) -> None:
        call = self._session.call
        if self.tabs.tabText(0) != (name := f"Call {call.number}" if call else "Call"):
            self.tabs.setTabText(0, name)


def _title(request: Request) -> str:
    subjects = (request.command.about(kind) for kind in (Call, Patient, Hospital, Incident))
    about = next((text for each in subjects if each and (text := request.values.get(each.name))), "")
    return f"{request.command.label} {about}".strip()


def _touched(form: Form) -> bool:
    return form.request() != form.opened_with


def _same_job(draft: Request, wanted: Request) -> bool:
    given = (draft.values.get(name) == value for name, value in wanted.values.items() if value)
    return draft.command is wanted.command and all(given)
