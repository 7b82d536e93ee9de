"""The duties of resources/procedures/people.toml, for an operation whose stored policy is older than they are."""

from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.policy.review import RuleReview

PEOPLE_DUTIES = {
    "unreached": DutyPolicy(
        life_safety=True,
        words="$incident is stood down with $patients",
        group_words="$count stood-down incidents have people trapped or missing",
    ),
    "how-many": DutyPolicy(
        words="$incident tells of people $which: give the total",
        group_words="$count reports tell of people trapped or missing: give the totals",
    ),
    "triage-freed": DutyPolicy(
        minutes=5,
        words="$incident: $number freed and not yet triaged. Give the count again",
        group_words="$count groups were freed and are not yet in the count",
    ),
    "clash-people": DutyPolicy(
        life_safety=True,
        words="$incident has $number $which at $here, and fewer at $there. Give the total again",
        group_words="$count totals of the trapped or missing differ between laptops",
    ),
}
PEOPLE_REVIEWS = {
    "unreached": RuleReview(
        title="People trapped or missing after the stand-down",
        capability="patients",
        allow=15,
    ),
    "how-many": RuleReview(
        title="Reports of people trapped or missing given a total",
        capability="patients",
        allow=10,
    ),
    "triage-freed": RuleReview(
        title="Those who were freed added to the count",
        capability="patients",
        allow=10,
    ),
    "clash-people": RuleReview(
        title="Totals of the trapped and missing agreed between laptops",
        capability="patients",
        allow=10,
    ),
}
