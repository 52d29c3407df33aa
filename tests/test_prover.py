"""Everything proved rests on the cells, so they are held against the rule, point by point."""

from itertools import product

import sympy as sp
from hypothesis import given, reject
from hypothesis import strategies as st
from strategies import families, wild
from sympy.abc import i, j, n

from sympy_triangles.structure.branches import DIRECTIONS, Undecided
from sympy_triangles.structure.cells import Entry, Opaque, Prover, R, S
from sympy_triangles.structure.matrices import SymbolicRule

BOX = 9


@given(st.one_of(wild, families), st.booleans())
def test_the_cells_tile_the_matrix_and_hold_its_values(entry, keep_signs):
    entry = entry.xreplace({n: sp.S(3)})
    try:
        cells = list(Prover(SymbolicRule(entry, (n, i, j)), keep_signs).cells(Entry(R, S), (R, S)))
    except Undecided:
        reject()
    covered = []
    for cell in cells:
        places = {}
        for point in product([*range(BOX), 23], repeat=2):
            places[tuple(int(cell.position[name](*point, 0)) for name in (R, S))] = point
        covered += [place for place in places if max(place) < BOX]
        for (r, s), point in list(places.items())[::7] if not cell.value.has(Opaque) else ():
            value = cell.value.xreplace(dict(zip(DIRECTIONS, map(sp.S, point), strict=False)))
            assert sp.expand(value - entry.xreplace({i: sp.S(r + 1), j: sp.S(s + 1)})) == 0
    assert sorted(covered) == list(product(range(BOX), repeat=2))
