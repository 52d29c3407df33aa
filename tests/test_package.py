"""The command line, the progress bar and the public names."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from sympy import Expr

import sympy_triangles
from sympy_triangles import calabi, catalog, config
from sympy_triangles.interface.command_line import main
from sympy_triangles.support import progress
from sympy_triangles.zeta import checking


def test_the_main_job():
    command = [sys.executable, "-m", "sympy_triangles"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "P_6(x) = 64*x**6 + 1824*x**4 + 2880*x**2 + 272  ->  272" in done.stdout
    assert "ok: 100 of 100 digits" in done.stdout
    assert done.stderr == ""


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ("zeta 50 --digits 30 --method genocchi", "ok: 30 of 30"),
        ("dirichlet 2 -1,1", "L(2) = pi**2/12"),
        ("polynomial 10", "->  353792 as"),
        ("verify --size 1", "ok    Prop. 5.6"),
        ("show catalan --rows 3", "1\n1  1\n2  2  1\n"),
        ("show genocchi --rows 2 --format latex", r"1 \\ 3 & \frac{5}{4}"),
        ("show tangent --rows 3 --column 0 --format bfile --offset 1", "1 1\n2 2\n3 16\n"),
    ],
)
def test_the_commands(arguments, text, capsys):
    assert main(arguments.split()) == 0
    assert text in capsys.readouterr().out


def test_terms_past_pythons_limit(capsys):
    assert main(["show", "tangent", "--rows", "900", "--column", "0"]) == 0
    assert max(map(len, capsys.readouterr().out.split())) > 4300


@pytest.mark.parametrize(
    "arguments",
    [
        "zeta 7",
        "dirichlet 3 0,1,1",
        "dirichlet 2 0,x",
        "polynomial -1",
        "show arregui --format bfile",
        "show lah --offset 1",
    ],
)
def test_bad_input_is_one_line(arguments, capsys):
    assert main(arguments.split()) == 2
    assert capsys.readouterr().err.count("\n") == 1


def test_a_failed_check_sets_the_status(monkeypatch):
    monkeypatch.setattr(checking, "zeta_exact", lambda s, method: catalog.pascal()[0, 0])
    monkeypatch.setattr(catalog, "factorials", catalog.catalan)
    assert main([]) == main(["verify", "--size", "1"]) == 1


@pytest.mark.parametrize(("watched", "wanted"), [(True, True), (True, False), (False, True)])
def test_the_progress_bar(watched, wanted, monkeypatch, capsys):
    pytest.importorskip("tqdm")
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: watched)
    with config.override(progress=wanted):
        assert catalog.pascal().row(5) == [1, 5, 10, 10, 5, 1]
    assert ("rows" in capsys.readouterr().err) == (watched and wanted)


def test_every_public_name_has_an_example():
    objects = [getattr(sympy_triangles, name) for name in sympy_triangles.__all__]
    objects += [getattr(module, name) for module in (catalog, calabi) for name in module.__all__]
    for cls in (
        sympy_triangles.GeneratedTriangle,
        sympy_triangles.GeneratingFunction,
        type(catalog.lah().central()),
    ):
        own = [name for name in vars(cls) if not name.startswith("_") and not hasattr(Expr, name)]
        objects += [getattr(cls, name) for name in own if not name.startswith("default_")]
    # ``inspect.getdoc`` would accept the docstring of a base class.
    assert [thing for thing in objects if ">>>" not in (thing.__doc__ or "")] == []


LAYERS = "support algebra structure engine definitions generating explicit guessing reading results"


def test_modules_have_their_own_names_and_import_only_from_below():
    root = Path(sympy_triangles.__file__).parent
    files = [path for path in root.rglob("*.py") if not path.stem.startswith("__")]
    assert len({path.stem for path in files}) == len(files)
    layers = LAYERS.split()
    for path in (path for path in files if path.parent.name in layers):
        used = set(re.findall(r"(?m)^from \.\.(\w*)", path.read_text()))
        assert used <= set(layers[: layers.index(path.parent.name)]), path
