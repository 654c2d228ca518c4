"""The course in a real Jupyter. These tests are in one file so that they share one server and one page."""

import os
import re
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.jupyter import CHROMIUM, Jupyter, jupyterlab
from tests.browser.touching import (
    centre,
    drag,
    look_at,
    new_picture,
    picture,
    pull,
    pull_every_handle,
    type_into,
    until,
)
from tests.support import LAB_NAMES, LESSONS

pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("MOO_TEACH_REQUIRE_BROWSER"),
    reason="no Chromium on the PATH; install it, or set MOO_TEACH_CHROMIUM to its path",
)

RAW_MATHEMATICS = """root =>
    [...root.querySelectorAll('.jp-RenderedMarkdown, .jp-RenderedLatex, .widget-htmlmath')]
    .map(node => { const copy = node.cloneNode(true);
                   copy.querySelectorAll('mjx-container, code').forEach(part => part.remove());
                   return copy.textContent })
    .filter(text => /[$\\\\]/.test(text))"""
COUNT_FRAMES = """image => {
    window.frames_ = 0;
    new MutationObserver(() => window.frames_++).observe(image, {attributeFilter: ['src']}) }"""
# 400 moves in one go, faster than any kernel can answer, ending beyond the right end.
FAST_DRAG = """(node, [type, clientY]) => {
    for (let i = 0; i <= 400; i++) {
        const clientX = i < 400 ? 380 + i % 20 * 10 : 2000;
        node.dispatchEvent(new PointerEvent(type, {bubbles: true, buttons: 1, clientX, clientY})) } }"""
FITS = "lab => lab.offsetHeight <= lab.closest('.jp-WindowedPanel-outer').clientHeight"
# Presses Stop, and gives the seconds until the sentence admits it.
TIME_TO_STOP = """lab => new Promise(resolve => {
    const start = performance.now(), words = lab.querySelector('.moo-words');
    const check = () => /interrupted/.test(words.textContent) && resolve((performance.now() - start) / 1000);
    new MutationObserver(check).observe(words, {childList: true, subtree: true});
    setTimeout(resolve, 20000, Infinity);
    lab.querySelector('.moo-work button').click() })"""
IMPORT = "from moo_teach import labs"
BAR_LAB = """
from moo_teach.labs import base, controls
class BarLab(base.Lab):
    def make_controls(self):
        return {"ends": controls.span("ends", -2, 6, (0, 3)), "y": controls.slider("height", -1, 1, 0.1, 0)}
    def backdrop(self, v):
        self.ax = self.canvas.figure.subplots(subplot_kw={"xlim": (-3, 7), "ylim": (-2, 2)})
    def draw(self, v):
        self.canvas.line(self.ax, "bar", v.ends, [v.y, v.y], lw=8)
        self.handle(self.ax, "the left end", ("ends", 0), v.y)
        self.handle(self.ax, "the right end", ("ends", 1), v.y)
        self.bar_handle(self.ax, "the bar", "ends", v.y)
        return f"From {v.ends[0]:g} to {v.ends[1]:g} at {v.y:g}."
bar = BarLab()
heights = []
bar.controls["y"].observe(lambda change: heights.append(change.new), "value")
bar
"""
STILLS = ".jp-RenderedImage img:visible"


def labs_in(path):
    cells = nbformat.read(path, 4).cells
    return [found[1] for cell in cells if (found := re.fullmatch(r"labs\.([A-Z]\w+)\(.*\)", cell.source))]


@pytest.fixture(scope="module")
def jupyter(tmp_path_factory):
    assert CHROMIUM, "MOO_TEACH_REQUIRE_BROWSER is set, but there is no Chromium"
    with jupyterlab(tmp_path_factory.mktemp("jupyter")) as opened:
        yield opened


def assert_clean(page):
    page.wait_for_function(f"({RAW_MATHEMATICS})(document).length === 0", timeout=30_000, polling=200)
    trouble = (
        "[data-mime-type*='stderr'], [data-mime-type*='error'], mjx-merror, "
        ".jupyter-widgets-error-widget, .moo-lab [role=alert]"
    )
    assert page.locator(trouble).all_inner_texts() == []


