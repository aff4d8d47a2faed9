import django.contrib.postgres.fields
import django.core.serializers.json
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
        ("contenttypes", "0002_remove_content_type_name"),
        ("core", "0001_initial"),
        ("instruments", "0001_initial"),
        ("trading", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ChainHead",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(unique=True, verbose_name="day")),
                (
                    "published_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="published at"
                    ),
                ),
                ("chains", models.JSONField()),
                ("previous", models.CharField(max_length=64, verbose_name="previous head")),
                ("digest", models.CharField(max_length=64, verbose_name="head (SHA-256)")),
            ],
            options={
                "verbose_name": "daily head",
                "verbose_name_plural": "daily heads",
                "ordering": ["-day"],
            },
        ),
        migrations.CreateModel(
            name="ChainLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("chain", models.CharField(max_length=30)),
                ("position", models.BigIntegerField()),
                ("key", models.BigIntegerField()),
                ("record_hash", models.CharField(max_length=64)),
                ("digest", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "client_code",
                    models.CharField(
                        blank=True, max_length=254, verbose_name="client's short code"
                    ),
                ),
                (
                    "decision_code",
                    models.CharField(max_length=254, verbose_name="decision short code"),
                ),
                (
                    "execution_code",
                    models.CharField(max_length=254, verbose_name="execution short code"),
                ),
                ("hedging", models.BooleanField(verbose_name="hedging order")),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "made_at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="time"),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="OrderReport",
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
                            ("draft", "to be approved"),
                            ("approved", "approved"),
                            ("final", "final"),
                        ],
                        default="draft",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("order_count", models.PositiveIntegerField(verbose_name="number of orders")),
                ("due_at", models.DateTimeField(verbose_name="approve by")),
                (
                    "approved_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="approved at"),
                ),
                ("approved_coding", models.BinaryField(default=b"")),
                ("period_version", models.PositiveSmallIntegerField(default=0)),
                (
                    "cancelled_trades",
                    models.PositiveIntegerField(default=0, verbose_name="cancelled trades"),
                ),
            ],
            options={
                "verbose_name": "order report",
                "verbose_name_plural": "order reports",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("about_id", models.BigIntegerField(blank=True, null=True)),
                ("titles", models.JSONField()),
                ("bodies", models.JSONField()),
                (
                    "recipient",
                    models.CharField(
                        choices=[("knf", "KNF"), ("ure", "URE"), ("clearing", "Clearing house")],
                        max_length=20,
                        verbose_name="recipient",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("orders", "Orders (RTS 24)"),
                            ("trades", "Trades with their parties"),
                            ("post_trade", "Post-trade data (RTS 2)"),
                            ("long_codes", "Long codes"),
                            ("member_orders", "Approved order report"),
                            ("transactions", "Transaction report"),
                            ("clearing", "Trades for clearing"),
                            ("price", "Settlement price"),
                            ("suspension", "Suspension, resumption or end of trading"),
                            ("schedule", "Change of the schedule"),
                            ("disturbance", "Disturbance"),
                            ("cancellation", "Cancellation of trades"),
                            ("market_maker", "Market-maker agreement"),
                            ("member", "A member's standing"),
                            ("suspicion", "Suspected market abuse"),
                            ("other", "Other notice"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        blank=True,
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
                ("day", models.DateField(db_index=True, verbose_name="day")),
                (
                    "produced_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="produced at"
                    ),
                ),
                (
                    "collected_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="collected at"),
                ),
                (
                    "delivery_note",
                    models.TextField(blank=True, verbose_name="delivered outside the system"),
                ),
            ],
            options={
                "verbose_name": "report",
                "verbose_name_plural": "reports to authorities",
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ReportedCancellation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ReportingPeriod",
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
                ("part", models.PositiveSmallIntegerField()),
                ("closed_at", models.DateTimeField(verbose_name="closed at")),
                ("after_event", models.BigIntegerField()),
                ("last_event", models.BigIntegerField()),
                ("after_trade", models.BigIntegerField()),
                ("last_trade", models.BigIntegerField()),
                ("version", models.PositiveSmallIntegerField(default=0)),
                ("awaits_publication", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="SessionScan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sequence", models.BigIntegerField(default=-1)),
                ("closed_at", models.DateTimeField(blank=True, null=True)),
                ("revision", models.PositiveSmallIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="ShortCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=254, verbose_name="short code")),
                (
                    "holder",
                    models.CharField(
                        choices=[
                            ("entity", "legal entity (LEI)"),
                            ("person", "natural person (national identifier)"),
                            ("algorithm", "algorithm"),
                        ],
                        max_length=10,
                        verbose_name="stands for",
                    ),
                ),
                (
                    "long_code",
                    models.CharField(blank=True, max_length=50, verbose_name="long code"),
                ),
                ("personal_data", models.BinaryField(default=b"")),
                (
                    "has_particulars",
                    models.BooleanField(default=False, verbose_name="name and date of birth given"),
                ),
                (
                    "defined_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="defined at"
                    ),
                ),
                (
                    "withdrawn_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="withdrawn at"),
                ),
            ],
            options={
                "verbose_name": "short code",
                "verbose_name_plural": "short codes",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="SurveillanceCase",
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
                            ("open", "open"),
                            ("dismissed", "dismissed"),
                            ("reported", "reported"),
                        ],
                        default="open",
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
                    "opened_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="opened at"
                    ),
                ),
                (
                    "closed_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="closed at"),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
            ],
            options={
                "verbose_name": "surveillance case",
                "verbose_name_plural": "surveillance cases",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="SurveillanceNote",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "written_at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="time"),
                ),
                ("text", models.TextField(verbose_name="note")),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "pattern",
                    models.CharField(
                        choices=[
                            ("self_trade", "Trades with itself"),
                            ("round_trip", "Trades back and forth"),
                            ("pulled_order", "Large order pulled after a trade"),
                            ("closing_price", "Settlement price moved near the close"),
                            ("ratio", "Order-to-trade ratio exceeded"),
                        ],
                        max_length=20,
                        verbose_name="pattern",
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="session day")),
                (
                    "raised_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="raised at"
                    ),
                ),
                ("last_seen_at", models.DateTimeField(verbose_name="last seen at")),
                (
                    "figures",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder),
                ),
                (
                    "thresholds",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder),
                ),
                (
                    "trade_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), blank=True, default=list, size=None
                    ),
                ),
                ("pulled_orders", models.JSONField(blank=True, default=list)),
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
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "other_member",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.company",
                        verbose_name="second member",
                    ),
                ),
                (
                    "ratio",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.orderratio",
                    ),
                ),
            ],
            options={
                "verbose_name": "surveillance alert",
                "verbose_name_plural": "surveillance alerts",
                "ordering": ["-id"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="chainhead",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="36e2c49a11afff6d81ced24020b07316f4ec3572",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_f1cdd",
                    table="oversight_chainhead",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="chainhead",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="226c0f7b926d3293a8b1d00c7482f4272a3656aa",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_47ec4",
                    table="oversight_chainhead",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="chainhead",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="08e3eeee435e80f535d86dd3208e190ce1ba6c06",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7be00",
                    table="oversight_chainhead",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="chainlink",
            constraint=models.UniqueConstraint(
                fields=("chain", "position"), name="one_link_per_position"
            ),
        ),
        migrations.AddConstraint(
            model_name="chainlink",
            constraint=models.UniqueConstraint(fields=("chain", "key"), name="one_link_per_record"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="chainlink",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="9bb9c99b43424d2c2c2be9061d1aa4f5b6d7afb0",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_d7587",
                    table="oversight_chainlink",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="chainlink",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="b154cc619a1477ed5eecd14033788fd64e1d4b89",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_9dc28",
                    table="oversight_chainlink",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="chainlink",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="f6bf1c25e1dd8fc66bd3bcd74216b9da296ada5d",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_3e651",
                    table="oversight_chainlink",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="made_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="who",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.order",
                verbose_name="order",
            ),
        ),
        migrations.AddField(
            model_name="orderreport",
            name="approved_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="approved by",
            ),
        ),
        migrations.AddField(
            model_name="orderreport",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.company",
                verbose_name="member",
            ),
        ),
        migrations.AddField(
            model_name="orderreport",
            name="orders_file",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
            ),
        ),
        migrations.AddField(
            model_name="orderreport",
            name="transactions_file",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
            ),
        ),
        migrations.AddField(
            model_name="correction",
            name="report",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="oversight.orderreport",
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="about_type",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contenttypes.contenttype",
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="collected_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="collected by",
            ),
        ),
        migrations.AddField(
            model_name="report",
            name="document",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
                verbose_name="file",
            ),
        ),
        migrations.AddField(
            model_name="reportedcancellation",
            name="trade",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="trading.trade"
            ),
        ),
        migrations.AddConstraint(
            model_name="reportingperiod",
            constraint=models.UniqueConstraint(
                fields=("market", "day", "part"), name="one_period_a_close"
            ),
        ),
        migrations.AddField(
            model_name="orderreport",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="order_reports",
                to="oversight.reportingperiod",
                verbose_name="session day",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reportingperiod",
            trigger=pgtrigger.compiler.Trigger(
                name="as_closed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."market" IS DISTINCT FROM (NEW."market") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."part" IS DISTINCT FROM (NEW."part") OR OLD."closed_at" IS DISTINCT FROM (NEW."closed_at") OR OLD."after_event" IS DISTINCT FROM (NEW."after_event") OR OLD."last_event" IS DISTINCT FROM (NEW."last_event") OR OLD."after_trade" IS DISTINCT FROM (NEW."after_trade") OR OLD."last_trade" IS DISTINCT FROM (NEW."last_trade"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="933a1ec6d24799a7cfed49511f91ed7e68a4150f",
                    operation="UPDATE",
                    pgid="pgtrigger_as_closed_e29b9",
                    table="oversight_reportingperiod",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reportingperiod",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="acc9a87abc605882989f0de7800d8b0d7afd2d3f",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_04c7c",
                    table="oversight_reportingperiod",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reportingperiod",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="56debe42353d1cb707b69ec640d9bfa0d01aa7f8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_37ad1",
                    table="oversight_reportingperiod",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="sessionscan",
            name="session",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="trading.session"
            ),
        ),
        migrations.AddField(
            model_name="shortcode",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.company",
                verbose_name="member",
            ),
        ),
        migrations.AddField(
            model_name="surveillancecase",
            name="closed_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="closed by",
            ),
        ),
        migrations.AddField(
            model_name="surveillancecase",
            name="document",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
                verbose_name="report of the suspicion",
            ),
        ),
        migrations.AddField(
            model_name="surveillancecase",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.company",
                verbose_name="member",
            ),
        ),
        migrations.AddField(
            model_name="alert",
            name="case",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="alerts",
                to="oversight.surveillancecase",
                verbose_name="surveillance case",
            ),
        ),
        migrations.AddField(
            model_name="surveillancenote",
            name="author",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="surveillancenote",
            name="case",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="notes",
                to="oversight.surveillancecase",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0c7681289dac13bee533543a91fe4de8d14bbeb2",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_1474f",
                    table="oversight_correction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="e4c61f89eed90e6cfb12cddbd54997f5ede2be80",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c4fd6",
                    table="oversight_correction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correction",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="269085627d5ec3ad49bf03badcafa97993988461",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d0a84",
                    table="oversight_correction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(fields=["about_type", "about_id"], name="report_about"),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(
                condition=models.Q(("collected_at", None)),
                fields=["recipient"],
                name="report_to_collect",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="report",
            trigger=pgtrigger.compiler.Trigger(
                name="as_produced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."about_type_id" IS DISTINCT FROM (NEW."about_type_id") OR OLD."about_id" IS DISTINCT FROM (NEW."about_id") OR OLD."titles" IS DISTINCT FROM (NEW."titles") OR OLD."bodies" IS DISTINCT FROM (NEW."bodies") OR OLD."recipient" IS DISTINCT FROM (NEW."recipient") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."market" IS DISTINCT FROM (NEW."market") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."document_id" IS DISTINCT FROM (NEW."document_id") OR OLD."produced_at" IS DISTINCT FROM (NEW."produced_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="7821478f74eda84986c4ee787699b8c0d7b395ed",
                    operation="UPDATE",
                    pgid="pgtrigger_as_produced_2897d",
                    table="oversight_report",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="report",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."collected_at" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="82d118b191b814ee7ef5f68042c607ddaaa6c523",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_61736",
                    table="oversight_report",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="report",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="f5e910847be48e6807441ef86d1b47c07b3df612",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_48a75",
                    table="oversight_report",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="report",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="38a60b8c10575f644aadd8a8c5303459277575d1",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_50c71",
                    table="oversight_report",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reportedcancellation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="f761de5c80a822b0b8b030a8b275b15dc7b6182f",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_4b68e",
                    table="oversight_reportedcancellation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reportedcancellation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9c882d3a9d67d9ef48efd1d0e6c865261ffca197",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_058ae",
                    table="oversight_reportedcancellation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reportedcancellation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="233f1511774dd61eba454cda977011cacaf91430",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_e23c9",
                    table="oversight_reportedcancellation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="orderreport",
            constraint=models.UniqueConstraint(
                fields=("period", "company"), name="one_order_report"
            ),
        ),
        migrations.AddConstraint(
            model_name="orderreport",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("transactions_file", None), ("approved_at__isnull", False), _connector="OR"
                ),
                name="transactions_only_after_approval",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderreport",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."approved_at" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY['state', 'orders_file_id', 'transactions_file_id', 'period_version', 'cancelled_trades']::text[] <> to_jsonb(NEW) - ARRAY['state', 'orders_file_id', 'transactions_file_id', 'period_version', 'cancelled_trades']::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="480deccd415f56da993339ef028b1597c533884c",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_b0f21",
                    table="oversight_orderreport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderreport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="093a6a735a24a77bc3c7a866eda3ea64a4da505a",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_81144",
                    table="oversight_orderreport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderreport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="d2b0c2f2a4fb8cfdad6a8b9d9cc1cf0796b3d68d",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_148a2",
                    table="oversight_orderreport",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="shortcode",
            constraint=models.UniqueConstraint(
                condition=models.Q(("withdrawn_at", None)),
                fields=("company", "code"),
                name="short_code_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="shortcode",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("holder", "person"), _negated=True),
                    ("long_code", ""),
                    _connector="OR",
                ),
                name="person_never_in_the_clear",
            ),
        ),
        migrations.AddConstraint(
            model_name="surveillancecase",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state", "open"),
                    models.Q(("closed_at__isnull", False), models.Q(("reason", ""), _negated=True)),
                    _connector="XOR",
                ),
                name="closed_surveillance_case_has_reason",
            ),
        ),
        migrations.AddConstraint(
            model_name="surveillancecase",
            constraint=models.CheckConstraint(
                condition=models.Q(("state", "reported"), ("document", None), _connector="XOR"),
                name="reported_case_has_report",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="surveillancecase",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'open'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="9500dfb46e87cffac8792671a9c60b2bca605405",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_d2c7d",
                    table="oversight_surveillancecase",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="surveillancecase",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="26454f8b5ff1dae2a18173fee1b78756fb2df4c7",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_2b4e1",
                    table="oversight_surveillancecase",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="surveillancecase",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="e167383edcc92bc2b2bae6a99eb300d4a910bf1d",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_7fde6",
                    table="oversight_surveillancecase",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="alert",
            constraint=models.UniqueConstraint(
                condition=models.Q(("case", None)),
                fields=("pattern", "instrument", "day", "member", "other_member"),
                name="one_new_alert",
                nulls_distinct=False,
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="alert",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."case_id" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="3e8961194f9aedea98b6879c59a179b7a3d72e59",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_7770c",
                    table="oversight_alert",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="alert",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="ab04149414eacb733e02b0e130fa9f1136d2c1d2",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_6b754",
                    table="oversight_alert",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="alert",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="e0a1179f21f6491f83e3f15225a8b91b37603a03",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_c89fc",
                    table="oversight_alert",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="surveillancenote",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="d220345a6d093487a1a9570763b0dfacffca3cd1",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_55b2c",
                    table="oversight_surveillancenote",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="surveillancenote",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="3800b2373a255d096307499e88dd1bf181d25c9b",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_474b3",
                    table="oversight_surveillancenote",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="surveillancenote",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="1cf866b5a1db1727b4a4ea9756485fa9dd5d3811",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_5c296",
                    table="oversight_surveillancenote",
                    when="BEFORE",
                ),
            ),
        ),
    ]
