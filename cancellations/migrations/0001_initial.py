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
        ("trading", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Case",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(max_length=30, unique=True, verbose_name="case number"),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("filed", "filed"),
                            ("returned", "returned for correction"),
                            ("accepted", "accepted, not yet decided"),
                            ("proposed", "opened by the exchange"),
                            ("granted", "granted, being carried out"),
                            ("cancelled", "trades cancelled"),
                            ("refused", "refused"),
                            ("withdrawn", "withdrawn"),
                            ("moot", "settled by another case"),
                            ("late", "filed late"),
                            ("excluded", "late, error confirmed"),
                            ("dismissed", "late, error not confirmed"),
                        ],
                        default="filed",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("request", "a member's erroneous order"),
                            ("force_majeure", "force majeure"),
                            ("grid_refusal", "a grid operator's refusal"),
                            ("band_failure", "a failure of the price bands"),
                            ("session", "cancellation of a whole session"),
                            ("prices", "cancellation of a period's prices"),
                        ],
                        default="request",
                        max_length=20,
                        verbose_name="ground",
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
                ("filed_at", models.DateTimeField(verbose_name="filed at")),
                ("explanation", models.TextField(blank=True, verbose_name="explanation")),
                (
                    "errors",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("volume", "volume"),
                                ("price", "price limit"),
                                ("side", "side (buy or sell)"),
                                ("instrument", "instrument code"),
                            ],
                            max_length=20,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="entered wrongly",
                    ),
                ),
                (
                    "file_by",
                    models.DateTimeField(blank=True, null=True, verbose_name="file or correct by"),
                ),
                (
                    "corrected_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="corrected at"),
                ),
                ("faults", models.TextField(blank=True, verbose_name="to be corrected")),
                (
                    "accepted_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="announced at"),
                ),
                (
                    "answer_by",
                    models.DateTimeField(blank=True, null=True, verbose_name="answers due by"),
                ),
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
                ("is_obvious", models.BooleanField(default=False, verbose_name="obvious error")),
                (
                    "suspended_until",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="trading suspended until"
                    ),
                ),
                (
                    "period_start",
                    models.DateTimeField(blank=True, null=True, verbose_name="trades from"),
                ),
                (
                    "period_end",
                    models.DateTimeField(blank=True, null=True, verbose_name="trades until"),
                ),
                (
                    "removes_orders",
                    models.BooleanField(default=False, verbose_name="resting orders are removed"),
                ),
                (
                    "stops_trading",
                    models.BooleanField(default=False, verbose_name="trading stops for the day"),
                ),
                (
                    "decide_by",
                    models.DateTimeField(blank=True, null=True, verbose_name="decide by"),
                ),
                (
                    "refusal_drafted_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="refusal drafted at"),
                ),
                ("reasons", models.TextField(blank=True, verbose_name="reasons")),
                (
                    "cancelled_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="cancelled at"),
                ),
                (
                    "cancelled_value",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=24,
                        null=True,
                        verbose_name="value cancelled",
                    ),
                ),
                (
                    "closed_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="closed at"),
                ),
                (
                    "command",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.command",
                        verbose_name="journal entry",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cancellation_requests",
                        to="core.company",
                        verbose_name="applicant",
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.orderevent",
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
                (
                    "marker",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.command",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.order",
                        verbose_name="erroneous order",
                    ),
                ),
                (
                    "resolution",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cancellation_case",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
            ],
            options={
                "verbose_name": "cancellation case",
                "verbose_name_plural": "cancellation cases",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Call",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="time"),
                ),
                (
                    "subject",
                    models.CharField(
                        choices=[
                            ("request", "request confirmed"),
                            ("faults", "told what to correct"),
                            ("notice", "told of the request"),
                            ("answer", "answer confirmed"),
                            ("withdrawal", "withdrawal confirmed"),
                            ("decision", "told of the decision"),
                            ("unanswered", "nobody picked up"),
                        ],
                        max_length=12,
                        verbose_name="subject",
                    ),
                ),
                ("person", models.CharField(blank=True, max_length=150, verbose_name="spoke with")),
                ("note", models.TextField(blank=True, verbose_name="note")),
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
                    "logged_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="calls",
                        to="cancellations.case",
                    ),
                ),
            ],
            options={
                "ordering": ["at", "id"],
            },
        ),
        migrations.CreateModel(
            name="CoveredTrade",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "is_named",
                    models.BooleanField(default=False, verbose_name="named in the request"),
                ),
                ("is_cancelled", models.BooleanField(default=False)),
                (
                    "case",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="covered",
                        to="cancellations.case",
                    ),
                ),
                (
                    "trade",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="coverings",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
            ],
            options={
                "ordering": ["trade_id"],
            },
        ),
        migrations.AddField(
            model_name="case",
            name="trades",
            field=models.ManyToManyField(
                related_name="cancellation_cases",
                through="cancellations.CoveredTrade",
                to="trading.trade",
            ),
        ),
        migrations.CreateModel(
            name="Filing",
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
                            ("request", "Cancellation request (Załącznik 3)"),
                            ("correction", "Corrected request (Załącznik 3)"),
                            ("withdrawal", "Withdrawal of the request (Załącznik 3)"),
                            ("answer", "Answer (Załącznik 4)"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[("online", "portal or API"), ("fax", "fax"), ("email", "e-mail")],
                        max_length=10,
                        verbose_name="came by",
                    ),
                ),
                ("received_at", models.DateTimeField(verbose_name="received at")),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filings",
                        to="cancellations.case",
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
                    "form",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.document",
                        verbose_name="PDF",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "scan",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.document",
                        verbose_name="scan",
                    ),
                ),
                (
                    "signed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="supervising broker",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Party",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("told_at", models.DateTimeField(verbose_name="told at")),
                (
                    "answer_by",
                    models.DateTimeField(blank=True, null=True, verbose_name="answer by"),
                ),
                (
                    "answered_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="answered at"),
                ),
                ("consent", models.BooleanField(blank=True, null=True, verbose_name="consent")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "case",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parties",
                        to="cancellations.case",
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
            ],
            options={
                "ordering": ["id"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="call",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="a05d6829e2658499976900a9bd1d5f82ff19fc2a",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_278e2",
                    table="cancellations_call",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="call",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d2457d53c211223f7ca1c99e1076ab94a6e7d4ca",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c63bb",
                    table="cancellations_call",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="call",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="43736fbb584fc54ef9be26d0e1c3e001672e0605",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_8ba49",
                    table="cancellations_call",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="coveredtrade",
            constraint=models.UniqueConstraint(
                fields=("case", "trade"), name="trade_once_in_a_case"
            ),
        ),
        migrations.AddConstraint(
            model_name="coveredtrade",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_cancelled", True)),
                fields=("trade",),
                name="trade_cancelled_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="coveredtrade",
            trigger=pgtrigger.compiler.Trigger(
                name="cancelled_for_good",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."is_cancelled")',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e1b306d7600dbb1f49d58aa8b70dfe1b7250b396",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_cancelled_for_good_07645",
                    table="cancellations_coveredtrade",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(
                condition=models.Q(("closed_at", None)), fields=["market", "day"], name="case_open"
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("company__isnull", False), ("ground", "request"), ("order__isnull", False)
                    ),
                    models.Q(
                        models.Q(("ground", "request"), _negated=True),
                        ("company", None),
                        ("order", None),
                    ),
                    _connector="OR",
                ),
                name="only_a_request_has_an_applicant",
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state__in", ["granted", "cancelled", "refused"]),
                    ("resolution", None),
                    _connector="XOR",
                ),
                name="decided_case_has_resolution",
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state", "cancelled"),
                    models.Q(("cancelled_at", None), ("cancelled_value", None), _connector="OR"),
                    _connector="XOR",
                ),
                name="cancelled_case_has_time_and_value",
            ),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state", "late"),
                    models.Q(
                        (
                            "state__in",
                            ["cancelled", "refused", "withdrawn", "moot", "excluded", "dismissed"],
                        ),
                        ("closed_at", None),
                        _connector="XOR",
                    ),
                    _connector="OR",
                ),
                name="final_case_is_closed",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="case",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."closed_at" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="5275c5c5653c6a3bc1704f72b1ad1d245ffd33b9",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_c6cbb",
                    table="cancellations_case",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="case",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9ed11aa2cf2f11761890719f2571792a3e857657",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_11013",
                    table="cancellations_case",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="case",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="069e7ea981e17522660eed24cbd8bbea76b2f37c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_884fc",
                    table="cancellations_case",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="filing",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("channel", "online"), ("scan__isnull", False), _connector="XOR"
                ),
                name="paper_has_scan",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="filing",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="9db1bddc962f509a4c153b778403099e5b95d644",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_239d1",
                    table="cancellations_filing",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="filing",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="fd2dbd4ecd1cee77838267359fc2038034ff95e8",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_f2b4a",
                    table="cancellations_filing",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="filing",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="c9d1fd8a9f1c8d8818a3c608fc5d4cec93344855",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_fca9f",
                    table="cancellations_filing",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="party",
            constraint=models.UniqueConstraint(
                fields=("case", "company"), name="party_once_in_a_case"
            ),
        ),
        migrations.AddConstraint(
            model_name="party",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("answered_at", None), ("consent", None)),
                    models.Q(
                        ("answer_by__isnull", False),
                        ("answered_at__isnull", False),
                        ("answered_at__lte", models.F("answer_by")),
                        ("consent__isnull", False),
                    ),
                    _connector="OR",
                ),
                name="answer_is_in_time",
            ),
        ),
        migrations.AddConstraint(
            model_name="party",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("consent", None),
                    ("consent", True),
                    models.Q(("reason", ""), _negated=True),
                    _connector="OR",
                ),
                name="refusal_has_reason",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="party",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."answered_at" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="3701512eb84785b2ae7438453419f1f52d49544b",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_18af6",
                    table="cancellations_party",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="party",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="47f4a1cb2b3e1e7c63ab40040d577e490aa9d799",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_8c3d2",
                    table="cancellations_party",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="party",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="54ac73e13a6e4ffcab50b37315ac3a57bad5cc81",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7d072",
                    table="cancellations_party",
                    when="BEFORE",
                ),
            ),
        ),
    ]
