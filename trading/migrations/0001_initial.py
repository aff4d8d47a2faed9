import datetime

import django.contrib.postgres.fields
import django.db.models.deletion
import django.utils.timezone
import django_fsm.fields
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

from core.schema import AllAtOnce


class Migration(AllAtOnce):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("instruments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="MarketState",
            fields=[
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        primary_key=True,
                        serialize=False,
                        verbose_name="market",
                    ),
                ),
                ("sequence", models.BigIntegerField(default=0, verbose_name="sequence number")),
                ("clock", models.DateTimeField(blank=True, null=True)),
                ("day", models.DateField(blank=True, null=True, verbose_name="session day")),
                ("is_open", models.BooleanField(default=False)),
                ("last_priority", models.BigIntegerField(default=0)),
                ("last_trade_serial", models.BigIntegerField(default=0)),
                ("limits", models.JSONField(blank=True, default=dict)),
                ("makers", models.JSONField(blank=True, default=list)),
                ("blocks", models.JSONField(blank=True, default=list)),
                ("last_changes", models.JSONField(blank=True, default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="Algorithm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=50, verbose_name="algorithm's id")),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("notified", "notified"),
                            ("registered", "registered"),
                            ("suspended", "suspended"),
                            ("refused", "refused"),
                            ("withdrawn", "withdrawn"),
                        ],
                        default="notified",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("purpose", models.TextField(verbose_name="what it does")),
                (
                    "markets",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("tge24", "TGe24 futures"),
                                ("eua", "Emission allowances (EUA)"),
                                ("rtpe", "Power forwards (RTPE)"),
                                ("rtpg", "Gas forwards (RTPG)"),
                                ("rtpm", "Certificate forwards (RTPM)"),
                            ],
                            max_length=10,
                        ),
                        size=None,
                        verbose_name="markets",
                    ),
                ),
                (
                    "regulators_informed_on",
                    models.DateField(blank=True, null=True, verbose_name="regulators informed on"),
                ),
                (
                    "notified_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="notified at"
                    ),
                ),
                (
                    "registered_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="registered at"),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="algorithms",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "supervisor",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="responsible supervising broker",
                    ),
                ),
            ],
            options={
                "verbose_name": "algorithm",
                "verbose_name_plural": "algorithms",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="AlgorithmDeclaration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.CharField(max_length=50, verbose_name="version")),
                ("tested_on", models.DateField(verbose_name="tested on")),
                ("tests", models.TextField(verbose_name="how it was tested")),
                ("change", models.TextField(blank=True, verbose_name="what changed")),
                (
                    "declared_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="declared at"
                    ),
                ),
                (
                    "algorithm",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="declarations",
                        to="trading.algorithm",
                    ),
                ),
                (
                    "declared_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="declared by",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Auction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=20, unique=True, verbose_name="number")),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("requested", "requested"),
                            ("announced", "announced"),
                            ("open", "taking bids"),
                            ("resolved", "resolved"),
                            ("unresolved", "unresolved"),
                            ("refused", "refused"),
                            ("withdrawn", "withdrawn"),
                            ("lapsed", "not announced in time"),
                            ("called_off", "called off"),
                        ],
                        default="requested",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                (
                    "side",
                    models.CharField(
                        choices=[("buy", "buy"), ("sell", "sell")],
                        max_length=4,
                        verbose_name="kind of auction",
                    ),
                ),
                ("volume", models.PositiveIntegerField(verbose_name="volume")),
                ("day", models.DateField(verbose_name="day of the auction")),
                (
                    "limit_price",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, verbose_name="offeror's limit"
                    ),
                ),
                (
                    "requested_limit",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, verbose_name="limit first asked"
                    ),
                ),
                (
                    "account",
                    models.CharField(
                        choices=[("own", "own"), ("client", "client's")],
                        max_length=6,
                        verbose_name="trading account",
                    ),
                ),
                (
                    "client_code",
                    models.CharField(blank=True, max_length=50, verbose_name="client's short code"),
                ),
                (
                    "by_clearing_house",
                    models.BooleanField(verbose_name="requested by the clearing house"),
                ),
                ("requested_at", models.DateTimeField(verbose_name="requested at")),
                (
                    "proposed_start",
                    models.DateTimeField(blank=True, null=True, verbose_name="proposed start"),
                ),
                (
                    "minimum_volume",
                    models.PositiveIntegerField(verbose_name="minimum volume of an auction"),
                ),
                ("announce_by", models.DateTimeField(verbose_name="to be announced by")),
                ("withdraw_by", models.DateTimeField(verbose_name="may be withdrawn until")),
                (
                    "announced_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="announced at"),
                ),
                (
                    "opens_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="bidding starts"),
                ),
                (
                    "closes_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="bidding ends"),
                ),
                (
                    "ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("conditions", "The request does not meet the rules"),
                            ("expired", "The series is no longer quoted on that day"),
                            ("safety", "The auction could endanger trading"),
                            ("interests", "The auction could harm the members' interests"),
                        ],
                        max_length=12,
                        verbose_name="ground for refusal",
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="ended at")),
                (
                    "traded_volume",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="volume traded"
                    ),
                ),
                (
                    "best_bid",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="best bid",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="auctions",
                        to="core.company",
                        verbose_name="offeror",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="auctions",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="requested by",
                    ),
                ),
            ],
            options={
                "verbose_name": "auction",
                "verbose_name_plural": "auctions",
                "ordering": ["-day", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Command",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("enter", "Enter an order"),
                            ("modify", "Change an order"),
                            ("cancel", "Cancel an order"),
                            ("suspend", "Suspend an order"),
                            ("activate", "Activate an order"),
                            ("kill", "Kill function"),
                            ("remove", "Remove orders"),
                            ("block", "Block new orders"),
                            ("unblock", "Lift a block"),
                            ("set_quoting", "Set a market maker's instruments"),
                            ("set_limits", "Set a member's limits"),
                            ("list", "Renew an instrument's terms"),
                            ("delist", "End an instrument's trading"),
                            ("open", "Open the market"),
                            ("close", "Close the market"),
                            ("start_call", "Start a balancing or a fixing"),
                            ("uncross", "Set the single price"),
                            ("halt", "Halt trading"),
                            ("resume", "End a halt"),
                            ("change_term", "Change a band or a cap"),
                            ("announce", "Set the dynamic reference price"),
                            ("cancel_trades", "Cancel trades"),
                            ("end_auction", "End an auction"),
                            ("tick", "End what has run out"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("payload", models.JSONField(verbose_name="content")),
                (
                    "particulars",
                    models.JSONField(blank=True, default=dict, verbose_name="particulars"),
                ),
                ("process", models.CharField(blank=True, max_length=60, verbose_name="process")),
                ("received_at", models.DateTimeField(verbose_name="received at")),
                ("is_scheduled", models.BooleanField(default=False, verbose_name="scheduled")),
                ("key", models.CharField(blank=True, max_length=100)),
                ("concerns_clearing", models.BooleanField(default=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "waiting"),
                            ("applied", "applied"),
                            ("refused", "refused"),
                            ("failed", "failed"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "sequence",
                    models.BigIntegerField(blank=True, null=True, verbose_name="sequence number"),
                ),
                (
                    "effective_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="took effect at"),
                ),
                (
                    "facts",
                    models.JSONField(blank=True, default=dict, verbose_name="facts looked up"),
                ),
                ("result", models.JSONField(blank=True, default=dict, verbose_name="result")),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="sent by",
                    ),
                ),
            ],
            options={
                "verbose_name": "journal entry",
                "verbose_name_plural": "journal",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ConformanceTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("requested", "waiting for a date"),
                            ("scheduled", "scheduled"),
                            ("held", "waiting for the decision"),
                            ("approved", "software allowed"),
                            ("refused", "software not allowed"),
                            ("withdrawn", "withdrawn"),
                        ],
                        default="requested",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "software",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="software and version"
                    ),
                ),
                (
                    "requested_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="notified at"
                    ),
                ),
                (
                    "scheduled_for",
                    models.DateTimeField(blank=True, null=True, verbose_name="date of the test"),
                ),
                (
                    "instructions",
                    models.TextField(blank=True, verbose_name="scope and instructions"),
                ),
                (
                    "has_passed",
                    models.BooleanField(blank=True, null=True, verbose_name="test passed"),
                ),
                ("findings", models.TextField(blank=True, verbose_name="findings")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="conformance_tests",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
            ],
            options={
                "verbose_name": "conformance test",
                "verbose_name_plural": "conformance tests",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="DeliverySchedule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                ("day", models.DateField(verbose_name="delivery day")),
                ("revision", models.PositiveSmallIntegerField(verbose_name="version")),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("issued", "to be sent"),
                            ("sent", "sent"),
                            ("replaced", "replaced"),
                        ],
                        default="issued",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "issued_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="issued at"
                    ),
                ),
                ("sent_at", models.DateTimeField(blank=True, null=True, verbose_name="sent at")),
                (
                    "reference",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="grid operator's reference"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.document",
                        verbose_name="file for the grid operator",
                    ),
                ),
            ],
            options={
                "verbose_name": "delivery schedule",
                "verbose_name_plural": "delivery schedules",
                "ordering": ["-day", "market", "-revision"],
            },
        ),
        migrations.CreateModel(
            name="DiscretionReference",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("proposed", "proposed"),
                            ("approved", "approved"),
                            ("declined", "not taken up"),
                        ],
                        default="proposed",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("first", "first parameters"),
                            ("annual", "new reference year"),
                            ("quarterly", "quarterly comparison"),
                            ("emergency", "emergency change"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=[
                            ("F_TGe24", "TGe24 index future"),
                            ("BASE", "Power, base load"),
                            ("PEAK5", "Power, peak load"),
                            ("OFFPEAK", "Power, off-peak load"),
                            ("GAS_BASE", "Gas, base load"),
                            ("F-OZE", "Certificates of origin"),
                            ("C_EUA", "Emission allowance"),
                        ],
                        max_length=10,
                        verbose_name="product",
                    ),
                ),
                (
                    "period_kind",
                    models.CharField(
                        choices=[
                            ("week", "week"),
                            ("month", "month"),
                            ("quarter", "quarter"),
                            ("season", "season"),
                            ("year", "year"),
                            ("spot", "spot"),
                        ],
                        max_length=10,
                        verbose_name="delivery period",
                    ),
                ),
                (
                    "period_start",
                    models.DateField(blank=True, null=True, verbose_name="reference period from"),
                ),
                (
                    "period_end",
                    models.DateField(blank=True, null=True, verbose_name="reference period to"),
                ),
                (
                    "traded",
                    models.DecimalField(
                        decimal_places=2, max_digits=16, verbose_name="average daily volume traded"
                    ),
                ),
                (
                    "unfilled_buys",
                    models.DecimalField(
                        decimal_places=2, max_digits=16, verbose_name="average daily unfilled buys"
                    ),
                ),
                (
                    "unfilled_sells",
                    models.DecimalField(
                        decimal_places=2, max_digits=16, verbose_name="average daily unfilled sells"
                    ),
                ),
                (
                    "trade_size",
                    models.DecimalField(
                        decimal_places=2, max_digits=16, verbose_name="average contracts in a trade"
                    ),
                ),
                ("cap", models.PositiveIntegerField(verbose_name="volume cap")),
                (
                    "decide_by",
                    models.DateTimeField(blank=True, null=True, verbose_name="to be decided by"),
                ),
                (
                    "decided_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="decided at"),
                ),
                (
                    "first_day",
                    models.DateField(
                        blank=True, null=True, verbose_name="applies from the session of"
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "discretion parameters",
                "verbose_name_plural": "discretion parameters",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="DiscretionAnalysis",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="session day")),
                ("traded", models.PositiveBigIntegerField(verbose_name="volume traded")),
                ("trade_count", models.PositiveIntegerField(verbose_name="number of trades")),
                ("unfilled_buys", models.PositiveBigIntegerField(verbose_name="unfilled buys")),
                ("unfilled_sells", models.PositiveBigIntegerField(verbose_name="unfilled sells")),
                (
                    "instrument",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "reference",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.discretionreference",
                        verbose_name="discretion parameters",
                    ),
                ),
            ],
            options={
                "verbose_name": "analysis after a session",
                "verbose_name_plural": "analyses after sessions",
                "ordering": ["-day", "instrument_id"],
            },
        ),
        migrations.CreateModel(
            name="DiscretionSwitch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("proposed", "proposed"),
                            ("decided", "decided"),
                            ("declined", "declined"),
                            ("lapsed", "no longer grounded"),
                        ],
                        default="proposed",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        choices=[("on", "cap on"), ("off", "cap off")],
                        max_length=3,
                        verbose_name="change",
                    ),
                ),
                ("day", models.DateField(verbose_name="proposed after the session of")),
                (
                    "decided_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="decided at"),
                ),
                (
                    "first_day",
                    models.DateField(
                        blank=True, null=True, verbose_name="applies from the session of"
                    ),
                ),
                (
                    "cap",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="volume cap"),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "switch of a volume cap",
                "verbose_name_plural": "switches of volume caps",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="EventReport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("description", models.TextField(verbose_name="description")),
                ("starts_at", models.DateTimeField(verbose_name="the event starts at")),
                (
                    "ends_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="expected end"),
                ),
                (
                    "published_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="published at"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="event_reports",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "notice",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.notice",
                    ),
                ),
            ],
            options={
                "verbose_name": "price-sensitive event",
                "verbose_name_plural": "price-sensitive events",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="MakerAgreement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=20, verbose_name="number")),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("proposed", "proposed"),
                            ("declined", "not concluded"),
                            ("concluded", "waiting for the accounts"),
                            ("in_force", "in force"),
                            ("suspended", "suspended"),
                            ("terminated", "terminated"),
                        ],
                        default="proposed",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                (
                    "min_volume",
                    models.PositiveIntegerField(verbose_name="minimum volume on each side"),
                ),
                (
                    "max_spread",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, verbose_name="maximum spread (PLN)"
                    ),
                ),
                (
                    "required_percent",
                    models.PositiveSmallIntegerField(
                        verbose_name="required share of the session (%)"
                    ),
                ),
                (
                    "has_discount",
                    models.BooleanField(default=True, verbose_name="in the fee discount scheme"),
                ),
                (
                    "proposed_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="proposed at"
                    ),
                ),
                (
                    "concluded_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="concluded at"),
                ),
                (
                    "clearing_accounts",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="accounts at the clearing house"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="maker_agreements",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.document",
                        verbose_name="agreement",
                    ),
                ),
            ],
            options={
                "verbose_name": "market-making agreement",
                "verbose_name_plural": "market-making agreements",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="AgreementEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("concluded", "conclusion"),
                            ("started", "start of quoting"),
                            ("extended", "further instruments"),
                            ("suspended", "suspension"),
                            ("resumed", "resumption"),
                            ("terminated", "termination"),
                        ],
                        max_length=12,
                        verbose_name="event",
                    ),
                ),
                (
                    "at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="time"),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="trading.makeragreement",
                        verbose_name="agreement",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="MemberLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                (
                    "cash",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=16,
                        null=True,
                        verbose_name="cash cover (PLN)",
                    ),
                ),
                (
                    "holdings",
                    models.PositiveBigIntegerField(
                        blank=True, null=True, verbose_name="allowances held"
                    ),
                ),
                (
                    "exposure",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=16,
                        null=True,
                        verbose_name="exposure limit (PLN)",
                    ),
                ),
                (
                    "daily",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=16,
                        null=True,
                        verbose_name="daily limit (PLN)",
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="last changed at"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="limits",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
            ],
            options={
                "verbose_name": "member's limits",
                "verbose_name_plural": "members' limits",
                "ordering": ["company_id", "market"],
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        primary_key=True, serialize=False, verbose_name="order number"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                ("on_behalf", models.BooleanField(verbose_name="placed for the member")),
                ("entered_at", models.DateTimeField(db_index=True, verbose_name="entered at")),
                (
                    "side",
                    models.CharField(
                        choices=[("buy", "buy"), ("sell", "sell")],
                        max_length=4,
                        verbose_name="side",
                    ),
                ),
                (
                    "price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="price limit",
                    ),
                ),
                ("volume", models.PositiveIntegerField(verbose_name="volume entered")),
                (
                    "validity",
                    models.CharField(
                        choices=[
                            ("day", "rest of day"),
                            ("date", "until a date"),
                            ("expiry", "until the series expires"),
                            ("timed", "until a time today"),
                            ("session", "until the phase ends"),
                            ("fak", "Fill and Kill"),
                            ("fok", "Fill or Kill"),
                        ],
                        max_length=10,
                        verbose_name="validity",
                    ),
                ),
                (
                    "until",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="valid until the time"
                    ),
                ),
                (
                    "good_until",
                    models.DateField(blank=True, null=True, verbose_name="valid until the day"),
                ),
                (
                    "trigger",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("last_le", "a trade at or below"),
                            ("last_ge", "a trade at or above"),
                            ("buy_le", "a buy order at or below"),
                            ("buy_ge", "a buy order at or above"),
                            ("sell_le", "a sell order at or below"),
                            ("sell_ge", "a sell order at or above"),
                        ],
                        max_length=10,
                        verbose_name="trigger",
                    ),
                ),
                (
                    "trigger_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="trigger price",
                    ),
                ),
                (
                    "account",
                    models.CharField(
                        choices=[("own", "own"), ("client", "client's")],
                        max_length=6,
                        verbose_name="trading account",
                    ),
                ),
                (
                    "client_code",
                    models.CharField(blank=True, max_length=50, verbose_name="client's short code"),
                ),
                (
                    "decision_code",
                    models.CharField(
                        blank=True, max_length=254, verbose_name="decision short code"
                    ),
                ),
                (
                    "execution_code",
                    models.CharField(
                        blank=True, max_length=254, verbose_name="execution short code"
                    ),
                ),
                (
                    "algorithm",
                    models.CharField(blank=True, max_length=50, verbose_name="algorithm's id"),
                ),
                ("market_maker", models.BooleanField(verbose_name="market maker's order")),
                ("hedging", models.BooleanField(verbose_name="hedging order")),
                (
                    "reference",
                    models.CharField(
                        blank=True, max_length=50, verbose_name="member's own reference"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("resting", "on the market"),
                            ("local", "local"),
                            ("dormant", "waiting for its trigger"),
                            ("sealed", "sealed bid"),
                            ("filled", "filled"),
                            ("cancelled", "cancelled"),
                            ("expired", "expired"),
                            ("dropped", "rest dropped"),
                            ("removed", "removed"),
                            ("refused", "refused"),
                        ],
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("not_admitted", "the member may not trade"),
                            ("wrong_phase", "not allowed in this phase"),
                            ("volume_limit", "volume above the cap"),
                            ("static_band", "limit outside the static band"),
                            ("self_trade", "a market maker would trade with itself"),
                            ("no_cover", "beyond the clearing house's limit"),
                            ("dynamic_band", "trade outside the dynamic band"),
                            ("unknown_order", "the order has ended"),
                            ("wrong_state", "not allowed in the order's state"),
                            ("unknown_trade", "the trade no longer stands"),
                            ("balancing", "continuous trading stopped"),
                            ("kill", "the member's kill function"),
                            ("standing", "the member lost its right to trade"),
                            ("exchange", "decision of the exchange"),
                            ("delisted", "the instrument is no longer traded"),
                        ],
                        max_length=20,
                        verbose_name="cause",
                    ),
                ),
                ("open_volume", models.PositiveIntegerField(verbose_name="open volume")),
                ("filled_volume", models.PositiveBigIntegerField(verbose_name="filled volume")),
                ("stop_met", models.BooleanField(verbose_name="trigger met")),
                ("priority", models.BigIntegerField()),
                (
                    "priority_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="time priority"),
                ),
                ("updated_at", models.DateTimeField(verbose_name="last changed at")),
                (
                    "auction",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="trading.auction",
                        verbose_name="auction",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "placed_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="placed by",
                    ),
                ),
                (
                    "trigger_instrument",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument watched",
                    ),
                ),
            ],
            options={
                "verbose_name": "order",
                "verbose_name_plural": "orders",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="OrderBlock",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "started_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="started at"
                    ),
                ),
                (
                    "lifted_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="lifted at"),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_blocks",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "block on orders",
                "verbose_name_plural": "blocks on orders",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="OrderBook",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                ("sequence", models.BigIntegerField(verbose_name="sequence number")),
                (
                    "phase",
                    models.CharField(
                        choices=[
                            ("closed", "closed"),
                            ("opening", "opening fixing"),
                            ("continuous", "continuous trading"),
                            ("balancing", "balancing"),
                            ("closing", "closing fixing"),
                            ("auction", "auction"),
                        ],
                        max_length=12,
                        verbose_name="phase",
                    ),
                ),
                ("phase_since", models.DateTimeField(verbose_name="in this phase since")),
                (
                    "reference_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="reference price",
                    ),
                ),
                (
                    "last_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="last price",
                    ),
                ),
                (
                    "announced_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="dynamic reference set by the chair",
                    ),
                ),
                ("listed_terms", models.JSONField()),
                ("overrides", models.JSONField(blank=True, default=dict)),
                ("holds", models.JSONField(blank=True, default=dict)),
                (
                    "static_band",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="static band (%)",
                    ),
                ),
                (
                    "static_low",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="lowest limit",
                    ),
                ),
                (
                    "static_high",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="highest limit",
                    ),
                ),
                (
                    "dynamic_band",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="dynamic band (%)",
                    ),
                ),
                (
                    "dynamic_low",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="lowest trade price",
                    ),
                ),
                (
                    "dynamic_high",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="highest trade price",
                    ),
                ),
                (
                    "max_volume",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="most contracts in an order"
                    ),
                ),
                ("depth", models.JSONField()),
                (
                    "instrument",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="book",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "order book",
                "verbose_name_plural": "order books",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="PhaseChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField()),
                (
                    "phase",
                    models.CharField(
                        choices=[
                            ("closed", "closed"),
                            ("opening", "opening fixing"),
                            ("continuous", "continuous trading"),
                            ("balancing", "balancing"),
                            ("closing", "closing fixing"),
                            ("auction", "auction"),
                        ],
                        max_length=12,
                    ),
                ),
                ("is_suspended", models.BooleanField()),
                (
                    "instrument",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PositionTotal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "account",
                    models.CharField(
                        choices=[("own", "own"), ("client", "client's")], max_length=6
                    ),
                ),
                ("bought", models.BigIntegerField()),
                ("sold", models.BigIntegerField()),
                ("net_value", models.DecimalField(decimal_places=2, max_digits=28)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.company",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="QuotingDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(verbose_name="session day")),
                ("trading_time", models.DurationField(verbose_name="trading time")),
                ("quoted_time", models.DurationField(verbose_name="time with a valid quote")),
                ("is_met", models.BooleanField(verbose_name="duty met")),
                (
                    "agreement",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="days",
                        to="trading.makeragreement",
                        verbose_name="agreement",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "day of market making",
                "verbose_name_plural": "days of market making",
                "ordering": ["-day", "id"],
            },
        ),
        migrations.CreateModel(
            name="QuotingDuty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "agreement",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="duties",
                        to="trading.makeragreement",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="RateBreach",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "venue",
                    models.CharField(
                        choices=[
                            ("rif_futures", "RIF futures"),
                            ("rif_allowances", "RIF emission allowances"),
                            ("otf", "OTF"),
                        ],
                        max_length=20,
                        verbose_name="venue",
                    ),
                ),
                ("day", models.DateField(verbose_name="day")),
                ("limit", models.PositiveIntegerField(verbose_name="messages allowed in a second")),
                (
                    "refused",
                    models.PositiveBigIntegerField(default=0, verbose_name="messages refused"),
                ),
                ("first_at", models.DateTimeField(verbose_name="first at")),
                ("last_at", models.DateTimeField(verbose_name="last at")),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rate_breaches",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
            ],
            options={
                "verbose_name": "breach of the order rate",
                "verbose_name_plural": "breaches of the order rate",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="RatioBreach",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "venue",
                    models.CharField(
                        choices=[
                            ("rif_futures", "RIF futures"),
                            ("rif_allowances", "RIF emission allowances"),
                            ("otf", "OTF"),
                        ],
                        max_length=20,
                        verbose_name="venue",
                    ),
                ),
                ("day", models.DateField(verbose_name="session day")),
                ("found_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ratio_breaches",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
            ],
            options={
                "verbose_name": "breach of the order-to-trade ratio",
                "verbose_name_plural": "breaches of the order-to-trade ratio",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="OrderRatio",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="session day")),
                ("orders", models.PositiveBigIntegerField(verbose_name="orders counted")),
                ("executed_orders", models.PositiveBigIntegerField(verbose_name="orders executed")),
                ("order_volume", models.PositiveBigIntegerField(verbose_name="volume ordered")),
                ("traded_volume", models.PositiveBigIntegerField(verbose_name="volume traded")),
                (
                    "max_by_number",
                    models.PositiveBigIntegerField(
                        blank=True, null=True, verbose_name="maximum by number"
                    ),
                ),
                (
                    "max_by_volume",
                    models.PositiveBigIntegerField(
                        blank=True, null=True, verbose_name="maximum by volume"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_ratios",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "breach",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ratios",
                        to="trading.ratiobreach",
                    ),
                ),
            ],
            options={
                "verbose_name": "order-to-trade ratio",
                "verbose_name_plural": "order-to-trade ratios",
                "ordering": ["-day", "id"],
            },
        ),
        migrations.CreateModel(
            name="ScheduleChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(blank=True, null=True, verbose_name="last day")),
                (
                    "days",
                    models.CharField(
                        choices=[
                            ("business", "on business days"),
                            ("all", "every day"),
                            ("none", "no sessions"),
                        ],
                        max_length=10,
                        verbose_name="sessions",
                    ),
                ),
                ("opens", models.TimeField(verbose_name="opens at")),
                ("closes", models.TimeField(verbose_name="closes at")),
                (
                    "opening_fixing_minutes",
                    models.PositiveSmallIntegerField(verbose_name="opening fixing (minutes)"),
                ),
                (
                    "closing_fixing_minutes",
                    models.PositiveSmallIntegerField(verbose_name="closing fixing (minutes)"),
                ),
                (
                    "decided_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="decided at"
                    ),
                ),
                (
                    "resolution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
            ],
            options={
                "verbose_name": "change of the schedule",
                "verbose_name_plural": "changes of the schedule",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ScheduleLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        blank=True, max_length=40, verbose_name="USE unit or ZUP code"
                    ),
                ),
                (
                    "net_mw",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), size=None
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "schedule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="trading.deliveryschedule",
                    ),
                ),
            ],
            options={
                "verbose_name": "member's schedule",
                "verbose_name_plural": "members' schedules",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Session",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                ("day", models.DateField(verbose_name="session day")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "open"),
                            ("closed", "closed"),
                            ("handed_over", "handed to clearing"),
                        ],
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("opened_at", models.DateTimeField(verbose_name="opened at")),
                (
                    "closed_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="closed at"),
                ),
                ("closing_quotes", models.JSONField(blank=True, default=dict)),
                (
                    "revision",
                    models.PositiveSmallIntegerField(
                        default=0, verbose_name="version of the results"
                    ),
                ),
                (
                    "hand_over_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="due for clearing at"),
                ),
                (
                    "handed_over_at",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="handed to clearing at"
                    ),
                ),
                (
                    "is_withheld",
                    models.BooleanField(default=False, verbose_name="publication delayed"),
                ),
                (
                    "withheld_until",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="publication resumes at"
                    ),
                ),
                (
                    "clearing_file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.document",
                        verbose_name="file for clearing",
                    ),
                ),
            ],
            options={
                "verbose_name": "session",
                "verbose_name_plural": "sessions",
                "ordering": ["-day", "market"],
            },
        ),
        migrations.CreateModel(
            name="SinglePrice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(verbose_name="session day")),
                ("at", models.DateTimeField(verbose_name="time")),
                (
                    "phase",
                    models.CharField(
                        choices=[
                            ("closed", "closed"),
                            ("opening", "opening fixing"),
                            ("continuous", "continuous trading"),
                            ("balancing", "balancing"),
                            ("closing", "closing fixing"),
                            ("auction", "auction"),
                        ],
                        max_length=12,
                        verbose_name="phase",
                    ),
                ),
                (
                    "price",
                    models.DecimalField(decimal_places=2, max_digits=12, verbose_name="price"),
                ),
                ("volume", models.PositiveBigIntegerField(verbose_name="volume")),
                (
                    "low",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, verbose_name="lowest of the best prices"
                    ),
                ),
                (
                    "high",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, verbose_name="highest of the best prices"
                    ),
                ),
                (
                    "draw",
                    models.CharField(
                        blank=True,
                        choices=[("low", "the lowest price"), ("high", "the highest price")],
                        max_length=4,
                        verbose_name="drawn",
                    ),
                ),
                (
                    "command",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.command",
                        verbose_name="journal entry",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="single_prices",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "single price",
                "verbose_name_plural": "single prices",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="TermRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "term",
                    models.CharField(
                        choices=[
                            ("static_band", "static band (%)"),
                            ("dynamic_band", "dynamic band (%)"),
                            ("max_volume", "most contracts in an order"),
                        ],
                        max_length=12,
                        verbose_name="band or cap",
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, verbose_name="value asked for"
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("filed", "filed"),
                            ("granted", "granted"),
                            ("refused", "refused"),
                        ],
                        default="filed",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "filed_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="filed at"
                    ),
                ),
                (
                    "decided_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="decided at"),
                ),
                ("answer", models.TextField(blank=True, verbose_name="the exchange's answer")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="term_requests",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "request to change a band or cap",
                "verbose_name_plural": "requests to change a band or cap",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Trade",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        choices=[
                            ("tge24", "TGe24 futures"),
                            ("eua", "Emission allowances (EUA)"),
                            ("rtpe", "Power forwards (RTPE)"),
                            ("rtpg", "Gas forwards (RTPG)"),
                            ("rtpm", "Certificate forwards (RTPM)"),
                        ],
                        max_length=10,
                        verbose_name="market",
                    ),
                ),
                ("serial", models.BigIntegerField()),
                ("number", models.CharField(max_length=24, verbose_name="trade number")),
                ("day", models.DateField(db_index=True, verbose_name="session day")),
                ("concluded_at", models.DateTimeField(verbose_name="concluded at")),
                (
                    "price",
                    models.DecimalField(decimal_places=2, max_digits=12, verbose_name="price"),
                ),
                ("volume", models.PositiveIntegerField(verbose_name="volume")),
                (
                    "value",
                    models.DecimalField(decimal_places=2, max_digits=22, verbose_name="value"),
                ),
                (
                    "phase",
                    models.CharField(
                        choices=[
                            ("closed", "closed"),
                            ("opening", "opening fixing"),
                            ("continuous", "continuous trading"),
                            ("balancing", "balancing"),
                            ("closing", "closing fixing"),
                            ("auction", "auction"),
                        ],
                        max_length=12,
                        verbose_name="phase",
                    ),
                ),
                (
                    "aggressor",
                    models.CharField(
                        blank=True,
                        choices=[("buy", "buy"), ("sell", "sell")],
                        max_length=4,
                        verbose_name="incoming side",
                    ),
                ),
                (
                    "buy_account",
                    models.CharField(
                        choices=[("own", "own"), ("client", "client's")],
                        max_length=6,
                        verbose_name="buyer's account",
                    ),
                ),
                (
                    "sell_account",
                    models.CharField(
                        choices=[("own", "own"), ("client", "client's")],
                        max_length=6,
                        verbose_name="seller's account",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("concluded", "concluded"), ("cancelled", "cancelled")],
                        default="concluded",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "cancelled_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="cancelled at"),
                ),
                (
                    "excluded_from_settlement",
                    models.BooleanField(
                        default=False, verbose_name="left out of the settlement price"
                    ),
                ),
                (
                    "buy_order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="purchases",
                        to="trading.order",
                        verbose_name="buy order",
                    ),
                ),
                (
                    "buyer",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="purchases",
                        to="core.company",
                        verbose_name="buyer",
                    ),
                ),
                (
                    "command",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="trades",
                        to="trading.command",
                        verbose_name="journal entry",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="trades",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "sell_order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sales",
                        to="trading.order",
                        verbose_name="sell order",
                    ),
                ),
                (
                    "seller",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sales",
                        to="core.company",
                        verbose_name="seller",
                    ),
                ),
                (
                    "single_price",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="trades",
                        to="trading.singleprice",
                        verbose_name="single price",
                    ),
                ),
            ],
            options={
                "verbose_name": "trade",
                "verbose_name_plural": "trades",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="OrderEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(db_index=True, verbose_name="time")),
                (
                    "step",
                    models.CharField(
                        choices=[
                            ("entered", "entered"),
                            ("changed", "changed"),
                            ("reduced", "reduced"),
                            ("suspended", "suspended"),
                            ("activated", "activated"),
                            ("met", "trigger met"),
                            ("triggered", "entered by its trigger"),
                            ("traded", "traded"),
                            ("cancelled", "cancelled"),
                            ("expired", "expired"),
                            ("dropped", "rest dropped"),
                            ("removed", "removed"),
                            ("refused", "refused"),
                        ],
                        max_length=10,
                        verbose_name="event",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("not_admitted", "the member may not trade"),
                            ("wrong_phase", "not allowed in this phase"),
                            ("volume_limit", "volume above the cap"),
                            ("static_band", "limit outside the static band"),
                            ("self_trade", "a market maker would trade with itself"),
                            ("no_cover", "beyond the clearing house's limit"),
                            ("dynamic_band", "trade outside the dynamic band"),
                            ("unknown_order", "the order has ended"),
                            ("wrong_state", "not allowed in the order's state"),
                            ("unknown_trade", "the trade no longer stands"),
                            ("balancing", "continuous trading stopped"),
                            ("kill", "the member's kill function"),
                            ("standing", "the member lost its right to trade"),
                            ("exchange", "decision of the exchange"),
                            ("delisted", "the instrument is no longer traded"),
                        ],
                        max_length=20,
                        verbose_name="cause",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("resting", "on the market"),
                            ("local", "local"),
                            ("dormant", "waiting for its trigger"),
                            ("sealed", "sealed bid"),
                            ("filled", "filled"),
                            ("cancelled", "cancelled"),
                            ("expired", "expired"),
                            ("dropped", "rest dropped"),
                            ("removed", "removed"),
                            ("refused", "refused"),
                        ],
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="price limit",
                    ),
                ),
                ("open_volume", models.PositiveIntegerField(verbose_name="open volume")),
                ("priority", models.BigIntegerField()),
                (
                    "command",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.command",
                        verbose_name="journal entry",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="trading.order",
                        verbose_name="order",
                    ),
                ),
                (
                    "trade",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
            ],
            options={
                "verbose_name": "order event",
                "verbose_name_plural": "order events",
                "ordering": ["id"],
            },
        ),
        migrations.AddConstraint(
            model_name="algorithm",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["refused", "withdrawn"]), _negated=True),
                fields=("company", "code"),
                name="algorithm_code",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="algorithm",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" IN ('refused', 'withdrawn'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="9b4e3beb04d1aedaada534f12fff8519487072b5",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_ef6ec",
                    table="trading_algorithm",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="algorithm",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9b29a4d683ab077a9d9e081bb0974652c01e5e5e",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_ef34b",
                    table="trading_algorithm",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="algorithm",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="079d92e149c3c3ec4342ea2245363672a9ac60d1",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_1873d",
                    table="trading_algorithm",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="algorithmdeclaration",
            constraint=models.UniqueConstraint(
                fields=("algorithm", "version"), name="one_declaration"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="algorithmdeclaration",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="11f48cad500ecb62db54fd22f0f86ad8be005a19",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_11729",
                    table="trading_algorithmdeclaration",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="algorithmdeclaration",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="6d75fbb320b348ae483a98857ab041eabbb1486f",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_e191b",
                    table="trading_algorithmdeclaration",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="algorithmdeclaration",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="9c263fef6ee6944d6d0995a536a30add40b23a2f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_0632c",
                    table="trading_algorithmdeclaration",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="auction",
            index=models.Index(
                condition=models.Q(("state__in", ["requested", "announced", "open"])),
                fields=["market", "closes_at"],
                name="auction_due",
            ),
        ),
        migrations.AddConstraint(
            model_name="auction",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("limit_price__gt", 0),
                    ("traded_volume__lte", models.F("volume")),
                    ("volume__gt", 0),
                ),
                name="auction_within_its_volume",
            ),
        ),
        migrations.AddConstraint(
            model_name="auction",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("announced_at", None), ("closes_at", None), ("opens_at", None)),
                    models.Q(
                        ("announced_at__lte", models.F("opens_at")),
                        ("opens_at__lt", models.F("closes_at")),
                    ),
                    _connector="OR",
                ),
                name="auction_times_in_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="auction",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state__in", ["requested", "announced", "open"]),
                    ("ended_at__isnull", False),
                    _connector="XOR",
                ),
                name="ended_auction_has_time",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="auction",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."ended_at" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="1e237a21216a61a52d835f5c13161711d602b8ec",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_a02ce",
                    table="trading_auction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="auction",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8edba1b4d8f57ddfb71afc22e5e12adc284e43f3",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_3955a",
                    table="trading_auction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="auction",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="9f385fedf621c70c26902623b33ccaf67ca21d9b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_1df69",
                    table="trading_auction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="command",
            index=models.Index(
                condition=models.Q(("state", "waiting")),
                fields=["market", "received_at", "-is_scheduled", "id"],
                name="command_waiting",
            ),
        ),
        migrations.AddIndex(
            model_name="command",
            index=models.Index(fields=["company", "received_at"], name="command_of_member"),
        ),
        migrations.AddIndex(
            model_name="command",
            index=models.Index(
                condition=models.Q(("concerns_clearing", True)),
                fields=["id"],
                name="command_clearing",
            ),
        ),
        migrations.AddConstraint(
            model_name="command",
            constraint=models.UniqueConstraint(
                condition=models.Q(("sequence__isnull", False)),
                fields=("market", "sequence"),
                name="command_sequence",
            ),
        ),
        migrations.AddConstraint(
            model_name="command",
            constraint=models.UniqueConstraint(
                condition=models.Q(("key", ""), _negated=True),
                fields=("market", "key"),
                name="command_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="command",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state", "waiting"), ("sequence__isnull", False), _connector="XOR"
                ),
                name="command_sequenced_when_done",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="command",
            trigger=pgtrigger.compiler.Trigger(
                name="as_received",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."market" IS DISTINCT FROM (NEW."market") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."payload" IS DISTINCT FROM (NEW."payload") OR OLD."particulars" IS DISTINCT FROM (NEW."particulars") OR OLD."instrument_id" IS DISTINCT FROM (NEW."instrument_id") OR OLD."company_id" IS DISTINCT FROM (NEW."company_id") OR OLD."user_id" IS DISTINCT FROM (NEW."user_id") OR OLD."process" IS DISTINCT FROM (NEW."process") OR OLD."received_at" IS DISTINCT FROM (NEW."received_at") OR OLD."is_scheduled" IS DISTINCT FROM (NEW."is_scheduled") OR OLD."key" IS DISTINCT FROM (NEW."key") OR OLD."concerns_clearing" IS DISTINCT FROM (NEW."concerns_clearing"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="cba5dfe98a4e8844f3ece9ec0e896a6294f2b3d5",
                    operation="UPDATE",
                    pgid="pgtrigger_as_received_e4765",
                    table="trading_command",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="command",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."sequence" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="5c470dab9db0ed0db6c774ee4221f5f5a3de7d5f",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_2ffcf",
                    table="trading_command",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="command",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="736318c95333eca1a67e38089170a059146a09fc",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_73cd7",
                    table="trading_command",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="command",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="82171e0d64e818d0d9c889a079dd9619ca4ab734",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_ef713",
                    table="trading_command",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="conformancetest",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state", "approved"), _negated=True),
                    models.Q(("has_passed", True), ("has_passed__isnull", False)),
                    _connector="OR",
                ),
                name="allowed_software_has_passed",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="conformancetest",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" IN ('approved', 'refused', 'withdrawn'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="160e17fb595a584062617442cf50f04c8ea4f18f",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_604b2",
                    table="trading_conformancetest",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="conformancetest",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="7ee2392ba8d8396c7d5f2f8e640ebd2d4ba90ec3",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_04b40",
                    table="trading_conformancetest",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="conformancetest",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="eb9e263a7c0d8f74eac7b8f4312c36a03fa2e39a",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_07d0b",
                    table="trading_conformancetest",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="deliveryschedule",
            constraint=models.UniqueConstraint(
                fields=("market", "day", "revision"), name="schedule_revision"
            ),
        ),
        migrations.AddConstraint(
            model_name="deliveryschedule",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "replaced"), _negated=True),
                fields=("market", "day"),
                name="one_current_schedule",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliveryschedule",
            trigger=pgtrigger.compiler.Trigger(
                name="as_issued",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."market" IS DISTINCT FROM (NEW."market") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."revision" IS DISTINCT FROM (NEW."revision") OR OLD."issued_at" IS DISTINCT FROM (NEW."issued_at") OR OLD."file_id" IS DISTINCT FROM (NEW."file_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="3f53d77746e7b90c306f4d2eb1971afc69afa506",
                    operation="UPDATE",
                    pgid="pgtrigger_as_issued_01821",
                    table="trading_deliveryschedule",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliveryschedule",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" = 'replaced')",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="4d8f1f85a288641785754d56ed9acf8de672c90b",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_c54fe",
                    table="trading_deliveryschedule",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliveryschedule",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="be93b16ce1938c9cb7404f2441d02c881720bbd9",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_9a1df",
                    table="trading_deliveryschedule",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliveryschedule",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="1d86bc2ba5dc7adb6c54baae534eeef21b06718c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_eb45c",
                    table="trading_deliveryschedule",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="discretionreference",
            constraint=models.UniqueConstraint(
                condition=models.Q(("kind__in", ["annual", "quarterly"])),
                fields=("product", "period_kind", "instrument", "period_end"),
                name="one_discretion_review_a_quarter",
                nulls_distinct=False,
            ),
        ),
        migrations.AddConstraint(
            model_name="discretionreference",
            constraint=models.CheckConstraint(
                condition=models.Q(("state", "approved"), ("first_day", None), _connector="XOR"),
                name="approved_reference_has_first_day",
            ),
        ),
        migrations.AddConstraint(
            model_name="discretionreference",
            constraint=models.CheckConstraint(
                condition=models.Q(("cap__gt", 0)), name="discretion_cap_above_zero"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="discretionreference",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'proposed'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="201867f3180e8888f6c4319c359f9e02b1f1fa1a",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_b80c7",
                    table="trading_discretionreference",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="discretionreference",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="10a39ddb10c9595da88607254aca98bd2f98707a",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c0459",
                    table="trading_discretionreference",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="discretionreference",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="d39b35e326a3cb083ac4d01a3bce184b26301708",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7aea6",
                    table="trading_discretionreference",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="discretionanalysis",
            constraint=models.UniqueConstraint(
                fields=("instrument", "day"), name="one_analysis_a_session"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="discretionanalysis",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4470b79e9243c1a5d5249a6034dd561780ead45d",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_2a49f",
                    table="trading_discretionanalysis",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="discretionanalysis",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="b46d062848f899144f339d6420949be61c32c652",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_38f2e",
                    table="trading_discretionanalysis",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="discretionswitch",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "proposed")),
                fields=("instrument",),
                name="one_switch_proposed",
            ),
        ),
        migrations.AddConstraint(
            model_name="discretionswitch",
            constraint=models.CheckConstraint(
                condition=models.Q(("state", "decided"), ("first_day", None), _connector="XOR"),
                name="decided_switch_has_first_day",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="discretionswitch",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'proposed'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="f6306980f07ee259f52669be317e6d3b96ef56bb",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_1229c",
                    table="trading_discretionswitch",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="discretionswitch",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="f679e48c6543ccdbc045db52ed71630c48b64ff8",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_29f99",
                    table="trading_discretionswitch",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="discretionswitch",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="e82e0f35033679e179bff95929638d5ee7671d7e",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7259a",
                    table="trading_discretionswitch",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="eventreport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="21d0b994d773ad39c66ae3b3ca7d8002012d96f8",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_04fce",
                    table="trading_eventreport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="eventreport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9b8e7fcfd741d0ec7dd6b5817fe0856692e47e3c",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_d4845",
                    table="trading_eventreport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="eventreport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="de84fce8eac90e3462947136709d326a4f38c1bb",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_32909",
                    table="trading_eventreport",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="makeragreement",
            constraint=models.UniqueConstraint(
                condition=models.Q(("number", ""), _negated=True),
                fields=("number",),
                name="agreement_number",
            ),
        ),
        migrations.AddConstraint(
            model_name="makeragreement",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("max_spread__gt", 0),
                    ("min_volume__gt", 0),
                    ("required_percent__range", (1, 100)),
                ),
                name="agreement_terms_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="makeragreement",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("clearing_accounts", ""),
                    ("state__in", ["in_force", "suspended"]),
                    _negated=True,
                ),
                name="started_agreement_has_accounts",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="makeragreement",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'proposed'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY['state', 'clearing_accounts']::text[] <> to_jsonb(NEW) - ARRAY['state', 'clearing_accounts']::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="7aa08787b07d799b013278c59c3745967c7498c6",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_09990",
                    table="trading_makeragreement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="makeragreement",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="52acb700f217f268ba7df29beba35bfa02700960",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_cdb8b",
                    table="trading_makeragreement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="makeragreement",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="f4ed366b3b11a916cfc1a6e7526fdc1b23e1241e",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_557c4",
                    table="trading_makeragreement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agreementevent",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="19fd892d8a3596ff61c1f8b6b90cf4b24763df2f",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_66dba",
                    table="trading_agreementevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agreementevent",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="49aabfc1d50bf557fedc80abf9cd6a7479e46575",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_98a74",
                    table="trading_agreementevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agreementevent",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="6715075e3959f65110b2b4f83706f288436bdde5",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_b1541",
                    table="trading_agreementevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="memberlimit",
            constraint=models.UniqueConstraint(
                fields=("company", "market"), name="limits_per_market"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="memberlimit",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="7481724d63b6033c79fc405ee4ad223559081e2c",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_77f9f",
                    table="trading_memberlimit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="memberlimit",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="0f464de2cd592c7f81df7a216a68adaf085f0e21",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_35a2d",
                    table="trading_memberlimit",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                condition=models.Q(("auction__isnull", False)), fields=["auction"], name="order_bid"
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                condition=models.Q(("on_behalf", True)), fields=["id"], name="order_on_behalf"
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["company", "id"], name="order_of_member"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["instrument", "id"], name="order_in_instrument"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                condition=models.Q(("state__in", ["resting", "local", "dormant", "sealed"])),
                fields=["market", "company", "id"],
                name="order_live",
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state", "resting"), _negated=True),
                    models.Q(("open_volume__gt", 0), ("price__isnull", False)),
                    _connector="OR",
                ),
                name="resting_order_has_limit_and_volume",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="order",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" IN ('resting', 'local', 'dormant', 'sealed')))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="5bce2d2e8bc99fe1830c70dbad8c9de31b327991",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_e1183",
                    table="trading_order",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="order",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="45e88612bf7cf103e12152dc5e379d08b1603678",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_04fde",
                    table="trading_order",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="order",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="d5677802d21e327c9461bf4fad111012095275cc",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_6cfcd",
                    table="trading_order",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="orderblock",
            constraint=models.UniqueConstraint(
                condition=models.Q(("lifted_at", None)),
                fields=("company", "market", "instrument"),
                name="one_block_in_force",
                nulls_distinct=False,
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderblock",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."lifted_at" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="737bca5cf0dad651245a78e5ba49ca0c16e7b17b",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_def88",
                    table="trading_orderblock",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderblock",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="03f2743d8ec915369823021e75fc5f95bf76b59a",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_90ea4",
                    table="trading_orderblock",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderblock",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="96eebc84263e28a70119ee2cb5f98d33e2a1555a",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_4368b",
                    table="trading_orderblock",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="phasechange",
            index=models.Index(fields=["instrument", "at"], name="phase_of_instrument"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="phasechange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="7ae42d8fffe6a8f2516c4e9d14acc4898da0a6bb",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_9b789",
                    table="trading_phasechange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="phasechange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="f1c60668a85ec3b1f3d1d2b3cec203ce81899414",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_1b26b",
                    table="trading_phasechange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="phasechange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="9e90e02ec0b0b3130dcdba04a34c60c9616508f1",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_c0551",
                    table="trading_phasechange",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="positiontotal",
            constraint=models.UniqueConstraint(
                fields=("instrument", "company", "account"), name="position_total_of_account"
            ),
        ),
        migrations.AddConstraint(
            model_name="quotingday",
            constraint=models.UniqueConstraint(
                fields=("agreement", "day", "instrument"), name="one_quoting_day"
            ),
        ),
        migrations.AddConstraint(
            model_name="quotingday",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("quoted_time__lte", models.F("trading_time")),
                    ("trading_time__gt", datetime.timedelta(0)),
                ),
                name="quoted_within_trading_time",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quotingday",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="f6497e4c3f8077ca7feac321f9d6479b7effe751",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_60872",
                    table="trading_quotingday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quotingday",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d0e0afc2f952c5997b3d59bcfb172f5c91825a92",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_cf03b",
                    table="trading_quotingday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quotingday",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="56c81b8f759dcc4aedc0d8a61daad1ef7aa06c8d",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_a774d",
                    table="trading_quotingday",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="quotingduty",
            constraint=models.UniqueConstraint(
                fields=("agreement", "instrument"), name="one_duty_a_series"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quotingduty",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="b9b06230d9907f032d4c3246e1858497f732cbd9",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_45fe7",
                    table="trading_quotingduty",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quotingduty",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="748c3aab82abfaaf4348d5600fa6d96211c2b590",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_e3634",
                    table="trading_quotingduty",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quotingduty",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="3f5b437f32ace67524bfa5faeff8ff101d46a854",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d1c2b",
                    table="trading_quotingduty",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="ratebreach",
            constraint=models.UniqueConstraint(
                fields=("company", "venue", "day"), name="one_breach_a_day"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ratebreach",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4fa4b3311a5e1e1df78290d54efc674f66be3d2e",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c3b63",
                    table="trading_ratebreach",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ratebreach",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="8f8bf76c78b82184d286984021bf5bcbdb0cc8c9",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_1f99d",
                    table="trading_ratebreach",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="ratiobreach",
            constraint=models.UniqueConstraint(
                fields=("company", "venue", "day"), name="one_ratio_breach_a_day"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ratiobreach",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="bd630a09250a3188332cee8d04705cdd2fcf0306",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_8e28d",
                    table="trading_ratiobreach",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ratiobreach",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="1f2eb1b04bbf487b3639b2c6c1b83a1548df3d3d",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_92399",
                    table="trading_ratiobreach",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ratiobreach",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="2cb42a71ad171cf3318442d41ca419ca4906070f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_82a67",
                    table="trading_ratiobreach",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="orderratio",
            constraint=models.UniqueConstraint(
                fields=("company", "day", "instrument"), name="one_ratio_a_day"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderratio",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="e529bda24d70c3d7d605f42db5fe0065b8b05144",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_532b3",
                    table="trading_orderratio",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderratio",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="1e61498a5e202889176954de5d2ccb3ac7ddbe35",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_f6d49",
                    table="trading_orderratio",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderratio",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="536e03ded48dd9c728450c6335aa683abdf6390c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d20a6",
                    table="trading_orderratio",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="schedulechange",
            constraint=models.CheckConstraint(
                condition=models.Q(("first_day__lte", models.F("last_day"))),
                name="schedule_days_in_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="schedulechange",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("opens__lt", models.F("closes")),
                    ("closes", datetime.time(0, 0)),
                    _connector="OR",
                ),
                name="schedule_hours_in_order",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="schedulechange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="4210e1432daf18bca19b5f3bc3a9521c4f2a3aca",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_1335f",
                    table="trading_schedulechange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="schedulechange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="bd71baffa256daaf3cf8cc4f6d965c7255692ef9",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_5f40f",
                    table="trading_schedulechange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="schedulechange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="2011d3900841ab220729951cd701bf6df8d7b2d2",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_79b48",
                    table="trading_schedulechange",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="scheduleline",
            constraint=models.UniqueConstraint(
                fields=("schedule", "company"), name="one_line_a_member"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="scheduleline",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="e2c4c3fdd21a6f1a46c6c37acedfe1721bcac578",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_c466c",
                    table="trading_scheduleline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="scheduleline",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="fdaead8aac5d7f19624d811b5823420b4d44c086",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_e6846",
                    table="trading_scheduleline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="scheduleline",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="377ed63adaaacf464ca82ca6912c2188fe60db97",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_8fb9a",
                    table="trading_scheduleline",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.UniqueConstraint(fields=("market", "day"), name="one_session_a_day"),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state", "open"), ("closed_at__isnull", False), _connector="XOR"
                ),
                name="closed_session_has_time",
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state", "handed_over"), ("clearing_file", None), _connector="XOR"
                ),
                name="handed_over_has_file",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="session",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="5c42f5a03cd3f5af33b67d944d584003b1c1980b",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_b6718",
                    table="trading_session",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="session",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="327f9637539ae2067f9379b330013cd2ccfc4575",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_3eab5",
                    table="trading_session",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="singleprice",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="a7a774e147f905782a252080a9c55ff5efcba480",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_cf891",
                    table="trading_singleprice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="singleprice",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="362077a447a7b061598abd6ccec2162c72d1f5e0",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_cfe72",
                    table="trading_singleprice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="singleprice",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="a628e2b6000da9d65920b3acab56968543169912",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_82c83",
                    table="trading_singleprice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="termrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'filed'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="789152b9b634bcb982f9a5eb38de1181279d75cf",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_30cd2",
                    table="trading_termrequest",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="termrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="04dc6f4713b9e909f7807e2ae13c0447c00abd94",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_6067b",
                    table="trading_termrequest",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="termrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="59115346181a532cb095c0dd4c2e4168499cd6c5",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_ff33e",
                    table="trading_termrequest",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["instrument", "serial"], name="trade_in_instrument"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["buyer", "day"], name="trade_of_buyer"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["seller", "day"], name="trade_of_seller"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(
                condition=models.Q(("state", "cancelled")), fields=["id"], name="trade_cancelled"
            ),
        ),
        migrations.AddConstraint(
            model_name="trade",
            constraint=models.UniqueConstraint(fields=("market", "serial"), name="trade_serial"),
        ),
        migrations.AddConstraint(
            model_name="trade",
            constraint=models.UniqueConstraint(fields=("number",), name="trade_number"),
        ),
        migrations.AddConstraint(
            model_name="trade",
            constraint=models.CheckConstraint(
                condition=models.Q(("volume__gt", 0)), name="trade_has_volume"
            ),
        ),
        migrations.AddConstraint(
            model_name="trade",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state", "concluded"), ("cancelled_at__isnull", False), _connector="XOR"
                ),
                name="cancelled_trade_has_time",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trade",
            trigger=pgtrigger.compiler.Trigger(
                name="as_concluded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."market" IS DISTINCT FROM (NEW."market") OR OLD."serial" IS DISTINCT FROM (NEW."serial") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."command_id" IS DISTINCT FROM (NEW."command_id") OR OLD."instrument_id" IS DISTINCT FROM (NEW."instrument_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."concluded_at" IS DISTINCT FROM (NEW."concluded_at") OR OLD."price" IS DISTINCT FROM (NEW."price") OR OLD."volume" IS DISTINCT FROM (NEW."volume") OR OLD."value" IS DISTINCT FROM (NEW."value") OR OLD."phase" IS DISTINCT FROM (NEW."phase") OR OLD."single_price_id" IS DISTINCT FROM (NEW."single_price_id") OR OLD."aggressor" IS DISTINCT FROM (NEW."aggressor") OR OLD."buy_order_id" IS DISTINCT FROM (NEW."buy_order_id") OR OLD."sell_order_id" IS DISTINCT FROM (NEW."sell_order_id") OR OLD."buyer_id" IS DISTINCT FROM (NEW."buyer_id") OR OLD."seller_id" IS DISTINCT FROM (NEW."seller_id") OR OLD."buy_account" IS DISTINCT FROM (NEW."buy_account") OR OLD."sell_account" IS DISTINCT FROM (NEW."sell_account"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="010723d288b4a7991295d9f49a4d10a1adddf7c1",
                    operation="UPDATE",
                    pgid="pgtrigger_as_concluded_50805",
                    table="trading_trade",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trade",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" = 'cancelled')",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="6d921e58e49a7c7de15a86e1e0108360bbc03778",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_c2d7a",
                    table="trading_trade",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trade",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d029a3f2f83c7303499c8a4d03308f33f18c17c5",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_3dfe1",
                    table="trading_trade",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trade",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="e1ec8cd3d33d2edcd3f4fbd1a77200590d13385d",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_06a84",
                    table="trading_trade",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderevent",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="c768d253286525d9227f3c3e50ec66f0d8d5aef7",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_68142",
                    table="trading_orderevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderevent",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="82130a16ac19d031d25184325774b0ff78e773cf",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_d232d",
                    table="trading_orderevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderevent",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="40d20114ab417da2cbac005d8e9e4c61951eb9f7",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_39fa5",
                    table="trading_orderevent",
                    when="BEFORE",
                ),
            ),
        ),
    ]
