import re

from tge_site.paths import PROJECT_ROOT


def test_the_integrators_guide_runs_as_written(product, monkeypatch):
    guide = PROJECT_ROOT / "docs/api.md"
    text, names = guide.read_text("utf-8"), {}
    monkeypatch.setenv("TGE_DATA", str(product.folder.path))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")

    for example in re.finditer(r"```python\n(.*?)```", text, re.DOTALL):
        lines_above = "\n" * text.count("\n", 0, example.start(1))
        exec(compile(lines_above + example[1], guide, "exec"), names)

    book = names["buyer"].get(f"instruments/{names['code']}/").json()["depth"]
    assert book == {"buy": [], "sell": []}


def test_the_api_page_works_under_the_content_security_policy(product, person):
    page = person().open("/api/v1/docs/").page
    page.get_by_role("heading", name="Your first trade").wait_for()

    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").fill(f"Token {product.logins['supervisor_a']['token']}")
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close", exact=True).click()
    page.locator("[data-tag=Instruments]").click()
    route = page.locator("#operations-Instruments-instruments_retrieve")
    route.locator(".opblock-summary-control").click()
    route.get_by_placeholder("code").fill(product.quiet["eua"])
    route.get_by_role("button", name="Execute").click()

    assert '"reference_price"' in route.locator(".live-responses-table").inner_text()
