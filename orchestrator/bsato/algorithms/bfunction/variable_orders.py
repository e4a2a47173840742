"""Orders of the variables to try. One route can take a hundred times longer in one than in another."""

from __future__ import annotations

from bsato.algorithms.weights import support
from bsato_backends.algebra import Element


def variable_orders(f: Element) -> list[tuple[str, ...]]:
    """Return up to three orders, the most promising first. They depend on f's monomials, not on names.

    Variables with a pure power in f go last, as they tend to vanish on the singular locus. Among the
    others, low degree goes first.
    """
    variables, monomials = f.algebra.variables, support(f)
    shape = {x: sorted(((m[i], sorted(m)) for m in monomials), reverse=True) for i, x in enumerate(variables)}
    pure = {x: any(0 < m[i] == sum(m) for m in monomials) for i, x in enumerate(variables)}
    by_degree = sorted(variables, key=shape.__getitem__)
    candidates = [
        sorted(by_degree, key=pure.__getitem__),
        by_degree,
        sorted(by_degree[::-1], key=pure.__getitem__),
    ]
    return list(dict.fromkeys(map(tuple, [*candidates, by_degree[::-1]])))[:3]
