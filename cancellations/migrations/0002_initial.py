import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cancellations", "0001_initial"),
        ("core", "0001_initial"),
        ("instruments", "0001_initial"),
        ("trading", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="call",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.company",
                verbose_name="member",
            ),
        ),
        migrations.AddField(
            model_name="call",
            name="logged_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="recorded by",
            ),
        ),
        migrations.AddField(
            model_name="case",
            name="command",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.command",
                verbose_name="journal entry",
            ),
        ),
        migrations.AddField(
            model_name="case",
            name="company",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="cancellation_requests",
                to="core.company",
                verbose_name="applicant",
            ),
        ),
        migrations.AddField(
            model_name="case",
            name="entry",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.orderevent",
            ),
        ),
        migrations.AddField(
            model_name="case",
            name="instrument",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="instruments.instrument",
                verbose_name="instrument",
            ),
        ),
        migrations.AddField(
            model_name="case",
            name="marker",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.command",
            ),
        ),
        migrations.AddField(
            model_name="case",
            name="order",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.order",
                verbose_name="erroneous order",
            ),
        ),
        migrations.AddField(
            model_name="case",
            name="resolution",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.resolution",
                verbose_name="resolution",
            ),
        ),
        migrations.AddField(
            model_name="call",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="calls",
                to="cancellations.case",
            ),
        ),
        migrations.AddField(
            model_name="coveredtrade",
            name="case",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="covered",
                to="cancellations.case",
            ),
        ),
        migrations.AddField(
            model_name="coveredtrade",
            name="trade",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="coverings",
                to="trading.trade",
                verbose_name="trade",
            ),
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
        migrations.AddField(
            model_name="filing",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="filings",
                to="cancellations.case",
            ),
        ),
        migrations.AddField(
            model_name="filing",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.company",
                verbose_name="member",
            ),
        ),
        migrations.AddField(
            model_name="filing",
            name="form",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
                verbose_name="PDF",
            ),
        ),
        migrations.AddField(
            model_name="filing",
            name="recorded_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="recorded by",
            ),
        ),
        migrations.AddField(
            model_name="filing",
            name="scan",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
                verbose_name="scan",
            ),
        ),
        migrations.AddField(
            model_name="filing",
            name="signed_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="supervising broker",
            ),
        ),
        migrations.AddField(
            model_name="party",
            name="case",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="parties",
                to="cancellations.case",
            ),
        ),
        migrations.AddField(
            model_name="party",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.company",
                verbose_name="member",
            ),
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
