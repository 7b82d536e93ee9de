"""The meanings that a phrase of radio talk can have. resources/radio.toml has the shipped phrases for each."""

UNIT_ACTIONS = (
    *("enroute", "heading", "onscene", "clear", "available", "quarters", "oos", "transporting", "at-hospital", "ok"),
    *("crew", "covers", "no-answer", "emergency", "off-duty", "on-duty", "command", "send", "divert", "unassign"),
)
RANKS = ("high", "medium", "low")
ALARMS = ("alarm-2", "alarm-3", "alarm-4", "alarm-5")
CALL_ACTIONS = (
    *("close", "closed", "cancel", "hold", "reopen", "covered", "duplicate", "working", "control", "evacuate", "par"),
    *("accounted", "road-close", "road-open", "safe", "urgent", *ALARMS, *RANKS),
)
ACTIONS = (*UNIT_ACTIONS, *CALL_ACTIONS)
HEDGES = ("taken-back", "condition", "unsure", "denial", "sequence", "plan", "later", "request", "hearsay", "question")
PARTIES = ("utility", "electric", "gas", "water", "police")
UNIT_TYPES = ("engine", "truck", "rescue", "ambulance", "chief", "tanker", "brush")
MILESTONES = ("primary", "secondary", "extrication", "utilities", "defensive", "command-terminated")
MEANINGS = (
    *ACTIONS,
    *MILESTONES,
    *("errand", "queued", "in-place-of", "medevac", "mutual-aid", "no-call"),
    *HEDGES,
    *PARTIES,
    *UNIT_TYPES,
    *("mayday", "firefighter", "distress", "aboard", "raise", "lower", "change", "address", "nature", "note"),
    *("notified", "filler", "own-word", "joiner", "link", "call", "new-call", "update", "outcome", "minutes"),
    *("hospital", "weak", "other", "counted", "trouble", "not-a-name", "street", "name-opener", "route", "marker"),
    *("source", "passes-on", "another", "apparatus", "breakdown", "mayday-topic", "mayday-verb", "mayday-past"),
    *("not-now", "hands-over", "rig-word", "position", "swap", "highway", "street-opener", "name-word", "singular"),
    *("all-well", "cannot-find", "apartment", "landmark", "correctable", "lookalikes"),
)
