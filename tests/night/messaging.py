"""The step of a night in which an incident's news is sent, at one station or at two that have not yet merged."""

from tests.night.courier import FATES

# After the first alert, one of these is played in order. A stands for this station, and B for another.
_SEQUELS = (
    "A sends; A: alert; A sends",
    "A sends; A: undo; A: redo; A sends",
    "A: undo; A sends; A: alert; A sends",
    "A sends; wait 70; A: resend; A sends",
    "A sends; A restarts; A sends; A: resend",
    "A sends; A: update road is blocked; A: alert; A sends",
    "A sends; A: ring; A: alert; A sends",
    "A sends; A: standdown; A: alert; A sends",
    "B: alert; B merges A; A merges B; B sends; A sends; B merges A; B sends",
    "B: alert; B sends; A merges B; A sends; A: undo; B merges A; B sends",
    "B merges A; B sends; wait 70; B: resend; A merges B; A sends; B sends",
    "wait 960; A sends; A: alert; A sends",
)


def message_lines(chance, here, there):
    lines = [f"{there} merges {here}", f"{here}: alert"]
    stations = {ord("A"): here, ord("B"): there}
    for line in chance.choice(_SEQUELS).translate(stations).split("; "):
        fates = ", ".join(chance.choices(FATES, k=3))
        lines.append(f"{line} {fates}" if line.endswith("sends") else line)
    return lines
