"""What is measured."""

from fractions import Fraction
from pathlib import Path

from benchmarks.compare import Case, Suite
from bsato.recipes.load import load

RECIPES = Path(__file__).parent.parent / "recipes"
WITH_PROOF = {"bsato": [], "--proof": ["--proof"]}
SINGULAR = ("bernstein", "bfctAnn", "bfct")
PUBLISHED = {  # Levandovskyy and Martín-Morales 2012
    "example-3.3": "47 min for the slowest root",
    "example-3.7": "41.5 min",
    "example-4.1": "about 3.4 min",
    "example-4.4": "5 min",
    "example-4.4-quadruple": "225 s",
    "example-4.6": "11 s",
    "example-5.1": "8 min",
    "example-5.3": "38 s",
    "example-6.2": "under 5 s, given β",
}


def jobs(name):
    return [job for job in load(str(RECIPES / f"{name}.yaml")) if not job.source]


def cases(name, task=None):
    return [Case(j.name, task or j.task, dict(j.inputs), {} if task else j.expect) for j in jobs(name)]


def root_cases():
    """The largest, the middle and the least root, and a number near the middle one that is no root."""
    for job in jobs("hard"):
        roots = sorted(map(Fraction, job.expect["roots"]), reverse=True)
        middle = len(roots) // 2
        for root in (roots[0], roots[middle], roots[-1], (roots[middle] + roots[middle - 1]) / 2):
            expect = {"multiplicity": job.expect["roots"].get(str(root), 0)}
            yield Case(f"{job.name} at {root}", "check-root", {**job.inputs, "root": str(root)}, expect)


def origin_cases():
    for case in cases("hard"):
        yield Case(case.name, "bfunction", {**case.inputs, "at": [0] * len(case.question().vars)})


def listed(task, *polynomials):
    return Suite([Case(f, task, {"f": f}) for f in polynomials], cap=10)


SUITES = {
    "start": lambda: Suite([Case("cusp", "bfunction", {"f": "x^2+y^3"})], ("bfct",)),
    "hard": lambda: Suite(cases("hard"), SINGULAR, WITH_PROOF),
    "challenges": lambda: Suite(cases("challenges"), (), WITH_PROOF, own_cap=300),
    "survey": lambda: Suite(cases("survey"), SINGULAR, cap=3, own_cap=60),
    "frontier": lambda: Suite(cases("frontier"), (), own_cap=900),
    "checkroot-paper": lambda: Suite(cases("papers/checkroot"), (), own_cap=600, published=PUBLISHED),
    "annihilator": lambda: Suite(cases("hard", "annihilator"), ("Sannfs",), cap=30, own_cap=30),
    "local": lambda: Suite(list(origin_cases()), ("localBFunction",), cap=15),
    "check-root": lambda: Suite(list(root_cases()), ("checkRoot",), cap=30),
    "modules": lambda: Suite(
        cases("modules"),
        (
            *("bFunction", "generalB", "globalB", "Drestriction", "Dintegration"),
            *("Dlocalize", "localCohom", "holonomicRank"),
        ),
        cap=30,
    ),
    "standard-basis": lambda: Suite(
        [case for case in cases("local-bases") if case.task == "standard-basis"],
        variants={method: ["--method", method] for method in ("ecart", "lazard")},
        own_cap=60,
    ),
    "lct": lambda: listed("lct", "(x^2+y^3)*(x-y)", "x^4+y^5+x*y^4", "y*(x^3-y^2*z^2)", "[x^3, x*y, y^4]"),
    "jumping-numbers": lambda: listed("jumping-numbers", "x^3+y^4", "(x^2+y^3)*(x-y)", "x^4+y^5+x*y^4"),
    "spectrum": lambda: listed(
        "spectrum", "x^9+y^10+x*y^9", "z^6+x^4*z+y^5+x*y^4", "z^7+(x^2*z+y^3)*(x^3+y^2*z)"
    ),
    "bs-ideal": lambda: listed(
        "bs-ideal", "[z, x^4+y^4+2*z*x^2*y^2]", "[x, y, x+y, x-y]", "[x^2+y^3, x^3+y^2]", "[x, y, z, x+y+z]"
    ),
    "de-rham": lambda: listed("de-rham", "x^3+y^3-1", "x^3+y^3+z^3", "x*y*z*(x+y+z)", "x^4+y^5+x*y^4"),
}
