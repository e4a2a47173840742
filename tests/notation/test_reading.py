import flint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import bsato
from bsato import tasks
from bsato.notation.parser import parse
from bsato_backends.algebra import Algebra
from support import b, polynomials, roots

CUSP = roots("-5/6 -1 -7/6")


def understood(f, vars=None):
    question = tasks.load("bfunction")(f, vars)
    return " ".join(question.vars), str(question.f)


@pytest.mark.parametrize(
    ("text", "variables", "f"),
    [
        ("x**2", "x", "x^2"),
        ("x²", "x", "x^2"),
        ("2x", "x", "2*x"),
        ("3 x y", "x y", "3*x*y"),
        ("−x", "x", "-x"),
        ("0.5*x+0.1", "x", "1/2*x+1/10"),
        ("x^{10}", "x", "x^10"),
        ("x10*x2", "x2 x10", "x2*x10"),
        ("x_1^2", "x_1", "x_1^2"),
        ("x(1)^2", "x(1)", "x(1)^2"),
        ("xy+x+y", "x y", "x*y+x+y"),
        ("alpha^2", "alpha", "alpha^2"),
        ("s*t+e*I", "I e s t", "I*e+s*t"),
        ("-x^2", "x", "-x^2"),
    ],
)
def test_what_people_type(text, variables, f):
    found = understood(text)
    assert set(found[0].split()) == set(variables.split()) and understood(text, variables)[1] == f


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0", "zero"),
        ("x-x", "zero"),
        ("1/x", "position|column"),
        ("x^(1/2)", "position|column"),
        ("x^-1", "position|column"),
        ("sin(x)", "sin"),
        ("x+*y", "position|column"),
        ("(x+y", "position|column"),
        ("", "f:"),
        ("x2+y3", "vars"),
        ("xyz", "vars"),
        ("__import__('os')", "f:"),
        ("(x+y+z)^1000000", "limit"),
        ("(x+y+z+w)^900", "limit"),
        ("(" * 5000 + "x" + ")" * 5000, "limit"),
        ("9^9999^9999", "f:"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, cause):
    with pytest.raises(bsato.InputError, match=cause):
        understood(text)


def test_vars_settle_an_ambiguity():
    assert understood("x2+y3", "x,y")[1] == "y^3+x^2"
    assert understood("xyz", "x,y,z")[1] == "x*y*z"


@given(polynomials("xyz"), polynomials("xyz"))
def test_the_parser_agrees_with_sympy_and_reads_its_output(f, g):
    text, ring = f"({f})^2-({g})/3*({f})", Algebra(("x", "y", "z"))
    found = parse(text, ring)
    assert sympy.expand(found.to_sympy() - sympy.sympify(text)) == 0
    assert parse(str(found), ring) == found


@settings(max_examples=500)
@given(st.text("xy12 +-*/^(){}[],._²−\\;$", max_size=12))
def test_any_text_is_read_or_refused(text):
    try:
        assert understood(text)[1]
    except bsato.InputError as error:
        assert str(error).startswith(("f:", "vars:"))


def test_other_libraries_polynomials():
    x, y = sympy.symbols("x y")
    u, v = flint.fmpq_mpoly_ctx.get(("u", "v")).gens()
    assert b(x**2 + y**3 / 2) == b(sympy.Poly(x**2 + y**3)) == b(u**2 + v**3) == CUSP
    with pytest.raises(bsato.InputError):
        b(sympy.sin(x))


def test_a_taken_name_gives_way():
    found = bsato.bfunction("s^2+t^3")
    assert str(found).startswith("b(s_) =") and "s_" in found.remarks()[0]
