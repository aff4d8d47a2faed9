"""A pytest plugin. The system tests share one running product, so one worker takes them all."""

import pytest
from xdist.scheduler import LoadFileScheduling

SYSTEM = "tests/system/"
# It ends by stopping the product.
LAST_OF_THEM = f"{SYSTEM}test_life.py"


class SystemTestsTogether(LoadFileScheduling):
    def _split_scope(self, nodeid):
        return SYSTEM if nodeid.startswith(SYSTEM) else super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return SystemTestsTogether(config, log)


@pytest.hookimpl(trylast=True)  # after pytest-django has put the database tests in order
def pytest_collection_modifyitems(items):
    # System tests are the longest. Started last, they would leave the other worker idle.
    items.sort(key=lambda i: (not i.nodeid.startswith(SYSTEM), i.nodeid.startswith(LAST_OF_THEM)))
