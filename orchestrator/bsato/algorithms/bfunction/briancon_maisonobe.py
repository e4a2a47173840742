"""Ann f^s by one elimination in an algebra with s*t = t*s + t (Briançon and Maisonobe 2002)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from bsato.algorithms.bfunction.problem import Problem, from_annihilator
from bsato.algorithms.bfunction.truncated import operators_of_order
from bsato.algorithms.context import Context
from bsato.algorithms.ideals import convert
from bsato.algorithms.roots import Roots
from bsato_backends.algebra import Algebra, Element, Order, S, derivation


def annihilator_of_powers(
    powers: dict[str, Element], known: Sequence[Element], operators: Algebra, context: Context
) -> list[Element]:
    """Return the annihilator of Π f^s over the pairs (s, f), given some `known` members of it."""
    context.step("eliminating t")
    ts = {s: f"@t{i}" for i, s in enumerate(powers)}
    algebra = replace(operators.without(*powers), shifts=tuple((t, s) for s, t in ts.items()))
    pairs = [(algebra[s], algebra[ts[s]], f.to(algebra)) for s, f in powers.items()]
    ideal = [s + f * t for s, t, f in pairs]
    ideal += [
        algebra[derivation(x)] + sum(t * f.derivative(x) for _, t, f in pairs) for x in algebra.variables
    ]
    order = Order.of(ts.values(), powers, algebra.derivations, algebra.variables)
    basis = context.engine.groebner([*convert(known, algebra), *ideal], order)
    return [p.to(operators).primitive() for p in basis.elements(free_of=ts.values())]


def annihilator(problem: Problem, context: Context) -> list[Element]:
    known = operators_of_order(problem, 1, context)
    found = annihilator_of_powers({S: problem.f}, known, problem.operators, context)
    context.used("briancon-maisonobe")
    return found


def reduced_bfunction(problem: Problem, context: Context) -> Roots:
    return from_annihilator(problem, annihilator(problem, context), context)
