from core.errors import Refusal
from core.resolution_kinds import Copy, ResolutionKind
from core.roles import Role
from core.services import resolutions
from tests.helpers import make_company


def rename(resolution, actor):
    if resolution.terms.get("refuse"):
        raise Refusal("changed_meanwhile", "no")
    resolution.company.short_name += "+"
    resolution.company.save()


DRAFTERS = frozenset({Role.OFFICER, Role.BOARD})
PLAIN = ResolutionKind("test_plain", "Test", DRAFTERS, rename)
REASONED = ResolutionKind("test_reasoned", "Test", DRAFTERS, rename, needs_reasons=True)
REDACTED = ResolutionKind(
    "test_redacted",
    "Test",
    DRAFTERS,
    rename,
    copies=lambda resolution: [Copy(facts={"reasons": "tajne"}), Copy(resolution.company)],
)


def draft(actor, kind=PLAIN, company=None, **wording):
    company = company or make_company()
    text = {"title": "próby", "legal_basis": "SZO §4.3", "provisions": ["Zażółć gęślą jaźń."]}
    return resolutions.draft(kind, actor=actor, about=company, company=company, **text | wording)
