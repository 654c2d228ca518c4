"""Lesson 8's game and lesson 9's tour, played to their ends in a real JupyterLab."""

import os

import pytest
from playwright.sync_api import expect

from tests.browser.jupyter import CHROMIUM, jupyterlab
from tests.browser.touching import centre, drag, look_at, new_picture, until

pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("MOO_TEACH_REQUIRE_BROWSER"),
    reason="no Chromium on the PATH; install it, or set MOO_TEACH_CHROMIUM to its path",
)
SHOWN = ("Board", "Variation", "Tour")
FITS = "lab => lab.offsetHeight <= lab.closest('.jp-WindowedPanel-outer').clientHeight"


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("cpos")) as jupyter:
        name = jupyter.write(
            "games.ipynb", "from moo_teach import labs", *(f"labs.{lab}Lab()" for lab in SHOWN)
        )
        with jupyter.running(name) as page:
            expect(page.locator(".moo-lab")).to_have_count(len(SHOWN))
            yield page.locator(".moo-lab")


def press(lab, label, reply):
    lab.get_by_role("button", name=label, exact=True).click()
    expect(lab).to_contain_text(reply)
    until(lab, FITS)


def choose(lab, menu, name):
    lab.locator(".widget-dropdown", has_text=menu).locator("select").select_option(label=name)


def type_cut_point(lab, text):
    readout = lab.locator(".widget-readout:visible")
    with new_picture(lab):
        readout.fill(text)
        readout.press("Enter")


def test_the_board_is_won_and_cpos_goes_on(shown):
    lab = shown.first
    look_at(lab)
    scissors = lab.get_by_title("Drag the scissors")
    x, y = centre(scissors)
    with new_picture(lab):
        drag(lab.page, (x, y), (x - 0.19 * lab.locator(".moo-panel").nth(2).bounding_box()["width"], y))
    press(lab, "Cut", "Refused. A cut point must be dominated")
    press(lab, "Bin", "Refused. Only a solution of degree −1")
    type_cut_point(lab, "2.5")
    press(lab, "Cut", "A splits into A1 and A2")
    press(lab, "Bin", "A1 was dominated")
    type_cut_point(lab, "4.9")
    press(lab, "Cut", "A2 splits into A3 and A4")
    for name in ("A4", "B"):
        choose(lab, "solution", name)
        press(lab, "Bin", f"{name} was dominated")
    choose(lab, "solution", "C")
    choose(lab, "partner", "D")
    press(lab, "Merge into partner", "does not lie inside")
    press(lab, "Join with partner", "C becomes the union")
    choose(lab, "solution", "D")
    choose(lab, "partner", "C")
    press(lab, "Merge into partner", "You have reached the goal in 7 moves")
    press(lab, "Let CPOS go on", "which is where it stops")
    expect(lab).to_contain_text("2 solutions")
    press(lab, "Undo", "You have reached the goal")


def test_an_operator_opens_firing_although_the_browser_rounds_its_sliders(shown):
    lab = shown.nth(SHOWN.index("Variation"))
    look_at(lab)
    expect(lab).to_contain_text("So they recombine into [0.20, 1.80]")


def test_the_tour_is_taken_with_the_first_option_of_every_question(shown):
    lab = shown.last
    look_at(lab)
    for number in range(1, 11):
        expect(lab).to_contain_text(f"Event {number} of 10")
        expect(lab).to_contain_text("Predict.")
        lab.locator(".moo-guess button.mod-primary:visible").first.click()
        expect(lab).to_contain_text("You said")
        press(lab, "Reveal", "Ask again")
        lab.get_by_role("button", name="Next", exact=True).click()
    expect(lab).to_contain_text("Your predictions: 5 right out of 10.")
    press(lab, "Previous", "Event 9 of 10")
    expect(lab).to_contain_text("You said “it mutates”")
