import ast
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "life": {"finance"},
    "risk": {"losses"},
    "reserving": {"losses"},
    "rating": {"losses"},
    "datasets": {"losses", "reserving"},
}


def test_every_dependency_is_pinned_inside_its_range():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if line[:1].isalpha())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [item for group in project["optional-dependencies"].values() for item in group]
    for wanted in map(Requirement, project["dependencies"] + extras):
        assert pins[wanted.name] in wanted.specifier, wanted


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


TOPICS = sorted({p.parent.name for p in ROOT.glob("actuarial_lib/*/__init__.py")} - {"course"})


@pytest.mark.parametrize("topic", TOPICS)
def test_imports_go_one_way(topic):
    for path in (ROOT / "actuarial_lib" / topic).rglob("*.py"):
        for parts in imported(path):
            assert parts[0] not in ("matplotlib", "sympy"), path
            if parts[0] == "actuarial_lib" and not parts[1].startswith("_"):
                assert parts[1] in {topic, *MAY_IMPORT.get(topic, ())}, path
