"""The global b-function: take a shortcut where a theorem allows one, and otherwise race the routes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeVar

from bsato.algorithms.bfunction import briancon_maisonobe, homogeneous, initial, lattice, truncated
from bsato.algorithms.bfunction.problem import Problem
from bsato.algorithms.bfunction.split import Point, SingularLocus, singular_locus
from bsato.algorithms.bfunction.structure import essential, from_structure
from bsato.algorithms.bfunction.variable_orders import variable_orders
from bsato.algorithms.context import Context
from bsato.algorithms.ideals import jacobian
from bsato.algorithms.modular import Plan, certified
from bsato.algorithms.race import Entrant, race
from bsato.algorithms.roots import Roots, s_plus_one
from bsato.errors import NotApplicableError
from bsato_backends.algebra import Element

T = TypeVar("T")

ROUTES: dict[str, Callable[[Problem, Context], Roots]] = {
    "truncated": truncated.reduced_bfunction,
    "briancon-maisonobe": briancon_maisonobe.reduced_bfunction,
    "initial": initial.reduced_bfunction,
}
METHODS = ("split", "homogeneous", "lattice", *ROUTES)

# When each entrant joins a race, in seconds.
DELAYS = (0.0, 0.08, 1.0, 2.0, 4.0, 8.0, 16.0)


def plans(
    problem: Problem, routes: Mapping[str, Callable[[Problem, Context], T]], late: float = 0.0
) -> list[Plan[T]]:
    """Pair the first two routes with each order of the variables, and later routes with the best one."""

    def run(name: str, ordered: Problem, characteristic: int, context: Context) -> T:
        return routes[name](ordered.modulo(characteristic), context)

    orders, names = variable_orders(problem.f), list(routes)
    pairs = [(name, order) for order in orders for name in names[:2]]
    pairs[3:3] = [(name, orders[0]) for name in names[2:]]
    return [
        Plan(f"{name} ({', '.join(order)})", partial(run, name, problem.ordered(order)), late + delay)
        for (name, order), delay in zip(pairs, DELAYS)
    ]


def at_point(f: Element, point: Point, fallback: Sequence[Plan[Roots]], context: Context) -> Roots:
    """Return b/(s+1) at an isolated singular point."""
    if point.is_rational and context.settings.method != "lattice":
        with context.lane("homogeneous") as lane:
            if (roots := homogeneous.reduced_bfunction(point.germ(f)[0], lane)) is not None:
                return roots
    plan = Plan("lattice", lambda p, lane: lattice.reduced_bfunction(*point.germ(f, p), lane))
    return certified([plan, *fallback], [f], context)


def _by_components(problem: Problem, context: Context, report: bool) -> Roots:
    f, forced = problem.f, context.settings.method == "lattice"
    # The decomposition is exact, so on huge input the routes modulo a prime may beat it.
    entrants: list[Entrant[SingularLocus | Roots]] = [
        Entrant("split", lambda lane: singular_locus(f, lane, problem.equations)),
        Entrant("unsplit", partial(certified, plans(problem, ROUTES), [f, *problem.equations]), 2.0),
    ]
    _, locus = race(entrants[: 1 if forced else 2], context)
    if not isinstance(locus, SingularLocus):
        return locus
    if forced and locus.parts:
        raise NotApplicableError("the lattice method needs isolated singularities, and those of f are not")
    if len(locus.points) + len(locus.parts) != 1:
        context.used("split")
    roots: Roots = Counter()
    fallback = [] if forced else plans(problem, ROUTES, late=3.0)[:2]
    for point in locus.points:
        roots |= at_point(f, point, fallback, context)
        if report:
            context.root.divisor = roots.copy()
    if locus.parts:
        remaining = Problem(f, locus.parts, problem.equations)
        roots |= certified(plans(remaining, ROUTES), [f, *problem.equations], context)
    return roots


def reduced_bfunction(
    f: Element, context: Context, equations: Sequence[Element] = (), report: bool = False
) -> Roots:
    """Return the roots of b/(s+1) for a non-constant f, by the method that the settings name.

    With `report`, the factors found on the way are left in the context for a time-out's message.
    """
    method = context.settings.method
    if method not in ROUTES and not equations:
        f = essential(f)
    problem = Problem(f, [[f, *jacobian(f), *equations]], equations)
    if method in ROUTES:
        return certified(plans(problem, {method: ROUTES[method]}), [f, *equations], context)
    if method not in ("split", "lattice"):
        with context.lane("homogeneous") as lane:
            roots = homogeneous.reduced_bfunction(f, lane)
        if roots is None and method == "homogeneous":
            raise NotApplicableError(
                "the homogeneous method needs a weighted homogeneous isolated singularity"
            )
        if roots is None and not equations:
            roots = from_structure(f, partial(reduced_bfunction, context=context), context)
        if roots is not None:
            return roots
    return _by_components(problem, context, report)


def bfunction(f: Element, context: Context, equations: Sequence[Element] = ()) -> Roots:
    if not f.involves(f.algebra.variables):
        context.used("definition")
        return Counter()
    return reduced_bfunction(f, context, equations, report=True) + s_plus_one()