def try_out(lab):
    look_at(lab)
    assert lab.evaluate(FITS) and len(picture(lab).get_attribute("alt")) > 10
    expect(lab.locator(".noUi-handle:not([aria-label]), [aria-label='']")).to_have_count(0)
    if lab.locator(".moo-guess").count():
        if (marker := lab.get_by_title("Drag your guess")).count():
            pull(lab, marker)
        lab.get_by_role("button", name="Reveal").click()
        expect(lab.get_by_role("button", name="Ask again")).to_be_visible()
        expect(marker).to_have_count(0)
        wait_for_kernel(lab)
    pull_every_handle(lab)
    if (slider := lab.locator(".noUi-handle:visible").first).count():
        at_end = slider.get_attribute("aria-valuenow") == slider.get_attribute("aria-valuemax")
        with new_picture(lab):
            slider.press("ArrowLeft" if at_end else "ArrowRight")
            if lab.get_by_role("button", name="Save page").count():  # two designs may share a pixel
                slider.press("Home" if at_end else "End")
    assert lab.evaluate(FITS)


def wait_for_kernel(lab):
    lab.page.wait_for_function(f"{Jupyter.SESSION}.session.kernel.status === 'idle'", polling=30)


ELSEWHERE = sorted(set(LAB_NAMES).difference(*map(labs_in, LESSONS)))


@pytest.mark.parametrize("name", [path.name for path in LESSONS] + ["other_labs.ipynb"] * bool(ELSEWHERE))
def test_the_lesson_runs_and_every_handle_and_lab_responds(jupyter, name):
    if not (jupyter.course / name).exists():
        jupyter.write(name, IMPORT, *(f"labs.{lab}()" for lab in ELSEWHERE))
    with jupyter.running_warm(name) as page:  # nbval runs each lesson in a kernel of its own
        expect(page.locator(".moo-lab")).to_have_count(len(labs_in(jupyter.course / name)))
        for lab in page.locator(".moo-lab").all():
            try_out(lab)
        assert_clean(page)


def test_the_foot_of_a_lesson_leads_back_to_its_top(jupyter):
    with jupyter.running_warm("04_t_min.ipynb") as page:
        expect(link := page.get_by_role("link", name="Go back to the top")).to_be_in_viewport()
        link.click()
        expect(page.locator(".jp-Notebook h1")).to_be_in_viewport()


