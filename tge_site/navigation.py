"""Each role's menu holds its own work. Whatever else it may read is under "All pages"."""

from core.roles import Role
from core.ui import navigation
from tge_site.first_steps import first_steps


def _desk(lists: str, *pages: str) -> set[str]:
    return {f"admin:{name}_changelist" for name in f"{lists} core_notice".split()} | set(pages)


navigation.desks.update(
    {
        Role.OFFICER: _desk(
            """membership_application core_company membership_membership membership_remedycall
            membership_suspension membership_measure membership_revocation membership_resignation
            brokers_engagement brokers_training membership_datachange membership_sanctionshit
            membership_sanctionsentry membership_inspection membership_dispute core_resolution
            core_appeal trading_makeragreement trading_algorithm trading_deliveryschedule""",
        ),
        Role.CHAIR: _desk(
            """trading_orderbook trading_session trading_order trading_trade cancellations_case
            trading_auction trading_discretionswitch trading_orderblock trading_makeragreement
            trading_algorithm oversight_alert instruments_instrument instruments_suspension
            instruments_standard instruments_dailyresult instruments_fixingday oversight_report""",
            "rules",
        ),
        Role.BOARD: _desk(
            """trading_orderbook trading_session cancellations_case trading_auction
            trading_discretionswitch oversight_alert instruments_instrument membership_application
            membership_membership membership_suspension core_resolution core_appeal
            oversight_report core_amendment core_calendarexception""",
            "revenue",
            "rules",
        ),
        Role.COUNCIL: _desk("core_appeal core_resolution core_auditentry", "rules"),
        Role.FINANCE: _desk(
            "fees_invoice fees_billingrun fees_payment fees_charge core_company core_amendment",
            "ageing",
            "revenue",
            "tariff",
        ),
        Role.AUDITOR: _desk(
            """cancellations_case trading_order trading_trade trading_command core_company
            brokers_engagement fees_invoice oversight_report core_document core_auditentry""",
            "decision-list",
            "timeline-search",
            "check-document",
            "rules",
        ),
    }
)
navigation.tasks(first_steps)
