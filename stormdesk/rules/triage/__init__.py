"""Ranks a call by threat to life, from the words in the policy.

A text passes through these steps, which `reading` puts together:

1. `codes` spells out dispatch codes, and `words` splits the text into words.
2. `spelling` guesses at the words that the policy does not know.
3. `phrases` finds every policy phrase, and `denial` drops those that a "no" reaches.
4. `matching` turns what is left into matches, one for each rule that the text meets.

`verdicts` then weighs the matches, and `ranking` combines a call's nature, notes and place.
"""

from stormdesk.rules.triage.ranking import Triage

__all__ = ["Triage"]
