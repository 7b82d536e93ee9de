"""The Set-up page for the agency's name and logo, its procedures, and who is at this desk."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QWidget

from stormdesk.app import lifecycle
from stormdesk.app.policies import loading
from stormdesk.app.setup.sheet import Field
from stormdesk.commands.context import Outcome
from stormdesk.commands.district.roster import ROLES
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.ui.setup.form import RowForm
from stormdesk.ui.setup.operator_name import change_operator
from stormdesk.ui.setup.page import PageServices, SetupPage, side_by_side
from stormdesk.ui.widgets.basic import Pane, button, column, label, offer, row, scrolling
from stormdesk.ui.widgets.dialogs import pick_file
from stormdesk.ui.widgets.theme import look

_LOGO_EMS = 9
_ABOUT_THE_COUNTY = "Roads, house numbers and water in one free file, from the Census Bureau"
# Each choice as it is shown, with the paper that is stored for it or the word that the `desk` command takes.
_PAPERS = {"As is usual in the time zone": "", "Letter": "letter", "A4": "a4"}
_ROLES = {
    "As the procedures have it": "default",
    "This desk dispatches them": "dispatches",
    "This desk only follows them": "follows",
}
_FIELDS = (
    Field("agency", "Agency", hint="It heads every report"),
    Field("name", "This operation"),
    Field("operator", "Who is at this desk", hint="Entries carry this name. It is kept on this computer"),
    Field("paper", "Paper", choices=lambda _: _PAPERS, closed=True),
    Field("role", "Calls from CAD", choices=lambda _: _ROLES, closed=True),
    Field("policy", "Procedures", choices=lambda _: loading.presets(), closed=True),
)


class AgencyPage(SetupPage):
    """The first page of Set-up: the agency's settings on the left, and its map and logo on the right."""

    def __init__(self, services: PageServices) -> None:
        super().__init__(services)
        self.form = RowForm(_FIELDS, lambda: self.session.board)
        self._about_policy = label(wrap=True)
        self._zone = label(wrap=True)
        self._roads = label(wrap=True)
        self._addresses = label(wrap=True)
        self._save = button("Save", self.leave, tone="accent")
        self._cancel = button("Cancel", self._fill)

        self.logo = label()
        self.logo.setAccessibleName("Logo")
        self.logo.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._logo_shown: str | None = None  # the key of its picture in the journal; None until first shown
        self._remove_logo_button = button("Remove the logo", self._remove_logo)

        right = QWidget()
        right.setLayout(column(self._map_pane(), self._logo_pane()))
        self.setLayout(side_by_side(self._settings_pane(), right))
        self.form.entered.connect(self.leave)
        self.form.edited.connect(self._on_edited)

    def _settings_pane(self) -> Pane:
        rows = self.form.rows
        rows.addRow("", self._about_policy)
        rows.addRow("", row(button("Load a policy file…", self._choose_policy), None))
        rows.addRow("Time zone", self._zone)
        rows.setVerticalSpacing(8)
        buttons = row(self._save, self._cancel, None, margin=6)
        pane = Pane()
        pane.lay_out(row(label("Agency", "title")), scrolling(column(self.form, None, margin=6)), buttons)
        return pane

    def _map_pane(self) -> Pane:
        import_ = self.services.import_
        county = button("Download a county's map…", lambda: import_("county"), about=_ABOUT_THE_COUNTY)
        files = row(
            button("Import addresses…", lambda: import_("addresses")),
            button("Import roads…", lambda: import_("roads")),
            None,
        )
        loaded = scrolling(column(self._roads, self._addresses, None, margin=6))
        pane = Pane()
        pane.lay_out(row(label("Map", "title")), loaded, column(row(county, None), files, margin=6))
        return pane

    def _logo_pane(self) -> Pane:
        buttons = row(button("Choose the logo…", self._choose_logo), self._remove_logo_button, None, margin=6)
        pane = Pane()
        pane.lay_out(row(label("Logo", "title")), None, self.logo, None, buttons)
        return pane

    def refresh(self) -> None:
        op = self.session.op
        self._fill(keep_changes=True)
        self._zone.setText(f"{op.zone.key}. It is chosen when an operation is started.")
        if op.roads.loaded:
            self._roads.setText(f"Roads: {op.roads.loaded.summary}")
        else:
            self._roads.setText("No roads, so drive times are estimates.")
        sources = [f"{brief(name)}: {loaded.summary}" for name, loaded in op.roads.addresses.items()]
        self._addresses.setText("\n".join(sources) or "No addresses, so typed calls may not land on the map.")
        self._remove_logo_button.setVisible(bool(op.setup.logo))
        if op.setup.logo != self._logo_shown:
            self._show_logo(op.setup.logo)

    def leave(self) -> bool:
        changes = self.form.changes()
        if not changes:
            return True
        saved = self.services.attempt(lambda: self._write(changes))
        if saved:
            self._fill()
        return saved

    def _show_logo(self, key: str) -> None:
        self._logo_shown = key
        picture = QPixmap()
        if key and picture.loadFromData(self.session.desk.journal.blob(key) or b""):
            size = look.px(_LOGO_EMS)
            keep_shape = Qt.AspectRatioMode.KeepAspectRatio
            self.logo.setPixmap(picture.scaled(size, size, keep_shape, Qt.TransformationMode.SmoothTransformation))
        else:
            self.logo.setText("None yet. It is printed on the reports.")

    def _fill(self, keep_changes: bool = False) -> None:
        setup = self.session.op.setup
        policy = setup.policy.name
        if setup.policy_set.changes:
            policy += " (your policy file)"
        values = {
            "agency": setup.agency,
            "name": setup.name,
            "operator": self.session.desk.author.operator,
            "paper": next((words for words, paper in _PAPERS.items() if paper == setup.paper), ""),
            "role": next(words for words, role in _ROLES.items() if ROLES[role] is setup.dispatches),
            "policy": policy,
        }
        self.form.fill(values, editable=values.keys(), keep_changes=keep_changes)

    def _on_edited(self) -> None:
        changes = self.form.changes()
        chosen_policy = changes.get("policy")
        if chosen_policy in loading.presets():
            self._about_policy.setText(loading.about(chosen_policy))
        else:
            self._about_policy.setText(self.session.op.policy.about)
        offer(self._save, enabled=bool(changes))
        offer(self._cancel, enabled=bool(changes))

    def _write(self, changes: dict[str, str]) -> Outcome:
        """Save the operator, the settings and the desk's role, each in its own way. Gives the last one's outcome."""
        if changes.get("name") == "":
            raise Refusal("The operation needs a name.")
        if changes.get("operator") == "":
            raise Refusal("Say who is at this desk.")
        desk = self.session.desk
        operator = changes.pop("operator", "")
        role = changes.pop("role", "")
        if "paper" in changes:
            changes["paper"] = _PAPERS[changes["paper"]]

        outcome = Outcome(f"Entries are now made by {operator}")
        if operator:
            change_operator(desk, operator)
        if changes:
            outcome = lifecycle.configure(desk, logo=None, **changes)
        if role:
            outcome = desk.do(f"desk {_ROLES[role]}")
        return outcome

    def _remove_logo(self) -> None:
        self.services.attempt(lambda: lifecycle.remove_logo(self.session.desk))

    def _choose_logo(self) -> None:
        path = pick_file(self, "The agency's logo", "Pictures (*.png *.jpg *.jpeg *.gif *.bmp)")
        if path:
            self.services.attempt(lambda: lifecycle.configure(self.session.desk, logo=path))

    def _choose_policy(self) -> None:
        path = pick_file(self, "The agency's policy", "Policies (*.toml)")
        if path:
            self.services.attempt(lambda: lifecycle.configure(self.session.desk, policy=str(path)))
