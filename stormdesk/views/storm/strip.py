"""What the status strip says and offers: storm status, its posts, running incidents and district-wide orders."""

from msgspec import Struct

from stormdesk.model.district.storm_status import StormStatus
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.times import span_text
from stormdesk.views.actions import SEPARATOR, Action, FormItem, MenuItem
from stormdesk.views.clocks import BoardAt
from stormdesk.views.storm.weather import WeatherWords, weather_words

POSTS = {"spoc": "SPOC", "aide": "Aide", "channel": "Channel"}  # by the command that fills each


class StripWords(Struct, frozen=True):
    """All that the strip says of the operation, before it is fitted to the window."""

    drill: bool
    status: str
    terse_status: str
    in_force: bool
    declared: bool  # storm status has been declared, even if it has since ended
    incidents: list[str]
    orders: list[str]
    weather: WeatherWords
    posts: dict[str, str]  # who or what fills each
    step: Action  # the next step of storm status

    @property
    def shows_status(self) -> bool:
        """The strip does not say "Normal" beside a running incident, an order or a weather warning."""
        return self.in_force or not (self.incidents or self.orders or self.weather.tone)

    @property
    def wants_spoc(self) -> bool:
        return self.in_force and not self.posts["spoc"]

    def post_caption(self, post: str) -> str:
        holder = self.posts[post]
        if holder:
            return f"{POSTS[post]}: {holder}"
        return f"{POSTS[post]}…"

    def incidents_caption(self, terse: bool) -> str:
        if terse and len(self.incidents) > 1:
            return f"{len(self.incidents)} MCIs"
        return some(self.incidents, 2)

    def orders_caption(self, letters: int) -> str:
        """As many of the orders as fit in that many letters, and a count of the rest."""
        shown = len(self.orders)
        while shown > 1 and len(joined(*self.orders[:shown])) > letters:
            shown -= 1
        caption = brief(joined(*self.orders[:shown]), letters)
        left_out = len(self.orders) - shown
        if left_out:
            return f"{caption} +{left_out}"
        return caption

    def storm_menu(self) -> list[MenuItem]:
        """The posts and the next step, for a window too narrow for their buttons."""
        posts = [Action(self.post_caption(post), post, asks=True) for post in POSTS]
        return [*posts, SEPARATOR, self.step]


def strip_words(at: BoardAt) -> StripWords:
    op = at.op
    storm = op.storm
    if storm.declared and storm.in_force:
        span = span_text(at.now - storm.declared)
        status = f"STORM STATUS {span}"
        if storm.resumed:
            status = joined(status, "dispatch resumed")
        terse_status = f"STORM {span}"
    else:
        status = "Normal operations"
        if storm.normal:
            status = f"Normal since {at.time(storm.normal)}"
        terse_status = "Normal"
    running = [incident for incident in op.incidents.values() if incident.major_since and not incident.stood_down]
    return StripWords(
        drill=op.setup.drill,
        status=status,
        terse_status=terse_status,
        in_force=storm.in_force,
        declared=bool(storm.declared),
        incidents=[incident.label for incident in running],
        orders=[label for label, _ in op.posture.orders],
        weather=weather_words(at),
        posts={"spoc": storm.spoc, "aide": storm.aide, "channel": storm.channel},
        step=next_storm_step(storm),
    )


def next_storm_step(storm: StormStatus) -> Action:
    """Either ending goes through its form, which shows the calls still open."""
    if not storm.in_force:
        return Action("Declare storm status", "storm-on")
    if storm.resumed:
        return Action("End: companies to normal…", "normal", asks=True)
    return Action("End: dispatch resumes…", "storm-off", asks=True)


def orders_menu(op: Operation) -> list[MenuItem]:
    """A way to end each order in force."""
    posture = op.posture
    items: list[MenuItem] = []
    for fallback in posture.in_force:
        lifts_others_too = not fallback.area and len(posture.in_force) > 1
        if lifts_others_too:
            label = "Lift Fallback everywhere"
        else:
            label = f"Lift {fallback.label}"
        area = fallback.area.name if fallback.area else ""
        items.append(Action(label, "fallback", {"level": "off", "areas": area}))
    if posture.standing(MarkKind.STANDBY):
        items.append(Action("Release the standby", "standby", {"who": "off"}))
    recall = posture.standing(MarkKind.RECALL)
    if recall:
        items.append(Action(f"End the stage {recall.text} recall", "recall", {"stage": "off"}))
    for cover in posture.covers.values():
        label = f"{cover.unit} stops covering {cover.text}"
        items.append(Action(label, "covers", {"unit": cover.unit, "station": "off"}))
    return [*items, SEPARATOR, FormItem("fallback")]
