"""Commands for the trapped, the missing and hurt responders, for who a patient is, and for families."""
