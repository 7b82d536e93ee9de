"""The rules as an agency sees them in the Timers tab, in a spreadsheet of timers and in the log."""

from msgspec import Struct

from stormdesk.rules.duties.registry import RULES

# The values of `Rule.measure`.
MINUTES = "minutes"
TRIES = "tries"
SWITCH = "switch"
ALWAYS = "always"

# The order of the list, which begins with the timers that an agency is likeliest to change.
# A new rule need not be added here: it is listed after these.
_ORDER = """
    unit-contact time-check stack-age high-waiting hold-check next-unit retone mutual-aid status-check notify eta
    not-arrived no-contact lost-contact backup tell-chief mayday emergency-button evacuation urgent par untriaged
    retriage left-feed unit-moved queue-next response upgrade tell-command staging channel-clash dual-tones intake
    supplemental cancel-request relay run-number deviation queued-behind no-address tell-crews assess working roll-call
    other-means stay-on-line mdc-message call-down liaison unplaced next-ring redirect no-rings confirm-hospitals
    ring-list diversion
    retriaged expectant at-scene stranded fewer like-tags uncounted over-beds bed-poll never-told request
    check-hospital check-place sent-twice dispatch-script upgrade-script cancel-script control-script change-script
    channel-script arrival-script staging-script eta-script echo fallback-script standby-script recall-script
    cover-script status-echo tone-test clash-unit clash-priority clash-closed clash-repeat clash-patient clash-bed
    clash-triage clash-released clash-count clash-door clash-undo out-of-service mayday-note clash-mayday clash-detail
    clash-crew clock
"""


class TimerWords(Struct, frozen=True):
    """How one timer is described, and what can be set of it."""

    title: str
    since: str  # what its minutes or tries are counted from
    measure: str
    repeats: bool


def _timers() -> dict[str, TimerWords]:
    timers = {}
    for name in dict.fromkeys([*_ORDER.split(), *RULES]):
        rule = RULES[name]
        titles = {f"{name}/{priority}": title for priority, title in rule.titles_by_priority.items()}
        for key, title in (titles or {name: rule.title}).items():
            timers[key] = TimerWords(title, rule.timed_from, rule.measure, rule.repeats)
    return timers


TIMERS = _timers()  # by the rule's name, or by a name such as stack-age/low


def timer_title(name: str) -> str:
    """A timer that only a later release knows goes by its name."""
    return TIMERS[name].title if name in TIMERS else name
