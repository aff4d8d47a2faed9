import django.contrib.postgres.fields
import django.db.models.deletion
import django.utils.timezone
import django_fsm.fields
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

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
            ],
            options={
                "verbose_name": "contact person",
                "verbose_name_plural": "contact persons",
                "ordering": ["id"],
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
            ],
            options={
                "verbose_name": "register entry",
                "verbose_name_plural": "register entries",
                "ordering": ["full_name", "id"],
            },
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
            ],
            options={
                "verbose_name": "enrolment",
                "verbose_name_plural": "enrolments",
                "ordering": ["-id"],
            },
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
            ],
            options={
                "verbose_name": "broker's authorisation",
                "verbose_name_plural": "brokers' authorisations",
                "ordering": ["id"],
            },
        ),
    ]
