"""People, and the member for which each of them acts."""

import pgtrigger
from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import BigIntegerRangeField, DateTimeRangeField, RangeOperators
from django.db import models
from django.db.models import F, Func, Q, Value
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.models import Company, User
from core.models.base import never_removed
from membership.models.members import Period


def one_at_a_time(key: str, *, name: str) -> ExclusionConstraint:
    """No two rows with the same `key` overlap in time.

    The key is compared as a range of one number, which GiST indexes without an extension.
    """
    same = Func(key, key, Value("[]"), function="int8range", output_field=BigIntegerRangeField())
    period = Func(
        "effective_from", "effective_until", function="tstzrange", output_field=DateTimeRangeField()
    )
    return ExclusionConstraint(
        name=name, expressions=[(same, RangeOperators.OVERLAPS), (period, RangeOperators.OVERLAPS)]
    )


def ends_after_start(name: str) -> models.CheckConstraint:
    ends = Q(effective_until=None) | Q(effective_until__gte=F("effective_from"))
    return models.CheckConstraint(name=f"{name}_ends_after_start", condition=ends)


def only_ever_ended() -> list[pgtrigger.Trigger]:
    """Triggers for a dated fact: only its end is entered, and only one set ahead can move."""
    free = "ARRAY['effective_until', 'end_entered_at', 'end_reason']"
    trigger = pgtrigger.Trigger(
        name="only_ended",
        when=pgtrigger.Before,
        operation=pgtrigger.Update,
        func=f"""
            IF OLD.effective_until <= OLD.end_entered_at
                OR to_jsonb(OLD) - {free} <> to_jsonb(NEW) - {free} THEN
                RAISE EXCEPTION 'pgtrigger: Cannot update the history in %', TG_TABLE_NAME;
            END IF;
            RETURN NEW;
        """,
    )
    return [trigger, *never_removed()]


class Person(models.Model):
    """One human being, whoever employs them. Known again by certificate, licence or address."""

    full_name = models.CharField(_("full name"), max_length=150)
    email = models.EmailField(_("e-mail address"))
    knf_licence_number = models.CharField(_("KNF licence number"), max_length=30, blank=True)

    class Meta:
        verbose_name = _("person")
        verbose_name_plural = _("people")
        ordering = ["full_name", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["knf_licence_number"],
                condition=~Q(knf_licence_number=""),
                name="person_knf_licence",
            ),
        ]

    def __str__(self) -> str:
        return self.full_name


class Engagement(Period):
    """A person's time on one member's list. Their roles and accesses all hang on it."""

    person = models.ForeignKey(Person, models.PROTECT, "engagements", verbose_name=_("person"))
    company = models.ForeignKey(Company, models.PROTECT, "engagements", verbose_name=_("company"))
    user = models.ForeignKey(User, models.PROTECT, "engagements")
    full_name = models.CharField(_("full name"), max_length=150)
    position = models.CharField(_("position held"), max_length=150, blank=True)
    email = models.EmailField(_("e-mail address"))
    phone = models.CharField(_("telephone"), max_length=30, blank=True)
    mobile = models.CharField(_("mobile telephone"), max_length=30, blank=True)

    class Meta:
        verbose_name = _("register entry")
        verbose_name_plural = _("register entries")
        ordering = ["full_name", "id"]
        constraints = [
            # SZO §8.4, RIF 2015 §30.2 and §35.3, RIF 2021 §38.4, OTF §21.2 and §35.1–2.
            one_at_a_time("person", name="one_member_per_person"),
            one_at_a_time("user", name="one_person_per_login"),
            models.UniqueConstraint(
                Upper("email"), condition=Q(effective_until=None), name="one_entry_per_address"
            ),
            ends_after_start("engagement"),
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return self.full_name

    def get_absolute_url(self) -> str:
        return reverse("engagement-detail", args=[self.pk])
