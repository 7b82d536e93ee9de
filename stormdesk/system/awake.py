"""Keeping the computer and its screen awake. One that sleeps sounds no alarm, and reads nothing from the feed."""

from threading import Event, Thread

from stormdesk.model.operation import Operation

CANNOT_STAY_AWAKE = "StormDesk could not keep this computer awake. Turn off sleep in its power settings while you work."


def is_under_way(op: Operation) -> bool:
    """Whether there is a storm, a Mayday or an incident."""
    if op.storm.in_force or op.maydays_in_force():
        return True
    return any(not incident.stood_down for incident in op.incidents.values())


class AwakeRequest:
    """A request to stay awake until it is released. It has its own thread, because the power service may be slow."""

    def __init__(self) -> None:
        self.failed = False
        self._released = Event()
        self.thread = Thread(target=self._hold, name="awake", daemon=True)
        self.thread.start()

    def release(self) -> None:
        self._released.set()

    def _hold(self) -> None:
        try:
            from wakepy import keep

            # The screen is kept on too. On most new laptops, Windows goes into standby as soon as the screen is off.
            with keep.presenting(on_fail="error"):
                self._released.wait()
        except Exception:  # Whatever the system's services raise, the work goes on without them.
            self.failed = not self._released.is_set()
