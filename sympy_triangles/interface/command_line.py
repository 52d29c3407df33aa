"""The command line: ``python -m sympy_triangles``."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sympy import Symbol, limit

from .. import __version__, catalog
from ..discovery import describe
from ..paper.verification import DEFAULT_SIZE, verify
from ..support.errors import TriangleError
from ..support.printing import rows_as_latex, rows_as_text
from ..support.text import FullPrinter
from ..zeta.checking import check_dirichlet, check_zeta
from ..zeta.polynomial import arregui_polynomial
from ..zeta.values import METHODS


def _polynomials(degrees: Sequence[int]) -> bool:
    x, show = Symbol("x"), FullPrinter().doprint
    for n in degrees:
        polynomial = arregui_polynomial(n, x)
        print(f"P_{n}(x) = {show(polynomial)}  ->  {show(limit(polynomial, x, 0))} as x -> 0")
    return True


def _zeta(s: int, digits: int, method: str = "tangent") -> bool:
    check = check_zeta(s, digits, method)
    print(check)
    return check.ok


def _dirichlet(options: argparse.Namespace) -> bool:
    try:
        chi = [int(value) for value in options.chi.split(",")]
    except ValueError:
        raise ValueError(f"CHI must be integers separated by commas, not {options.chi!r}") from None
    check = check_dirichlet(options.s, chi, options.digits)
    print(check)
    return check.ok


def _describe(options: argparse.Namespace) -> bool:
    source: Any = Path(options.file)
    if options.file == "-":
        source = getattr(sys.stdin, "buffer", sys.stdin)
    elif options.file in catalog.names() and not source.is_file():
        source = getattr(catalog, options.file)()
    try:
        report = describe(source)
    except OSError as error:
        raise ValueError(
            f"{options.file} is no name in the catalog, and cannot be read: {error.strerror}"
        ) from None
    writers = {"text": report.__repr__, "latex": report.as_latex, "json": report.as_json}
    print(writers[options.format]())
    return True


def _show(options: argparse.Namespace) -> bool:
    triangle, count, column = getattr(catalog, options.name)(), options.rows, options.column
    if options.format == "bfile":
        print(triangle.b_file(count, column, options.offset or 0), end="")
        return True
    if options.offset is not None:
        raise ValueError("--offset numbers the lines of a b-file; add --format bfile")
    rows = triangle.rows(count) if column is None else [[t] for t in triangle.column(column, count)]
    print((rows_as_latex if options.format == "latex" else rows_as_text)(rows))
    return True


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m sympy_triangles",
        description="Without a command: P_0 to P_6, their limits, and zeta(8) to 100 digits.",
    )
    parser.add_argument("--version", action="version", version=__version__)
    parser.set_defaults(run=lambda _: _polynomials(range(7)) and _zeta(8, 100))
    commands = parser.add_subparsers(title="commands")

    zeta = commands.add_parser("zeta", help="zeta(s) in closed form, checked against mpmath")
    zeta.add_argument("s", type=int, help="an even integer, at least 2")
    zeta.add_argument("--digits", type=int, default=100, help="default: 100")
    zeta.add_argument("--method", choices=METHODS, default="tangent")
    zeta.set_defaults(run=lambda options: _zeta(options.s, options.digits, options.method))

    series = commands.add_parser("dirichlet", help="a Dirichlet series in closed form, checked")
    series.add_argument("s", type=int, metavar="S")
    series.add_argument("chi", metavar="CHI", help="its values at 0, 1, ..., such as 0,1,-1")
    series.add_argument("--digits", type=int, default=100, help="default: 100")
    series.set_defaults(run=_dirichlet)
    series._negative_number_matcher = re.compile(r"-\d")  # so that -1,1 is no option

    polynomial = commands.add_parser("polynomial", help="P_n(x) and its limit at 0")
    polynomial.add_argument("n", type=int)
    polynomial.set_defaults(run=lambda options: _polynomials([options.n]))

    check = commands.add_parser("verify", help="check each numbered statement of the paper")
    check.add_argument("--size", type=int, default=DEFAULT_SIZE, help="default: %(default)s")
    check.set_defaults(run=lambda options: verify(options.size))

    report = commands.add_parser(
        "describe", help="guess the rule of some rows, and all that follows"
    )
    report.add_argument(
        "file", metavar="FILE", help="rows; - for standard input; or a catalog name"
    )
    report.add_argument("--format", choices=("text", "latex", "json"), default="text")
    report.set_defaults(run=_describe)

    show = commands.add_parser("show", help="a triangle of the catalog")
    show.add_argument("name", choices=catalog.names(), metavar="NAME", help="one of: %(choices)s")
    show.add_argument("--rows", type=int, default=8, help="how many rows; default: 8")
    show.add_argument("--column", type=int, help="only this column")
    show.add_argument("--format", choices=("text", "latex", "bfile"), default="text")
    show.add_argument("--offset", type=int, help="a b-file's first index; default: 0")
    show.set_defaults(run=_show)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. The status is 1 if a check fails, and 2 for bad input."""
    options = _parser().parse_args(arguments)
    try:
        return 0 if options.run(options) else 1
    except (TriangleError, ValueError, IndexError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


def run() -> None:
    """Run the command in ``sys.argv``, and exit with its status."""
    try:
        status = main()
        sys.stdout.flush()
    except BrokenPipeError:  # as under ``| head``
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141  # what a shell reports for SIGPIPE
    sys.exit(status)
