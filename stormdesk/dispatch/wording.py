"""The earlier address of the procedures' lists of phrases."""

from collections.abc import Mapping, Sequence

from stormdesk.model.vocabulary import Grammar, TriagePolicy
from stormdesk.triage.lists import PhraseLists


def Phrases(lists: Mapping[str, Sequence[str]], grammar: Grammar) -> PhraseLists:
    return PhraseLists(lists, TriagePolicy(grammar=grammar))
