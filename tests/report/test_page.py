from playwright.sync_api import sync_playwright

from mmbp.problem.definition import Problem
from mmbp.report.document import render
from tests.programs import program
from tests.report.runs import campaign, proof

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]
MARKUP = "</td><script>x()</script>"


def test_the_page_works_offline_in_a_browser_wide_and_narrow(tmp_path):
    file = tmp_path / "report.html"
    records = [*campaign(), proof(MARKUP, solver=MARKUP, processor=MARKUP)]
    records.append(proof(problem=Problem(parts=64, sizes=(100,) * 64)))
    file.write_text(render(records, format="html", paper=True), encoding="utf-8")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program("chromium"), args=OFFLINE).new_page()
        requests, errors = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text))
        page.goto(file.as_uri())

        assert (requests, errors) == ([file.as_uri()], [])
        assert page.locator("script").count() == 0
        assert MARKUP in page.locator("td").all_inner_texts()
        ids = page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)")
        assert len(ids) == len(set(ids))
        for width in (1400, 360):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            plots = [plot.bounding_box() for plot in page.locator("figure > svg").all()]
            assert [box["width"] > 300 and box["height"] > 100 for box in plots] == [True] * 8
        page.get_by_role("link", name="Table 4").click()
        assert 0 <= page.get_by_role("heading", name="Table 4").bounding_box()["y"] + 1 < 800
