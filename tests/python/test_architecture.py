import ast
import json
import re
import runpy
import subprocess
import sys

import fairpar as fp

CPP_LAYERS = [
    "pram",
    "text",
    "graph",
    "model",
    "program",
    "network",
    "optimum",
    "search",
    "checks",
    "payments",
    "methods",
    "bindings",
]
LIBRARY = ["messages", "model", "optimum", "checks", "methods", "lots", "money"]
APPLICATION = ["files", "documents", "jobs", "cli"]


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


def imported_by(path):
    """The folders and modules of the package, in any form of import and at any depth."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = (f"{start}{alias.name}.".split(".") for alias in node.names)
            yield from (name[1] for name in names if name[0] == "fairpar")


def test_python_imports_point_one_way(root):
    package, layers = root / "python" / "fairpar", LIBRARY + APPLICATION
    assert {path.parent.name for path in package.glob("*/__init__.py")} == set(layers)
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0]
        above = layers[layers.index(own) + 1 :] if own in layers else APPLICATION
        if own not in ("__init__.py", "__main__.py"):  # the modules beside those are of the library
            assert not set(imported_by(path)) & set(above), path


def test_the_library_loads_no_part_of_the_application():
    code = """if True:
        import sys, fairpar as fp
        fp.verify([[1, 2], [2, 1]], fp.allocate([[1, 2], [2, 1]])).witness("ef")
        fp.settle([[1, 2], [2, 1]]), fp.lottery([[1, 2], [2, 1]]), fp.batch, fp.primitives
        print(*sys.modules)"""
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    ours = {name.split(".")[1] for name in loaded if name.startswith("fairpar.")}
    assert ours >= set(LIBRARY) and not ours & set(APPLICATION)
    assert not {"fluent", "babel", "jinja2", "rich", "openpyxl"} & set(loaded)


def test_every_public_name_loads():
    assert all(getattr(fp, name) is not None for name in fp.__all__)


def test_the_manuals_tables_are_those_of_the_code(root):
    script = runpy.run_path(str(root / "scripts" / "write_tables.py"))
    page = script["PAGE"].read_text(encoding="utf-8")
    assert page == script["with_tables"](page), "run scripts/write_tables.py"


def test_as_a_subproject_the_core_keeps_to_itself(root, tmp_path):
    (tmp_path / "main.cpp").write_text('#include "checks/verify.hpp"\nint main() {}\n')
    (tmp_path / "CMakeLists.txt").write_text(
        f"""cmake_minimum_required(VERSION 3.20)
        project(parent CXX)
        add_subdirectory("{root.as_posix()}" fairpar)
        add_executable(parent main.cpp)
        target_link_libraries(parent PRIVATE fairpar::core)"""
    )
    options = ["-GNinja", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DFAIRPAR_WERROR=ON"]
    subprocess.check_output(["cmake", "-S", ".", "-B", "build", *options], cwd=tmp_path)
    assert "\nCMAKE_BUILD_TYPE:STRING=\n" in (tmp_path / "build/CMakeCache.txt").read_text()
    units = json.loads((tmp_path / "build/compile_commands.json").read_text())
    assert not any("fairpar_tests" in unit["command"] for unit in units)
    (own,) = [unit for unit in units if unit["file"].endswith("main.cpp")]
    flags = {x for x in own["command"].split() if re.match("-[-fWwOD]", x)}
    assert {x for x in flags if "openmp" not in x} == {"-ffp-contract=off", "-Wno-psabi"}
    subprocess.check_output(own["command"], shell=True, cwd=own["directory"])
