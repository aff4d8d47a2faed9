import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.db.models.deletion
import django.db.models.functions.text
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
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Access",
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
                ("end_entered_at", models.DateTimeField(blank=True, null=True)),
                (
                    "end_reason",
                    models.CharField(blank=True, max_length=300, verbose_name="reason for ending"),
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("broker", "Broker"),
                            ("viewer", "Viewer"),
                            ("technical", "Technical"),
                            ("mifid", "MiFID"),
                        ],
                        max_length=20,
                        verbose_name="type of access",
                    ),
                ),
            ],
            options={
                "verbose_name": "access",
                "verbose_name_plural": "accesses",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        max_length=40, unique=True, verbose_name="exam certificate number"
                    ),
                ),
                (
                    "venues",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("rif_futures", "RIF futures"),
                                ("rif_allowances", "RIF emission allowances"),
                                ("otf", "OTF"),
                            ],
                            max_length=20,
                        ),
                        size=None,
                        verbose_name="venues",
                    ),
                ),
                ("passed_on", models.DateField(verbose_name="exam passed on")),
            ],
            options={
                "verbose_name": "exam certificate",
                "verbose_name_plural": "exam certificates",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Training",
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
                        choices=[("scheduled", "Scheduled"), ("cancelled", "Called off")],
                        default="scheduled",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "venues",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(
                            choices=[
                                ("rif_futures", "RIF futures"),
                                ("rif_allowances", "RIF emission allowances"),
                                ("otf", "OTF"),
                            ],
                            max_length=20,
                        ),
                        size=None,
                        verbose_name="venues",
                    ),
                ),
                ("starts_at", models.DateTimeField(verbose_name="starts at")),
                ("place", models.CharField(max_length=200, verbose_name="place")),
                ("seats", models.PositiveSmallIntegerField(verbose_name="seats")),
                (
                    "pass_mark_percent",
                    models.PositiveSmallIntegerField(verbose_name="pass mark (%)"),
                ),
            ],
            options={
                "verbose_name": "training",
                "verbose_name_plural": "trainings",
                "ordering": ["-starts_at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Engagement",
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
                ("full_name", models.CharField(max_length=150, verbose_name="full name")),
                (
                    "position",
                    models.CharField(blank=True, max_length=150, verbose_name="position held"),
                ),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail address")),
                ("phone", models.CharField(blank=True, max_length=30, verbose_name="telephone")),
                (
                    "mobile",
                    models.CharField(blank=True, max_length=30, verbose_name="mobile telephone"),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="engagements",
                        to="core.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="engagements",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "register entry",
                "verbose_name_plural": "register entries",
                "ordering": ["full_name", "id"],
            },
        ),
        migrations.CreateModel(
            name="Contact",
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
                ("end_entered_at", models.DateTimeField(blank=True, null=True)),
                (
                    "end_reason",
                    models.CharField(blank=True, max_length=300, verbose_name="reason for ending"),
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
                    "engagement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contacts",
                        to="brokers.engagement",
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "contact person",
                "verbose_name_plural": "contact persons",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Authorisation",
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
                ("end_entered_at", models.DateTimeField(blank=True, null=True)),
                (
                    "end_reason",
                    models.CharField(blank=True, max_length=300, verbose_name="reason for ending"),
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
                    "level",
                    models.CharField(
                        choices=[("trader", "Trader"), ("trade_manager", "Trade Manager")],
                        max_length=20,
                        verbose_name="access level",
                    ),
                ),
                (
                    "is_supervising",
                    models.BooleanField(default=False, verbose_name="supervising broker"),
                ),
                (
                    "on_own_account",
                    models.BooleanField(default=True, verbose_name="trades on own account"),
                ),
                (
                    "on_client_account",
                    models.BooleanField(default=False, verbose_name="trades on client account"),
                ),
                (
                    "employment",
                    models.CharField(
                        choices=[
                            ("employee", "Employee"),
                            ("governing_body", "Member of a governing body"),
                        ],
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
                    "access",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="authorisations",
                        to="brokers.access",
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="brokers.certificate",
                        verbose_name="exam certificate",
                    ),
                ),
                (
                    "engagement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="authorisations",
                        to="brokers.engagement",
                        verbose_name="broker",
                    ),
                ),
            ],
            options={
                "verbose_name": "broker's authorisation",
                "verbose_name_plural": "brokers' authorisations",
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="access",
            name="engagement",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="accesses",
                to="brokers.engagement",
                verbose_name="person",
            ),
        ),
        migrations.CreateModel(
            name="Enrolment",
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
                            ("enrolled", "Enrolled"),
                            ("withdrawn", "Withdrawn"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("absent", "Absent"),
                        ],
                        default="enrolled",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                (
                    "enrolled_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="enrolled at"
                    ),
                ),
                (
                    "score_percent",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="score (%)"
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="enrolments",
                        to="core.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "enrolment",
                "verbose_name_plural": "enrolments",
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="certificate",
            name="enrolment",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="certificate",
                to="brokers.enrolment",
            ),
        ),
        migrations.CreateModel(
            name="Person",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("full_name", models.CharField(max_length=150, verbose_name="full name")),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail address")),
                (
                    "knf_licence_number",
                    models.CharField(blank=True, max_length=30, verbose_name="KNF licence number"),
                ),
            ],
            options={
                "verbose_name": "person",
                "verbose_name_plural": "people",
                "ordering": ["full_name", "id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("knf_licence_number", ""), _negated=True),
                        fields=("knf_licence_number",),
                        name="person_knf_licence",
                    )
                ],
            },
        ),
        migrations.AddField(
            model_name="enrolment",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="enrolments",
                to="brokers.person",
                verbose_name="person",
            ),
        ),
        migrations.AddField(
            model_name="engagement",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="engagements",
                to="brokers.person",
                verbose_name="person",
            ),
        ),
        migrations.AddField(
            model_name="certificate",
            name="person",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="certificates",
                to="brokers.person",
                verbose_name="person",
            ),
        ),
        migrations.AddField(
            model_name="enrolment",
            name="training",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="enrolments",
                to="brokers.training",
                verbose_name="training",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="training",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="c331a2320d1b8e1bd72750797cda98650b2c5282",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_f79e0",
                    table="brokers_training",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="training",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="bd266b3adbcf2417ff27ad4e8d576653721e8163",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_e5f13",
                    table="brokers_training",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="contact",
            constraint=models.UniqueConstraint(
                condition=models.Q(("effective_until", None)),
                fields=("engagement", "venue"),
                name="contact_person_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="contact",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("effective_until", None),
                    ("effective_until__gte", models.F("effective_from")),
                    _connector="OR",
                ),
                name="contact_ends_after_start",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contact",
            trigger=pgtrigger.compiler.Trigger(
                name="only_ended",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF OLD.effective_until <= OLD.end_entered_at\n                OR to_jsonb(OLD) - ARRAY['effective_until', 'end_entered_at', 'end_reason'] <> to_jsonb(NEW) - ARRAY['effective_until', 'end_entered_at', 'end_reason'] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update the history in %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="34ccd207f72bd4bc39f295bdd401e40e713abf6d",
                    operation="UPDATE",
                    pgid="pgtrigger_only_ended_404a4",
                    table="brokers_contact",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contact",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="87a6be4932b54d5c17e6471c14531b16cd4e92de",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c129e",
                    table="brokers_contact",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contact",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="2e5342aa8e1a5c5ab2035adf03d06dfd1a5913bd",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_39333",
                    table="brokers_contact",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="authorisation",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            "access",
                            "access",
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            "effective_from",
                            "effective_until",
                            function="tstzrange",
                            output_field=django.contrib.postgres.fields.ranges.DateTimeRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="one_authorisation_at_a_time",
            ),
        ),
        migrations.AddConstraint(
            model_name="authorisation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("effective_until", None),
                    ("effective_until__gte", models.F("effective_from")),
                    _connector="OR",
                ),
                name="authorisation_ends_after_start",
            ),
        ),
        migrations.AddConstraint(
            model_name="authorisation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("on_own_account", True), ("on_client_account", True), _connector="OR"
                ),
                name="broker_has_an_account",
            ),
        ),
        migrations.AddConstraint(
            model_name="authorisation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("on_client_account", True),
                    ("on_own_account", True),
                    ("venue", "otf"),
                    _negated=True,
                ),
                name="one_account_on_the_otf",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="authorisation",
            trigger=pgtrigger.compiler.Trigger(
                name="only_ended",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF OLD.effective_until <= OLD.end_entered_at\n                OR to_jsonb(OLD) - ARRAY['effective_until', 'end_entered_at', 'end_reason'] <> to_jsonb(NEW) - ARRAY['effective_until', 'end_entered_at', 'end_reason'] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update the history in %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="1044df2c6aa8dd9e3e84608c9249e87624c8d348",
                    operation="UPDATE",
                    pgid="pgtrigger_only_ended_e22eb",
                    table="brokers_authorisation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="authorisation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="91faa8070fde90973e2eb5aea8e392eba618821e",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_813e0",
                    table="brokers_authorisation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="authorisation",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="4452ba1ba38d1e1b9bafca91851420238cfcfe7b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d4ae6",
                    table="brokers_authorisation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="access",
            constraint=models.UniqueConstraint(
                condition=models.Q(("effective_until", None)),
                fields=("engagement", "venue", "kind"),
                name="one_access_of_a_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="access",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("effective_until", None),
                    ("effective_until__gte", models.F("effective_from")),
                    _connector="OR",
                ),
                name="access_ends_after_start",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="access",
            trigger=pgtrigger.compiler.Trigger(
                name="only_ended",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF OLD.effective_until <= OLD.end_entered_at\n                OR to_jsonb(OLD) - ARRAY['effective_until', 'end_entered_at', 'end_reason'] <> to_jsonb(NEW) - ARRAY['effective_until', 'end_entered_at', 'end_reason'] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update the history in %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="d7729c643347851015d61198ddfcfa5d8fd2b2f6",
                    operation="UPDATE",
                    pgid="pgtrigger_only_ended_ef937",
                    table="brokers_access",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="access",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9bd8743ecfe1607655119bc9b86746c7b4604ef5",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_7e75a",
                    table="brokers_access",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="access",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="9f5642d1c0541cfadda8190cba2582d6cca25ce4",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d14c0",
                    table="brokers_access",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="engagement",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            "person",
                            "person",
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            "effective_from",
                            "effective_until",
                            function="tstzrange",
                            output_field=django.contrib.postgres.fields.ranges.DateTimeRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="one_member_per_person",
            ),
        ),
        migrations.AddConstraint(
            model_name="engagement",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            "user",
                            "user",
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            "effective_from",
                            "effective_until",
                            function="tstzrange",
                            output_field=django.contrib.postgres.fields.ranges.DateTimeRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="one_person_per_login",
            ),
        ),
        migrations.AddConstraint(
            model_name="engagement",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Upper("email"),
                condition=models.Q(("effective_until", None)),
                name="one_entry_per_address",
            ),
        ),
        migrations.AddConstraint(
            model_name="engagement",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("effective_until", None),
                    ("effective_until__gte", models.F("effective_from")),
                    _connector="OR",
                ),
                name="engagement_ends_after_start",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="engagement",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="059d6616d8fa4348585e2070942bbf3b0d0a19d5",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_78d8b",
                    table="brokers_engagement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="engagement",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="87dab5fa7d3ad069312031b3d6adfcaf264b79c8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_24c05",
                    table="brokers_engagement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="abd1c7bd21725c2818cc6e9ccacbb6e54cdd2dce",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c3ad6",
                    table="brokers_certificate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="8635b64745b79c5e60d3336821c8cab3c2f68ef6",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_8ac68",
                    table="brokers_certificate",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="enrolment",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "withdrawn"), _negated=True),
                fields=("training", "person"),
                name="enrolled_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="enrolment",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8db9b083482cb49f45af89a54ee5ebd9fa1a763c",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_73822",
                    table="brokers_enrolment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="enrolment",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="62de69612c314848940857fc43ba8baeb8c9446b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_6b570",
                    table="brokers_enrolment",
                    when="BEFORE",
                ),
            ),
        ),
    ]
