import django.contrib.postgres.fields
import django.db.models.deletion
import django.utils.timezone
import django_fsm.fields
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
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
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="signatories",
                        to="membership.application",
                    ),
                ),
            ],
            options={
                "verbose_name": "signatory",
                "ordering": ["id"],
                "abstract": False,
            },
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
                    func="\n            IF to_jsonb(OLD) - ARRAY['state', 'verified', 'decide_by', 'resolution_id']::text[] <> to_jsonb(NEW) - ARRAY['state', 'verified', 'decide_by', 'resolution_id']::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="66a5d9f7abbb2241879d99b53fba8e498e60a5b6",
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
    ]
