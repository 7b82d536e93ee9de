"""The agency's name and logo, its procedures, and who is at this desk."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap

from stormdesk.app import lifecycle
from stormdesk.app.policies import loading
from stormdesk.app.setup.sheet import Field
from stormdesk.commands.context import Outcome
from stormdesk.commands.district.roster import ROLES
from stormdesk.model.errors import Refusal
from stormdesk.ui.setup.form import Fields
from stormdesk.ui.setup.operator import change_operator
from stormdesk.ui.setup.page import Services, SetupPage
from stormdesk.ui.widgets.basic import Pane, button, column, label, offer, row, scrolling
from stormdesk.ui.widgets.dialogs import pick_file
from stormdesk.ui.widgets.theme import look

_PAPERS = {"As is usual in the time zone": "", "Letter": "letter", "A4": "a4"}
_ROLES = {
    "As the procedures have it": "default",
    "This desk dispatches them": "dispatches",
    "This desk only follows them": "follows",
}
_FIELDS = (
    Field("agency", "Agency", "It heads every report"),
    Field("name", "This operation"),
    Field("operator", "Who is at this desk", "Entries carry this name. It is kept on this computer"),
    Field("paper", "Paper", "", lambda _: _PAPERS, closed=True),
    Field("role", "Calls from CAD", "", lambda _: _ROLES, closed=True),
    Field("policy", "Procedures", "", lambda _: loading.presets(), closed=True),
)


class AgencyPage(SetupPage):
    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self.form = Fields(_FIELDS, lambda: self.session.board)
        self._about, self._zone, self._roads = label(wrap=True), label(wrap=True), label(wrap=True)
        self.logo, self._logo_shown = label(), "?"
        self.logo.setAccessibleName("Logo")
        self.logo.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._save, self._cancel = button("Save", self.leave, "accent"), button("Cancel", self._fill)
        self._no_logo = button("Remove the logo", self._remove_logo)
        self._lay_out()
        self.form.entered.connect(self.leave)
        self.form.edited.connect(self._on_edited)

    def _lay_out(self) -> None:
        left, right = Pane(), Pane()
        self.form.rows.addRow("", self._about)
        self.form.rows.addRow("", row(button("Load a policy file…", self._choose_policy), None))
        self.form.rows.addRow("Time zone", self._zone)
        self.form.rows.addRow("Roads", self._roads)
        self.form.rows.addRow("", row(button("Import roads…", lambda: self.services.import_("roads")), None))
        self.form.rows.setVerticalSpacing(8)
        buttons = row(self._save, self._cancel, None, margin=6)
        left.lay_out(row(label("Agency", "title")), scrolling(column(self.form, None, margin=6)), buttons)
        logo = row(button("Choose the logo…", self._choose_logo), self._no_logo, None, margin=6)
        right.lay_out(row(label("Logo", "title")), None, self.logo, None, logo)
        self.setLayout(body := row(left, right))
        body.setStretch(0, 5)
        body.setStretch(1, 3)

    def refresh(self) -> None:
        op = self.session.op
        self._fill(keep_changes=True)
        self._zone.setText(f"{op.zone.key}. It is chosen when an operation is started.")
        self._roads.setText(op.roads.loaded.summary if op.roads.loaded else "None, so drive times are estimates.")
        self._no_logo.setVisible(bool(op.setup.logo))
        if op.setup.logo != self._logo_shown:
            self._logo_shown, picture = op.setup.logo, QPixmap()
            if op.setup.logo and picture.loadFromData(self.session.desk.journal.blob(op.setup.logo) or b""):
                size, smooth = look.px(14), Qt.TransformationMode.SmoothTransformation
                self.logo.setPixmap(picture.scaled(size, size, Qt.AspectRatioMode.KeepAspectRatio, smooth))
            else:
                self.logo.setText("None yet. It is printed on the reports.")

    def _fill(self, keep_changes: bool = False) -> None:
        setup = self.session.op.setup
        values = {
            "agency": setup.agency,
            "name": setup.name,
            "operator": self.session.desk.author.operator,
            "paper": next((words for words, paper in _PAPERS.items() if paper == setup.paper), ""),
            "role": next(words for words, role in _ROLES.items() if ROLES[role] is setup.dispatches),
            "policy": f"{setup.policy.name} (your policy file)" if setup.policy_set.changes else setup.policy.name,
        }
        self.form.fill(values, values, keep_changes)

    def _on_edited(self) -> None:
        changes = self.form.changes()
        chosen = changes.get("policy")
        self._about.setText(loading.about(chosen) if chosen in loading.presets() else self.session.op.policy.about)
        for each in (self._save, self._cancel):
            offer(each, enabled=bool(changes))

    def leave(self) -> bool:
        if not (changes := self.form.changes()):
            return True
        if saved := self.services.attempt(lambda: self._write(changes)):
            self._fill()
        return saved

    def _write(self, changes: dict[str, str]) -> Outcome:
        if changes.get("name") == "" or changes.get("operator") == "":
            raise Refusal("The operation needs a name." if changes.get("name") == "" else "Say who is at this desk.")
        if operator := changes.pop("operator", ""):
            change_operator(self.session.desk, operator)
        if "paper" in changes:
            changes["paper"] = _PAPERS[changes["paper"]]
        role = changes.pop("role", "")
        outcome = Outcome(f"Entries are now made by {operator}")
        if changes:
            outcome = lifecycle.configure(self.session.desk, logo=None, **changes)
        return self.session.desk.do(f"desk {_ROLES[role]}") if role else outcome

    def _remove_logo(self) -> None:
        self.services.attempt(lambda: lifecycle.remove_logo(self.session.desk))

    def _choose_logo(self) -> None:
        if path := pick_file(self, "The agency's logo", "Pictures (*.png *.jpg *.jpeg *.gif *.bmp)"):
            self.services.attempt(lambda: lifecycle.configure(self.session.desk, logo=path))

    def _choose_policy(self) -> None:
        if path := pick_file(self, "The agency's policy", "Policies (*.toml)"):
            self.services.attempt(lambda: lifecycle.configure(self.session.desk, policy=str(path)))
