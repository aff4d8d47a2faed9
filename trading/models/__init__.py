from trading.models.algorithms import Algorithm, AlgorithmDeclaration, ConformanceTest
from trading.models.auctions import Auction
from trading.models.books import MarketState, OrderBook, PhaseChange
from trading.models.controls import MemberLimit, OrderBlock, RateBreach
from trading.models.delivery import DeliverySchedule, ScheduleLine
from trading.models.discretion import DiscretionAnalysis, DiscretionReference, DiscretionSwitch
from trading.models.journal import Command
from trading.models.makers import AgreementEvent, MakerAgreement, QuotingDay, QuotingDuty
from trading.models.orders import Order, OrderEvent
from trading.models.positions import PositionTotal
from trading.models.ratios import OrderRatio, RatioBreach
from trading.models.sessions import ScheduleChange, Session
from trading.models.submissions import EventReport, TermRequest
from trading.models.trades import SinglePrice, Trade

__all__ = [
    "AgreementEvent",
    "Algorithm",
    "AlgorithmDeclaration",
    "Auction",
    "Command",
    "ConformanceTest",
    "DeliverySchedule",
    "DiscretionAnalysis",
    "DiscretionReference",
    "DiscretionSwitch",
    "EventReport",
    "MakerAgreement",
    "MarketState",
    "MemberLimit",
    "Order",
    "OrderBlock",
    "OrderBook",
    "OrderEvent",
    "OrderRatio",
    "PhaseChange",
    "PositionTotal",
    "QuotingDay",
    "QuotingDuty",
    "RateBreach",
    "RatioBreach",
    "ScheduleChange",
    "ScheduleLine",
    "Session",
    "SinglePrice",
    "TermRequest",
    "Trade",
]
