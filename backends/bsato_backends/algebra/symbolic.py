"""Elements as SymPy expressions. Importing SymPy is slow, so this module is loaded on first use."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy

from bsato_backends.algebra.elements import Element


def _sum(element: Element, symbols: Mapping[str, Any]) -> Any:
    names = element.algebra.names
    return sympy.Add(
        *(
            sympy.Mul(sympy.Rational(int(c.p), int(c.q)), *(symbols[x] ** e for x, e in zip(names, m) if e))
            for m, c in element.terms().items()
        )
    )


def expression(element: Element) -> Any:
    algebra = element.algebra
    ordered = {*algebra.variables, *algebra.derivations} if element.involves(algebra.derivations) else set()
    symbols = {
        name: sympy.Symbol(label, commutative=False) if name in ordered else sympy.Symbol(label)
        for name, label in algebra.labels.items()
    }
    return _sum(element, symbols)


def apply(operator: Element, function: Any) -> Any:
    """The function's own symbols stand for the variables of the same names, whatever their assumptions."""
    if not isinstance(function, sympy.Basic):
        raise TypeError(
            f"an operator acts on a polynomial or a SymPy expression, not on {type(function).__name__}"
        )
    algebra, function = operator.algebra, function.as_expr()
    own = {symbol.name: symbol for symbol in function.free_symbols}
    symbols = {name: own.get(label, sympy.Symbol(label)) for name, label in algebra.labels.items()}
    terms = []
    for monomial, coefficient in operator.coefficients(algebra.derivations).items():
        steps = [(symbols[x], e) for x, e in zip(algebra.variables, monomial) if e]
        terms.append(_sum(coefficient, symbols) * (function.diff(*steps) if steps else function))
    return sympy.Add(*terms)
