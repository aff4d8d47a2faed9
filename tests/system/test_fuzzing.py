import pytest

from tests.system.fuzzing import Fuzzer

# Reads only, since the other tests share the demo.
EVERYDAY = r"GET /api/v1/(instruments|orders|trades|cancellations|charges|invoices)/"


@pytest.mark.slow
def test_schemathesis_finds_no_500_and_no_reply_that_breaks_the_schema(product):
    fuzzer = Fuzzer(product.demo, examples=3)

    assert fuzzer.run(EVERYDAY) == {}
    assert {200, 400} <= fuzzer.statuses.keys()
