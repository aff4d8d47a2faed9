from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction

from core.models import Notice
from core.services import resolutions
from instruments import signals, tasks
from instruments.models import Instrument, Standard
from instruments.services import listing, standards, trading_days
from instruments.services.results_import import import_results
from tests.helpers import SYSTEM, refused, warsaw
from tests.instruments.factories import adopted_standard, listed_instrument

pytestmark = pytest.mark.usefixtures("db", "clock")

IN_14_DAYS = date(2027, 1, 26)


def draft(standard, first_day=IN_14_DAYS, last_day=None, actor=SYSTEM, **terms):
    last_day = last_day or first_day
    return listing.draft_calendar(
        standard, first_day=first_day, last_day=last_day, actor=actor, **terms
    )


def days_listed():
    rows = Instrument.objects.values_list("code", "first_trading_day", "last_trading_day")
    return {code: (str(first), str(last)) for code, first, last in rows}


def test_a_standard_exists_only_once_the_board_adopts_it(chair, board, finance):
    terms = {"product": "BASE", "series_ahead": {"month": 2}}
    with refused("forbidden"):
        standards.draft_standard(**terms, actor=finance)
    waiting = standards.draft_standard(**terms, actor=chair)
    assert not Standard.objects.exists()
    resolutions.adopt(waiting, actor=board)
    assert Standard.objects.get().series_ahead == {"month": 2}


@pytest.mark.parametrize(
    ("terms", "code"),
    [
        ({"series_ahead": {"week": 1}}, "period_kind"),
        ({"series_ahead": {}}, "series_ahead"),
        ({"series_ahead": {"month": 25}}, "series_ahead"),
        ({"series_ahead": {"month": 1}, "contract_size": 5}, "size_not_set"),
        ({"series_ahead": {"month": 1}, "days_before_delivery": 0}, "invalid_value"),
    ],
)
def test_a_standard_must_fit_its_product(terms, code):
    with refused(code):
        standards.draft_standard(product="F_TGe24", **terms, actor=SYSTEM)


def test_a_series_starts_on_the_business_day_after_an_earlier_one_ends(board, heard):
    listed = heard(signals.instrument_listed)
    waiting = draft(adopted_standard(month=2), last_day=date(2027, 3, 31))
    assert not Instrument.objects.exists()
    resolutions.adopt(waiting, actor=board)
    assert days_listed() == {
        "F_TGe24_M-02-27": ("2027-01-26", "2027-01-29"),
        "F_TGe24_M-03-27": ("2027-01-26", "2027-02-26"),
        "F_TGe24_M-04-27": ("2027-02-01", "2027-03-31"),
        "F_TGe24_M-05-27": ("2027-03-01", "2027-04-30"),
    }
    assert listed == list(days_listed())
    assert Notice.objects.about(waiting).get().is_public
    assert not Instrument.objects.tradable_on(IN_14_DAYS - timedelta(days=1)).exists()
    assert Instrument.objects.tradable_on(IN_14_DAYS).count() == 2


def test_a_calendar_needs_14_days_of_notice():
    standard = adopted_standard(month=1)
    with refused("notice_period") as caught:
        draft(standard, IN_14_DAYS - timedelta(days=1))
    assert "2027-01-26. [RIF 2015 §6]" in str(caught.value)
    assert draft(standard).provisions


def test_the_notice_runs_from_the_adoption(clock, board):
    waiting = draft(adopted_standard(month=1))
    clock.move_to(warsaw("2027-01-13 00:00"))
    with refused("notice_period"):
        resolutions.adopt(waiting, actor=board)
    assert not Instrument.objects.exists()


@pytest.mark.parametrize(
    "days", [(IN_14_DAYS, date(2027, 1, 1)), (IN_14_DAYS, date(2030, 1, 1)), (date.max, date.max)]
)
def test_a_calendar_covers_a_sensible_period(days):
    with refused("period"):
        draft(adopted_standard(month=1), *days)


def test_no_series_is_listed_twice(board):
    standard = adopted_standard(month=1)
    resolutions.adopt(draft(standard), actor=board)
    with refused("nothing_to_list"):
        draft(standard)


def test_a_series_known_from_an_import_keeps_its_history_when_listed(board):
    import_results(b"date,instrument,DKR\n2027-01-11,BASE_M-02-27,410", actor=SYSTEM)
    resolutions.adopt(draft(adopted_standard("BASE", month=1)), actor=board)
    series = Instrument.objects.get()
    assert (series.state, series.results.count()) == ("listed", 1)


def test_a_peak_day_exception_sizes_later_series_only(chair, board):
    standard = adopted_standard("PEAK5", month=1)
    resolutions.adopt(draft(standard), actor=board)
    for day in (date(2027, 2, 10), date(2027, 3, 10)):
        standards.set_peak_day(day=day, is_peak_day=False, reason="Dzień wolny", actor=chair)
    resolutions.adopt(draft(standard, date(2027, 2, 1)), actor=board)
    sizes = dict(Instrument.objects.values_list("code", "contract_size"))
    assert sizes == {"PEAK5_M-02-27": 20 * 15, "PEAK5_M-03-27": 21 * 15}
    with pytest.raises(DatabaseError), transaction.atomic():
        Instrument.objects.update(contract_size=1)


def test_one_allowance_trades_at_a_time_until_the_board_ends_it(board):
    standard = adopted_standard("C_EUA")
    with refused("unknown_code"):
        draft(standard)
    resolutions.adopt(draft(standard, code="c_eua-20"), actor=board)
    assert days_listed() == {"C_EUA-20": ("2027-01-26", "None")}
    with refused("allowance_listed"):
        draft(standard, date(2027, 3, 1), code="C_EUA-30")
    end = trading_days.draft_trading_days(
        Instrument.objects.get(), last_trading_day=date(2027, 2, 26), reasons="Koniec", actor=SYSTEM
    )
    resolutions.adopt(end, actor=board)
    assert draft(standard, date(2027, 3, 1), code="C_EUA-30").provisions


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (date(2027, 2, 26), date(2027, 1, 25), "notice_period"),
        (date(2027, 1, 25), date(2027, 2, 26), "notice_period"),
        (date(2027, 2, 26), date(2027, 2, 26), "no_change"),
        (date(2027, 2, 26), date(2027, 4, 1), "after_delivery"),
    ],
)
def test_a_change_of_trading_days_needs_notice_before_it_is_first_felt(old, new, code):
    series = listed_instrument(last_trading_day=old)
    with refused(code):
        trading_days.draft_trading_days(
            series, last_trading_day=new, reasons="Płynność", actor=SYSTEM
        )


def test_a_series_expires_once_after_midnight_in_warsaw(clock, heard):
    expired = heard(signals.instrument_expired)
    listed_instrument(last_trading_day=date(2027, 1, 12))
    clock.move_to(warsaw("2027-01-12 23:59:59"))
    tasks.expire_series()
    assert not expired
    clock.move_to(warsaw("2027-01-13 00:00"))
    assert not Instrument.objects.get().is_quoted_on(date(2027, 1, 13))
    tasks.expire_series()
    tasks.expire_series()
    assert (Instrument.objects.get().state, len(expired)) == ("expired", 1)
