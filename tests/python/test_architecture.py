import re
import runpy

CPP_LAYERS = [
    "pram",
    "text",
    "graph",
    "model",
    "optimum",
    "search",
    "checks",
    "payments",
    "methods",
    "bindings",
]
PYTHON_LAYERS = [
    "model",
    "optimum",
    "checks",
    "methods",
    "lots",
    "money",
    "files",
    "changes",
    "display",
    "jobs",
    "cli",
]


def upward_imports(folder, pattern, statement, layers):
    found = set()
    for path in folder.glob(pattern):
        own = path.relative_to(folder).parts[0]
        for used in re.findall(statement, path.read_text(encoding="utf-8")):
            if own in layers and used in layers and layers.index(used) > layers.index(own):
                found.add((path.name, used))
    return found


def test_dependencies_point_one_way(root):
    assert {path.name for path in (root / "cpp").iterdir()} == set(CPP_LAYERS)
    assert not upward_imports(root / "cpp", "**/*.?pp", r'#include "(\w+)/', CPP_LAYERS)
    package = root / "python" / "fairpar"
    assert not upward_imports(package, "**/*.py", r"from fairpar\.(\w+)", PYTHON_LAYERS)


def test_the_manuals_tables_are_those_of_the_code(root):
    script = runpy.run_path(str(root / "scripts" / "write_tables.py"))
    page = script["PAGE"].read_text(encoding="utf-8")
    assert page == script["with_tables"](page), "run scripts/write_tables.py"
