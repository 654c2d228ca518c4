"""The CPOS project's lab runs altered rules, and they do what the worked solution says."""

import nbformat
import pytest

import moo_teach as mt
from moo_teach.labs.projects import YourCpos
from moo_teach.labs.projects.cpos import ALTERATIONS, NO_CUTS, OLD_VERDICTS, PATIENCE, Halt, Tools
from tests.support import ROOT

SEEDS = range(4)


def worked(**changes):
    names = {}
    for cell in nbformat.read(ROOT / "notebooks/solutions/build_cpos.ipynb", 4).cells:
        if "answer" in cell.metadata.get("tags", []):
            exec(cell.source, names)  # noqa: S102
    names.update(changes)
    return names


def lab_of(names):
    return YourCpos(*(names[function] for function in YourCpos.steps.values()))


def last_population(number, seed, alteration=ALTERATIONS[0], limit=100, **changes):
    tools = Tools(mt.problems.cpos_example(number), seed, alteration)
    return worked(**changes)["cpos"](tools.first, tools, PATIENCE, limit)[-1]


def switched_off(population, degrees):
    return set(population)


@pytest.mark.parametrize("seed", SEEDS)
def test_on_example_3_it_dies_out_only_if_verdicts_are_reused(seed):
    assert last_population(3, seed)
    with pytest.raises(Halt, match="died out"):
        last_population(3, seed, OLD_VERDICTS)


@pytest.mark.parametrize("seed", SEEDS)
def test_what_each_operator_is_for(seed):
    unmerged = last_population(2, seed, merge=switched_off)
    assert len(unmerged) > 4 and any(a < c and d < b for a, b in unmerged for c, d in unmerged)
    with pytest.raises(Halt, match="passing 300"):
        last_population(2, seed, vanish=switched_off)
    assert max(high - low for low, high in last_population(2, seed, NO_CUTS)) > 6  # regions are 2π apart


def test_the_lab_runs_a_function_that_departs_from_its_step_and_says_so():
    lab = lab_of(worked(vanish=switched_off))
    assert "halted for passing 300" in lab.sentence and "do not follow their steps: C4 vanish" in lab.sentence


def test_the_lab_runs_every_alteration_of_the_tools():
    lab, sentences = lab_of(worked()), set()
    lab.move_controls({"example": "Example 3"})
    for alteration in ALTERATIONS:
        lab.move_controls({"tools": alteration})
        sentences.add(lab.sentence)
    assert len(sentences) == len(ALTERATIONS) and "it has died out" in lab.sentence


def test_code_that_fails_is_reported_beside_the_checklist():
    lab = lab_of(worked(merge=lambda population, degrees: 1 / 0))
    assert "could not be run (ZeroDivisionError" in lab.sentence and "C3 merge" in lab.sentence
