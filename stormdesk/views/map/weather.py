"""The outlines of the weather alerts in force."""

from stormdesk.views.clocks import BoardAt
from stormdesk.views.map.chart import AlertShape
from stormdesk.views.storm.weather import alert_line, tone_of


def alert_shapes(at: BoardAt) -> list[AlertShape]:
    """The gravest first. An alert for whole counties has no outline, and is only named in the key."""
    shapes = []
    for warning in at.op.weather.in_force(at.now):
        standing = warning.alert.standing(at.now)
        outlines = tuple(outline for message in standing for outline in message.said.outlines)
        name = alert_line(warning.said, at)
        if not all(message.said.outlines for message in standing):
            name += ", whole district"
        shapes.append(AlertShape(name, tone_of(warning.said) or "dim", outlines))
    return shapes
