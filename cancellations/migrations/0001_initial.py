import django.contrib.postgres.fields
import django.utils.timezone
import django_fsm.fields
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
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
            ],
            options={
                "ordering": ["at", "id"],
            },
        ),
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
            ],
            options={
                "verbose_name": "cancellation case",
                "verbose_name_plural": "cancellation cases",
                "ordering": ["-id"],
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
            ],
            options={
                "ordering": ["trade_id"],
            },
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
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
