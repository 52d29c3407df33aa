"""The package's own exceptions."""

from .public import public


@public
class TriangleError(Exception):
    """The base of the errors that this package defines.

    >>> from sympy_triangles import LimitError, TriangleError
    >>> issubclass(LimitError, TriangleError)
    True
    """


@public
class NoClosedFormError(TriangleError):
    """No formula of the kind asked for could be proved or, if allowed, guessed.

    >>> from sympy.abc import z
    >>> from sympy_triangles import guess
    >>> guess([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37], z)
    Traceback (most recent call last):
    sympy_triangles.NoClosedFormError: no equation or continued fraction fits ...
    """


@public
class UndefinedEntryError(TriangleError):
    """An entry of the matrix is infinite or has no value.

    >>> from sympy.abc import i, j
    >>> from sympy_triangles import GeneratedTriangle
    >>> GeneratedTriangle(1/(i - 2), (i, j)).row(2)
    Traceback (most recent call last):
    sympy_triangles.UndefinedEntryError: the matrix entry at (i, j) = (2, 1) ...
    """


@public
class LimitError(TriangleError):
    """The request is past one of the adjustable limits in ``config``.

    >>> from sympy_triangles import catalog
    >>> catalog.pascal()[10**9, 0]
    Traceback (most recent call last):
    sympy_triangles.LimitError: the row is 1000000000, past the limit of 100000; ...
    """
