"""The recipes in docs/development.md, followed to the letter on a copy of the project."""

import ast
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[1]
RECIPES = (ROOT / "docs" / "development.md").read_text(encoding="utf-8").partition("\n## Recipes\n")[2]
# A step is a line that says what to do, and then a block of code.
STEP = re.compile(r"^([^\n]+):\n\n```\w*\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def create(path, code):
    assert not path.exists(), f"{path.name} is already in the project"
    path.write_text(code, encoding="utf-8")


def append(path, code):
    path.write_text(f"{path.read_text(encoding='utf-8')}\n\n{code}", encoding="utf-8")


def insert(path, line_number, code):
    lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    lines.insert(line_number - 1, code)
    path.write_text("".join(lines), encoding="utf-8")


def statements(path):
    return ast.parse(path.read_text(encoding="utf-8")).body


def add_import(path, code):
    imports = [node for node in statements(path) if isinstance(node, ast.Import | ast.ImportFrom)]
    insert(path, imports[-1].end_lineno + 1, code)


def add_to_end_of(path, code, name):
    """`name` is a function, or a collection with its closing bracket on a line of its own."""
    for node in statements(path):
        if isinstance(node, ast.FunctionDef) and node.name == name:
            insert(path, node.end_lineno + 1, textwrap.indent(code, "    "))
            return
    [assignment] = [node for node in statements(path) if ast.unparse(node).startswith((f"{name} =", f"{name}:"))]
    insert(path, assignment.end_lineno, textwrap.indent(code, "    "))


INSTRUCTIONS = {
    r"Create `(?P<path>\S+)`": create,
    r"Append to `(?P<path>\S+)`": append,
    r"Add an import to `(?P<path>\S+)`": add_import,
    r"Add to the end of `(?P<name>\w+)` in `(?P<path>\S+)`": add_to_end_of,
}


def follow(instruction, code, project):
    """Carries out one step, and gives the path that it changed."""
    for pattern, edit in INSTRUCTIONS.items():
        match = re.fullmatch(pattern, instruction)
        if match:
            details = match.groupdict()
            path = details.pop("path")
            edit(project / path, code, **details)
            return path
    raise AssertionError(f"This test cannot follow the step: {instruction}")


def test_the_recipes_work_as_written(tmp_path):
    project = tmp_path / "project"
    for folder in ("stormdesk", "resources", "forms"):
        shutil.copytree(ROOT / folder, project / folder)  # with its compiled files, which saves compiling it again
    shutil.copytree(ROOT / "tests", project / "tests", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", project)

    steps = STEP.findall(RECIPES)
    assert len(steps) == RECIPES.count("```") // 2, "a block of code has no instruction"
    changed = [follow(instruction, code, project) for instruction, code in steps]
    new_tests = [path for path in changed if Path(path).name.startswith("test_")]
    assert len(new_tests) == RECIPES.count("\n### ") == 5

    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    env["PYTHONPATH"] = str(project)
    command = [sys.executable, "-m", "pytest", "-q", f"--basetemp={tmp_path / 'temp'}", *new_tests]
    done = subprocess.run(command, cwd=project, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "5 passed" in done.stdout
