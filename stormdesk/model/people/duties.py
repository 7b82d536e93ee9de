"""The duties of resources/procedures/people.toml, for an operation whose stored policy is older than they are."""

from stormdesk.model.policy.policy import Case, DutyPolicy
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
    "possible-match": DutyPolicy(
        words="Inquiry $number may be $patients: confirm or reject it",
        group_words="$count inquiries have a suggested match: $subjects",
    ),
    "call-family": DutyPolicy(
        words="Call $asker ($callback) about inquiry $number",
        group_words="$count families to call back: $subjects",
        script=("You asked about $sought. Our record shows that they are $news. I cannot tell you their condition."),
        cases={
            "deceased": Case(
                words="Inquiry $number matches a Deceased patient. Do not phone: have the family told in person",
                script=(
                    "To the coroner or the police: $asker ($callback) asks about $sought. Please confirm who it "
                    "is, and tell them in person."
                ),
            ),
            "expectant": Case(
                words=(
                    "Inquiry $number matches an Expectant patient. Ask medical command before calling $asker "
                    "($callback)"
                ),
                script="You asked about $sought. They are $news, and are very badly hurt. Is someone there with you?",
            ),
        },
    ),
    "wrong-news": DutyPolicy(
        words="Call $asker ($callback): the match for inquiry $number was wrong",
        group_words="$count families were told of a wrong match: $subjects",
        script=("I am sorry: what we told you about $sought was wrong. We are still looking, and will call you again."),
    ),
    "family-waiting": DutyPolicy(
        minutes=60,
        words="Call $asker ($callback): inquiry $number has no match yet",
        group_words="$count families are waiting for news: $subjects",
        script=(
            "We have no record of $sought yet. Not everyone has been named, and we are still looking. "
            "Have you heard anything?"
        ),
    ),
}
PEOPLE_REVIEWS = {
    "unreached": RuleReview(
        title="People trapped or missing after the stand-down",
        capability="patients",
        allow=15,
        weight=95,
        noun="report of people trapped or missing after the stand-down",
        fault="was settled late",
    ),
    "how-many": RuleReview(
        title="Reports of people trapped or missing given a total",
        capability="patients",
        allow=10,
        weight=60,
        noun="report of people trapped or missing",
        fault="was given a total late",
    ),
    "triage-freed": RuleReview(
        title="Those who were freed added to the count",
        capability="patients",
        allow=10,
        weight=60,
        noun="group of people who were freed",
        fault="was counted late",
    ),
    "clash-people": RuleReview(
        title="Totals of the trapped and missing agreed between laptops",
        capability="patients",
        allow=10,
    ),
    "possible-match": RuleReview(
        title="Suggested matches checked",
        capability="patients",
        allow=30,
        weight=45,
        noun="likely answer to a family's inquiry",
        fault="was checked late",
    ),
    "call-family": RuleReview(
        title="Families told of a match",
        capability="patients",
        allow=30,
        weight=55,
        noun="call to a family whose relative was found",
        fault="came late",
        praise="was made in time",
    ),
    "wrong-news": RuleReview(
        title="Families told that a match was wrong",
        capability="patients",
        allow=10,
        weight=65,
        noun="correction of wrong news to a family",
        fault="came late",
    ),
    "family-waiting": RuleReview(
        title="Waiting families called back",
        capability="patients",
        allow=30,
        weight=35,
        noun="call to a waiting family",
        fault="came late",
    ),
}
