"""The work that is timed. ``python cases.py NAME SIDE`` runs one side once, and prints JSON."""

import json
import resource
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

if sys.argv[2:] == ["plain"]:
    sys.modules.update(flint=None, gmpy2=None)

import sympy as sp
from sympy import Abs, Eq, Mod, Piecewise
from sympy.abc import i, j, k, n, x, y, z

from sympy_triangles import GeneratedTriangle, check_zeta, config, zeta_exact

PRIME = 2**61 - 1
POINT = {x: 3, y: 5}

# Each program leaves a vector of answers in r.
GP_CHECKSUM = f"lift(sum(k = 1, #r, k*subst(subst(r[k]*Mod(1, {PRIME}), x, 3), y, 5)))"
GP_THREE_TERMS = """
    v = [1];
    for(n = 1, N, l = #v; v = vector(min(n, N - n) + 1, k,
        if(k > 1, v[k-1]) + if(k <= l, ({b})*v[k]) + if(k < l, ({lam})*v[k+1])));
    r = [v[1]]"""
GP_SUFFIX_SUMS = """
    v = [1];
    for(n = 1, N, s = 0; w = vector(n + 1);
        forstep(j = n + 1, 1, -1, if(j > 1, s += v[j-1]); w[j] = {entry}); v = w);
    r = v"""
GP_DENSE = """
    A = matrix(N, N + 1, i, j, (i*j + i) % 7 + 1); r = [1];
    for(n = 1, N, r = r*A[1..n, 1..n+1])"""
GP_BERNVEC = "B = bernvec(N); r = vector(N, n, abs(B[n+1])*2^(2*n - 1)/(2*n)!)"


GP_BERNFRAC = "r = [abs(bernfrac(2*N))*2^(2*N - 1)/(2*N)!]"
GP_TANGENT = """
    v = vector(N); v[1] = 1; for(k = 2, N, v[k] = (k - 1)*v[k-1]);
    for(k = 2, N, for(j = k, N, v[j] = (j - k)*v[j-1] + (j - k + 2)*v[j]));
    r = [v[N]/(2*(4^N - 1)*(2*N - 1)!)]"""
GP_SECANT = """
    v = vector(N + 1); v[1] = 1; for(k = 1, N, v[k+1] = k*v[k]);
    for(k = 1, N, for(j = k + 1, N, v[j+1] = (j - k)*v[j] + (j - k + 1)*v[j+1]));
    r = [v[N+1]]"""
GP_MOTZKIN = (
    "a = b = 1; for(n = 2, N, c = ((2*n + 1)*b + 3*(n - 1)*a)/(n + 2); a = b; b = c); r = [b]"
)
GP_VECTORS = """
    r = [1];
    for(n = 1, N, r = concat(0, r) + {level}concat(r, 0) + {down}concat(r[^1], [0, 0]))"""
GP_SERIES = """
    t = 't + O('t^(N + 1)); c = {d}; h = {h}; r = vector(N + 1);
    for(k = 0, N, r[k+1] = polcoef(c, N)*N!/k!; c = c*h + O('t^(N + 1)))"""
GP_TWO_ROWS = """
    u = []; r = [1];
    for(n = 1, N, w = vector(n + 1, j, if(j <= n, j*r[j]) + if(j > 1, r[j-1])
        + if(j > 1 && j <= n, ({factor})*u[j-1])); u = r; r = w)"""
GP_DIRECT = """
    r = [1];
    for(n = 1, N, r = vector(n + 1, j, if(j <= n, ({stay})*r[j]) + if(j > 1, ({move})*r[j-1])))"""


def cases(*branches):
    return Piecewise(*branches, (0, True))


def tridiagonal(b, lam):
    return cases((1, Eq(j, i + 1)), (b, Eq(j, i)), (lam, Eq(j, i - 1)))


def arregui():
    odd, even = Eq(j % 2, 1) & (i >= j - 1), Eq(j % 2, 0) & Eq(i, j - 1)
    return cases(((j + 1) * x, odd), ((j + 2) / (4 * x), even))


def tangent():
    return cases((j * (j + 1), i >= j - 1))


def motzkin():
    return cases((1, Abs(i - j) <= 1))


def term(entry, size):
    return [GeneratedTriangle(entry, (i, j))[size, 0]]


def row(entry, n):
    return GeneratedTriangle(entry, (i, j)).row(n)


def bidiagonal(stay, move):
    return cases((stay, Eq(j, i)), (move, Eq(j, i + 1)))


