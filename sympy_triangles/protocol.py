"""What SymPy expects of an expression: arguments, equality, substitution, printing, pickling."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, partial
from operator import methodcaller
from typing import Any, TypeVar

from sympy import Basic, Expr, Tuple
from sympy.printing.repr import ReprPrinter

from .arguments import as_integer, within_limit
from .engine.table import Table
from .matrix.rules import FunctionRule, Rule, Substitution
from .printing import latex_triangle, pretty_triangle
from .text import brief

Self = TypeVar("Self", bound="RuleExpr")


class _Repr(ReprPrinter):
    def _print_ExprCondPair(self, pair: Basic) -> str:
        # SymPy's own text for it names a class that ``from sympy import *`` does not bring.
        return self._print(pair.args)


class RuleExpr(Expr):
    """An expression whose whole state is a rule. Its arguments are the rule and its symbols."""

    is_commutative = True
    is_number = False
    __iter__ = None  # or __getitem__ would make it iterable without end

    _rule: Rule

    @classmethod
    def _from_rule(cls: type[Self], rule: Rule) -> Self:
        self = Expr.__new__(cls)
        self._rule = rule
        return self

    @classmethod
    def _from_args(cls: type[Self], rule: Rule, parameters: Tuple) -> Self:
        """The object for ``func(*args)``, in which a tool may have replaced some symbols."""
        pairs = zip(rule.parameters, parameters, strict=True)
        return cls._from_rule(rule).xreplace({old: new for old, new in pairs if old != new})

    @cached_property
    def _table(self) -> Table:
        return Table(self._rule)

    def _row_number(self, n: Any) -> int:
        """``n``, if the triangle has that row and it is within the limit."""
        n, last = as_integer(n, "the row", 0, IndexError), self._rule.last_row
        within_limit(n, "max_rows", "the row")
        if last is not None and n > last:
            raise IndexError(
                f"row {n} is past the finite block, which generates rows 0 to {last}; "
                "give a larger block, or an expression in (i, j)"
            )
        return n

    def _row_count(self, count: Any) -> int:
        if count := as_integer(count, "the count", 0):
            self._row_number(count - 1)
        return count

    @property
    def args(self) -> tuple[Basic, ...]:
        return self._rule, self._rule.parameters

    @property
    def free_symbols(self) -> set[Basic]:
        return set(self._rule.parameters)

    def _hashable_content(self) -> tuple[Basic, ...]:
        return (self._rule,)

    def _changed(self: Self, change: Substitution) -> Self:
        rule = self._rule.substituted(change)
        return self if rule == self._rule else self._from_rule(rule)

    def _eval_subs(self: Self, old: Basic, new: Basic) -> Self:
        return self._changed(Substitution(((old, new),), literal=False))

    def _xreplace(self, rule: Mapping[Any, Any]) -> tuple[Basic, bool]:
        if self in rule:
            return rule[self], True
        # SymPy's own Transform is a mapping that can only be asked about one key at a time.
        keys = rule if isinstance(rule, Mapping) else filter(rule.__contains__, self.free_symbols)
        pairs = tuple((old, rule[old]) for old in keys)
        result = self._changed(Substitution(pairs, literal=True)) if pairs else self
        return result, result is not self

    def doit(self: Self, **hints: Any) -> Self:
        return self

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        # A pickle holds public calls only, so that it outlives changes behind them.
        rule = self._rule
        if isinstance(rule, FunctionRule) and rule.changes:
            *earlier, last = rule.changes
            call = ("xreplace", dict(last.pairs)) if last.literal else ("subs", last.pairs)
            return methodcaller(*call), (self._from_rule(rule.with_changes(tuple(earlier))),)
        made = rule.call()
        constructor = getattr(type(self), made.constructor) if made.constructor else type(self)
        return partial(constructor, **made.keywords), made.arguments

    def _written(self, show: Any) -> str:
        call = self._rule.call()
        parts = [show(value) for value in call.arguments]
        parts += [f"{name}={show(value)}" for name, value in call.keywords.items()]
        text = (
            f"{type(self).__name__}{call.constructor and '.'}{call.constructor}({', '.join(parts)})"
        )
        for change in getattr(self._rule, "changes", ()):
            pairs = ", ".join(f"{show(old)}: {show(new)}" for old, new in change.pairs)
            text += f".{'xreplace' if change.literal else 'subs'}({{{pairs}}})"
        return text

    def _sympystr(self, printer: Any) -> str:
        return self._written(lambda value: getattr(value, "__name__", None) or brief(value, 60))

    def _sympyrepr(self, printer: Any) -> str:
        return self._written(
            lambda value: getattr(value, "__name__", None) or _Repr().doprint(value)
        )

    def _pretty(self, printer: Any) -> Any:
        return pretty_triangle(self._table, printer)

    def _latex(self, printer: Any) -> str:
        return latex_triangle(self._table)
