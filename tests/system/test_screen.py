"""What the scripts of the broker's screen do, in Chromium."""

from decimal import Decimal

from playwright.sync_api import expect

from tests.system.product import PATIENCE_SECONDS

PATIENTLY = {"timeout": 1000 * PATIENCE_SECONDS}


def test_a_broker_sees_an_offer_arrive_and_takes_it_by_keyboard(product, person, program):
    code, seller = product.quiet["power"], program("supervisor_b")
    instrument = seller.get(f"instruments/{code}/")
    price = Decimal(instrument["reference_price"]) + Decimal("0.01")
    broker = person("supervisor_a").open(f"/screen/?instrument={code}")
    page, keys = broker.page, broker.page.keyboard

    seller.post("orders/", 201, instrument=code, side="sell", volume=3, price=str(price))
    offer = page.locator("#screen-depth .offer button")
    offer.focus()
    # A refresh replaces the button under the focus.
    seller.post("orders/", 201, instrument=code, side="sell", volume=4, price=str(price))
    expect(page.locator("#screen-depth .offer span")).to_have_text("7", **PATIENTLY)
    keys.press("Enter")
    keys.press("Control+A")
    keys.type("7")
    value = 7 * instrument["contract_size"] * price
    assert page.locator("[data-value]").inner_text() == f"{value:,}"
    with page.expect_navigation():
        keys.press("Enter")
    broker.sees("Nothing has been sent yet")
    expect(page.locator("#ticket [data-checked]")).to_be_focused()
    with page.expect_navigation():
        keys.press("Tab")
        keys.press("Enter")

    expect(page.locator("main > [role=status]")).to_be_focused()
    assert seller.get(f"instruments/{code}/")["depth"] == {"buy": [], "sell": []}

    page.context.set_offline(True)
    expect(page.locator("#screen-lost")).to_be_visible(**PATIENTLY)
    page.context.set_offline(False)
    expect(page.locator("#screen-lost")).to_be_hidden(**PATIENTLY)