def middle(entry, size):
    return [GeneratedTriangle(entry, (i, j), step=n)[size, size // 2]]


def step_row(entry, size):
    return GeneratedTriangle(entry, (i, j), step=n).row(size)


def array_row(pair, size):
    return GeneratedTriangle.from_riordan(*pair, z, exponential=True).row(size)


def two_rows_back(factor):
    F = sp.Function("T")
    return Eq(F(n, k), (k + 1) * F(n - 1, k) + F(n - 1, k - 1) + factor * F(n - 2, k - 1))


def recurrence_row(equation, size):
    return GeneratedTriangle.from_recurrence(equation).row(size)


def one_zeta(function, _, half):
    return [function(2 * half)]


def checked_zeta(_, s):
    return [sp.S(int(check_zeta(s).ok))]


def zetas(function, _, count):
    return [function(2 * n) for n in range(1, count + 1)]


def matrix_products(entry, n):
    matrix = sp.Matrix(n, n + 1, lambda r, s: entry.subs({i: r + 1, j: s + 1}))
    found = sp.Matrix([[1]])
    for step in range(1, n + 1):
        found = (found * matrix[:step, : step + 1]).expand()
    return [found[0]]


def three_terms(b, lam):
    return "GP, three terms", GP_THREE_TERMS.format(b=b, lam=lam).replace("(1)*", "")


def suffix_sums(entry):
    return "GP, suffix sums", GP_SUFFIX_SUMS.format(entry=entry)


@dataclass(frozen=True)
class Case:
    """``peer`` is a GP program in N, or a function like ``ours``; ``goal`` is the ratio wanted."""

    title: str
    entry: Callable
    ours: Callable
    size: int
    peer_name: str = ""
    peer: str | Callable = ""
    goal: float | None = None


ZETAS = "zeta(2), ..., zeta(2000)", tangent, partial(zetas, zeta_exact), 1000
ZETA = "`zeta_exact(5000)`", tangent, partial(one_zeta, zeta_exact), 2500
CASES = {
    "polynomial": Case("P_500(x)", arregui, term, 500, *three_terms("2*k*x", "k*(k + 1)"), 10),
    "arregui-row": Case(
        "Row 200 of Thm 5.3", arregui, row, 200,
        *suffix_sums("if(j % 2, (j + 1)*x*s, (j + 2)/(4*x)*v[j-1])"), 1,
    ),
    "tangent-row": Case("Row 1000 of Thm 1.1", tangent, row, 1000, *suffix_sums("j*(j + 1)*s"), 1),
    "motzkin": Case("Motzkin, term 5000", motzkin, term, 5000, *three_terms(1, 1), 10),
    "shapeless": Case(
        "Row 300 of `Mod(i*j + i, 7) + 1`", lambda: Mod(i * j + i, 7) + 1, row, 300,
        "GP, vector times matrix", GP_DENSE, 1,
    ),
    "small": Case("P_40(x)", arregui, term, 40, "SymPy `Matrix`", matrix_products, 200),
    "zeta": Case(*ZETAS, "`sympy.zeta`", partial(zetas, sp.zeta), 2),
    "bernvec": Case(*ZETAS, "GP, `bernvec`", GP_BERNVEC),
    "eulerian": Case(
        "Eulerian polynomial, term 400", lambda: tridiagonal(i * (1 + x), i * (i - 1) * x),
        term, 400, *three_terms("k*(1 + x)", "k*(k + 1)*x"),
    ),
    "schroeder": Case(
        "Schroeder, term 5000", lambda: tridiagonal(Piecewise((2, Eq(i, 1)), (3, True)), 2),
        term, 5000, *three_terms("3 - (k == 1)", 2),
    ),
    "secant-row": Case(
        "Row 1000 of the secant triangle", lambda: cases((j**2, i >= j - 1)), row, 1000,
        *suffix_sums("j^2*s"),
    ),
    "two-symbols": Case(
        "Eulerian in x and y, term 150", lambda: tridiagonal(i * (x + y), i * (i - 1) * x * y),
        term, 150, *three_terms("k*(x + y)", "k*(k + 1)*x*y"),
    ),
    "two-symbols-row": Case(
        "Row 100 of the Dyck rule `j*x + y`", lambda: cases((j * x + y, i >= j - 1)), row, 100,
        *suffix_sums("(j*x + y)*s"),
    ),
    "far-zeta": Case(*ZETA, "GP, Brent and Harvey", GP_TANGENT, 20),
    "far-zeta-sympy": Case(*ZETA, "`sympy.zeta`", partial(one_zeta, sp.zeta)),
    "far-zeta-bernfrac": Case(*ZETA, "GP, `bernfrac`", GP_BERNFRAC),
    "far-check": Case("`check_zeta(10000)`", tangent, checked_zeta, 10000),
    "far-secant": Case(
        "`T[2500, 0]` of the Dyck rule `j**2`", lambda: cases((j**2, i >= j - 1)), term, 2500,
        "GP, Brent and Harvey", GP_SECANT, 20,
    ),
    "far-fubini": Case(
        "Ordered Bell number 2000", lambda: tridiagonal(3 * i - 2, 2 * (i - 1) ** 2), term, 2000,
        *three_terms("3*k - 2", "2*k^2"),
    ),
    "far-stirling": Case(
        "`T[10000, 5000]` of Stirling's matrix", lambda: bidiagonal(i - 1, 1), middle, 10000,
        "GP, `stirling`", "r = [stirling(N, N/2, 2)]", 2,
    ),
    "far-whitney": Case(
        "`T[2000, 1000]` of the rule `3*i - 2`, x", lambda: bidiagonal(3 * i - 2, x), middle, 2000,
        "GP, plain loop", GP_DIRECT.format(stay="3*j - 2", move=1) + "; r = [r[N/2+1]*x^(N/2)]",
    ),
    "far-eulerian": Case(
        "Row 3000 of Euler's matrix", lambda: bidiagonal(i, n - i), step_row, 3000,
        "GP, `eulerianpol`", "r = Vecrev(eulerianpol(N))", 3,
    ),
    "far-type-b": Case(
        "Row 1500 of Euler's type B", lambda: bidiagonal(2 * i - 1, 2 * (n - i) + 1),
        step_row, 1500, "GP, plain loop",
        GP_DIRECT.format(stay="2*j - 1", move="2*(n - j) + 3"),
    ),
    "far-motzkin": Case(
        "`T[100000, 0]` of Motzkin's matrix", motzkin, term, 100000,
        "GP, recurrence", GP_MOTZKIN, 2,
    ),
    "far-motzkin-row": Case(
        "Row 5000 of Motzkin's matrix", motzkin, row, 5000,
        "GP, vector additions", GP_VECTORS.format(level="", down=""), 50,
    ),
    "far-symbolic-row": Case(
        "Row 400 of the diagonals 1, 3, x", lambda: tridiagonal(3, x), row, 400,
        "GP, vector additions", GP_VECTORS.format(level="3*", down="x*"),
    ),
    "far-array": Case(
        "Row 400 of the array (sec, tan)", lambda: (sp.sec(z), sp.tan(z)), array_row, 400,
        "GP, series products", GP_SERIES.format(d="1/cos(t)", h="tan(t)"), 30,
    ),
    "far-subsets": Case(
        "Row 300 of the array (1, exp - 1)", lambda: (1, sp.exp(z) - 1), array_row, 300,
        "GP, series products", GP_SERIES.format(d="1 + 0*t", h="exp(t) - 1"),
    ),
    "recurrence": Case(
        "Row 1000 of a recurrence on two rows", lambda: two_rows_back(n - 1), recurrence_row, 1000,
        "GP, plain loop", GP_TWO_ROWS.format(factor="n - 1"), 1,
    ),
    "symbolic-recurrence": Case(
        "Row 150 of the same with x", lambda: two_rows_back(x), recurrence_row, 150,
        "GP, plain loop", GP_TWO_ROWS.format(factor="x"),
    ),
    "usual-zeta": Case("`zeta_exact(2000)`", tangent, partial(one_zeta, zeta_exact), 1000),
    "large-zeta": Case("`zeta_exact(20000)`", tangent, partial(one_zeta, zeta_exact), 10000),
    "usual-motzkin-row": Case("Row 2000 of Motzkin's matrix", motzkin, row, 2000),
    "large-motzkin-row": Case("Row 20000 of Motzkin's matrix", motzkin, row, 20000),
    "usual-row": Case("Row 300 of Thm 1.1", tangent, row, 300),
    "large-row": Case("Row 3000 of Thm 1.1", tangent, row, 3000),
    "usual-polynomial": Case("P_200(x)", arregui, term, 200),
    "large-polynomial": Case("P_2000(x)", arregui, term, 2000),
}  # fmt: skip


def residue(value):
    """The value modulo the prime at ``POINT``, with 1 for pi."""
    total = 0
    for term in sp.Add.make_args(value):
        number, rest = term.as_coeff_Mul()
        part = number.p * pow(number.q, -1, PRIME)
        for base, power in rest.as_powers_dict().items():
            part *= pow(POINT.get(base, 1), int(power), PRIME)
        total += part
    return total % PRIME


def measure(name, side):
    case, config.progress = CASES[name], False
    work, entry = case.peer if side == "peer" else case.ours, case.entry()
    sp.Add(x, y)  # SymPy imports some modules at its first sum; most entries hold one anyway
    start = time.perf_counter()
    answers = work(entry, case.size)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return {
        "seconds": seconds,
        "megabytes": peak / (2**20 if sys.platform == "darwin" else 2**10),
        "checksum": sum(k * residue(value) for k, value in enumerate(answers, 1)) % PRIME,
    }


if __name__ == "__main__":
    print(json.dumps(measure(*sys.argv[1:])))