class TestPlaying:
    """Typing, dragging a bar, and the games of lessons 3 and 4."""

    @pytest.fixture(scope="class")
    @staticmethod
    def shown(jupyter):
        names = ["PromiseLab", "MutationCostLab", "SupposeLab", "SearchLab", "ReadOffLab"]
        source = "from moo_teach import exercises; labs.source(exercises.require)"
        cells = [IMPORT, *(f"labs.{name}()" for name in names), BAR_LAB, source]
        with jupyter.running_warm(jupyter.write("playing.ipynb", *cells)) as page:

            def find(name):
                look_at(lab := page.locator(".moo-lab").nth([*names, "BarLab"].index(name)))
                return lab

            yield find

    @pytest.mark.parametrize(
        "name, label, text, key, readout, words",
        [
            ("PromiseLab", "claimed β", "0.08", "Enter", "0.08", "β is above the true"),
            ("PromiseLab", "claimed β", "1/25", "Tab", "0.04", "Both claims are true"),
            ("PromiseLab", "claimed β", "0.041", "Enter", "0.04", "has no position 0.041"),
            ("PromiseLab", "claimed M", "3", "Enter", "3", "M is below m"),
            ("PromiseLab", "claimed M", "many", "Enter", "3", "was not understood"),
            ("BarLab", "height", "−0.5", "Enter", "−0.50", "at -0.5"),
            ("BarLab", "ends", "-1, 2", "Enter", "−1.00 – 2.00", "From -1 to 2"),
        ],
    )
    def test_a_typed_value_acts(self, shown, name, label, text, key, readout, words):
        lab = shown(name)
        field = type_into(lab, label, text, key)
        expect(lab).to_contain_text(words)
        expect(field).to_have_text(readout)

    def test_a_bar_is_dragged_whole_by_any_place_along_it(self, shown):
        lab = shown("BarLab")
        low, high = map(float, re.search(r"From (\S+) to (\S+)", lab.inner_text()).groups())
        box = lab.get_by_title("Drag the bar").bounding_box()
        x, y = box["x"] + 0.7 * box["width"], box["y"] + box["height"] / 2
        drag(lab.page, (x, y), (x + box["width"] / (high - low), y))
        expect(lab).to_contain_text(f"From {low + 1:g} to {high + 1:g}")

    def test_the_browser_sends_back_no_rounded_copy_of_a_value(self, jupyter, shown):
        """Such a copy can arrive after the end of a drag, and undo it."""
        lab = shown("BarLab")
        jupyter.value_of("heights.clear()")
        wanted = [0.1, 0.3, 0.6, 0.7, -0.3, -0.1, 0.2]
        for height in wanted:
            type_into(lab, "height", str(height))
            expect(lab).to_contain_text(f"at {height}.")
        assert jupyter.value_of("heights") == str(wanted)

    def test_enter_commits_a_typed_guess(self, shown):
        lab = shown("MutationCostLab")
        lab.get_by_role("textbox").press_sequentially("10^6")
        lab.get_by_role("textbox").press("Enter")
        expect(lab).to_contain_text("You said 1,000,000. Drag the dot")

    def test_the_ghost_is_pulled_into_the_contradiction(self, shown):
        lab = shown("SupposeLab")
        lab.get_by_role("button", name="partly outside it").click()
        expect(lab).to_contain_text("Pull the ghost off the curve")
        expect(lab).to_contain_text("No contradiction")
        wait_for_kernel(lab)
        x, y = centre(lab.get_by_title("Drag the ghost"))
        drag(lab.page, (x, y), (x - 40, y + 60))
        expect(lab).to_contain_text("CONTRADICTION")
        expect(lab).to_contain_text("none of those is in the corner. In fact it is “wholly inside")

    def test_the_search_is_lost_and_then_won(self, shown):
        lab = shown("SearchLab")
        lab.get_by_role("button", name="Stop, and show").click()
        expect(lab).to_contain_text(re.compile("MISSED.*won 0 of 1"))
        lab.get_by_role("button", name="New game").click()
        for t in range(2, 13):
            lab.get_by_role("button", name="Draw 5 more").click()
            expect(lab).to_contain_text(f"Game 2, iteration {t}.")
        lab.get_by_role("button", name="Stop, and show").click()
        expect(lab).to_contain_text(re.compile("t = 12 with all.*won 1 of 2"))

    def test_the_level_line_is_dragged_to_the_answer(self, shown):
        lab = shown("ReadOffLab")
        lab.get_by_role("button", name="about twice", exact=True).click()
        expect(lab).to_contain_text("Drag the level line")
        wait_for_kernel(lab)
        x, y = centre(lab.get_by_title("Drag the level line"))
        drag(lab.page, (x, y), (x, y + 200))
        expect(lab).to_contain_text("it is “less than twice”")
        expect(lab).to_contain_text("t_min = 39")

    def test_shown_source_is_not_wrapped(self, jupyter, shown):
        code = jupyter.page.locator(".jp-OutputArea pre").filter(has_text="def require")
        code.scroll_into_view_if_needed()
        lines = len(code.text_content().strip().splitlines())
        assert code.bounding_box()["height"] < 13 * 1.35 * (lines + 2)


