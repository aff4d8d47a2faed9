import io
import re
import subprocess
import sys
import zipfile

import pytest

from core.models import AuditEntry, Document
from core.services import documents
from oversight.tasks.chains import publish_chain_head
from tests.cancellations.factories import cancelled_case
from tests.helpers import api, browser, make_company, pdf_text, warsaw
from tests.oversight.test_chains import keep_pdf, note
from tests.trading.factories import make_trade, open_instrument
from tge_site.paths import PROJECT_ROOT

ROUTE = "/api/v1/audit/evidence/"
THE_DAY = {"first_day": "2027-01-12", "last_day": "2027-01-12"}


def unpack(response, folder):
    assert response["Content-Type"] == "application/zip"
    zipfile.ZipFile(io.BytesIO(response.getvalue())).extractall(folder)


def run(folder, *command):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def check_manifest(folder):
    return run(folder, "sha256sum", "-c", "SHA256SUMS")


def recompute_as_the_guide_says(folder):
    guide = (PROJECT_ROOT / "docs/auditing.md").read_text()
    return run(
        folder, sys.executable, "-I", "-c", re.search(r"```python\n(.*?)```", guide, re.S)[1]
    )


def end_day(clock, day="2027-01-13"):
    clock.move_to(warsaw(f"{day} 00:00:05"))
    publish_chain_head()


def test_a_cases_pack_proves_its_records_and_shows_no_others(db, clock, auditor, tmp_path):
    trade = make_trade(open_instrument())
    other = make_trade(open_instrument("F_TGe24_M-04-27"), "401.00")
    case = cancelled_case(trade)
    end_day(clock)

    unpack(browser(auditor).get(f"/audit/evidence/cancellation/{case.pk}/"), tmp_path)

    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    checked = check_manifest(tmp_path)
    assert (checked.returncode, checked.stdout.count(": OK")) == (0, len(files) - 1)
    decision = min(tmp_path.glob("documents/*-uchwala-nr-1-2027.pdf"))
    assert "Uchwała nr 1/2027" in pdf_text(decision.read_bytes())
    texts = "".join(path.read_text() for path in files if path.suffix in (".csv", ".txt"))
    assert trade.number in (tmp_path / "data/trades.csv").read_text()
    assert other.number not in texts
    assert other.buyer.name not in texts
    journal = (tmp_path / "chains/journal.tge24.txt").read_text()
    assert ('"price":40000' in journal, '"price":40100' in journal) == (True, False)
    recomputed = recompute_as_the_guide_says(tmp_path).stdout
    assert re.search(r"audit [1-9]\d* proven, 0 await", recomputed)
    assert re.search(r"journal.tge24 [1-9]\d* proven, 0 await", recomputed)

    (tmp_path / "chains/journal.tge24.txt").write_text(journal.replace("40000", "39000"))
    assert "AssertionError: ('journal.tge24'" in recompute_as_the_guide_says(tmp_path).stderr
    assert "chains/journal.tge24.txt: FAILED" in check_manifest(tmp_path).stdout


def test_a_periods_pack_holds_its_warsaw_days_and_is_logged(db, clock, auditor, tmp_path):
    clock.move_to(warsaw("2027-01-11 23:59:59"))
    note(word="before")
    end_day(clock, "2027-01-12")
    note(word="within\u2028\r", about=make_company("=Żuraw S.A."))
    pdf = keep_pdf()
    file = {"filename": "d.csv", "media_type": "text/csv", "about": None, "roles": ()}
    documents.store(b"PESEL", kind="personal", title="Dane", encrypted=True, **file)
    clock.move_to(warsaw("2027-01-12 12:00"))
    trade = make_trade(open_instrument())
    end_day(clock)
    note(word="after")

    unpack(
        api(auditor).get(
            ROUTE, {"day_from": "2027-01-12", "day_to": "2027-01-12"}, HTTP_ACCEPT="application/zip"
        ),
        tmp_path,
    )

    assert check_manifest(tmp_path).returncode == 0
    trail = (tmp_path / "chains/audit.txt").read_text()
    assert [word in trail for word in ("before", "within", "after")] == [False, True, False]
    assert "'=Żuraw S.A." in (tmp_path / "data/timeline.csv").read_text()
    assert f"{trade.number};2027-01-12 12:00:00" in (tmp_path / "data/trades.csv").read_text()
    assert [path.name for path in (tmp_path / "documents").iterdir()] == [f"{pdf.pk}-a.pdf"]
    head = api().get("/api/v1/public/chain-heads/").json()["results"][0]["digest"]
    recomputed = recompute_as_the_guide_says(tmp_path).stdout
    assert recomputed.count("proven, 0 await a head") == 3
    assert f"last head {head}" in recomputed
    assert AuditEntry.objects.get(action="evidence.take").user == auditor


def test_a_file_altered_or_lost_in_storage_fails_the_manifest(db, clock, auditor, tmp_path):
    altered, lost, storage = keep_pdf(), keep_pdf(), Document.file.field.storage
    with storage.open(altered.file.name, "wb") as file:
        file.write(b"%PDF-1.7 kara 900")
    storage.delete(lost.file.name)

    unpack(browser(auditor).get("/audit/evidence/", THE_DAY), tmp_path)

    assert check_manifest(tmp_path).stdout.count("-a.pdf: FAILED") == 2
    assert "documents 0 proven, 2 await a head" in recompute_as_the_guide_says(tmp_path).stdout


@pytest.mark.parametrize(
    ("first", "last", "code"),
    [
        ("2027-01-12", "2027-01-11", "period_length"),
        ("2026-01-11", "2027-01-12", "period_length"),
        ("2027-01-13", "2027-01-13", "period_start"),
        ("1900-01-01", "1900-01-02", "period_start"),
    ],
)
def test_a_period_that_makes_no_sense_is_refused(clock, auditor, first, last, code):
    period = {"first_day": first, "last_day": last}
    assert api(auditor).get(ROUTE, {"day_from": first, "day_to": last}).json()["code"] == code
    assert browser(auditor).get("/audit/evidence/", period).context["form"].errors
    assert not AuditEntry.objects.filter(action="evidence.take").exists()


def test_only_a_case_has_a_pack_of_its_own(auditor):
    member = f"evidence/member/{make_company().pk}/"
    assert api(auditor).get(f"/api/v1/audit/{member}").status_code == 404
    assert browser(auditor).get(f"/audit/{member}").status_code == 404
