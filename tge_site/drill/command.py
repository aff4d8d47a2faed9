"""The drill's course: kills, a backup under load, the reckoning, and a restore."""

import argparse
import json
import secrets
import shutil
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Any

from tge_site.drill import DrillFailed
from tge_site.drill.faults import VICTIMS, Faults, plan
from tge_site.drill.installation import Installation, forget_other_installations
from tge_site.drill.ledger import Records, differences
from tge_site.drill.traffic import Request, Traffic
from tge_site.launcher import preflight
from tge_site.launcher.console import LaunchError, say

KILLS = 50
TAKEOVER_SECONDS = 2
LONGEST_CALM_SECONDS = 2
FOUND = "from tge_site.drill.market import found; found()"
SETTINGS = """
TGE_OPERATOR_NAME=Giełda Ćwiczebna S.A.
TGE_OPERATOR_STREET=ul. Zmyślona 1
TGE_OPERATOR_POSTAL_CODE=00-001
TGE_OPERATOR_CITY=Warszawa
TGE_OPERATOR_NIP=1111111111
TGE_OPERATOR_IBAN=PL14999999990000000000000001
TGE_OPERATOR_EMAIL=biuro@gielda.example
TGE_SEAL_FILE={seal}
"""
WORK_LEFT = """
    SELECT (SELECT count(*) FROM core_document WHERE sha256 = ''),
        (SELECT count(*) FROM core_email WHERE sent_at IS NULL),
        2 * (SELECT count(*) FROM trading_trade)
            - (SELECT count(*) FROM fees_charge WHERE trade_id IS NOT NULL)
"""


def drill(prog: str, arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        f"{prog} drill", description="Kill the processes of a temporary installation under load."
    )
    parser.add_argument("--kills", type=int, default=KILLS, metavar="N", help="default: 50")
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10**6), metavar="N")
    options = parser.parse_args(arguments)
    if options.kills < 1:
        parser.error("--kills must be at least 1")
    preflight.check_pango()
    forget_other_installations()
    root, is_kept = Path(tempfile.mkdtemp(prefix="tge-drill-")).resolve(), False
    say(f"Starting a temporary installation in {root}. The seed is {options.seed}.")
    try:
        _course(root, options.kills, options.seed)
    except DrillFailed as error:
        is_kept = True
        raise LaunchError(f"The drill failed. {error}\nIts data and logs are in {root}") from error
    finally:
        if not is_kept:
            shutil.rmtree(root)
    say("The drill passed.")
    return 0


def _course(root: Path, kills: int, seed: int) -> None:
    site, backup, dice = Installation(root / "live"), root / "backup", Random(seed)
    cast = _found(site, root / "seal.p12")
    recoveries = defaultdict(list)
    with site.serving("--standby"):
        traffic = Traffic(site.port, cast, seed)
        faults = Faults(site, traffic, dice)
        with traffic.flowing():
            faults.wait_until_whole()
            for number, victim in enumerate(plan(kills, dice), 1):
                time.sleep(dice.uniform(0, LONGEST_CALM_SECONDS))
                recoveries[victim].append(seconds := faults.inflict(victim))
                say(f"{number:3}/{kills}  {victim:9}{seconds:5.2f} s")
            before_backup, repeat = traffic.told_so_far(), traffic.latest
            site.run("manage", "backup", str(backup))
        say("\n".join(_summary(recoveries, traffic)))
        _demand_none(differences(traffic.told, Records.stored(site.rows)))
        say("Nothing acknowledged is lost or doubled.")
        faults.expect(
            "every PDF is made, every e-mail sent, and every trade charged once to each side",
            lambda: site.rows(WORK_LEFT) == [(0, 0, 0)],
        )
        site.run("manage", "verify")
        say("The worker has caught up, and verify passes.")
    assert repeat is not None
    _prove_restore(Installation(root / "restored"), site, backup, before_backup, repeat)
    _demand_none(missed_targets(recoveries, traffic.retries))


def _found(site: Installation, seal: Path) -> dict[str, Any]:
    site.run("init")
    with site.folder.settings.open("a", encoding="utf-8") as file:
        file.write(SETTINGS.format(seal=seal))
    printed = site.run("manage", "shell", "--verbosity=0", f"--command={FOUND}")
    return dict(json.loads(printed.splitlines()[-1]))


def _prove_restore(
    site: Installation, original: Installation, backup: Path, told: Records, repeat: Request
) -> None:
    shutil.copy(original.folder.settings, site.folder.settings)
    say(site.run("manage", "restore", str(backup)).splitlines()[0])
    with site.serving():
        site.run("manage", "verify")
        traffic = Traffic(site.port, {}, 0)
        new = replace(repeat, key="after", body=repeat.body | {"reference": "after"})
        traffic.created(repeat)  # Its key must have been restored too, or it doubles.
        told.note_order(new.key, new.body, traffic.created(new))
        _demand_none(differences(told, Records.stored(site.rows), told_everything=False))
    say("The restored exchange verifies, holds all acknowledged before the backup, and trades.")


def missed_targets(
    recoveries: Mapping[str, list[float]], retries: Mapping[int, int]
) -> Iterator[str]:
    if (slowest := max(recoveries.get("matcher", [0]))) > TAKEOVER_SECONDS:
        yield f"A standby took {slowest:.2f} s to take over, and the limit is {TAKEOVER_SECONDS} s."
    if errors := retries.get(500):
        yield f"The web server answered 500, {errors} times."


def _demand_none(findings: Iterable[str]) -> None:
    if found := list(findings):
        raise DrillFailed(" ".join(found[:10]) + f" Findings: {len(found)}.")


def _summary(recoveries: Mapping[str, list[float]], traffic: Traffic) -> Iterator[str]:
    yield "\nkilled    times  median  longest"
    for victim in VICTIMS:
        if seconds := recoveries.get(victim):
            median = statistics.median(seconds)
            yield f"{victim:10}{len(seconds):5}{median:6.2f} s{max(seconds):7.2f} s"
    told = traffic.told
    yield (
        f"\nAcknowledged: {len(told.orders)} orders, {len({fill[1] for fill in told.fills})} "
        f"trades, {len(told.cancelled)} cancellations, {len(told.resolutions)} resolutions."
    )
    causes = [f"{count} after {status or 'no reply'}" for status, count in traffic.retries.items()]
    yield f"Sent again: {', '.join([*causes, f'{traffic.repeats} after success'])}."
