"""Linear dependences: sought modulo a prime, and solved for exactly once they are confirmed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

import sympy as sp
from sympy import Expr
from sympy.polys.matrices import DomainMatrix

from ..algebra.comparison import points, unknowns
from ..algebra.tidy import masked
from ..support.extras import optional

PRIME = 2**61 - 1
"""So large that a dependence modulo it is hardly ever an accident."""
_BYTES = 17
"""Room for the sum of thousands of products of two residues."""
_MASK = 2 ** (8 * _BYTES) - 1


def as_numbers(values: Sequence[Expr]) -> list[Expr] | None:
    """The values with a fraction for each symbol and surd, if all then have a residue."""
    plain, _ = masked(sp.Tuple(*values))
    numbers = list(plain.xreplace(next(points(unknowns(plain)))))
    return numbers if all(number.is_Rational and number.q % PRIME for number in numbers) else None


def residue(number: Expr) -> int:
    return number.p * pow(number.q, -1, PRIME) % PRIME


def _eliminated(vectors: Sequence[Sequence[int]]) -> Iterator[list[int] | None]:
    """For each vector, the places of the earlier ones that it depends on, or None.

    Each is packed into one integer, so that a step of the elimination is one product.
    """
    reduced: list[tuple[int, int]] = []
    for place, vector in enumerate(vectors):
        size = len(vector) + place + 1
        packed = _packed([*vector, *[0] * place, 1])
        for shift, earlier in reduced:
            packed += -(packed >> shift & _MASK) % PRIME * earlier
        data = packed.to_bytes(size * _BYTES, "little")
        entries = [
            int.from_bytes(data[at : at + _BYTES], "little") % PRIME
            for at in range(0, len(data), _BYTES)
        ]
        pivot = next(k for k, entry in enumerate(entries) if entry)
        if pivot >= len(vector):
            yield [k for k, entry in enumerate(entries[len(vector) :]) if entry]
            continue
        inverse = pow(entries[pivot], -1, PRIME)
        reduced.append(
            (8 * _BYTES * pivot, _packed([entry * inverse % PRIME for entry in entries]))
        )
        yield None


def _packed(entries: Sequence[int]) -> int:
    return int.from_bytes(
        b"".join([entry.to_bytes(_BYTES, "little") for entry in entries]), "little"
    )


def first_dependence(columns: Sequence[Sequence[int]]) -> list[int] | None:
    """The places of the columns in the first linear dependence among residues."""
    flint = optional("flint")
    if flint and columns and flint.nmod_mat(list(columns), PRIME).rank() == len(columns):
        return None
    return next(filter(None, _eliminated(columns)), None)


def deciding_rows(rows: Sequence[Sequence[int]]) -> tuple[int, ...]:
    """The earliest rows that fix a dependence of the columns; they hold the smallest terms."""
    independent = (place for place, found in enumerate(_eliminated(rows)) if found is None)
    return tuple(islice(independent, len(rows[0]) - 1))


def kernel_vector(rows: Sequence[Sequence[Expr]], width: int) -> list[Expr]:
    """The exact multipliers of the columns, of which the last is 1."""
    domain, values = sp.construct_domain(
        [sp.S(value) for row in rows for value in row] or [sp.S.One]
    )
    system = [values[width * r : width * (r + 1)] for r in range(len(rows))]
    vector = DomainMatrix(system, (len(rows), width), domain).nullspace().to_Matrix()[0, :]
    return [sp.cancel(c / vector[-1]) for c in vector]
