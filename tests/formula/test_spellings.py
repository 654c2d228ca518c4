"""What people paste and type: read as they meant it, or refused with advice that is right."""

import math
import warnings

import pytest
import sympy as sp

import moo_teach as mt

e = math.e
a, b = 0.7, 1.9


def value(text, **options):
    return mt.Problem([text], [(0, 2), (0, 2)], **options).evaluate([a, b])[0, 0]


@pytest.mark.parametrize(
    "text, expected",
    [
        (text, a * a + b)
        for text in ["x(1)^2 + x(2)", "x[1]**2 + x[2]", "x_1^2 + x_2", "x₁² + x₂", "x_{1}^{2} + x_{2}"]
    ]
    + [
        (text, a * a + b)
        for text in ["x1.^2 + x2;", "= x1.*x1 + x2./1", "np.square(x1) + x2 ;\r\n", "=POWER(x1, 2) + x2"]
    ]
    + [("x₁x₂", a * b), ("2x₁x₂²", 2 * a * b * b), ("x1\u2062x2", a * b), ("sin\u2061(x1)", math.sin(a))]
    + [
        ("Sin[x1] Exp[x[2]]", math.sin(a) * math.exp(b)),
        ("PI()*x1", math.pi * a),
        ("x1^{x2 + 1}", a ** (b + 1)),
    ]
    + [("Piecewise((1, 1 < x2 <= 3), (0, True))", 1), ("Piecewise((1, 1 < x1 <= 3), (0, True))", 0)]
    + [
        ("x1 + sin (2)", a + math.sin(2)),
        ("x1 * (3.1)", 3.1 * a),
        ("x1 (0.5)", a / 2),
        ("x1(x1 + 1)", a * (a + 1)),
    ]
    + [
        ("sum(x[i]^2, i, 1, 2)", a * a + b * b),
        ("Sum(x_i, (i, 1, 2))", a + b),
        ("prod(i x(i), i, 1, 2)", 2 * a * b),
    ]
    + [
        ("sum(x[i+1] - x[i], i, 1, 1)", b - a),
        ("sum(sum(x[j], j, 1, i), i, 1, 2)", 2 * a + b),
        ("sum(x1, i, 1, 0)", 0),
    ],
)
def test_spellings(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text, advice",
    [
        (f"x1^2 + x2^2{label}", "equation's number")
        for label in ["   (3.1)", " (2)", "\t(A.4)", ",  (3b)", " [12]", " (2-1)."]
    ]
    + [("(3.1)  x1 + x2", "equation's number"), ("x[0]", "counts from 0"), ("x0 + x1", "counts from 0")]
    + [("sum(x[i], i, 0, 1)", "counts from 0"), ("x(3)", "'x3' is not a declared"), ("x[x1]", "whole number")]
    + [
        ("np.where(x1 < 1, 0, x1)", "Piecewise"),
        ("min x1^2", "formula alone"),
        ("maximize x1", "maximize=True"),
    ]
    + [("Log[2, x1]", "base first"), ("=LOG(x1)", "spreadsheet"), ("sum(x1)", "index and its limits")]
    + [
        ("sum(x1, i, 2, -5)", "smaller limit first"),
        ("sum(x1, x2, 1, 2)", "not in use"),
        ("sum(i, i, 1, 1e9)", "10,000"),
    ]
    + [("sum(sum(sum(x1, k, 1, 99), j, 1, 99), i, 1, 99)", "10,000"), ("sum(x1, i, 1, x2)", "whole number")],
)
def test_advice(text, advice):
    with pytest.raises(mt.MooTeachError, match=advice):
        value(text)


@pytest.mark.parametrize("text", ["x(1)^2 + x(2)^2", "x[1]", "x (1) + 1", "sum(x(i), i, 1, 2)"])
def test_a_scalar_has_no_index(text):
    with pytest.raises(mt.MooTeachError, match="one number"):
        mt.Problem([text], {"x": (0, 1)})


def test_an_undeclared_e_as_a_factor_warns():
    for text in ("x1/(E*x2 + 1)", "x1/E", "3 E x1"):
        with pytest.warns(UserWarning, match="Young's modulus.*where"):
            value(text)
    with warnings.catch_warnings(action="error"):
        assert value("2*E^x1 + e*x1 + log(E)") == pytest.approx(2 * math.exp(a) + math.e * a + 1)


@pytest.mark.parametrize(
    "text, value",
    [("x/(2*e)", 1 / (2 * e)), ("e*e*x", e * e), ("x/e/e", e**-2), ("(e*x)^3", e**3), ("e^x*e", e * e)]
    + [(sp.E * sp.E * sp.Symbol("x"), e * e), ("sqrt(e^2 x^2)", e), ("x/(e + e)", 1 / (2 * e))],
)
def test_products_of_e(text, value):
    assert mt.Problem([text], {"x": (0, 10)}).evaluate([1])[0, 0] == pytest.approx(value)
