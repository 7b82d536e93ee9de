"""Words about a call that the window, `show` and the reports share."""

from stormdesk.model.calls.call import CALL_ENDED, Assignment, Call, Status
from stormdesk.model.region.places import Point

COVERED = "Covered by dispatch"


def status_word(status: Status) -> str:
    """The status as a person reads it. The stored value of a canceled call has the British spelling."""
    if status is Status.CANCELED:
        return "canceled"
    return status.value


def ending_words(call: Call, when: str) -> str:
    """How a call ended and when, such as "Closed 14:05"."""
    return f"{status_word(call.status).capitalize()} {when}".strip()


def working_units(call: Call) -> list[str]:
    return [assignment.unit for assignment in call.working]


def queued_units(call: Call) -> list[str]:
    return [assignment.unit for assignment in call.queued]


def cut_short_by(assignment: Assignment) -> str:
    """Why a unit's part in a call ended early. The end of the call itself needs no remark."""
    if assignment.ending == CALL_ENDED:
        return ""
    return assignment.ending


def cad_priority_words(call: Call) -> str:
    if not call.cad_priority:
        return ""
    return f"CAD priority {call.cad_priority}"


def coordinates(point: Point | None) -> str:
    if not point:
        return ""
    return f"{point[0]:.5f}, {point[1]:.5f}"
