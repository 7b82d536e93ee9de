"""The pane that holds the selected call and, on tabs beside it, any forms being filled in."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QPushButton, QTabWidget, QWidget

from stormdesk.commands.declaration import Request
from stormdesk.model.calls.call import Call
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.phrases import counted, some
from stormdesk.model.region.hospital import Hospital
from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.panel import CallPanel
from stormdesk.ui.widgets.actions import board_at
from stormdesk.ui.widgets.basic import Line, Pane, button, caption, column, follow_in_tab_order, offer
from stormdesk.ui.widgets.rich_text import Details

if TYPE_CHECKING:
    from stormdesk.ui.shell.form import Form
    from stormdesk.ui.storm.calls.several_panel import SeveralPanel

_CALL_TAB = 0
_DETAILS_TAB = 1
_LETTERS_ON_A_TAB = 26


class SidePane(Pane):
    """The tabs for the selected call, the selected hospital or patient, and the open forms.

    A form is never a dialog: the board stays in view, and a half-filled form waits while another job is done.
    """

    edited = Signal()
    form_closed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.panel = CallPanel(session)
        self.forms: list[Form] = []
        self._put_away: QPushButton | None = None
        self._resting: QWidget = self.panel  # what is shown when no form is
        self.tabs = QTabWidget(documentMode=True, elideMode=Qt.TextElideMode.ElideRight)
        self.tabs.setAccessibleName("Call and forms")
        self.tabs.tabBar().setAccessibleName("Call and forms")
        self.tabs.tabBar().setDrawBase(False)
        self.tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tabs.addTab(self.panel, "Call")
        self.waiting = Line("Forms not entered")
        self.waiting.hide()
        self.setLayout(column(self.tabs, self.waiting, margin=1, gap=0))

        self.tabs.currentChanged.connect(self._warn_of_waiting_forms)
        self.tabs.currentChanged.connect(self._refresh_details)
        self.edited.connect(self._warn_of_waiting_forms)
        session.asked.connect(self.open_form)
        session.selected.connect(self._on_call_selected)
        session.selection.changed.connect(self._on_several_selected)
        session.selection.keyboard_wanted.connect(self.enter)
        self.panel.turned.connect(self._name_call_tab)
        self.tabs.currentChanged.connect(self._on_tab_turned)
        session.detail_wanted.connect(self._on_detail_wanted)
        session.changed.connect(self._name_call_tab)
        session.changed.connect(self._refresh_details)

    @cached_property
    def details(self) -> Details:
        """The tab for a hospital or a patient, which is added when one is first selected."""
        details = Details("Hospital or patient")
        self.tabs.insertTab(_DETAILS_TAB, details, "")
        QWidget.setTabOrder(self.panel.text, details)
        return details

    @cached_property
    def several(self) -> "SeveralPanel":
        """The tab for several calls, which is there only while they are selected."""
        from stormdesk.ui.storm.calls.several_panel import SeveralPanel

        several = SeveralPanel(self._session)
        several.setParent(self)
        return several

    def start(self) -> None:
        """Add what the first paint goes without."""
        self.panel.controls.refresh()
        about = "Put this call away. While the stack is crowded, this pane then lists the calls being worked."
        self._put_away = button("Put away", partial(self._session.select_call, "", picked=False), about=about)
        self._put_away.setFlat(True)
        self.tabs.setCornerWidget(self._put_away)
        self._name_call_tab()

    def drafts(self) -> list[Request]:
        """What has been typed into forms and not yet entered."""
        return [form.request() for form in self.forms if _is_touched(form)]

    def restore(self, request: Request) -> None:
        """Put a draft back on a tab, behind the one in front."""
        _count_as_typed(self._add(request))

    def open_form(self, request: Request) -> None:
        """Asking again for a form that is part filled in returns to it."""
        form = self._draft_of(request) or self._add(request)
        is_typed_call = request.command.name == "call" and bool(request.values)
        if is_typed_call or request is self._session.discarded:
            _count_as_typed(form)
        self.tabs.setCurrentWidget(form)
        form.enter()
        self._drop_untouched(but=form)
        self.edited.emit()

    def enter(self) -> None:
        """Take the keyboard. If this pane has it already, turn to the next tab."""
        if self.isAncestorOf(QApplication.focusWidget() or self.window()):
            self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % self.tabs.count())
        form = self._form_in_front()
        if form:
            form.enter()
        elif self.tabs.currentWidget() is self.panel:
            self._enter_call()
        elif self._is_several(self.tabs.currentWidget()):
            self.several.text.setFocus()
        else:
            self.details.setFocus()

    def _enter_call(self) -> None:
        if self.panel.shows_working_calls:
            self.tabs.tabBar().setFocus()
        else:
            self.panel.text.setFocus()

    def leave(self) -> None:
        """For Escape: drop any form that has nothing typed in it, and leave the others waiting on their tabs."""
        self.tabs.setCurrentWidget(self._resting)
        self._drop_untouched()

    # Forms

    def _form_in_front(self) -> "Form | None":
        front = self.tabs.currentWidget()
        return next((form for form in self.forms if form is front), None)

    def _draft_of(self, request: Request) -> "Form | None":
        for form in self.forms:
            if _is_touched(form) and _is_same_job(form.request(), request):
                return form
        return None

    def _add(self, request: Request) -> "Form":
        from stormdesk.ui.shell.form import Form

        form = Form(self._session, request)
        self.forms.append(form)
        self.tabs.addTab(form, caption(_title(request), _LETTERS_ON_A_TAB))
        form.finished.connect(partial(self._finish, form))
        form.edited.connect(self.edited)
        return form

    def _finish(self, form: "Form") -> None:
        self.form_closed.emit()
        self.tabs.setCurrentWidget(self._resting)
        self._drop(form)
        self.edited.emit()

    def _drop(self, form: "Form") -> None:
        self.forms.remove(form)
        self.tabs.removeTab(self.tabs.indexOf(form))
        form.setEnabled(False)
        form.deleteLater()

    def _drop_untouched(self, but: "Form | None" = None) -> None:
        for form in list(self.forms):
            if form is not but and not _is_touched(form):
                self._drop(form)

    def _warn_of_waiting_forms(self) -> None:
        """What was typed on a tab that is now behind another must not pass for entered."""
        front = self.tabs.currentWidget()
        behind = [form for form in self.forms if form is not front and _is_touched(form)]
        titles = [_title(form.request()) for form in behind]
        self.waiting.say(f" Not entered yet: {some(titles, 2)}", "warn")
        self.waiting.setVisible(bool(titles))

    # What is selected

    def _on_call_selected(self, picked: bool) -> None:
        """A form stays in front, unless it was the person who picked the call."""
        self._resting = self.panel
        if self._session.selection.active and not self._session.call_id and self.tabs.indexOf(self.several) >= 0:
            self._resting = self.several
        if picked or not self._form_in_front():
            self.leave()
        self._name_call_tab()

    def _on_several_selected(self) -> None:
        selection = self._session.selection
        place = self.tabs.indexOf(self.several)
        if not selection.active:
            self._drop_several(place)
            return
        if place < 0:
            place = self.tabs.addTab(self.several, "")
            follow_in_tab_order(self.panel.controls.more, self.several)
        self.tabs.setTabText(place, counted(len(selection.ids), "call"))
        self._resting = self.several
        self.leave()

    def _drop_several(self, place: int) -> None:
        if self._resting is self.several:
            self._resting = self.panel
        if self.several.isAncestorOf(self.focusWidget() or self):
            self.form_closed.emit()  # which sends the keyboard to the bar
        if self.tabs.currentWidget() is self.several:
            self.tabs.setCurrentWidget(self._resting)
        self.tabs.removeTab(place)

    def _is_several(self, page: QWidget) -> bool:
        return self._session.selection.active and page is self.several

    def _on_tab_turned(self) -> None:
        """Keys and menus act on what this pane shows."""
        if self._session.call_id and self._is_several(self.tabs.currentWidget()):
            self._session.selection.bring_forward()
        self._name_call_tab()

    def _name_call_tab(self) -> None:
        call = self._session.call
        name = f"Call {call.number}" if call else "Call"
        if self.panel.shows_working_calls:
            name = "Being worked"
        if self._put_away:
            offer(self._put_away, shown=call is not None and self.tabs.currentWidget() is self.panel)
        if self.tabs.tabText(_CALL_TAB) != name:
            self.tabs.setTabText(_CALL_TAB, name)

    def _on_detail_wanted(self) -> None:
        """A form stays in front."""
        self._resting = self.details
        self.tabs.setTabText(_DETAILS_TAB, self._session.detail)
        if not self._form_in_front():
            self.leave()
        self._refresh_details()

    def _refresh_details(self) -> None:
        if not isinstance(self.tabs.currentWidget(), Details):
            return
        from stormdesk.views.casualties.details import hospital_details, patient_details

        session = self._session
        if session.detail == "Patient":
            patient = session.patient
            blocks = []
            if patient:
                blocks = patient_details(patient, board_at(session))
            self.details.present(session.patient_id, blocks)
            return
        hospital = session.op.hospitals.get(session.hospital_id)
        if hospital:
            self.details.present(hospital.id, hospital_details(hospital, session.situation, board_at(session)))


def _title(request: Request) -> str:
    """The command's label, and the call, patient, hospital or incident that it is for."""
    for kind in (Call, Patient, Hospital, Incident):
        parameter = request.command.about(kind)
        if parameter and request.values.get(parameter.name):
            return f"{request.command.label} {request.values[parameter.name]}".strip()
    return request.command.label


def _is_touched(form: "Form") -> bool:
    return form.request() != form.opened_with


def _count_as_typed(form: "Form") -> None:
    """Treat the values that a form was opened with as the person's own, so that Escape does not drop them."""
    form.opened_with = Request(form.opened_with.command, {})


def _is_same_job(draft: Request, wanted: Request) -> bool:
    if draft.command is not wanted.command:
        return False
    return all(draft.values.get(name) == value for name, value in wanted.values.items() if value)
