"""What the general routes share: their input, and their last step from Ann f^s to the b-function."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from bsato.algorithms.context import Context
from bsato.algorithms.ideals import convert, operator_order
from bsato.algorithms.linear import minimal_polynomial
from bsato.algorithms.roots import Roots, reduced_roots
from bsato_backends.algebra import Algebra, Element, S


@dataclass(frozen=True)
class Problem:
    """Asks for the lcm of b/(s+1) on `parts`: ideals that agree with (f, ∂f) near their own zeros.

    `equations` define algebraic coefficients. `learned` carries what a route found out with one
    prime, such as an order that suffices, over to the next prime and to Q.
    """

    f: Element
    parts: Sequence[Sequence[Element]] = ()
    equations: Sequence[Element] = ()
    learned: dict[str, int] = field(default_factory=dict)

    def to(self, ring: Algebra) -> Problem:
        parts = [convert(part, ring) for part in self.parts]
        return replace(self, f=self.f.to(ring), parts=parts, equations=convert(self.equations, ring))

    def modulo(self, characteristic: int) -> Problem:
        return self.to(self.f.algebra.modulo(characteristic))

    def ordered(self, variables: Sequence[str]) -> Problem:
        return replace(self, learned={}).to(replace(self.f.algebra, variables=tuple(variables)))

    @property
    def operators(self) -> Algebra:
        """D[s], with s before any other central generator."""
        ring = self.f.algebra
        return replace(ring, weyl=True, central=(S, *ring.central))


def from_annihilator(problem: Problem, annihilator: Sequence[Element], context: Context) -> Roots:
    """b/(s+1) generates (Ann f^s + J) ∩ K[s] (Levandovskyy and Martín-Morales 2012, Remark 2.8)."""
    algebra = problem.operators
    roots: Roots = Counter()
    for part in problem.parts:
        context.step("basis of Ann + J")
        ideal = convert([*annihilator, *part], algebra)
        basis = context.engine.groebner(
            ideal, operator_order(algebra, [S, *algebra.derivations], algebra.variables)
        )
        context.finishing = bool(basis.leading())
        b = minimal_polynomial(basis, algebra[S], algebra(1), context)
        roots |= reduced_roots(b, len(algebra.variables))
    return roots
