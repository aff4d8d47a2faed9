"""Loading a new version of a sanctions list, and screening everyone against it."""

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import today
from core.roles import Role
from core.tables import Source, TableError
from core.tables.imports import Importer, Report
from core.text import phrase
from membership.models import ListSource, SanctionsEntry, SanctionsImport
from membership.sanctions.lists import MAX_XML_MB, Listed, read_list
from membership.services import screening

_FIELDS = ["name", "names", "numbers", "details", "listed_on", "delisted_on"]


@transaction.atomic
def load(source: Source, /, *, actor: Actor) -> Report:
    require(actor, Role.OFFICER)
    kind, listed, sha256 = read_list(source)
    if not listed:
        raise TableError("empty_file", str(_("The file holds no entry of a sanctions list.")))
    screening.hold_lists(to_change=True)
    counts = _store(kind, listed)
    version = SanctionsImport.objects.create(source=kind, sha256=sha256, entries=len(listed))
    companies = list(screening.screened_companies())
    in_force = SanctionsEntry.objects.listed().filter(source=kind).count()
    counts |= {"entries": len(listed), "in_force": in_force, "screened": len(companies)}
    counts["hits"] = len(screening.screen(*companies))
    summary = phrase(_("Imported a sanctions list: %(list)s"), list=kind)
    audit.record("sanctions.import", summary, actor=actor, about=version, counts=counts)
    lines = [
        _("%(list)s. Entries: %(entries)s, of which in force: %(in_force)s."),
        _("New: %(added)s. Changed: %(changed)s. No longer in the file: %(dropped)s."),
        _("Companies screened: %(screened)s. New hits to decide: %(hits)s."),
    ]
    warning = _("More entries were dropped than remain. If the file is partial, load a whole one.")
    return Report(
        [phrase(line, list=kind, **counts) for line in lines],
        {"list": kind.value, **counts},
        [warning] if counts["dropped"] > len(listed) else [],
    )


def _store(kind: ListSource, listed: list[Listed]) -> dict[str, int]:
    """The file is the whole list: an entry that it lacks is delisted today."""
    known = {entry.reference: entry for entry in SanctionsEntry.objects.filter(source=kind)}
    added, changed = [], []
    for item in listed:
        entry = SanctionsEntry(source=kind, name=item.names[0], **vars(item))
        if (old := known.pop(item.reference, None)) is None:
            added.append(entry)
        elif any(getattr(old, name) != getattr(entry, name) for name in _FIELDS):
            entry.pk = old.pk
            changed.append(entry)
    SanctionsEntry.objects.bulk_create(added, batch_size=1000)
    SanctionsEntry.objects.bulk_update(changed, _FIELDS, batch_size=200)
    gone = SanctionsEntry.objects.listed().filter(pk__in=[entry.pk for entry in known.values()])
    dropped = gone.update(delisted_on=today())
    return {"added": len(added), "changed": len(changed), "dropped": dropped}


SANCTIONS = Importer(
    _("Import a sanctions list"),
    phrase(
        _(
            "The EU's consolidated list (XML, up to %(size)s MB) or the MSWiA list (XLSX), whole "
            "and as published. Every applicant and member is screened again."
        ),
        size=MAX_XML_MB,
    ),
    frozenset({Role.OFFICER}),
    load,
)
