"""From rows to a rule, and the report."""

import io
import json
import pickle
import random

import pytest
import sympy as sp
from sympy import Eq, Piecewise, binomial, exp, factorial, sqrt
from sympy.abc import k, n, x, z

import sympy_triangles
from sympy_triangles import GeneratedTriangle as G
from sympy_triangles import NoClosedFormError, catalog, describe, guess, guess_triangle
from sympy_triangles.interface.command_line import main
from sympy_triangles.results.report import Item, Report

F = sp.Function("T")
DELANNOY = "1; 1,1; 1,3,1; 1,5,5,1; 1,7,13,7,1; 1,9,25,25,9,1; 1,11,41,63,41,11,1"


def solved(right, keys=None):
    return G.from_recurrence(Eq(F(n, k), right), keys)


TRIANGLES = {
    "eulerian": catalog.eulerian(),
    "dyck rule": catalog.tangent(),
    "motzkin rule, with a symbol": catalog.arregui(x),
    "a symbol": G.from_jacobi_weights(x + k, k, k),
    "borders": solved(F(n - 1, k) + 2 * F(n - 1, k - 1), {F(n, 0): n**2 + 3, F(n, n): 3**n}),
    "aitken": solved(F(n, k - 1) + F(n - 1, k - 1), {F(n, 0): F(n - 1, n - 1)}),
    "q-analogue": solved(3 ** (n - 1) * F(n - 1, k) - F(n - 1, k - 1)),
    "term": G.from_formula(binomial(n, k) ** 2 * binomial(n + k, k) ** 2, (n, k)),
    "riordan": G.from_riordan(1 / sqrt(1 - 4 * z), z / (1 - z) ** 3, z),
    "mirrored array": G.from_riordan(exp(exp(z) - 1), z, z, True).reverse(),
    "trees": G.from_riordan(1, z * exp(-z), z, True).inverse(),
    "delta": G.from_delta(
        Piecewise((1, Eq(k % 3, 2)), (0, True)), Piecewise((0, Eq(k % 3, 2)), (1, True)), k
    ),
}


@pytest.mark.parametrize("name", TRIANGLES)
def test_a_guess_predicts_more_rows(name):
    triangle = TRIANGLES[name]
    assert guess_triangle(triangle.rows(12 if "motzkin" in name or name == "delta" else 10)).row(
        17
    ) == triangle.row(17)


def test_what_has_no_rule_is_refused():
    chance = random.Random(1)
    for entry in lambda a, b: chance.randint(0, 1), lambda a, b: sp.prime(a * a + b + 1):
        with pytest.raises(NoClosedFormError, match="more rows may help"):
            guess_triangle([[entry(a, b) for b in range(a + 1)] for a in range(7)])
    with pytest.raises(NoClosedFormError):
        guess_triangle(catalog.pascal().rows(3))
    with pytest.raises(ValueError, match="row 1 must have 2"):
        guess_triangle([[1], [1]])


def test_every_given_row_is_checked():
    rows = catalog.pascal().rows(20)
    rows[18][7] += 1
    with pytest.raises(NoClosedFormError):
        guess_triangle(rows)


@pytest.mark.parametrize(
    ("term", "count"),
    [
        (lambda m: (m + 1) ** 2, 7),
        (lambda m: sum((binomial(m, r) * binomial(m + r, r)) ** 2 for r in range(m + 1)), 20),
        (lambda m: m**m, 10),
        (lambda m: (m + 1) ** (m - 1), 8),
        (lambda m: factorial(3 * m) / factorial(m) ** 3, 10),
        (lambda m: 2 ** binomial(m, 2), 8),
        (lambda m: sp.prod(map(factorial, range(m + 1))), 10),
        (lambda m: sp.chebyshevu(m, sqrt(3)).expand() + m, 14),
    ],
)
def test_sequences_from_few_terms(term, count):
    terms = [term(sp.S(m)) for m in range(count + 3)]
    assert pickle.loads(pickle.dumps(guess(terms[:count], z))).terms(count + 3) == terms


def test_the_class_and_the_spare_terms():
    with pytest.raises(NoClosedFormError):
        guess([1, 4, 9, 16], z)
    assert guess([1, 4, 9, 16], z, search="polynomial", spare=1).explicit_formula(n) == (n + 1) ** 2
    with pytest.raises(NoClosedFormError):
        guess([sp.catalan(m) for m in range(12)], z, search="rational")
    with pytest.raises(NoClosedFormError):
        guess([2**m for m in range(8)], z, spare=7)
    with pytest.raises(ValueError, match="choose from rational"):
        guess([1, 2], z, search="magic")


def test_the_report_of_rows():
    report = describe(DELANNOY)
    text = str(report)
    assert text.startswith("The rule is a guess")
    assert max(map(len, text.splitlines())) <= 80
    assert report["row sums"][:5] == (1, 2, 5, 12, 29)
    assert report["formula"].subs({n: 20, k: 10}).doit() == 8097453
    assert str(pickle.loads(pickle.dumps(report))) == text
    assert r"\binom" in report._repr_latex_()
    assert "```python" in report._repr_markdown_()


@pytest.mark.parametrize(
    "triangle",
    [
        catalog.genocchi(),
        catalog.pascal().inverse(),
        G([[1, sp.S.Half], [1, 1, 1]]),
        TRIANGLES["borders"],
    ],
    ids=str,
)
def test_the_python_line_builds_the_triangle(triangle):
    report, names = triangle.describe(), vars(sp) | vars(sympy_triangles)
    exec(report.python, names)
    assert names["triangle"] == triangle
    assert max(map(len, str(report).splitlines())) <= 80


def test_the_command(capsys, monkeypatch, tmp_path):
    path = tmp_path / "rows.txt"
    path.write_text(str(catalog.lah().rows(8)))
    assert main(["describe", str(path), "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["items"]["catalog"]["value"], found["guess"]["spare"] > 5) == ("lah", True)
    monkeypatch.setattr("sys.stdin", io.StringIO("1\n1 1\n1 2"))
    assert main(["describe", "-"]) == main(["describe", str(tmp_path / "none")]) == 2
    assert main(["describe", "pascal", "--format", "latex"]) == 0
    assert r"\begin{array}" in capsys.readouterr().out


def test_rows_too_wide_for_columns_are_parted_by_commas():
    rows = [[sp.S(10**20 + m) for m in range(width)] for width in (1, 2, 3)]
    lines = repr(Report(catalog.pascal(), None, [Item("rows", rows)], [], [])).split("\n")
    assert lines[1].strip() == f"{10**20}, {10**20 + 1}"
    assert lines[2].strip() == f"{10**20}, {10**20 + 1}, ...  [proved]"


def test_rows_that_hold_binomials_of_a_symbol():
    triangle = guess_triangle([[binomial(a + x, b) for b in range(a + 1)] for a in range(9)])
    assert [entry.subs(x, 5) for entry in triangle.row(12)] == [binomial(17, b) for b in range(13)]


def test_weights_with_a_surd():
    terms = G.from_jacobi_weights(sqrt(2) * k + 1, k, k).first_column(14)
    assert guess(terms[:12], z, search="fraction").terms(14) == terms
