"""The drill's bookkeeping. The drill itself takes minutes, and is run by hand."""

import copy
import os
import subprocess
from collections import Counter
from random import Random

import pytest
from django.db import connection

from tests.helpers import api
from tests.trading.factories import make_trader, open_instrument
from tge_site.drill import DrillFailed, faults, traffic
from tge_site.drill.command import missed_targets
from tge_site.drill.installation import Installation, forget_other_installations
from tge_site.drill.ledger import Records, differences
from tge_site.drill.traffic import Request, Traffic


def rows(query):
    with connection.cursor() as cursor:
        cursor.execute(query)
        return cursor.fetchall()


def test_the_ledger_agrees_with_real_replies_and_sees_a_real_double(db, clock):
    instrument, client, told = open_instrument(), api(make_trader()), Records()

    def send(key, side):
        body = {"instrument": instrument.code, "side": side, "price": "400.00", "volume": 2}
        reply = client.post("/api/v1/orders/", body | {"reference": key}).json()
        told.note_order(key, body, reply)

    send("drill-1", "buy")
    send("drill-2", "sell")
    assert list(differences(told, Records.stored(rows))) == []

    send("drill-2", "sell")
    assert "Doubled: drill-2 took effect 2 times." in differences(told, Records.stored(rows))


TOLD = Records(
    orders={"a": (1, "buy", "400.00", 2)},
    fills={(1, 7, "400.00", 1)},
    cancelled={1},
    resolutions={"r": 5},
    keys=Counter("ar"),
)


@pytest.mark.parametrize(
    ("part", "stored", "finding"),
    [
        ("orders", {}, "Lost: the order a"),
        ("orders", {"a": (1, "buy", "400.01", 2)}, "Changed: the order a"),
        ("fills", {(1, 7, "400.00", 2)}, "Lost or changed: trade 7"),
        ("cancelled", set(), "Lost: the cancellation of order 1"),
        ("resolutions", {"r": 6}, "Lost: the resolution r"),
        ("keys", Counter("arr"), "Doubled: r"),
        ("keys", Counter("arx"), "Never acknowledged: x"),
    ],
)
def test_each_kind_of_loss_is_found(part, stored, finding):
    records = copy.deepcopy(TOLD)
    assert list(differences(TOLD, records)) == []

    setattr(records, part, stored)

    [found] = differences(TOLD, records)
    assert found.startswith(finding)


def test_a_drill_without_trades_fails():
    assert "proves nothing" in next(differences(Records(), Records()))


def test_a_slow_takeover_and_a_server_error_fail_the_drill():
    assert list(missed_targets({"matcher": [0.3, 2], "web": [9]}, {0: 4, 503: 2})) == []
    assert len(list(missed_targets({"matcher": [0.3, 2.1]}, {500: 1}))) == 2


def test_fifty_kills_are_ten_of_each():
    assert Counter(faults.plan(50, Random(1))) == dict.fromkeys(faults.VICTIMS, 10)


def test_a_client_repeats_until_it_is_told_and_a_refusal_is_a_fault(monkeypatch):
    replies = [(0, None), (503, None), (202, {}), (201, {"id": 1}), (409, {"code": "wrong_phase"})]
    monkeypatch.setattr(Request, "send", lambda request, port: replies.pop(0))
    monkeypatch.setattr(traffic, "RETRY_SECONDS", 0)
    clients, request = Traffic(0, {}, 0), Request("token", "orders/", "key", {})

    assert clients.created(request) == {"id": 1}
    assert clients.retries == {0: 1, 503: 1, 202: 1}
    with pytest.raises(DrillFailed, match="wrong_phase"):
        clients.created(request)


def test_a_process_that_does_not_come_back_fails_the_drill(tmp_path, monkeypatch):
    monkeypatch.setattr(faults, "RECOVERY_SECONDS", 0)
    site = Installation(tmp_path)
    with subprocess.Popen(["sleep", "30"]) as child:
        site.folder.pid_file("web").write_text(str(child.pid))

        with pytest.raises(DrillFailed, match="until web is back"):
            faults.Faults(site, Traffic(0, {}, 0), Random(1)).inflict("web")

    assert child.returncode == -9


def test_the_drill_takes_only_its_own_descendants_for_victims(tmp_path):
    site = Installation(tmp_path)
    site.folder.pid_file("web").write_text(str(os.getpid()))

    assert site.process("web") is None


def test_the_drill_inherits_no_real_server(monkeypatch):
    real = dict.fromkeys(["DATABASE_URL", "EMAIL_URL", "TGE_KSEF_URL", "PGHOST", "PATH"], "real")
    monkeypatch.setattr(os, "environ", real)

    forget_other_installations()

    assert list(real) == ["PATH"]
