"""The limits that the clearing house sends (EUA 2018; RIF 2015 §20; OTF §59)."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models.functions import Upper
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.errors import Refusal
from core.models import Company
from core.roles import Role
from core.tables import Choice, Column, Integer, Number, Source, read_table
from core.tables.imports import Importer, Report
from core.text import phrase
from core.venues import Market
from trading.engine import commands
from trading.engine.limits import Limits
from trading.models import MemberLimit
from trading.services import journal
from trading.units import hundredths

# The chair enters limits that came by other means.
LIMIT_SETTERS = (Role.CLEARING, Role.CHAIR)
MAX_LIMIT = 10**13
AMOUNT = Number(places=2, minimum=0, maximum=MAX_LIMIT)
COLUMNS = [
    Column("member", aliases=["członek", "kod członka", "member code"]),
    Column("market", Choice(Market.values), aliases=["rynek"]),
    Column("cash", AMOUNT, aliases=["limit transakcyjny", "środki"], optional=True),
    Column(
        "holdings",
        Integer(minimum=0, maximum=MAX_LIMIT),
        aliases=["uprawnienia", "allowances"],
        optional=True,
    ),
    Column("exposure", AMOUNT, aliases=["limit zaangażowania"], optional=True),
    Column("daily", AMOUNT, aliases=["limit dzienny"], optional=True),
]
LIMIT_NAMES = [column.name for column in COLUMNS[2:]]


@transaction.atomic
def set_limits(
    *,
    actor: Actor,
    company: Company,
    market: str,
    cash: Decimal | None = None,
    holdings: int | None = None,
    exposure: Decimal | None = None,
    daily: Decimal | None = None,
) -> MemberLimit:
    """Replace a member's limits on a market. They bind its next order.

    A missing exposure or daily limit does not apply; missing cash or holdings cover nothing.
    """
    require(actor, *LIMIT_SETTERS)
    if market != Market.EUA and (cash, holdings) != (None, None):
        message = _("Cash and allowances are cover on the allowances market only.")
        field = "holdings" if cash is None else "cash"
        raise Refusal("cover_not_checked", message, rule="EUA 2018", field=field)
    values = {"cash": cash, "holdings": holdings, "exposure": exposure, "daily": daily}
    row, is_new = MemberLimit.objects.select_for_update().get_or_create(
        company=company, market=market, defaults=values
    )
    if not is_new and all(getattr(row, name) == value for name, value in values.items()):
        return row
    row.cash, row.holdings, row.exposure, row.daily = cash, holdings, exposure, daily
    row.updated_at = timezone.now()
    row.save()
    limits = Limits(hundredths(cash), holdings, hundredths(exposure), hundredths(daily))
    command = commands.SetLimits(company.pk, limits)
    journal.submit(market, command, actor=actor, company_id=company.pk)
    summary = phrase(_("Set the limits on %(market)s"), market=Market(market))
    audit.record("limits.set", summary, actor=actor, about=row, company=company, **values)
    return row


@transaction.atomic
def import_limits(source: Source, /, *, actor: Actor) -> Report:
    """Set the limits of each member and market in a CSV or XLSX file, all or nothing."""
    require(actor, *LIMIT_SETTERS)
    table = read_table(source, COLUMNS)
    members = Company.objects.exclude(code="").annotate(upper=Upper("code"))
    by_code = {company.upper: company for company in members}
    current = {(row["company_id"], row["market"]): row for row in MemberLimit.objects.values()}
    first_rows: dict[tuple[int, str], int] = {}
    stored = []
    for row in table:
        given = [name for name in LIMIT_NAMES if (row.sheet, name) in table.headings]
        if not given:
            message = _("The file has none of the columns cash, holdings, exposure and daily.")
            raise Refusal("missing_columns", message, field="file")
        company = by_code.get(row["member"].upper())
        if company is None:
            table.reject(row, "member", gettext("No member has this code."))
            continue
        key = (company.pk, row["market"])
        if key in first_rows:
            repeated = gettext("This member and market are already in row %(row)s.")
            table.reject(row, "member", repeated % {"row": first_rows[key]})
            continue
        first_rows[key] = row.number
        kept: Mapping[str, Any] = current.get(key, {})
        values = {name: row[name] if name in given else kept.get(name) for name in LIMIT_NAMES}
        try:
            stored.append(set_limits(actor=actor, company=company, market=row["market"], **values))
        except Refusal as refusal:
            table.reject(row, refusal.field, str(refusal))
    table.raise_if_rejected()
    line = phrase(_("Limits loaded: %(count)s."), count=len(stored))
    return Report([line], {"limits": len(stored)}, warnings=table.notes)


LIMITS = Importer(
    _("Load limits from a file"),
    _(
        "One row for each member and market. An empty cell unsets that limit, and a column that "
        "is left out keeps it."
    ),
    frozenset(LIMIT_SETTERS),
    import_limits,
    COLUMNS,
)
