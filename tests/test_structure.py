"""The map in docs/contributing.md, enforced."""

import ast
import graphlib
import subprocess
import sys

import jedi

import moo_teach as mt
from tests.support import ROOT

# A module may import from its own row and from the rows above it.
LAYERS = [
    "__init__ errors arrays exact arguments labelled display progress written stored renamed lazy sheets "
    "evaluator",
    "calculus comparing dominance indicators",
    "formula",
    "presolve blackbox",
    "problem problems",
    "plots lipschitz choosing bridge alternatives result table table_plot",
    "epsilon cpos certify nsga",
    "convex",
    "front methods",
    "labs exercises",
    "cli course",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
TREES = {
    ".".join(path.relative_to(ROOT / "moo_teach").with_suffix("").parts): ast.parse(
        path.read_text(encoding="utf-8")
    )
    for path in (ROOT / "moo_teach").rglob("*.py")
}


def imports(tree):
    """Those that run. A package names its lazily loaded exports for editors alone."""
    is_lazy = any(isinstance(node, ast.Name) and node.id == "_HOMES" for node in ast.walk(tree))
    for node in tree.body if is_lazy else ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and (node.module + ".").startswith("moo_teach."):
            home = node.module.partition(".")[2]
            for alias in node.names:
                inner = f"{home}.{alias.name}".strip(".")
                options = inner, f"{inner}.__init__", home, f"{home}.__init__".strip(".")
                yield next(name for name in options if name in TREES), alias.name


def test_imports_run_one_way():
    graph = {name: {target for target, _ in imports(tree)} for name, tree in TREES.items()}
    for name, targets in graph.items():
        room = name.split(".")[0]
        for other in (target.split(".")[0] for target in targets):
            assert LEVEL[other] <= LEVEL[room], f"{name} imports {other}"
            apart = room != other and {room, other} <= {"epsilon", "cpos", "certify"}
            assert not apart or name == "epsilon.branch_and_bound", f"{name} imports {other}"
    graphlib.TopologicalSorter(graph).prepare()  # raises if there is a circle


def test_no_file_uses_the_private_names_of_another():
    def private(name):
        return name.startswith("_") and not name.endswith("_")

    def defined(tree):
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef):
                yield node.name
            elif isinstance(getattr(node, "ctx", None), ast.Store):
                yield getattr(node, "attr", getattr(node, "id", ""))

    ours = {name for tree in TREES.values() for name in defined(tree)}
    for name, tree in TREES.items():
        used = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
        foreign = (used & ours) - set(defined(tree)) | {imported for _, imported in imports(tree)}
        assert not list(filter(private, foreign)), name


def test_the_command_starts_without_the_mathematics():
    code = "import sys, moo_teach.cli as c; assert 'numpy' not in sys.modules; c.main(['--version'])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == f"moo-teach {mt.__version__}\n"


def test_cpos_is_the_function_whatever_was_imported_first():
    code = "from moo_teach.cpos import split; import moo_teach as m; print(m.cpos.__name__, 'plan' in dir(m))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "cpos True\n"


def test_no_proof_asks_a_sympy_solver_or_simplifier():
    folders = [
        ROOT / "moo_teach" / name for name in ("calculus", "certify", "lipschitz", "presolve", "convex")
    ]
    source = "".join(path.read_text(encoding="utf-8") for folder in folders for path in folder.glob("*.py"))
    assert "find_jump" in source
    assert not [
        name for name in ("solveset", "simplify(", "sp.roots", "is_positive", "is_zero") if name in source
    ]


def test_it_is_an_ordinary_package():
    code = "import moo_teach.cpos.operators as o, moo_teach as m; print(type(m).__name__, o.split.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "module split\n"
    assert set(dir(mt)) == {*mt.__all__, "__version__"} and all(hasattr(mt, name) for name in mt.__all__)
    assert (ROOT / "moo_teach" / "py.typed").exists()


def test_an_editor_finds_every_public_name_without_running_anything():
    project = jedi.Project(ROOT)
    for name in mt.__all__:
        assert jedi.Script(f"import moo_teach as mt\nmt.{name}", project=project).infer(), name
    (signature,) = jedi.Script("import moo_teach as mt\nmt.solve(", project=project).get_signatures()
    assert [parameter.name for parameter in signature.params][:2] == ["problem", "epsilon"]