class TestOneLab:
    @pytest.fixture(scope="class")
    @staticmethod
    def shown(jupyter):
        name = jupyter.write("one.ipynb", IMPORT, "labs.DominanceLab()", "labs.PipelineLab()")
        with jupyter.running(name) as page:
            yield page.locator(".moo-lab")

    @pytest.fixture
    def lab(self, shown):
        look_at(shown.first)
        return shown.first

    def test_a_guess_comes_before_the_answer(self, lab):
        expect(lab.page.locator(STILLS)).to_have_count(0)
        with new_picture(lab):
            lab.get_by_role("slider", name="x2", exact=True).press("ArrowLeft")
        assert "Pareto" not in lab.inner_text() + picture(lab).get_attribute("alt")
        with new_picture(lab):
            lab.locator(".moo-panel").first.click()  # its middle is (0, 0)
        lab.get_by_role("button", name="Commit").click()
        expect(lab).to_contain_text("You chose (0, 0).")
        assert "Pareto" not in lab.inner_text() + picture(lab).get_attribute("alt")
        lab.get_by_role("button", name="Reveal").click()
        expect(lab).to_contain_text("You chose (0, 0): right. The places where no move helps both")
        expect(picture(lab)).to_have_attribute("alt", re.compile("Pareto set.*your guess"))

    @pytest.mark.parametrize("grip", ["slider", "handle"])
    def test_a_fast_drag_ends_on_its_last_value_without_a_backlog(self, lab, grip):
        slider, mouse = lab.get_by_role("slider", name="x1", exact=True), lab.page.mouse
        type_into(lab, "x2", "1.1")
        expect(lab.get_by_role("slider", name="x2", exact=True)).to_have_attribute("aria-valuetext", "1.10")
        slider.press("Home")
        expect(slider).to_have_attribute("aria-valuetext", "−2.00")
        wait_for_kernel(lab)
        node = slider if grip == "slider" else lab.get_by_title("Drag x̄")
        node.hover()
        picture(lab).evaluate(COUNT_FRAMES)
        mouse.down()
        node.evaluate(FAST_DRAG, ["mousemove" if grip == "slider" else "pointermove", centre(node)[1]])
        expect(slider).to_have_attribute("aria-valuetext", "2.00")
        expect(lab).to_contain_text(re.compile(r"f\(x̄\) = \(10\.21, 2\.21\)"))
        mouse.up()
        assert 1 <= lab.page.evaluate("window.frames_") <= 10

    def test_a_finger_drags_a_handle(self, jupyter, lab):
        (x, y), slider = centre(lab.get_by_title("Drag x̄")), lab.get_by_role("slider", name="x2", exact=True)
        for kind, points in ("Start", [y]), ("Move", [y + 40]), ("Move", [y + 300]), ("End", []):
            touch = {"type": f"touch{kind}", "touchPoints": [{"x": x, "y": y} for y in points]}
            jupyter.devtools.send("Input.dispatchTouchEvent", touch)
        expect(slider).to_have_attribute("aria-valuetext", "−1.50")

    @pytest.mark.parametrize(
        "width, height, ratio, least", [(1366, 768, 2, 880), (760, 900, 1, 390), (1920, 1080, 1, 1400)]
    )
    def test_the_picture_is_sharp_and_fills_the_room(self, jupyter, lab, width, height, ratio, least):
        with jupyter.screen(width, height, ratio):
            until(picture(lab), "image => image.clientWidth === image.closest('.moo-lab').clientWidth")
            look_at(lab)
            box, text = picture(lab).bounding_box(), lab.locator(".moo-words > div").last
            assert lab.page.evaluate("devicePixelRatio") == ratio and least <= box["width"] < width
            size = text.evaluate("node => parseFloat(getComputedStyle(node).fontSize)")
            assert size == pytest.approx(15 * max(1, box["width"] / 880), abs=0.1)
            assert (box["height"] > box["width"]) == (width == 760)  # stacked, so that labels keep their size

    def test_a_screen_reader_gets_names_values_and_the_sentence(self, shown):
        look_at(lab := shown.last)
        slider = lab.get_by_role("slider", name="ε")
        expect(slider).to_have_attribute("aria-valuetext", "6")
        slider.press("ArrowRight")
        expect(slider).to_have_attribute("aria-valuetext", "7")
        expect(lab.locator("[aria-live=polite]").last).to_contain_text("With ε = 7")
        expect(lab.get_by_role("img")).to_have_accessible_name(re.compile("Objective space: f2 against f1"))

    def test_without_its_kernel_it_says_so(self, jupyter, lab):
        jupyter.shut_down()
        x, y = centre(lab.get_by_title("Drag x̄"))
        drag(lab.page, (x, y), (x - 50, y - 50))
        expect(lab.get_by_role("alert")).to_contain_text("kernel has stopped")


def assert_only_stills(page, count):
    expect(page.locator(STILLS)).to_have_count(count)
    expect(page.locator(".moo-lab:visible")).to_have_count(0)
    assert "Objective space: f2 against f1" in page.locator(".jp-Notebook").aria_snapshot()
    assert not re.search("error|widget|<style|jp-Output", page.locator(".jp-Notebook").inner_text(), re.I)


def test_a_saved_lesson_reopens_as_still_pictures_and_wakes(jupyter):
    name, course = jupyter.write("saved.ipynb", IMPORT, "labs.WeightedSumLab()"), jupyter.course
    with jupyter.running(name) as page:
        look_at(page.locator(".moo-lab"))
        jupyter.command("docmanager:save")
    (course / "untrusted.ipynb").write_text(
        (course / name).read_text("utf-8").replace("import labs", "import  labs"), "utf-8"
    )
    with jupyter.opened(name) as page:
        expect(page.get_by_text("model not found")).to_be_attached()
        assert_only_stills(page, 1)
    with jupyter.opened("untrusted.ipynb") as page:
        assert_only_stills(page, 1)
        expect(page.locator(".jp-Notebook style")).to_have_count(0)
        jupyter.run_all()
        look_at(page.locator(".moo-lab"))
        expect(page.locator(STILLS)).to_have_count(0)


