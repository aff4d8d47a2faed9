from decimal import ROUND_HALF_UP, Decimal

GROSZ = Decimal("0.01")


def round_to_grosz(amount: Decimal) -> Decimal:
    return amount.quantize(GROSZ, ROUND_HALF_UP)
