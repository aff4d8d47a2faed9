import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.math
import django.utils.timezone
import django_fsm.fields
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from core.schema import AllAtOnce


class Migration(AllAtOnce):
    initial = True

    dependencies = [
        ("contenttypes", "0002_remove_content_type_name"),
        ("core", "0001_initial"),
        ("trading", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Allocation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "amount",
                    models.DecimalField(decimal_places=2, max_digits=18, verbose_name="amount"),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="time"),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Charge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("about_id", models.BigIntegerField(blank=True, null=True)),
                (
                    "source_key",
                    models.CharField(db_collation="C", max_length=100, verbose_name="source key"),
                ),
                ("day", models.DateField(verbose_name="day")),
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
                (
                    "fee",
                    models.CharField(
                        choices=[
                            ("application", "Application fee"),
                            ("membership", "Annual membership fee"),
                            ("market", "Annual market participation fee"),
                            ("trade", "Trading fee"),
                            ("market_maker_discount", "Market maker's discount"),
                            ("cancellation_request", "Fee for a request to cancel a trade"),
                            ("cancellation_granted", "Fee for a cancelled trade"),
                            ("order_ratio", "Fee for exceeding the order-to-trade ratio"),
                            ("order_rate", "Fee for exceeding the order rate"),
                            ("system_access", "Annual fee for the use of the systems"),
                            ("broker_access", "Annual fee for a broker's access"),
                            ("further_broker_access", "Annual fee for a further broker's access"),
                            ("viewer_access", "Annual fee for a viewer's access"),
                            ("technical_access", "Annual fee for a technical access"),
                            ("further_mifid_access", "Annual fee for a further MiFID access"),
                            ("fine", "Fine"),
                        ],
                        max_length=30,
                        verbose_name="fee",
                    ),
                ),
                ("item", models.CharField(blank=True, max_length=10, verbose_name="tariff item")),
                ("subject", models.CharField(max_length=200, verbose_name="concerns")),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[("buy", "buy"), ("sell", "sell")],
                        max_length=4,
                        verbose_name="side",
                    ),
                ),
                ("quantity", models.BigIntegerField(default=1, verbose_name="quantity")),
                (
                    "unit",
                    models.CharField(
                        choices=[("piece", "pcs"), ("mwh", "MWh"), ("allowance", "EUA")],
                        default="piece",
                        max_length=10,
                        verbose_name="unit",
                    ),
                ),
                (
                    "unit_price",
                    models.DecimalField(decimal_places=8, max_digits=22, verbose_name="unit price"),
                ),
                ("net", models.DecimalField(decimal_places=2, max_digits=18, verbose_name="net")),
                ("terms", models.JSONField(blank=True, default=dict)),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="created at"
                    ),
                ),
            ],
            options={
                "verbose_name": "charge",
                "verbose_name_plural": "charges",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Invoice",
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
                            ("invoice", "Invoice"),
                            ("correction", "Correcting invoice"),
                            ("debit_note", "Debit note"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("number", models.CharField(max_length=30, unique=True, verbose_name="number")),
                ("seller", models.JSONField(verbose_name="seller")),
                ("buyer", models.JSONField(verbose_name="buyer")),
                (
                    "issued_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="issued at"
                    ),
                ),
                ("issued_on", models.DateField(db_index=True, verbose_name="date of issue")),
                ("period_start", models.DateField(verbose_name="period from")),
                ("period_end", models.DateField(verbose_name="period until")),
                ("due_on", models.DateField(verbose_name="due date")),
                (
                    "taxation",
                    models.CharField(
                        choices=[
                            ("domestic", "Polish VAT"),
                            ("eu", "reverse charge, buyer in the EU"),
                            ("non_eu", "reverse charge, buyer outside the EU"),
                            ("none", "not a VAT sale"),
                        ],
                        max_length=10,
                        verbose_name="taxation",
                    ),
                ),
                (
                    "vat_rate",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="VAT rate (%)"
                    ),
                ),
                ("net", models.DecimalField(decimal_places=2, max_digits=18, verbose_name="net")),
                ("vat", models.DecimalField(decimal_places=2, max_digits=18, verbose_name="VAT")),
                (
                    "gross",
                    models.DecimalField(decimal_places=2, max_digits=18, verbose_name="gross"),
                ),
                ("reason", models.CharField(blank=True, max_length=256, verbose_name="reason")),
            ],
            options={
                "verbose_name": "invoice",
                "verbose_name_plural": "invoices",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="InvoiceLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(verbose_name="No.")),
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
                    "fee",
                    models.CharField(
                        choices=[
                            ("application", "Application fee"),
                            ("membership", "Annual membership fee"),
                            ("market", "Annual market participation fee"),
                            ("trade", "Trading fee"),
                            ("market_maker_discount", "Market maker's discount"),
                            ("cancellation_request", "Fee for a request to cancel a trade"),
                            ("cancellation_granted", "Fee for a cancelled trade"),
                            ("order_ratio", "Fee for exceeding the order-to-trade ratio"),
                            ("order_rate", "Fee for exceeding the order rate"),
                            ("system_access", "Annual fee for the use of the systems"),
                            ("broker_access", "Annual fee for a broker's access"),
                            ("further_broker_access", "Annual fee for a further broker's access"),
                            ("viewer_access", "Annual fee for a viewer's access"),
                            ("technical_access", "Annual fee for a technical access"),
                            ("further_mifid_access", "Annual fee for a further MiFID access"),
                            ("fine", "Fine"),
                        ],
                        max_length=30,
                        verbose_name="fee",
                    ),
                ),
                ("item", models.CharField(blank=True, max_length=10, verbose_name="tariff item")),
                ("description", models.CharField(max_length=512, verbose_name="description")),
                ("quantity", models.BigIntegerField(verbose_name="quantity")),
                (
                    "unit",
                    models.CharField(
                        choices=[("piece", "pcs"), ("mwh", "MWh"), ("allowance", "EUA")],
                        max_length=10,
                        verbose_name="unit",
                    ),
                ),
                (
                    "unit_price",
                    models.DecimalField(decimal_places=8, max_digits=22, verbose_name="unit price"),
                ),
                ("net", models.DecimalField(decimal_places=2, max_digits=18, verbose_name="net")),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="KsefSubmission",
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
                            ("waiting", "to be sent"),
                            ("sent", "sent"),
                            ("accepted", "accepted"),
                            ("rejected", "rejected"),
                        ],
                        default="waiting",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "failures",
                    models.PositiveIntegerField(default=0, verbose_name="failed attempts"),
                ),
                (
                    "next_attempt_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="next attempt"
                    ),
                ),
                ("last_error", models.TextField(blank=True, verbose_name="last error")),
                ("session_reference", models.CharField(blank=True, max_length=100)),
                ("invoice_reference", models.CharField(blank=True, max_length=100)),
                (
                    "ksef_number",
                    models.CharField(blank=True, max_length=40, verbose_name="KSeF number"),
                ),
            ],
            options={
                "verbose_name": "submission to KSeF",
            },
        ),
        migrations.CreateModel(
            name="Payment",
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
                            ("unclear", "to be explained"),
                            ("booked", "booked"),
                            ("set_aside", "set aside"),
                        ],
                        default="unclear",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("received_on", models.DateField(verbose_name="received on")),
                (
                    "amount",
                    models.DecimalField(decimal_places=2, max_digits=18, verbose_name="amount"),
                ),
                ("payer_name", models.CharField(blank=True, max_length=300, verbose_name="payer")),
                (
                    "payer_account",
                    models.CharField(
                        blank=True, db_index=True, max_length=40, verbose_name="payer's account"
                    ),
                ),
                (
                    "title",
                    models.CharField(blank=True, max_length=1000, verbose_name="transfer title"),
                ),
                (
                    "bank_reference",
                    models.CharField(blank=True, max_length=100, verbose_name="bank's reference"),
                ),
                ("fingerprint", models.CharField(max_length=64)),
                ("ordinal", models.PositiveIntegerField()),
                (
                    "imported_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="imported at"
                    ),
                ),
                (
                    "doubt",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("unknown", "Neither the title nor the payer points to an invoice."),
                            (
                                "amount",
                                "The payer is known, but the amount fits none of its invoices.",
                            ),
                            ("other_payer", "The title names an invoice of another company."),
                            ("paid", "The title names an invoice that is already paid."),
                            ("undone", "The earlier booking was undone."),
                        ],
                        max_length=20,
                        verbose_name="what is unclear",
                    ),
                ),
            ],
            options={
                "verbose_name": "payment",
                "verbose_name_plural": "payments",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ordinal", models.PositiveSmallIntegerField(verbose_name="No.")),
                ("sent_on", models.DateField(verbose_name="sent on")),
                (
                    "amount",
                    models.DecimalField(
                        decimal_places=2, max_digits=18, verbose_name="left to pay"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="TradeCursor",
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
                    ),
                ),
                ("serial", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="BillingRun",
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
                            ("draft", "preview"),
                            ("approved", "being issued"),
                            ("finished", "finished"),
                            ("discarded", "discarded"),
                        ],
                        default="draft",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("month", models.DateField(verbose_name="month")),
                ("last_charge_id", models.BigIntegerField()),
                (
                    "prepared_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="prepared at"
                    ),
                ),
                (
                    "approved_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="approved at"),
                ),
                (
                    "finished_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="finished at"),
                ),
            ],
            options={
                "verbose_name": "billing run",
                "verbose_name_plural": "billing runs",
                "ordering": ["-id"],
                "constraints": [
                    models.UniqueConstraint(
                        models.Value(1),
                        condition=models.Q(("state__in", ["draft", "approved"])),
                        name="one_open_billing_run",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="BillingItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField(verbose_name="month")),
                ("charge_count", models.PositiveIntegerField(verbose_name="charges")),
                ("net", models.DecimalField(decimal_places=2, max_digits=18, verbose_name="net")),
                ("vat", models.DecimalField(decimal_places=2, max_digits=18, verbose_name="VAT")),
                ("is_done", models.BooleanField(default=False)),
                ("problems", models.JSONField(blank=True, default=dict)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="fees.billingrun",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="billingrun",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" IN ('finished', 'discarded'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="95d40bc476b5cc8ebcb95e55ccaff5c3ea83e452",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_4adba",
                    table="fees_billingrun",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="billingrun",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="11388b55977aa3ca849412722027489223a7925e",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_6ff63",
                    table="fees_billingrun",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="billingrun",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="948a0bd665878a5cfa5356e0d049ae8172002a69",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_22390",
                    table="fees_billingrun",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="charge",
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
            model_name="charge",
            name="company",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="charges",
                to="core.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="charge",
            name="reverses",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="fees.charge",
                verbose_name="reverses the charge",
            ),
        ),
        migrations.AddField(
            model_name="charge",
            name="trade",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.trade",
                verbose_name="trade",
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="invoices",
                to="core.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="corrects",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="corrections",
                to="fees.invoice",
                verbose_name="corrects the invoice",
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="pdf",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="xml",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
            ),
        ),
        migrations.AddField(
            model_name="charge",
            name="corrects",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="fees.invoice",
                verbose_name="corrects the invoice",
            ),
        ),
        migrations.AddField(
            model_name="charge",
            name="invoice",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="charges",
                to="fees.invoice",
                verbose_name="invoice",
            ),
        ),
        migrations.AddField(
            model_name="billingitem",
            name="invoice",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="fees.invoice",
                verbose_name="invoice",
            ),
        ),
        migrations.AddField(
            model_name="allocation",
            name="invoice",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="allocations",
                to="fees.invoice",
                verbose_name="invoice",
            ),
        ),
        migrations.AddField(
            model_name="invoiceline",
            name="invoice",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="lines",
                to="fees.invoice",
            ),
        ),
        migrations.AddField(
            model_name="ksefsubmission",
            name="invoice",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="ksef", to="fees.invoice"
            ),
        ),
        migrations.AddField(
            model_name="ksefsubmission",
            name="pdf",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
            ),
        ),
        migrations.AddField(
            model_name="ksefsubmission",
            name="receipt",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.document",
                verbose_name="receipt (UPO)",
            ),
        ),
        migrations.AddField(
            model_name="payment",
            name="company",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="payments",
                to="core.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="allocation",
            name="payment",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="allocations",
                to="fees.payment",
                verbose_name="payment",
            ),
        ),
        migrations.AddField(
            model_name="reminder",
            name="invoice",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reminders",
                to="fees.invoice",
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "gross",
                        django.db.models.expressions.CombinedExpression(
                            models.F("net"), "+", models.F("vat")
                        ),
                    )
                ),
                name="invoice_adds_up",
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind", "correction"), ("corrects", None), _connector="XOR"),
                name="correction_has_invoice",
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("taxation", "domestic"),
                    models.Q(("vat", 0), ("vat_rate", None)),
                    _connector="XOR",
                ),
                name="vat_is_domestic",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoice",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."pdf_id" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="6c71de518a5a63a60ce906e46f230fde66a3d54e",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_d1de0",
                    table="fees_invoice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoice",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="71a00b63b9ee9c3d2e52b0e3202ea384de6ce7c6",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_83a75",
                    table="fees_invoice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoice",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="4ac1db71d3c130fa27a25df472543747865a2308",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d2815",
                    table="fees_invoice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="charge",
            index=models.Index(fields=["company", "id"], name="charge_of_company"),
        ),
        migrations.AddIndex(
            model_name="charge",
            index=models.Index(fields=["company", "day"], name="charge_on_day"),
        ),
        migrations.AddIndex(
            model_name="charge",
            index=models.Index(
                condition=models.Q(("corrects__isnull", False)),
                fields=["corrects"],
                name="charge_correcting",
            ),
        ),
        migrations.AddIndex(
            model_name="charge",
            index=models.Index(
                condition=models.Q(("trade", None)),
                fields=["company", "fee"],
                name="charge_not_for_trade",
            ),
        ),
        migrations.AddConstraint(
            model_name="charge",
            constraint=models.UniqueConstraint(fields=("source_key",), name="charge_source"),
        ),
        migrations.AddConstraint(
            model_name="charge",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "net",
                        django.db.models.functions.math.Round(
                            django.db.models.expressions.CombinedExpression(
                                models.F("quantity"), "*", models.F("unit_price")
                            ),
                            2,
                        ),
                    )
                ),
                name="charge_adds_up",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="charge",
            trigger=pgtrigger.compiler.Trigger(
                name="as_accrued",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."about_type_id" IS DISTINCT FROM (NEW."about_type_id") OR OLD."about_id" IS DISTINCT FROM (NEW."about_id") OR OLD."source_key" IS DISTINCT FROM (NEW."source_key") OR OLD."company_id" IS DISTINCT FROM (NEW."company_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."venue" IS DISTINCT FROM (NEW."venue") OR OLD."market" IS DISTINCT FROM (NEW."market") OR OLD."fee" IS DISTINCT FROM (NEW."fee") OR OLD."item" IS DISTINCT FROM (NEW."item") OR OLD."subject" IS DISTINCT FROM (NEW."subject") OR OLD."trade_id" IS DISTINCT FROM (NEW."trade_id") OR OLD."side" IS DISTINCT FROM (NEW."side") OR OLD."quantity" IS DISTINCT FROM (NEW."quantity") OR OLD."unit" IS DISTINCT FROM (NEW."unit") OR OLD."unit_price" IS DISTINCT FROM (NEW."unit_price") OR OLD."net" IS DISTINCT FROM (NEW."net") OR OLD."terms" IS DISTINCT FROM (NEW."terms") OR OLD."reverses_id" IS DISTINCT FROM (NEW."reverses_id") OR OLD."corrects_id" IS DISTINCT FROM (NEW."corrects_id") OR OLD."created_at" IS DISTINCT FROM (NEW."created_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="fbcbafdb7031a24723f657d60033071254522273",
                    operation="UPDATE",
                    pgid="pgtrigger_as_accrued_32720",
                    table="fees_charge",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="charge",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_once_billed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."invoice_id" IS NOT NULL)',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ace069c4d0b9e0e2abc1ab1d956ff3a3c855df99",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_once_billed_00f32",
                    table="fees_charge",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="billingitem",
            constraint=models.UniqueConstraint(
                fields=("run", "company", "month"), name="billing_item"
            ),
        ),
        migrations.AddConstraint(
            model_name="invoiceline",
            constraint=models.UniqueConstraint(fields=("invoice", "position"), name="invoice_line"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoiceline",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="19aa6bc75a049301f400c6dc0c41f8e393ff721a",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_56233",
                    table="fees_invoiceline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoiceline",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4f6a2e8c38bee699b0d268eb42886e6880da4ca9",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_6ca37",
                    table="fees_invoiceline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoiceline",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="a1d72b0cd69d7a63869e7aed0a2fc6280195e979",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_99035",
                    table="fees_invoiceline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoiceline",
            trigger=pgtrigger.compiler.Trigger(
                name="no_late_line",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n                    IF (SELECT pdf_id FROM fees_invoice WHERE id = NEW.invoice_id) IS NOT NULL THEN\n                        RAISE EXCEPTION 'pgtrigger: Cannot add a line to an issued invoice';\n                    END IF;\n                    RETURN NEW;\n                ",
                    hash="4f20b682e10ab07dc5377a3e6cc1116523a4412e",
                    operation="INSERT",
                    pgid="pgtrigger_no_late_line_7b65a",
                    table="fees_invoiceline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ksefsubmission",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" = 'accepted')",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="f764f06fedf84cf69be043e3814580592d6f4320",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_e100d",
                    table="fees_ksefsubmission",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ksefsubmission",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="3ed745b0ea8f902ca0f32cc2704be4c2a287a929",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_88117",
                    table="fees_ksefsubmission",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ksefsubmission",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="8b8093c2953c76c979832ee54834c6da63c2888b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_51894",
                    table="fees_ksefsubmission",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.UniqueConstraint(
                fields=("fingerprint", "ordinal"), name="payment_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount__gt", 0)), name="payment_is_incoming"
            ),
        ),
        migrations.AddConstraint(
            model_name="payment",
            constraint=models.CheckConstraint(
                condition=models.Q(("company", None), ("state", "booked"), _negated=True),
                name="booked_payment_has_company",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payment",
            trigger=pgtrigger.compiler.Trigger(
                name="as_received",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."received_on" IS DISTINCT FROM (NEW."received_on") OR OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."payer_name" IS DISTINCT FROM (NEW."payer_name") OR OLD."payer_account" IS DISTINCT FROM (NEW."payer_account") OR OLD."title" IS DISTINCT FROM (NEW."title") OR OLD."bank_reference" IS DISTINCT FROM (NEW."bank_reference") OR OLD."fingerprint" IS DISTINCT FROM (NEW."fingerprint") OR OLD."ordinal" IS DISTINCT FROM (NEW."ordinal") OR OLD."imported_at" IS DISTINCT FROM (NEW."imported_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="5171715414126dad9e4d77bd5f1bf4f86ad5da6d",
                    operation="UPDATE",
                    pgid="pgtrigger_as_received_40b98",
                    table="fees_payment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payment",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="e221d866d8f832f317cfbe25070506d2024af8e3",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_902f7",
                    table="fees_payment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payment",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="4cc8b3df1e34a007ba9598394f3f58fce6a1e728",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_39760",
                    table="fees_payment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="allocation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="6a15f867092f6b074bdf7446290599332a40c167",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_080ba",
                    table="fees_allocation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="allocation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="6ed30503888ec60cca4f1b1bb00bc33c78619022",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_244ea",
                    table="fees_allocation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="allocation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="be669420b399af71781545658d4d53e58d9fe6c8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_91bcf",
                    table="fees_allocation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reminder",
            constraint=models.UniqueConstraint(fields=("invoice", "ordinal"), name="reminder_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reminder",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0ced150fff127e7d5deee2501a5055447be7b747",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_6dbe6",
                    table="fees_reminder",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reminder",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="fe470815b798684ade51c44a776dc50114f9adb4",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_6ce7b",
                    table="fees_reminder",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reminder",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="b4f6bf7f58ce692b5e76258db517e3f0bc1a6899",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_65262",
                    table="fees_reminder",
                    when="BEFORE",
                ),
            ),
        ),
        # See the model's docstring.
        migrations.RunSQL("ALTER TABLE fees_charge SET (fillfactor = 70)", migrations.RunSQL.noop),
    ]
