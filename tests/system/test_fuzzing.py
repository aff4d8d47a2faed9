import pytest

from tests.system.fuzzing import Fuzzer

# Reads only, since the other tests share the demo.
EVERYDAY = r"GET /api/v1/(instruments|orders|trades|cancellations|charges|invoices)/"


@pytest.mark.slow
def test_schemathesis_finds_no_500_and_no_broken_reply_on_the_everyday_reads(product):
    fuzzer = Fuzzer(product.demo, examples=3)

    assert fuzzer.run(EVERYDAY) == {}
    assert len(fuzzer.statuses) == 16
    assert fuzzer.unreached() == []


@pytest.mark.slow
def test_the_fuzzer_notices_a_reply_that_breaks_the_schema(product):
    fuzzer = Fuzzer(product.demo, examples=0)
    fuzzer.schema.raw_schema["components"]["schemas"]["Trade"]["required"].append("colour")

    assert list(fuzzer.run(r"GET /api/v1/trades/$")) == [
        "GET /api/v1/trades/: Response violates schema"
    ]
