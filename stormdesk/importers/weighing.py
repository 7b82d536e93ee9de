"""Giving fields their columns with all of them weighed together."""

from collections.abc import Mapping

_PRECISION = 1000  # weights are whole numbers, with which the matching is exact


def best_columns(scores: Mapping[tuple[str, str], float], chosen: Mapping[str, str]) -> dict[str, str]:
    """The header for each field that makes the best whole, around those in `chosen`. No column is used twice.

    `scores` is by field and header, and 0 rules a pair out. They are cubed, so that a field gives up a column that it
    is sure of only when it has another nearly as good, and never to make room for two poor guesses.
    """
    taken = set(chosen.values())
    open_pairs = {
        (field, header): score
        for (field, header), score in scores.items()
        if score > 0 and field not in chosen and header not in taken
    }
    favorites: dict[str, str] = {}
    for field, header in sorted(open_pairs, key=lambda pair: -open_pairs[pair]):
        favorites.setdefault(field, header)
    if len(set(favorites.values())) == len(favorites):
        return {**chosen, **favorites}
    return {**chosen, **_best_matching(open_pairs)}


def _best_matching(scores: Mapping[tuple[str, str], float]) -> dict[str, str]:
    import networkx

    highest = max(scores.values())
    graph: networkx.Graph[tuple[str, str]] = networkx.Graph()
    for place, ((field, header), score) in enumerate(scores.items()):
        weight = round(_PRECISION * score / highest) ** 3 + 1
        # Of two pairs that tie, the earlier wins.
        graph.add_edge(("field", field), ("header", header), weight=weight * len(scores) ** 2 - place)
    pairs = map(dict, networkx.max_weight_matching(graph))
    return {pair["field"]: pair["header"] for pair in pairs}
