"""The shape of the source, as docs/development.md describes it. import-linter holds the layers."""

import ast
from pathlib import Path

import grimp
import networkx as nx
import pytest

from stormdesk.rules.duties.registry import RULES

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "stormdesk"


@pytest.fixture(scope="module")
def nodes():
    """Every node of the source, with where it is."""
    found = []
    for path in PACKAGE.rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        found += [(path, node) for node in ast.walk(tree) if isinstance(node, ast.IfExp | ast.ClassDef | ast.BinOp)]
    return found


def places(nodes, is_fault):
    return [f"{path.relative_to(ROOT)}:{node.lineno}" for path, node in nodes if is_fault(node)]


def test_the_package_has_only_three_loose_modules():
    assert sorted(path.name for path in PACKAGE.glob("*.py")) == ["__init__.py", "__main__.py", "desk.py"]


def test_one_screen_can_list_any_folder():
    folders = {path.parent for top in (PACKAGE, ROOT / "tests") for path in top.rglob("*.py")}
    assert [folder for folder in folders if len(list(folder.glob("*.py"))) > 30] == []


def test_no_modules_import_each_other():
    graph = grimp.build_graph("stormdesk", exclude_type_checking_imports=True, cache_dir=None)
    imports = nx.DiGraph(
        (name, other) for name in graph.modules for other in graph.find_modules_directly_imported_by(name)
    )
    # The registry imports the rules' modules by name, which grimp cannot see.
    imports.add_edges_from(("stormdesk.rules.duties.registry", rule.find.__module__) for rule in RULES.values())
    # The one exception: COMMANDS loads the commands on first use, and some of them look up others in it.
    imports.remove_edge("stormdesk.commands", "stormdesk.commands.table")
    assert [cycle for cycle in nx.strongly_connected_components(imports) if len(cycle) > 1] == []


def test_every_class_says_what_it_is(nodes):
    assert places(nodes, lambda node: isinstance(node, ast.ClassDef) and not ast.get_docstring(node)) == []


def test_no_conditional_expression_is_nested(nodes):
    def is_nested(node):
        return isinstance(node, ast.IfExp) and sum(isinstance(part, ast.IfExp) for part in ast.walk(node)) > 1

    assert places(nodes, is_nested) == []


def test_nothing_is_multiplied_by_a_condition(nodes):
    def is_condition(node):
        negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
        call_of_bool = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("bool", "any", "isinstance")
        return negation or call_of_bool or isinstance(node, ast.Compare)

    def is_such_a_product(node):
        is_product = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        return is_product and (is_condition(node.left) or is_condition(node.right))

    assert places(nodes, is_such_a_product) == []