def test_an_exported_lesson_shows_still_pictures(jupyter):
    path = jupyter.course / jupyter.write("exported.ipynb", IMPORT, "labs.WeightedSumLab()")
    subprocess.run([sys.executable, "-m", "nbconvert", "--execute", "--to", "html", path], check=True)
    with jupyter.browser.new_page() as page:
        page.goto(path.with_suffix(".html").as_uri())
        assert_only_stills(page, 1)


def test_arrow_keys_stay_on_the_slider_in_notebook_7(jupyter):
    name = jupyter.write("seven.ipynb", IMPORT, "labs.CoveringLab()", "1")
    seven = Jupyter(jupyter.browser, jupyter.address, jupyter.course.parent, f"notebooks/{name}")
    with seven.page as page:
        seven.run_all()
        look_at(lab := page.locator(".moo-lab"))
        (slider := lab.get_by_role("slider", name="k1")).click()
        for key, value in ("ArrowRight", "5"), ("ArrowUp", "6"), ("ArrowDown", "5"), ("ArrowLeft", "4"):
            with new_picture(lab):
                page.keyboard.press(key)
            expect(slider).to_have_attribute("aria-valuetext", value)
            expect(slider).to_be_focused()
        seven.shut_down()


def slowdown():
    """How many times longer work takes just now than on a free core: 1 on an idle machine."""
    start, spent = time.perf_counter(), time.thread_time()
    while time.thread_time() - spent < 0.1:
        pass
    return (time.perf_counter() - start) / (time.thread_time() - spent)


class TestWorkbench:
    @pytest.fixture(scope="class")
    @staticmethod
    def lab(jupyter):
        with jupyter.running_warm(jupyter.write("bench.ipynb", IMPORT, "labs.Workbench()")) as page:
            look_at(lab := page.locator(".moo-lab"))
            yield lab

    def test_typing_running_and_downloading(self, jupyter, lab):
        field, source = lab.locator("textarea").first, picture(lab).get_attribute("src")
        field.fill("x^2\n1/2y")
        lab.get_by_role("button", name="Run").click()
        expect(lab.get_by_role("alert")).to_contain_text("Ambiguous")
        expect(field).to_have_value("x^2\n1/2y")
        expect(picture(lab)).to_have_attribute("src", source)
        expect(lab.locator(".moo-notice")).to_contain_text("Out of date")
        expect(lab.get_by_role("button", name="Save CSV")).to_be_disabled()
        assert "Guaranteed" not in lab.inner_text()
        field.fill("mass = x^2 + y\n|x - 1| - y")
        with new_picture(lab):
            lab.get_by_role("button", name="Run").click()
        lab.get_by_role("button", name="Save CSV").click()
        with lab.page.expect_download() as download:
            lab.get_by_role("link", name="Download front-1.csv").click()
        table = download.value.path().read_text("utf-8-sig")
        assert table.startswith("x,y,mass,f2,chosen\n")
        assert table == (jupyter.course / "front-1.csv").read_text("utf-8-sig")
        assert_clean(lab.page)

    def test_a_long_run_stops_within_a_second(self, lab):
        lab.get_by_role("combobox", name="problem").select_option("Kursawe")
        expect(lab.locator("textarea").first).to_have_value(re.compile("exp"))
        times = []
        while len(times) < 4 and min(times, default=2) >= 1:  # a busy machine can only add to the time
            lab.get_by_role("textbox", name="ε").fill(f"{len(times) + 1}e-7")  # so that the sentence is new
            lab.get_by_role("button", name="Run").click()
            until(lab.locator("progress"), "bar => bar.checkVisibility() && bar.value > 0")
            times.append(lab.evaluate(TIME_TO_STOP) / slowdown())
            expect(lab).to_contain_text(re.compile(r"Point \d+ of .*Guaranteed only for the larger ε"))
            expect(lab.get_by_role("button", name="Stop")).to_be_hidden()
        assert min(times) < 1, times


def test_a_typed_problem_outlives_the_kernel(jupyter):
    name = jupyter.write("keeping.ipynb", "from moo_teach import labs\nlabs.Workbench()")
    half_typed = "mass (g) = 2 (x +"
    with jupyter.running(name) as page:
        field = page.locator(".jp-OutputArea textarea:visible").first
        field.fill("")
        field.press_sequentially(half_typed)  # and the field is never left
        for _ in range(300):
            if any(half_typed in path.read_text("utf-8") for path in jupyter.course.glob("keeping.*.toml")):
                break
            page.wait_for_timeout(100)
        jupyter.command("docmanager:save")
    with jupyter.running(name) as page:
        expect(page.locator(".jp-OutputArea textarea:visible").first).to_have_value(half_typed)
