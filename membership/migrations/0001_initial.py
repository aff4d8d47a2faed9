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
            name="SanctionsHit",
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
                            ("open", "to be decided"),
                            ("cleared", "cleared"),
                            ("confirmed", "confirmed"),
                        ],
                        default="open",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "subject",
                    models.CharField(
                        choices=[
                            ("company", "the company itself"),
                            ("owner", "beneficial owner"),
                            ("parent", "parent company"),
                        ],
                        max_length=10,
                        verbose_name="who was screened",
                    ),
                ),
                (
                    "screened",
                    models.CharField(max_length=250, verbose_name="screened name or number"),
                ),
                ("matched", models.CharField(max_length=250, verbose_name="as the list has it")),
                ("score", models.PositiveSmallIntegerField(verbose_name="likeness (%)")),
                (
                    "found_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="found at"
                    ),
                ),
                (
                    "decided_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="decided at"),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
            ],
            options={
                "verbose_name": "sanctions hit",
                "verbose_name_plural": "sanctions hits",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="SanctionsImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[("eu", "EU consolidated list"), ("mswia", "MSWiA list")],
                        max_length=10,
                        verbose_name="sanctions list",
                    ),
                ),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("entries", models.PositiveIntegerField(verbose_name="entries")),
                (
                    "imported_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="imported at"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Signatory",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("full_name", models.CharField(max_length=150, verbose_name="full name")),
                ("position", models.CharField(max_length=150, verbose_name="position held")),
            ],
            options={
                "verbose_name": "signatory",
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Suspension",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="created at"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("draft", "draft"),
                            ("discarded", "discarded"),
                            ("imposed", "imposed"),
                            ("ended", "ended"),
                            ("lifted", "lifted early"),
                            ("overturned", "overturned on appeal"),
                        ],
                        default="draft",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "procedure",
                    models.CharField(
                        choices=[
                            ("after_call", "After a call to remedy"),
                            ("urgent", "Urgent, with no call"),
                            ("disciplinary", "As a disciplinary measure"),
                            ("clearing", "At the clearing house's request"),
                        ],
                        max_length=20,
                        verbose_name="procedure",
                    ),
                ),
                (
                    "ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("arrears", "Late payment for trades or of fees"),
                            ("breach", "Breach of the market's rules"),
                            ("threat", "Threat to the safety of trading or to its participants"),
                        ],
                        max_length=20,
                        verbose_name="ground",
                    ),
                ),
                (
                    "request",
                    models.TextField(blank=True, verbose_name="the clearing house's request"),
                ),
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
                        blank=True,
                        default=list,
                        size=None,
                    ),
                ),
                (
                    "effective_from",
                    models.DateTimeField(blank=True, null=True, verbose_name="in force from"),
                ),
                ("effective_until", models.DateTimeField(verbose_name="in force until")),
                (
                    "remedy_by",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="remove the causes by"
                    ),
                ),
                (
                    "remedied_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="causes removed at"),
                ),
                ("signal_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "verbose_name": "suspension of a member",
                "verbose_name_plural": "suspensions of members",
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Application",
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
                            ("draft", "draft"),
                            ("filed", "filed"),
                            ("returned", "to be supplemented"),
                            ("complete", "complete"),
                            ("granted", "granted"),
                            ("refused", "refused"),
                            ("withdrawn", "withdrawn"),
                        ],
                        default="draft",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=20, verbose_name="number")),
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("membership", "Membership (Załącznik 1)"),
                            ("admission", "Admission (Załącznik 2)"),
                            ("scope", "Change of scope (Załącznik 2)"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "category",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("investment_firm", "Investment firm"),
                            ("foreign_investment_firm", "Foreign investment firm"),
                            ("credit_institution", "Credit institution"),
                            ("other", "Other entity, not an investment firm"),
                        ],
                        max_length=30,
                        verbose_name="category",
                    ),
                ),
                (
                    "is_legal_person",
                    models.BooleanField(blank=True, null=True, verbose_name="legal person"),
                ),
                (
                    "equity",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=16,
                        null=True,
                        verbose_name="equity (PLN)",
                    ),
                ),
                (
                    "equity_waiver_grounds",
                    models.TextField(
                        blank=True,
                        max_length=4000,
                        verbose_name="grounds for waiving the equity requirement",
                    ),
                ),
                (
                    "is_in_group",
                    models.BooleanField(
                        blank=True, null=True, verbose_name="belongs to a capital group"
                    ),
                ),
                (
                    "parent_name",
                    models.CharField(blank=True, max_length=250, verbose_name="parent company"),
                ),
                (
                    "parent_address",
                    models.CharField(
                        blank=True, max_length=300, verbose_name="parent company's address"
                    ),
                ),
                (
                    "parent_liability",
                    models.TextField(
                        blank=True,
                        max_length=4000,
                        verbose_name="parent company's liability for the applicant",
                    ),
                ),
                (
                    "statements_url",
                    models.URLField(
                        blank=True, verbose_name="web address of the financial statements"
                    ),
                ),
                (
                    "prepares_f01",
                    models.BooleanField(
                        blank=True, null=True, verbose_name="prepares the F-01 report"
                    ),
                ),
                (
                    "procedures_expected_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="internal procedures expected by"
                    ),
                ),
                (
                    "own_account_markets",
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
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="markets on own account",
                    ),
                ),
                (
                    "client_account_markets",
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
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="markets on client account",
                    ),
                ),
                (
                    "first_session_on",
                    models.DateField(blank=True, null=True, verbose_name="proposed first session"),
                ),
                (
                    "clearing",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("direct", "We are a clearing participant"),
                            ("indirect", "A clearing participant clears for us"),
                        ],
                        max_length=10,
                        verbose_name="clearing",
                    ),
                ),
                (
                    "clearing_participant",
                    models.CharField(
                        blank=True, max_length=250, verbose_name="clearing participant"
                    ),
                ),
                (
                    "brokerage_licence",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("held", "We hold it"),
                            ("not_required", "Our activity does not require it"),
                        ],
                        max_length=12,
                        verbose_name="brokerage licence",
                    ),
                ),
                (
                    "union_registry_account",
                    models.CharField(
                        blank=True, max_length=40, verbose_name="Union Registry account"
                    ),
                ),
                (
                    "spot_access_markets",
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
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="markets whose spot market we may trade on",
                    ),
                ),
                (
                    "power_licence",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("held", "We hold it"),
                            ("not_required", "Our activity does not require it"),
                        ],
                        max_length=12,
                        verbose_name="URE licence for power",
                    ),
                ),
                ("use_unit", models.CharField(blank=True, max_length=40, verbose_name="USE unit")),
                (
                    "use_unit_lender",
                    models.CharField(
                        blank=True, max_length=250, verbose_name="lender of the USE unit"
                    ),
                ),
                (
                    "gas_licence",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("held", "We hold it"),
                            ("not_required", "Our activity does not require it"),
                        ],
                        max_length=12,
                        verbose_name="URE licence for gas",
                    ),
                ),
                ("zup_code", models.CharField(blank=True, max_length=40, verbose_name="ZUP code")),
                (
                    "zup_code_lender",
                    models.CharField(
                        blank=True, max_length=250, verbose_name="lender of the ZUP code"
                    ),
                ),
                (
                    "origin_register_account",
                    models.CharField(
                        blank=True,
                        max_length=40,
                        verbose_name="account in the Register of Certificates of Origin",
                    ),
                ),
                (
                    "uses_own_software",
                    models.BooleanField(
                        default=False, verbose_name="connects with its own software"
                    ),
                ),
                (
                    "declarations",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("rules", "We know the venue's rules and will follow them."),
                                (
                                    "arbitration",
                                    "We submit civil disputes over trades to the Exchange Court.",
                                ),
                                (
                                    "updates",
                                    "We will report every change of these data, and supply current documents on request.",
                                ),
                                (
                                    "resources",
                                    "We have the organisation and the technical means that trading requires.",
                                ),
                                (
                                    "procedures",
                                    "We have rules on our people's own dealing and on protecting confidential information.",
                                ),
                                (
                                    "brokers",
                                    "Our brokers work for us, and are qualified and experienced to trade fairly and safely.",
                                ),
                                (
                                    "wholesale",
                                    "We meet the requirements for a wholesale energy market participant.",
                                ),
                            ],
                            max_length=20,
                        ),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="declarations",
                    ),
                ),
                (
                    "cause_removed",
                    models.TextField(
                        blank=True,
                        max_length=4000,
                        verbose_name="how the cause of the last refusal was removed",
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="started at"
                    ),
                ),
                ("filed_at", models.DateTimeField(blank=True, null=True, verbose_name="filed at")),
                (
                    "submitted_at",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="last supplemented at"
                    ),
                ),
                (
                    "verified",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=40),
                        blank=True,
                        default=list,
                        size=None,
                    ),
                ),
                (
                    "decide_by",
                    models.DateTimeField(blank=True, null=True, verbose_name="decide by"),
                ),
                ("reminded_at", models.DateTimeField(blank=True, null=True)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="applications",
                        to="core.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "resolution",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
            ],
            options={
                "verbose_name": "application",
                "verbose_name_plural": "applications",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "paper",
                    models.CharField(
                        choices=[
                            ("register_extract", "Current extract from the company register"),
                            ("tax_numbers", "Proof of the tax and statistical numbers"),
                            ("financial_statements", "Audited annual financial statements"),
                            ("f01", "Current F-01 report"),
                            ("tax_return", "Last income tax return (CIT-8)"),
                            ("no_arrears", "Certificate of no tax arrears"),
                            ("fee_transfer", "Proof of transfer of the application fee"),
                            ("exam_certificates", "Brokers' exam certificates"),
                            ("clearing", "The clearing house's confirmation"),
                            ("brokerage_licence", "Certified copy of the brokerage licence"),
                            ("union_registry", "Proof of the Union Registry account"),
                            ("power_licence", "Copy of the URE licence for power"),
                            ("gas_licence", "Copy of the URE licence for gas"),
                            ("use_unit_loan", "Statement of the USE unit's lender"),
                            ("zup_code_loan", "Statement of the ZUP code's lender"),
                            ("signed_form", "Signed form with its lists"),
                            ("translation", "Translation into Polish"),
                            ("other", "Other document"),
                        ],
                        max_length=30,
                        verbose_name="attachment",
                    ),
                ),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attachments",
                        to="membership.application",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.document",
                        verbose_name="file",
                    ),
                ),
            ],
            options={
                "verbose_name": "attachment",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="BeneficialOwner",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("full_name", models.CharField(max_length=150, verbose_name="full name")),
                ("citizenship", models.CharField(max_length=2, verbose_name="citizenship")),
                ("born_on", models.DateField(blank=True, null=True, verbose_name="date of birth")),
                (
                    "added_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="reported at"
                    ),
                ),
                (
                    "removed_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="owner until"),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="owners",
                        to="core.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "beneficial owner",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="DataChange",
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
                            ("reported", "reported"),
                            ("recorded", "recorded"),
                            ("rejected", "rejected"),
                        ],
                        default="reported",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("changes", models.JSONField(default=list)),
                (
                    "description",
                    models.TextField(blank=True, max_length=4000, verbose_name="description"),
                ),
                (
                    "reported_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="reported at"
                    ),
                ),
                (
                    "decided_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="decided at"),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="data_changes",
                        to="core.company",
                        verbose_name="company",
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
                        verbose_name="file",
                    ),
                ),
            ],
            options={
                "verbose_name": "change of data",
                "verbose_name_plural": "changes of data",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="DeliveryCode",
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
                        choices=[("rtpe", "USE unit"), ("rtpg", "ZUP code")],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("code", models.CharField(max_length=40, verbose_name="code")),
                ("lender", models.CharField(blank=True, max_length=250, verbose_name="lender")),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("filed", "filed"),
                            ("accepted", "accepted"),
                            ("refused", "refused"),
                            ("withdrawn", "request withdrawn"),
                            ("ended", "last day set"),
                            ("revoked", "consent withdrawn"),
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
                ("wanted_from", models.DateField(verbose_name="wanted from")),
                (
                    "first_day",
                    models.DateField(blank=True, null=True, verbose_name="first delivery day"),
                ),
                (
                    "last_day",
                    models.DateField(blank=True, null=True, verbose_name="last delivery day"),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="delivery_codes",
                        to="core.company",
                        verbose_name="member",
                    ),
                ),
                (
                    "resolution",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.document",
                        verbose_name="lender's statement",
                    ),
                ),
            ],
            options={
                "verbose_name": "USE unit or ZUP code",
                "verbose_name_plural": "USE units and ZUP codes",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="InformationRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("question", models.TextField(max_length=4000, verbose_name="request")),
                ("stops_clock", models.BooleanField(default=False)),
                (
                    "asked_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="asked at"
                    ),
                ),
                ("answer", models.TextField(blank=True, max_length=4000, verbose_name="answer")),
                (
                    "answered_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="answered at"),
                ),
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="membership.application",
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
                        verbose_name="file",
                    ),
                ),
            ],
            options={
                "verbose_name": "request for information",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Judge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("full_name", models.CharField(max_length=150, verbose_name="full name")),
                (
                    "office",
                    models.CharField(
                        choices=[
                            ("judge", "Judge"),
                            ("president", "President of the Court"),
                            ("vice_president", "Vice-president of the Court"),
                        ],
                        max_length=20,
                        verbose_name="office",
                    ),
                ),
                ("first_day", models.DateField(verbose_name="term starts on")),
                ("last_day", models.DateField(verbose_name="term ends on")),
                (
                    "ended_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="left office at"),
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
                "verbose_name": "judge of the Exchange Court",
                "verbose_name_plural": "judges of the Exchange Court",
                "ordering": ["-last_day", "full_name"],
            },
        ),
        migrations.CreateModel(
            name="Dispute",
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
                            ("filed", "awaiting its bench"),
                            ("hearing", "before the bench"),
                            ("awarded", "award given"),
                            ("discontinued", "discontinued"),
                        ],
                        default="filed",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("number", models.CharField(max_length=30, unique=True, verbose_name="number")),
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
                ("subject", models.TextField(verbose_name="matter in dispute")),
                (
                    "amount",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=14,
                        null=True,
                        verbose_name="amount in PLN",
                    ),
                ),
                (
                    "filed_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="filed at"
                    ),
                ),
                ("outcome", models.TextField(blank=True, verbose_name="outcome")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                (
                    "claimant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.company",
                        verbose_name="claimant",
                    ),
                ),
                (
                    "respondent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.company",
                        verbose_name="respondent",
                    ),
                ),
                (
                    "claimant_judge",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="membership.judge",
                        verbose_name="the claimant's judge",
                    ),
                ),
                (
                    "presiding_judge",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="membership.judge",
                        verbose_name="presiding judge",
                    ),
                ),
                (
                    "respondent_judge",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="membership.judge",
                        verbose_name="the respondent's judge",
                    ),
                ),
            ],
            options={
                "verbose_name": "Exchange Court dispute",
                "verbose_name_plural": "Exchange Court disputes",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ListedBroker",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("full_name", models.CharField(max_length=150, verbose_name="full name")),
                ("position", models.CharField(max_length=150, verbose_name="position held")),
                ("phone", models.CharField(blank=True, max_length=30, verbose_name="telephone")),
                (
                    "mobile",
                    models.CharField(blank=True, max_length=30, verbose_name="mobile telephone"),
                ),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail address")),
                (
                    "is_supervising",
                    models.BooleanField(default=False, verbose_name="supervising broker"),
                ),
                (
                    "employment",
                    models.CharField(
                        choices=[
                            ("employee", "Employee"),
                            ("governing_body", "Member of a governing body"),
                        ],
                        default="employee",
                        max_length=20,
                        verbose_name="employment",
                    ),
                ),
                (
                    "knf_licence_number",
                    models.CharField(blank=True, max_length=30, verbose_name="KNF licence number"),
                ),
                (
                    "licence_exemption",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("foreign_firm", "Foreign investment firm with no branch in Poland"),
                            ("own_account", "The member trades on its own account only"),
                        ],
                        max_length=20,
                        verbose_name="exemption from the KNF licence",
                    ),
                ),
                (
                    "certificate_number",
                    models.CharField(max_length=40, verbose_name="exam certificate number"),
                ),
                ("exam_passed_on", models.DateField(verbose_name="exam passed on")),
                (
                    "on_own_account",
                    models.BooleanField(default=True, verbose_name="trades on own account"),
                ),
                (
                    "on_client_account",
                    models.BooleanField(default=False, verbose_name="trades on client account"),
                ),
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="brokers",
                        to="membership.application",
                    ),
                ),
            ],
            options={
                "verbose_name": "broker",
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ListedContact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("full_name", models.CharField(max_length=150, verbose_name="full name")),
                ("position", models.CharField(max_length=150, verbose_name="position held")),
                ("phone", models.CharField(blank=True, max_length=30, verbose_name="telephone")),
                (
                    "mobile",
                    models.CharField(blank=True, max_length=30, verbose_name="mobile telephone"),
                ),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail address")),
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contacts",
                        to="membership.application",
                    ),
                ),
            ],
            options={
                "verbose_name": "contact person",
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateTimeField(verbose_name="in force from")),
                (
                    "effective_until",
                    models.DateTimeField(blank=True, null=True, verbose_name="in force until"),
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
                    "category",
                    models.CharField(
                        choices=[
                            ("investment_firm", "Investment firm"),
                            ("foreign_investment_firm", "Foreign investment firm"),
                            ("credit_institution", "Credit institution"),
                            ("other", "Other entity, not an investment firm"),
                        ],
                        max_length=30,
                        verbose_name="category",
                    ),
                ),
                (
                    "is_equity_waived",
                    models.BooleanField(default=False, verbose_name="equity requirement waived"),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to="core.company",
                        verbose_name="company",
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
                "verbose_name": "membership",
                "verbose_name_plural": "memberships",
                "ordering": ["company__name", "id"],
            },
        ),
        migrations.CreateModel(
            name="Measure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="created at"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("draft", "draft"),
                            ("discarded", "discarded"),
                            ("imposed", "imposed"),
                            ("overturned", "overturned on appeal"),
                        ],
                        default="draft",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("warning", "Warning"), ("fine", "Fine")],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "amount",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="amount in PLN",
                    ),
                ),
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
                    "resolution",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
                (
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="membership.membership",
                        verbose_name="membership",
                    ),
                ),
            ],
            options={
                "verbose_name": "warning or fine",
                "verbose_name_plural": "warnings and fines",
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Inspection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="created at"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("open", "open"),
                            ("closed", "closed"),
                            ("called_off", "called off"),
                        ],
                        default="open",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("number", models.CharField(max_length=30, unique=True, verbose_name="number")),
                ("subject", models.TextField(verbose_name="scope of the inspection")),
                (
                    "place",
                    models.CharField(
                        choices=[
                            ("seat", "At the member's seat"),
                            ("elsewhere", "At another place of its business"),
                            ("remote", "Remotely"),
                        ],
                        max_length=10,
                        verbose_name="place",
                    ),
                ),
                ("inspectors", models.CharField(max_length=300, verbose_name="inspectors")),
                ("starts_on", models.DateField(verbose_name="starts on")),
                ("findings", models.TextField(blank=True, verbose_name="findings")),
                (
                    "has_irregularities",
                    models.BooleanField(blank=True, null=True, verbose_name="irregularities found"),
                ),
                (
                    "closed_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="closed at"),
                ),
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
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="membership.membership",
                        verbose_name="membership",
                    ),
                ),
            ],
            options={
                "verbose_name": "inspection",
                "verbose_name_plural": "inspections",
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Admission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateTimeField(verbose_name="in force from")),
                (
                    "effective_until",
                    models.DateTimeField(blank=True, null=True, verbose_name="in force until"),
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
                    "account",
                    models.CharField(
                        choices=[("own", "own account"), ("client", "client account")],
                        max_length=10,
                        verbose_name="account",
                    ),
                ),
                ("signal_at", models.DateTimeField(blank=True, null=True)),
                (
                    "resolution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
                (
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="admissions",
                        to="membership.membership",
                        verbose_name="membership",
                    ),
                ),
            ],
            options={
                "verbose_name": "admission",
                "verbose_name_plural": "admissions",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="RemedyCall",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="created at"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("draft", "draft"),
                            ("discarded", "discarded"),
                            ("issued", "awaiting delivery"),
                            ("running", "time is running"),
                            ("expired", "time is up"),
                            ("remedied", "remedied"),
                            ("enforced", "led to a suspension"),
                        ],
                        default="draft",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("arrears", "Late payment for trades or of fees"),
                            ("breach", "Breach of the market's rules"),
                            ("threat", "Threat to the safety of trading or to its participants"),
                        ],
                        max_length=20,
                        verbose_name="ground",
                    ),
                ),
                ("demand", models.TextField(verbose_name="what must be remedied")),
                ("days", models.PositiveSmallIntegerField(verbose_name="days from delivery")),
                (
                    "remedy_by",
                    models.DateTimeField(blank=True, null=True, verbose_name="remedy by"),
                ),
                ("answer", models.TextField(blank=True, verbose_name="the member's answer")),
                (
                    "answered_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="answered at"),
                ),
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
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="membership.membership",
                        verbose_name="membership",
                    ),
                ),
                (
                    "resolution",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
            ],
            options={
                "verbose_name": "call to remedy",
                "verbose_name_plural": "calls to remedy",
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Resignation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="created at"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("filed", "filed"),
                            ("withdrawn", "withdrawn"),
                            ("accepted", "awaiting its date"),
                            ("held", "held by obligations"),
                            ("completed", "membership ended"),
                        ],
                        default="filed",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "wished_last_day",
                    models.DateField(
                        blank=True, null=True, verbose_name="last day that the member asks for"
                    ),
                ),
                (
                    "ends_at",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="end set by the Board"
                    ),
                ),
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
                    "filed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
                (
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="membership.membership",
                        verbose_name="membership",
                    ),
                ),
                (
                    "resolution",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
            ],
            options={
                "verbose_name": "resignation",
                "verbose_name_plural": "resignations",
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Revocation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="created at"
                    ),
                ),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("draft", "draft"),
                            ("discarded", "discarded"),
                            ("imposed", "imposed"),
                            ("overturned", "overturned on appeal"),
                        ],
                        default="draft",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("flagrant_breach", "Flagrant breach of the market's rules"),
                            ("requirements", "The conditions of admission are no longer met"),
                            ("not_remedied", "The causes of a suspension were not removed in time"),
                            ("not_admitted", "The member is admitted to no market"),
                            ("sanctions", "The member or its owner is on a sanctions list"),
                            ("disciplinary", "As a disciplinary measure"),
                        ],
                        max_length=20,
                        verbose_name="ground",
                    ),
                ),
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
                        blank=True,
                        default=list,
                        size=None,
                    ),
                ),
                ("ends_membership", models.BooleanField(verbose_name="ends the membership")),
                (
                    "effective_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="in force from"),
                ),
                ("former_ends", models.JSONField(default=dict)),
                ("signal_at", models.DateTimeField(blank=True, null=True)),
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
                    "membership",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="membership.membership",
                        verbose_name="membership",
                    ),
                ),
                (
                    "resolution",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.resolution",
                        verbose_name="resolution",
                    ),
                ),
            ],
            options={
                "verbose_name": "revocation",
                "verbose_name_plural": "revocations",
                "ordering": ["-id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SanctionsEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[("eu", "EU consolidated list"), ("mswia", "MSWiA list")],
                        max_length=10,
                        verbose_name="sanctions list",
                    ),
                ),
                ("reference", models.CharField(max_length=200, verbose_name="reference number")),
                ("name", models.TextField(verbose_name="name")),
                (
                    "names",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), size=None, verbose_name="spellings"
                    ),
                ),
                (
                    "numbers",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(),
                        default=list,
                        size=None,
                        verbose_name="identifiers",
                    ),
                ),
                ("details", models.TextField(blank=True, verbose_name="identifying details")),
                ("listed_on", models.DateField(blank=True, null=True, verbose_name="listed on")),
                (
                    "delisted_on",
                    models.DateField(blank=True, null=True, verbose_name="delisted on"),
                ),
            ],
            options={
                "verbose_name": "sanctions list entry",
                "verbose_name_plural": "sanctions lists",
                "ordering": ["name", "id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("source", "reference"), name="one_sanctions_entry"
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanctionsentry",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="2363512b86d80533b110797f69369d8b1c962269",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_5a60a",
                    table="membership_sanctionsentry",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanctionsentry",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="136a63e317f746a1205521d0fb589f4d0d7b90a8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_f9552",
                    table="membership_sanctionsentry",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="sanctionshit",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="sanctions_hits",
                to="core.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="sanctionshit",
            name="decided_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="decided by",
            ),
        ),
        migrations.AddField(
            model_name="sanctionshit",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="hits",
                to="membership.sanctionsentry",
                verbose_name="sanctions list entry",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanctionsimport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="66a03fa537132ed57755a519bf409cd99c4e8267",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_472a7",
                    table="membership_sanctionsimport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanctionsimport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="498f90b8f9de8f0d2f0bef5ad5b554cc137507ac",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_840c5",
                    table="membership_sanctionsimport",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanctionsimport",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="7ed28477e949f23983085bc1ec3b98e6e3c5285e",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_66be8",
                    table="membership_sanctionsimport",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="signatory",
            name="application",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="signatories",
                to="membership.application",
            ),
        ),
        migrations.AddField(
            model_name="suspension",
            name="call",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="membership.remedycall",
                verbose_name="call to remedy",
            ),
        ),
        migrations.AddField(
            model_name="suspension",
            name="company",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.company",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="suspension",
            name="instruments",
            field=models.ManyToManyField(blank=True, related_name="+", to="instruments.instrument"),
        ),
        migrations.AddField(
            model_name="suspension",
            name="membership",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="%(class)ss",
                to="membership.membership",
                verbose_name="membership",
            ),
        ),
        migrations.AddField(
            model_name="suspension",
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
        migrations.AddConstraint(
            model_name="application",
            constraint=models.UniqueConstraint(
                condition=models.Q(("number", ""), _negated=True),
                fields=("number",),
                name="application_number",
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["draft", "filed", "returned", "complete"])),
                fields=("company", "venue"),
                name="one_open_application",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'draft') AND NOT (OLD.\"state\" = 'returned'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY['state', 'verified', 'decide_by', 'reminded_at', 'resolution_id']::text[] <> to_jsonb(NEW) - ARRAY['state', 'verified', 'decide_by', 'reminded_at', 'resolution_id']::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="29a224a6d261978022be9e071c200f26a8bd90ca",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_4d4b2",
                    table="membership_application",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8cb21d872139004176bf626416018fb4538dc5f1",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c0ef7",
                    table="membership_application",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="4d6ad9969db244d2573675509813d1aff5400a03",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_625c2",
                    table="membership_application",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="attachment",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_filed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n                IF NOT EXISTS (\n                    SELECT FROM membership_application\n                    WHERE id = OLD.application_id AND state IN ('draft', 'returned')\n                ) THEN\n                    RAISE EXCEPTION 'pgtrigger: Cannot change a filed row of %', TG_TABLE_NAME;\n                END IF;\n                RETURN COALESCE(NEW, OLD);\n            ",
                    hash="386bf5e27a6fa086c76a3a045931196e23d7d1e6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_fixed_once_filed_5cc94",
                    table="membership_attachment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="beneficialowner",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."id" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY['removed_at']::text[] <> to_jsonb(NEW) - ARRAY['removed_at']::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="1e680ce6236c442c3b23f82d852c2365765ba9e0",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_f5afc",
                    table="membership_beneficialowner",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="beneficialowner",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="06416ad57073baf764e1cb64b74f20dc91cf9cce",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_1f635",
                    table="membership_beneficialowner",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="beneficialowner",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="cfa6f4b27297e6aef7e8ec74d06ccabd05d58071",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_52a57",
                    table="membership_beneficialowner",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="datachange",
            index=models.Index(
                models.F("id"),
                condition=models.Q(("state", "reported")),
                name="data_change_waiting",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="datachange",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'reported'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="a6025aecaa1695457169a017e05c229ebae2a748",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_cae4e",
                    table="membership_datachange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="datachange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4ec9c7af82a3cb3b3b7297d5c526fd4347827aec",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_7ecb7",
                    table="membership_datachange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="datachange",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="666301dd235c8560616f705b119c12f576a643a0",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_aa4e4",
                    table="membership_datachange",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="deliverycode",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "filed")),
                fields=("company", "market"),
                name="one_delivery_code_request",
            ),
        ),
        migrations.AddConstraint(
            model_name="deliverycode",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state__in", ["accepted", "ended", "revoked"]),
                    ("first_day", None),
                    _connector="XOR",
                ),
                name="accepted_code_has_first_day",
            ),
        ),
        migrations.AddConstraint(
            model_name="deliverycode",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("lender", ""),
                    ("first_day", None),
                    ("resolution__isnull", False),
                    _connector="OR",
                ),
                name="lent_code_has_consent",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliverycode",
            trigger=pgtrigger.compiler.Trigger(
                name="as_filed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."company_id" IS DISTINCT FROM (NEW."company_id") OR OLD."market" IS DISTINCT FROM (NEW."market") OR OLD."code" IS DISTINCT FROM (NEW."code") OR OLD."lender" IS DISTINCT FROM (NEW."lender"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="8ac1b54f18df63b62ea1f3ce98e36bab4729d08f",
                    operation="UPDATE",
                    pgid="pgtrigger_as_filed_ae4b0",
                    table="membership_deliverycode",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliverycode",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" IN ('refused', 'withdrawn', 'revoked'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="61078320189946a4ca92ab3b283f90d26d7e3f45",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_c46b9",
                    table="membership_deliverycode",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliverycode",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="74798860f1fa568af231cce5e2aa0978e35bc886",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_ac1cb",
                    table="membership_deliverycode",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deliverycode",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="74a3b0197b5714d13b405bca9c284dcaf51d0f64",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_466ad",
                    table="membership_deliverycode",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="informationrequest",
            constraint=models.UniqueConstraint(
                condition=models.Q(("answered_at", None)),
                fields=("application",),
                name="one_open_request",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="informationrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."answered_at" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="5c1674d6136ce08d6b63467ad4bb2b9b5005a4c7",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_50b62",
                    table="membership_informationrequest",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="informationrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4ea595145ca2cb5854499defe39a8bb03df06902",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_e2813",
                    table="membership_informationrequest",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="informationrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="3d69aef66f19d28c89d92ed79d487b05e677663c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_46105",
                    table="membership_informationrequest",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="judge",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="41c1f27e878c8a4d0b8b67d7fee1e2d135f343b8",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_8c3f2",
                    table="membership_judge",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="judge",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="a50626f7a77eb59d1830c48da67bf519bd819642",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_90ea2",
                    table="membership_judge",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="dispute",
            constraint=models.CheckConstraint(
                condition=models.Q(("claimant", models.F("respondent")), _negated=True),
                name="dispute_has_two_parties",
            ),
        ),
        migrations.AddConstraint(
            model_name="dispute",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("claimant_judge", models.F("respondent_judge")), _negated=True),
                    models.Q(("claimant_judge", models.F("presiding_judge")), _negated=True),
                    models.Q(("respondent_judge", models.F("presiding_judge")), _negated=True),
                ),
                name="no_judge_sits_twice",
            ),
        ),
        migrations.AddConstraint(
            model_name="dispute",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state__in", ["filed", "discontinued"]),
                    models.Q(
                        ("claimant_judge__isnull", False),
                        ("presiding_judge__isnull", False),
                        ("respondent_judge__isnull", False),
                    ),
                    _connector="OR",
                ),
                name="a_bench_has_three_judges",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dispute",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" IN ('awarded', 'discontinued'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="36344cbc0526aadc71d2200d2b225555e9f2c875",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_57cbc",
                    table="membership_dispute",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dispute",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="684a1ceddec827bc5f56a006e177592ba1a1713e",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_e98b8",
                    table="membership_dispute",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dispute",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="10b54ef30f0bcabb0f568524f48a746268483879",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_726f8",
                    table="membership_dispute",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listedbroker",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_filed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n                IF NOT EXISTS (\n                    SELECT FROM membership_application\n                    WHERE id = OLD.application_id AND state IN ('draft', 'returned')\n                ) THEN\n                    RAISE EXCEPTION 'pgtrigger: Cannot change a filed row of %', TG_TABLE_NAME;\n                END IF;\n                RETURN COALESCE(NEW, OLD);\n            ",
                    hash="861068d1ff3020fdbcb57e12821eb9a254019db5",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_fixed_once_filed_e119d",
                    table="membership_listedbroker",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listedcontact",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_filed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n                IF NOT EXISTS (\n                    SELECT FROM membership_application\n                    WHERE id = OLD.application_id AND state IN ('draft', 'returned')\n                ) THEN\n                    RAISE EXCEPTION 'pgtrigger: Cannot change a filed row of %', TG_TABLE_NAME;\n                END IF;\n                RETURN COALESCE(NEW, OLD);\n            ",
                    hash="77b617d4afb214763a436ff70937bb5dce8400ea",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_fixed_once_filed_a5384",
                    table="membership_listedcontact",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(
                condition=models.Q(("effective_until", None)),
                fields=("company", "venue"),
                name="one_membership_of_a_venue",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="membership",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="35da8f311814224273587ecf28c5001ba3a0c50c",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c0d72",
                    table="membership_membership",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="membership",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="e319af6a5023938ae378f53422294876bfb21fe5",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_f8378",
                    table="membership_membership",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="measure",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("amount", None), ("kind", "warning")),
                    models.Q(("amount__gt", 0), ("amount__isnull", False), ("kind", "fine")),
                    _connector="OR",
                ),
                name="only_a_fine_has_an_amount",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measure",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'draft'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY['state']::text[] <> to_jsonb(NEW) - ARRAY['state']::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="66a2b561c22f531aff6496f92e381ffeb262e728",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_7f367",
                    table="membership_measure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measure",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4a12571e1d25aea8a8d093a02bde34c9132de6ec",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_cea4f",
                    table="membership_measure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measure",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="0eb521df3d836bf6e1ebe569d70c6101457f3419",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_8ee7d",
                    table="membership_measure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="inspection",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'open'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="2ba4907b9d06c6f3e963e589fb781b1c1b66a3f3",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_63162",
                    table="membership_inspection",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="inspection",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="b59bba11f0d9b87fd27fee35c4754cc74388b38b",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_00f93",
                    table="membership_inspection",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="inspection",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="8319c6d27b4242c85f33f49e6c9362a021048ae1",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_17334",
                    table="membership_inspection",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="admission",
            constraint=models.UniqueConstraint(
                condition=models.Q(("effective_until", None)),
                fields=("membership", "market", "account"),
                name="one_admission_to_a_market",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="admission",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="a24b8d18b074d75a10b57369bc19e2e6b3d91817",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_fb3dd",
                    table="membership_admission",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="admission",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="d8d71d6584752674311a7bffa3724f3ceaf8d5cd",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_6b1b7",
                    table="membership_admission",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="remedycall",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" IN ('discarded', 'remedied', 'enforced'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="cdc0b10671b7b5191e2a5049e4faa2906f301ac9",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_86434",
                    table="membership_remedycall",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="remedycall",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="02df7615b5828535c82f10d6ca3a288edf56b507",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_5cd3b",
                    table="membership_remedycall",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="remedycall",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="35db4f43ca38817f2291951c647eb4fc9e8a4d4c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_1a4ec",
                    table="membership_remedycall",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="resignation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["filed", "accepted", "held"])),
                fields=("membership",),
                name="one_open_resignation",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="resignation",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"state\" IN ('withdrawn', 'completed'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="7ad87ccb15b393c6ea1da306ca3612cb141520a7",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_c7054",
                    table="membership_resignation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="resignation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="e58b792e40d81000bbf6caaa0c13afb1712dd8fc",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_ca242",
                    table="membership_resignation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="resignation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="9b762719e8a77a1d346115b23a83e6cba17d8b15",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_e0a00",
                    table="membership_resignation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="revocation",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.\"state\" = 'draft'))",
                    func="\n            IF to_jsonb(OLD) - ARRAY['state', 'signal_at']::text[] <> to_jsonb(NEW) - ARRAY['state', 'signal_at']::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="05d92125eb7bd066baf82e681ac3a4272f2fd774",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_6a77a",
                    table="membership_revocation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="revocation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="3933df0e8ef42bb8ef50ed9bb2726b92839c2106",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_daf21",
                    table="membership_revocation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="revocation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="47c6aa82bf211d0818c1f9f29981443afb6787ae",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_26706",
                    table="membership_revocation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="sanctionshit",
            constraint=models.UniqueConstraint(
                fields=("company", "screened", "entry", "matched"), name="one_sanctions_hit"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanctionshit",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d8b73592efc225f7c4c5dc8eec99477615a98951",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_ecee9",
                    table="membership_sanctionshit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanctionshit",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="206069b78710f898abd093ce7c2a1fbe2fe44ef9",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_ecee3",
                    table="membership_sanctionshit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="signatory",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_filed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n                IF NOT EXISTS (\n                    SELECT FROM membership_application\n                    WHERE id = OLD.application_id AND state IN ('draft', 'returned')\n                ) THEN\n                    RAISE EXCEPTION 'pgtrigger: Cannot change a filed row of %', TG_TABLE_NAME;\n                END IF;\n                RETURN COALESCE(NEW, OLD);\n            ",
                    hash="30d06fa7f75ecb1b45e8e7ef022fb7235abd203d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_fixed_once_filed_58367",
                    table="membership_signatory",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="suspension",
            constraint=models.CheckConstraint(
                condition=models.Q(("effective_from__lte", models.F("effective_until"))),
                name="member_suspension_runs_forward",
            ),
        ),
        migrations.AddConstraint(
            model_name="suspension",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("effective_from", None), ("state__in", ["draft", "discarded"])),
                    models.Q(
                        models.Q(("state__in", ["draft", "discarded"]), _negated=True),
                        ("effective_from__isnull", False),
                    ),
                    _connector="OR",
                ),
                name="only_an_imposed_suspension_starts",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="suspension",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="e8029b03256fc0303f9125b73f0bdd53bdca4e56",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_52a88",
                    table="membership_suspension",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="suspension",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="5601d9bb7ba180a30a1360d70b1310686e146129",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_942ba",
                    table="membership_suspension",
                    when="BEFORE",
                ),
            ),
        ),
    ]
