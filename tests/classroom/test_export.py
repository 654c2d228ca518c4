"""The exported site, opened from disk in a browser that can reach nothing else."""

import re
from urllib.parse import urldefrag

from playwright.sync_api import expect

from moo_teach import cli
from moo_teach.course.files import notebooks
from tests.browser.jupyter import chromium
from tests.support import LESSONS

SHOWN = sum(len(re.findall(r'"labs\.[A-Z]\w+\(\)"', path.read_text("utf-8"))) for path in LESSONS)
RAW_MATHEMATICS = """() => { const copy = document.querySelector('main').cloneNode(true);
    copy.querySelectorAll('mjx-container, code, pre').forEach(part => part.remove());
    return copy.textContent.match(/.*([$\\\\]|\\*\\*).*/g) }"""


def test_every_page_is_reached_by_links_and_is_whole_without_a_network(tmp_path):
    (tmp_path / "index.html").write_text('<meta name="generator" content="moo-teach"> An earlier export')
    assert cli.main(["export", str(tmp_path)]) == 0
    with chromium() as browser:
        page, trouble = browser.new_page(offline=True), []
        page.on("request", lambda r: r.url.startswith((tmp_path.as_uri(), "data:")) or trouble.append(r.url))
        page.on("requestfailed", lambda request: trouble.append(request.url))
        page.on("pageerror", lambda error: trouble.append(error))
        reached, labs, formulas = [(tmp_path / "index.html").as_uri()], 0, 0
        for address in reached:
            page.goto(address)
            page.evaluate("MathJax.startup.promise.then(() => null)")
            assert page.evaluate(RAW_MATHEMATICS) is None, address
            expect(page.locator("[data-mml-node=merror], [data-mml-node=mtext][fill=red]")).to_have_count(0)
            expect(page.locator("details img:visible")).to_have_count(0)
            assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)")
            labs += page.locator(".lab").count()
            formulas += page.locator("mjx-container > svg").count()
            links = {urldefrag(link).url for link in page.evaluate("[...document.links].map(a => a.href)")}
            reached += sorted(link for link in links - set(reached) if link.startswith("file:"))
    assert not trouble and labs >= SHOWN and formulas > 300
    assert set(reached) == {path.as_uri() for path in tmp_path.rglob("*.html")}
    assert len(reached) == len(notebooks()) + 1
