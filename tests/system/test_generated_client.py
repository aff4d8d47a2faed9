import importlib

import httpx
import pytest
from openapi_python_client import generate
from openapi_python_client.config import Config, ConfigFile, MetaType


@pytest.mark.slow
def test_a_client_generated_from_the_schema_places_an_order(product, tmp_path, monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.syspath_prepend(tmp_path)
    schema = tmp_path / "schema.json"
    schema.write_bytes(httpx.get(f"{product.url}/api/v1/schema/", timeout=90).content)
    unformatted = ConfigFile(post_hooks=[])
    config = Config.from_sources(
        unformatted, MetaType.NONE, schema, "utf-8", overwrite=True, output_path=tmp_path / "made"
    )

    assert generate(config=config) == []

    def call(route, *args, **kwargs):
        return importlib.import_module(f"made.api.{route}").sync(*args, client=client, **kwargs)

    token = product.logins["supervisor_c"]["token"]
    client = importlib.import_module("made").AuthenticatedClient(product.url, token, prefix="Token")
    models = importlib.import_module("made.models")
    series = call("instruments.instruments_retrieve", product.quiet["power"])
    ticket = models.OrderInput(
        instrument=series.code, side=models.OrderInputSide.BUY, price=series.static_low, volume=1
    )

    order = call("orders.orders_create", body=ticket)
    assert order.state == models.OrderState.RESTING
    assert call("orders.orders_cancel_create", order.id).state == models.OrderState.CANCELLED

    ticket.price = "0.01"
    assert call("orders.orders_create", body=ticket).code == "static_band"
