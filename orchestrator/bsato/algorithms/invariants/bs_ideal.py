"""The Bernstein-Sato ideal: the b with P Π f_i^(s_i + 1) = b(s_1, ..., s_r) Π f_i^s_i (Sabbah 1987)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import prod

from bsato.algorithms.bfunction import briancon_maisonobe, oaku
from bsato.algorithms.bfunction.problem import Problem
from bsato.algorithms.bfunction.routes import Route, chosen, plans
from bsato.algorithms.context import Context
from bsato.algorithms.ideals import canonical, convert
from bsato.algorithms.modular import certified
from bsato.algorithms.roots import lifted
from bsato_backends.algebra import Algebra, Element, Order, derivation

METHODS = ("briancon-maisonobe", "oaku")


def _logarithmic(powers: dict[str, Element], algebra: Algebra, context: Context) -> list[Element]:
    """Return the operators of order 1 that kill Π f^s."""
    ring = algebra.functions()
    factors = {s: f.to(ring) for s, f in powers.items()}
    whole = prod(factors.values(), start=ring(1))
    images = [
        sum((ring[s] * f.derivative(x) * (whole / f) for s, f in factors.items()), ring(0))
        for x in ring.variables
    ]
    monomials = [*(algebra[derivation(x)] for x in ring.variables), algebra(1)]
    syzygies = context.engine.syzygies([*images, whole], Order())
    return [sum((c.to(algebra) * m for c, m in zip(row, monomials)), algebra(0)) for row in syzygies]


def _factored(g: Element) -> Element:
    """Lift factor by factor: their coefficients are small, and those of the product are not."""
    parts = (lifted(factor / factor.symbol.coefficient(0)) ** m for factor, m in g.factors())
    return prod(parts, start=g.algebra.modulo(0)(1)).primitive()


def bs_ideal(factors: Sequence[Element], target: Algebra, context: Context) -> list[Element]:
    """Return generators in `target`, whose central generators are the s_i."""
    whole = prod(factors, start=factors[0].algebra(1))
    if whole.is_constant:
        return [target(1)]

    def route(name: str) -> Route[list[Element]]:
        def run(problem: Problem, lane: Context) -> list[Element]:
            ring = problem.f.algebra
            algebra, powers = (
                ring.operators(*target.central),
                dict(zip(target.central, convert(factors, ring))),
            )
            relations = [(algebra[d],) for d in algebra.derivations]
            if name == "oaku":
                rows = oaku.annihilator_of_powers(powers, relations, algebra, lane)
            else:
                known = _logarithmic(powers, algebra, lane)
                rows = briancon_maisonobe.annihilator_of_powers(powers, relations, algebra, lane, known)
            lane.used(name)
            lane.step("eliminating the variables")
            ideal = [*(g for (g,) in rows), problem.f.to(algebra)]
            others = [*algebra.derivations, *algebra.variables]
            basis = lane.engine.groebner(ideal, Order.of(others))
            found = convert(
                basis.elements(free_of=others), replace(target, characteristic=ring.characteristic)
            )
            return [_factored(g) for g in canonical(found, lane)]

        return run

    routes = chosen({name: route(name) for name in METHODS}, context)
    return certified(plans(Problem(whole), routes), factors, context)
