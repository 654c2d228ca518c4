"""Slips that students make get a hint of their own."""

import itertools

import numpy as np
import pytest

from moo_teach.exercises import check
from moo_teach.exercises.cases import beats


def test_a_grid_made_by_arange_is_refused():
    def grid(lower, upper, k):
        sides = [np.arange(a, b + (b - a) / n, (b - a) / n) for a, b, n in zip(lower, upper, k)]
        return list(itertools.product(*sides))

    assert "np.arange" in check("A4", grid).hint


def test_pieces_must_be_tuples_since_later_steps_put_them_in_sets():
    def split(s, cut, bad):
        return [[s[0], cut], [cut, s[1]]] if bad and s[0] < cut < s[1] else [s]

    assert "tuple, not list" in check("C2", split).hint
    assert check("C2", lambda *case: list(map(tuple, split(*case))))


def test_a_caret_is_explained():
    assert "Write **" in check("4c", lambda b, r, t: (1 - b) ^ (r * t)).hint
    assert "Write **" not in check("4c", lambda b, r, t: b * r * t).hint


def no_worse(a, b):
    return all(p <= q for p, q in zip(a, b))


def update_with(blocks=beats, evicts=beats, any_or_all=any):
    def update(archive, x, fx):
        if archive and any_or_all(blocks(image, fx) for image in archive.values()):
            return archive
        return {point: image for point, image in archive.items() if not evicts(fx, image)} | {x: fx}

    return update


def deletes_in_the_loop(archive, x, fx):
    if not any(beats(image, fx) for image in archive.values()):
        for point in archive:
            if beats(fx, archive[point]):
                del archive[point]
        archive[x] = fx
    return archive


def forgets_a_return(archive, x, fx):
    if not any(beats(image, fx) for image in archive.values()):
        return update_with()(archive, x, fx)


@pytest.mark.parametrize(
    "answer, words",
    [
        (update_with(blocks=no_worse), "this newcomer must enter"),
        (update_with(evicts=no_worse), "ties with the newcomer must stay"),
        (update_with(any_or_all=all), "One such member is enough"),
        (update_with(evicts=lambda a, b: not beats(b, a) and a != b), "Only the members"),
        (deletes_in_the_loop, "while you loop"),
        (forgets_a_return, "in every case"),
        (lambda *case: list(update_with()(*case)), "Return a dictionary"),
    ],
)
def test_each_bug_of_an_archive_has_its_own_hint(answer, words):
    assert words in check("A6", answer).hint


def test_only_one_order_of_the_proof_is_accepted():
    assert [order for order in itertools.permutations("ABCDEF") if check("3e", order)] == [tuple("CFDAEB")]
    assert check("3e", "c, d, f, a, e, b").hint.startswith("D comes too early")
    assert "every letter once" in check("3e", "CFD").hint
