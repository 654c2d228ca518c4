"""Named parts and sums."""

import math

import pytest
import sympy as sp

import moo_teach as mt

a, b = 0.7, 1.9


def value(text, **options):
    return mt.Problem([text], [(0, 2), (0, 2)], **options).evaluate([a, b])[0, 0]


def test_named_parts_in_any_order():
    where = {"A": "pi r^2", "r": "x1/n", "n": 2, "E": 10, "c": [3, 4]}
    assert value("E A + sum(c[i] x[i], i, 1, n)", where=where) == pytest.approx(
        2.5 * math.pi * a * a + 3 * a + 4 * b
    )
    assert mt.Problem(["x"], {"x": (0, "2h")}, where={"h": 1.5}).upper == 3


@pytest.mark.parametrize(
    "where, message",
    [
        ({"u": "v + 1", "v": "2u"}, "circular: u → v → u"),
        ({"u": "u"}, "circular: u → u"),
        ({"x1": 3}, "twice"),
    ]
    + [({"u": "z"}, "In where, u: 'z' is not"), ({"u": None}, "not a formula"), (["u = 3"], "must map")]
    + [({f"u{i}": f"sin(u{i + 1}) + cos(u{i + 1})" for i in range(40)} | {"u40": "x1"}, "10,000 parts")]
    + [({f"u{i}": f"sin(u{i + 1})" for i in range(300)} | {"u300": "x1"}, "deep")],
)
def test_bad_named_parts(where, message):
    with pytest.raises(mt.MooTeachError, match=message):
        value("x1", where=where)


def test_sympy_sums():
    x, (i, n) = sp.IndexedBase("x"), sp.symbols("i n")
    total = sp.Sum(x[i] ** 2, (i, 1, n)) + sp.Product(x[i] + i, (i, 1, 2))
    assert value(total, where={n: 2}) == pytest.approx(a * a + b * b + (a + 1) * (b + 2))


@pytest.mark.parametrize(
    "text", ["g(x2)/x1", "g( x[2] )", "g(x_2)", "g(x₂)", "g(x(2))", "g(0.5)", "g(x1, x2)"]
)
def test_a_named_part_takes_no_argument(text):
    with pytest.raises(mt.MooTeachError, match="g is a named part"):
        mt.Problem([text], [(1, 2), (0, 5)], where={"g": "1 + x2"})


def test_a_named_part_still_multiplies_a_bracket():
    assert mt.Problem(["g(1 - x1)"], [(1, 3), (0, 5)], where={"g": "1 + x2"}).evaluate([3, 1])[0, 0] == -4
