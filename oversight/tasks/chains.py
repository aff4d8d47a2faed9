from django.utils.translation import gettext_noop

from core.actors import Process
from core.sweeps import sweep
from oversight.services import chains

KEEPER = Process(gettext_noop("chains"))


@sweep(every_seconds=10)
def extend_chains() -> None:
    chains.extend(actor=KEEPER, quickly=True)


@sweep(every_seconds=30)
def publish_chain_head() -> None:
    chains.publish_head(actor=KEEPER)
