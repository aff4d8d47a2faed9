"""A session's documents: each member's confirmation, and the files for the clearing house."""

import csv
import io
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from django.utils import translation

from core import feed
from core.models import Company, Document
from core.numbering import next_numbers
from core.roles import Role
from core.services import documents
from core.tables import write_csv
from core.venues import Market
from instruments.models import DailyResult
from trading.choices import Account, Side
from trading.models import Session, Trade
from trading.selectors.positions import Position, positions

READERS = {Role.CHAIR, Role.BOARD, Role.CLEARING}
# A longer list of trades is left to the CSV file.
MOST_TRADES_IN_PDF = 200
CONFIRMATION_COLUMNS = {
    "number": "Transakcja", "time": "Czas", "instrument": "Instrument", "side": "Strona",
    "account": "Rachunek", "order": "Zlecenie", "price": "Kurs (PLN)", "volume": "Kontrakty",
    "quantity": "Ilość (MWh lub EUA)", "value": "Wartość (PLN)", "state": "Stan",
}  # fmt: skip
CLEARING_COLUMNS = [
    "day", "market", "revision", "trade", "concluded_at", "instrument", "price", "volume",
    "quantity", "value", "buyer", "buy_account", "seller", "sell_account", "settlement_price",
]  # fmt: skip


@translation.override("pl")
def confirm_trades(session: Session, only: Collection[int] | None = None) -> None:
    """A member's confirmation never names the other side."""
    rows: defaultdict[Company, list[dict[str, Any]]] = defaultdict(list)
    for trade in _trades(session):
        rows[trade.buyer].append(_row(trade, Side.BUY, trade.buy_account))
        rows[trade.seller].append(_row(trade, Side.SELL, trade.sell_account))
    totals: defaultdict[int, list[Position]] = defaultdict(list)
    for position in positions(Trade.objects.filter(market=session.market, day=session.day)):
        totals[position.company].append(position)
    members = [company for company in rows if only is None or company.pk in only]
    if not members:
        return
    # A series for each market, so that no close waits for another's.
    numbers = next_numbers(f"confirmation.{session.market}", len(members), year=session.day.year)
    for company, serial in zip(members, numbers, strict=True):
        number = f"PT/{session.market.upper()}/{serial}"
        _confirm(session, company, number, rows[company], totals[company.pk])


def clearing_file(session: Session) -> Document:
    """For programs: commas, decimal points, UTC. Members go by their codes."""
    results = DailyResult.objects.filter(instrument__market=session.market, day=session.day)
    settled = dict(results.values_list("instrument", "settlement_price"))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(CLEARING_COLUMNS)
    writer.writerows(
        [
            session.day, session.market, session.revision, trade.number,
            trade.concluded_at.isoformat(), trade.instrument.code, trade.price, trade.volume,
            trade.quantity, trade.value, trade.buyer.code, trade.buy_account, trade.seller.code,
            trade.sell_account, settled.get(trade.instrument_id),
        ]
        for trade in _trades(session)
        if trade.state == Trade.State.CONCLUDED
    )  # fmt: skip
    return documents.store(
        text.getvalue().encode(),
        kind="clearing_file",
        title=f"Transakcje do rozliczenia {_name(session)}",
        filename=f"clearing-{session.market}-{session.day}-{session.revision}.csv",
        media_type="text/csv",
        about=session,
        roles=READERS,
    )


def _trades(session: Session) -> Iterable[Trade]:
    trades = Trade.objects.filter(market=session.market, day=session.day)
    return trades.prefetch_related("instrument", "buyer", "seller").order_by("serial")


def _name(session: Session) -> str:
    version = f" (wersja {session.revision})" if session.revision > 1 else ""
    return f"{session.market.upper()} {session.day}{version}"


def _row(trade: Trade, side: Side, account: str) -> dict[str, Any]:
    return {
        "number": trade.number,
        "time": trade.concluded_at,
        "instrument": trade.instrument.code,
        "side": str(side.label),
        "account": str(Account(account).label),
        "order": trade.order_id_on(side),
        "price": trade.price,
        "volume": trade.volume,
        "quantity": trade.quantity,
        "value": trade.value,
        "state": trade.get_state_display(),
        "is_cancelled": trade.state == Trade.State.CANCELLED,
    }


def _confirm(
    session: Session,
    company: Company,
    number: str,
    rows: Sequence[dict[str, Any]],
    totals: list[Position],
) -> None:
    title = f"Potwierdzenie transakcji {number}, {_name(session)}, {company.code or company.name}"
    facts = {
        "number": number,
        "company": {"name": company.name, "code": company.code, "address": company.address},
        "venue": Market(session.market).venue.official_name,
        "market": session.get_market_display(),
        "day": session.day,
        "revision": session.revision,
        "count": len(rows),
        "trades": rows if len(rows) <= MOST_TRADES_IN_PDF else [],
        "totals": [
            vars(each) | {"account": each.account.label, "net": each.net} for each in totals
        ],
    }
    common: dict[str, Any] = {"about": session, "roles": READERS, "company": company}
    pdf = documents.issue_pdf(
        kind="trade_confirmation",
        title=title,
        template="documents/trade_confirmation.html",
        facts=facts,
        **common,
    )
    table = [[row[name] for name in CONFIRMATION_COLUMNS] for row in rows]
    sheet = documents.store(
        write_csv(list(CONFIRMATION_COLUMNS.values()), table),
        kind="trade_confirmation_csv",
        title=f"{title} (CSV)",
        filename=f"{title}.csv",
        media_type="text/csv",
        **common,
    )
    data = {"market": session.market, "day": session.day, "revision": session.revision}
    feed.publish("session.confirmation", data | {"pdf": pdf.pk, "csv": sheet.pk}, company=company)
