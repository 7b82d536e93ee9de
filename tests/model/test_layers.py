from collections import defaultdict
from copy import deepcopy

from hypothesis import given
from hypothesis import strategies as st

from stormdesk.model.layers import Layer

EDITS = {
    "set": lambda table, key: table.__setitem__(key, [key]),
    "pop": lambda table, key: table.pop(key, None),
    "append": lambda table, key: table[key].append(0),
    "setdefault": lambda table, key: table.setdefault(key, []).append(1),
    "get": lambda table, key: table.get(key, []).append(2),
    "update": lambda table, key: table.update({key: []}),
    "edit all": lambda table, key: [value.append(key) for value in table.values()],
    "clear": lambda table, key: table.clear(),
}
KEYS = st.integers(0, 5)


@given(st.lists(KEYS), st.lists(st.tuples(st.sampled_from(sorted(EDITS)), KEYS)), st.integers(1, 2))
def test_a_layer_acts_as_a_copy_would_and_leaves_the_original_alone(keys, edits, depth):
    original = defaultdict(list, {key: [key] for key in keys})
    untouched, copy = deepcopy(original), deepcopy(original)
    layer = original
    for _ in range(depth):
        layer = Layer(layer)
    for name, key in edits:
        assert EDITS[name](layer, key) == EDITS[name](copy, key)
        assert (len(layer), bool(layer), key in layer) == (len(copy), bool(copy), key in copy)
    assert layer | {} == dict(layer) == copy and layer == copy and list(layer.items()) == list(copy.items())
    assert list(reversed(layer.values())) == list(reversed(copy.values()))
    assert original == untouched
