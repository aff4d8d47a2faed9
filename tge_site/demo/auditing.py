"""A head for each of the last days, as the night's sweep would have published it."""

from oversight.services import chains
from tge_site.demo.stage import SYSTEM, Demo, scene


def publish_head(demo: Demo) -> None:
    chains.publish_head(actor=SYSTEM)


for days_ago in range(1, 8):
    scene(days_ago=days_ago, at="00:00:30")(publish_head)
scene()(publish_head)
