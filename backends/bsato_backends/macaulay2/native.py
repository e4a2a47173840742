"""Macaulay2's own commands, with their answers in our conventions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from bsato_backends.algebra import Algebra, Element, Row, S
from bsato_backends.macaulay2.dialect import braces
from bsato_backends.native import Command, Reply, column


def _command(
    name: str, call: str, read: Callable[[Reply], dict[str, Any]], *inputs: Sequence[Row]
) -> Command:
    return Command("macaulay2", name, call, inputs, read)


def _b(reply: Reply) -> dict[str, Any]:
    roots, factors = reply.factored("b", Algebra((), central=(S,)))
    return {"roots": roots, **({"factors": factors} if factors else {})}


def _operators(elements: Sequence[Element]) -> list[Row]:
    return column(g.to(g.algebra.operators()) for g in elements)


def _modules(degrees: Iterable[int], target: Algebra, sign: int = 1) -> Callable[[Reply], dict[str, Any]]:
    return lambda r: {"modules": {sign * k: r.rows(f"H{k}", target) or [(target(1),)] for k in degrees}}


def bfunction(f: Element) -> Command:
    return _command("globalBFunction", "bsTellB globalBFunction bsA_(0,0)", _b, _operators([f]))


def local_bfunction(f: Element, prime: Sequence[Element]) -> Command:
    call = "bsTellB localBFunction(bsA_(0,0), ideal bsB)"
    return _command("localBFunction", call, _b, column([f]), column(prime))


def general_b(equations: Sequence[Element], section: Element) -> Command:
    call = "bsTellB generalB(first entries bsA, bsB_(0,0))"
    return _command("generalB", call, _b, column(equations), column([section]))


def section_bfunction(f: Element, ideal: Sequence[Element]) -> Command:
    call = "bsHolonomic(coker bsB, () -> bsTellB (globalB(ideal bsB, bsA_(0,0)))#Bpolynomial)"
    return _command("globalB", call, _b, _operators([f]), column(ideal))


def annihilator(f: Element, power: Fraction | None) -> list[Command]:
    algebra = f.algebra.operators(*[S] * (power is None))
    if power is None:
        name, call = "AnnFs", "AnnFs bsA_(0,0)"
    elif power.denominator != 1:
        return []
    elif power < 0:
        name, call = "RatAnn", f"RatAnn(bsA_(0,0)^{-power})"
    else:
        name, call = "PolyAnn", f"PolyAnn(bsA_(0,0)^{power})"
    call = f'bsTellRows("generator", gens {call})'
    return [_command(name, call, lambda r: {"generators": r.elements("generator", algebra)}, _operators([f]))]


def weight_bfunction(relations: Sequence[Row], weights: Sequence[int]) -> Command:
    return _command("bFunction", f"bsWeightB(bsA, {braces(weights)})", _b, relations)


def restriction(relations: Sequence[Row], weights: Sequence[int], target: Algebra, dual: bool) -> Command:
    """With `dual`, the integration."""
    name = "Dintegration" if dual else "Drestriction"
    call = f"bsHolonomic(coker bsA, () -> bsTellModules {name}(coker bsA, {braces(weights)}))"
    return _command(name, call, _modules(range(sum(weights) + 1), target, -1), relations)


def localization(relations: Sequence[Row], f: Element) -> Command:
    call = "bsTellModule(0, Dlocalize(coker bsA, bsB_(0,0)))"
    return _command("Dlocalize", call, _modules([0], relations[0][0].algebra), relations, _operators([f]))


def local_cohomology(relations: Sequence[Row], support: Sequence[Element], of_functions: bool) -> Command:
    call = f"bsTellModules localCohom({'ideal bsB' if of_functions else 'ideal bsB, coker bsA'})"
    read = _modules(range(len(support) + 1), relations[0][0].algebra)
    return _command("localCohom", call, read, relations, _operators(support))


def holonomic_rank(relations: Sequence[Row]) -> Command:
    def read(reply: Reply) -> dict[str, Any]:
        ranks = reply.counts("rank")
        return {"holonomic": bool(reply.counts("holonomic")[0]), **({"rank": ranks[0]} if ranks else {})}

    call = (
        'bsTell("holonomic", if isHolonomic coker bsA then 1 else 0); bsN = holonomicRank coker bsA; '
        'if bsN =!= infinity then bsTell("rank", bsN)'
    )
    return _command("holonomicRank", call, read, relations)


def lct(equations: Sequence[Element]) -> Command:
    call = 'bsTell("lct", lct ideal bsA)'
    return _command("lct", call, lambda r: {"lct": r.numbers("lct")[0]}, column(equations))


def has_rational_singularities(f: Element) -> Command:
    call = 'bsTell("rational", if hasRationalSing {bsA_(0,0)} then 1 else 0)'
    return _command(
        "hasRationalSing",
        call,
        lambda r: {"rational_singularities": r.counts("rational") == [1]},
        column([f]),
    )


def jumping_numbers(equations: Sequence[Element]) -> Command:
    """Gives those below 1."""

    def read(reply: Reply) -> dict[str, Any]:
        numbers, ring = reply.numbers("number"), equations[0].algebra
        return {
            "numbers": numbers,
            "ideals": [reply.elements(f"ideal{i}", ring) for i in range(len(numbers))],
        }

    return _command("jumpingCoefficients", "bsJumps ideal bsA", read, column(equations))


def de_rham(f: Element) -> Command:
    return _command("deRham", "bsDeRham bsA_(0,0)", lambda r: {"betti": r.counts("betti")}, column([f]))
