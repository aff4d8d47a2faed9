"""Limits from the clearing house, and a block on orders that has since been lifted."""

from decimal import Decimal

from core.venues import Market
from tge_site.demo.stage import Demo, scene
from trading.services import interventions, limits


@scene(days_ago=56)
def the_clearing_house_limits_gas_positions(demo: Demo) -> None:
    for letter in "abcd":
        limits.set_limits(
            actor=demo.users["clearing"],
            company=demo.companies[letter],
            market=Market.RTPG,
            exposure=Decimal("2000000000.00"),
            daily=Decimal("500000000.00"),
        )
    demo.match(Market.RTPG)


@scene(days_ago=12, at="07:30")
def the_chair_stops_a_faulty_algorithm(demo: Demo) -> None:
    interventions.block_orders(
        actor=demo.users["chair"],
        company=demo.companies["d"],
        market=Market.RTPM,
        reason="Członek zgłosił awarię algorytmu, który powiela zlecenia.",
    )


@scene(days_ago=12, at="07:50")
def the_algorithm_is_mended(demo: Demo) -> None:
    block = demo.companies["d"].order_blocks.get(market=Market.RTPM, lifted_at=None)
    reason = "Członek potwierdził usunięcie awarii."
    interventions.lift_block(block, actor=demo.users["chair"], reason=reason)
    demo.match(Market.RTPM)
