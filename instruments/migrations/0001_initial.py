import django.contrib.postgres.fields
import django.db.models.deletion
import django.utils.timezone
import django_fsm.fields
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from core.schema import AllAtOnce


class Migration(AllAtOnce):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="AnnouncedPrice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(verbose_name="in force from")),
                (
                    "price",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, verbose_name="reference price"
                    ),
                ),
                (
                    "announced_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="announced at"
                    ),
                ),
            ],
            options={
                "verbose_name": "announced reference price",
                "verbose_name_plural": "announced reference prices",
                "ordering": ["-day", "-id"],
            },
        ),
        migrations.CreateModel(
            name="FixingDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(unique=True, verbose_name="day")),
                (
                    "prices",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.DecimalField(decimal_places=2, max_digits=12, null=True),
                        size=None,
                        verbose_name="hourly prices",
                    ),
                ),
                ("is_complete", models.BooleanField(verbose_name="all hours present")),
            ],
            options={
                "verbose_name": "day of hourly prices",
                "verbose_name_plural": "hourly prices",
                "ordering": ["-day"],
            },
        ),
        migrations.CreateModel(
            name="IndexValue",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "index",
                    models.CharField(
                        choices=[("TGe24", "TGe24"), ("TGEeua", "TGEeua")],
                        max_length=10,
                        verbose_name="index",
                    ),
                ),
                ("day", models.DateField(verbose_name="day")),
                (
                    "value",
                    models.DecimalField(decimal_places=2, max_digits=12, verbose_name="value"),
                ),
            ],
            options={
                "verbose_name": "index value",
                "verbose_name_plural": "index values",
                "ordering": ["-day", "index"],
            },
        ),
        migrations.CreateModel(
            name="Instrument",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=30, unique=True, verbose_name="code")),
                (
                    "state",
                    django_fsm.fields.FSMField(
                        choices=[
                            ("historic", "historic"),
                            ("listed", "listed"),
                            ("suspended", "suspended"),
                            ("expired", "expired"),
                            ("removed", "removed"),
                        ],
                        default="historic",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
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
                    "delivery_start",
                    models.DateTimeField(blank=True, null=True, verbose_name="delivery starts"),
                ),
                (
                    "delivery_end",
                    models.DateTimeField(blank=True, null=True, verbose_name="delivery ends"),
                ),
                ("contract_size", models.PositiveIntegerField(verbose_name="contract size")),
                (
                    "first_trading_day",
                    models.DateField(blank=True, null=True, verbose_name="first trading day"),
                ),
                (
                    "last_trading_day",
                    models.DateField(blank=True, null=True, verbose_name="last trading day"),
                ),
                (
                    "final_settlement_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="final settlement price",
                    ),
                ),
                (
                    "removal_ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("regulator", "KNF's demand"),
                            ("safety", "safety of trading and its participants' interest"),
                            ("conditions", "the instrument no longer meets the conditions"),
                            ("no_trades", "a long time with no trade"),
                            ("clearing_house", "the clearing house's demand"),
                            ("no_index", "the underlying index is not being published"),
                            ("start_held", "start of trading held by the Board"),
                            ("start_held_by_regulator", "start of trading held at KNF's demand"),
                        ],
                        max_length=30,
                        verbose_name="ground for removal",
                    ),
                ),
                (
                    "removed_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="removed at"),
                ),
            ],
            options={
                "verbose_name": "instrument",
                "verbose_name_plural": "instruments",
                "ordering": ["market", "product", "period_kind", "delivery_start", "code"],
            },
        ),
        migrations.CreateModel(
            name="ListingCalendar",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
            ],
            options={
                "verbose_name": "listing calendar",
                "verbose_name_plural": "listing calendars",
                "ordering": ["-first_day", "-id"],
            },
        ),
        migrations.CreateModel(
            name="PeakDayException",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(unique=True, verbose_name="day")),
                ("is_peak_day", models.BooleanField(verbose_name="peak day")),
                ("reason", models.CharField(max_length=200, verbose_name="reason")),
            ],
            options={
                "verbose_name": "peak day exception",
                "verbose_name_plural": "peak day exceptions",
                "ordering": ["-day"],
            },
        ),
        migrations.CreateModel(
            name="Standard",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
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
                        unique=True,
                        verbose_name="product",
                    ),
                ),
                (
                    "series_ahead",
                    models.JSONField(default=dict, verbose_name="series traded at once"),
                ),
                (
                    "days_before_delivery",
                    models.PositiveSmallIntegerField(
                        default=1, verbose_name="business days from the last session to delivery"
                    ),
                ),
                (
                    "contract_size",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="contract size"
                    ),
                ),
            ],
            options={
                "verbose_name": "instrument standard",
                "verbose_name_plural": "instrument standards",
                "ordering": ["product"],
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
                    "ground",
                    models.CharField(
                        choices=[
                            ("regulator", "KNF's demand"),
                            ("safety", "safety of trading and its participants' interest"),
                            ("conditions", "the instrument no longer meets the conditions"),
                            ("no_trades", "a long time with no trade"),
                            ("clearing_house", "the clearing house's demand"),
                            ("no_index", "the underlying index is not being published"),
                            ("start_held", "start of trading held by the Board"),
                            ("start_held_by_regulator", "start of trading held at KNF's demand"),
                        ],
                        max_length=30,
                        verbose_name="ground",
                    ),
                ),
                ("legal_basis", models.CharField(max_length=40, verbose_name="legal basis")),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "started_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="started at"
                    ),
                ),
                (
                    "until",
                    models.DateTimeField(blank=True, null=True, verbose_name="ends by itself at"),
                ),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="ended at")),
                (
                    "released_at",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="released by the clearing house"
                    ),
                ),
            ],
            options={
                "verbose_name": "suspension of an instrument",
                "verbose_name_plural": "suspensions of instruments",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="DailyResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="day")),
                (
                    "source",
                    models.CharField(
                        choices=[("session", "session"), ("import", "import")],
                        default="session",
                        max_length=10,
                        verbose_name="source",
                    ),
                ),
                (
                    "open_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="opening price",
                    ),
                ),
                (
                    "close_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="closing price",
                    ),
                ),
                (
                    "low_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="lowest price",
                    ),
                ),
                (
                    "high_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="highest price",
                    ),
                ),
                (
                    "volume",
                    models.PositiveBigIntegerField(default=0, verbose_name="contracts traded"),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=2, default=0, max_digits=20, verbose_name="value traded"
                    ),
                ),
                (
                    "trade_count",
                    models.PositiveIntegerField(default=0, verbose_name="number of trades"),
                ),
                (
                    "open_interest",
                    models.PositiveBigIntegerField(
                        blank=True, null=True, verbose_name="open interest"
                    ),
                ),
                (
                    "settlement_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="daily settlement price",
                    ),
                ),
                (
                    "settlement_method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("trades", "volume-weighted price of the trades"),
                            ("mid", "middle of the closing bid and offer"),
                            ("previous", "previous price"),
                            ("published", "imported as published"),
                            ("override", "set by the Board"),
                        ],
                        max_length=10,
                        verbose_name="method",
                    ),
                ),
                (
                    "computed_price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="computed price",
                    ),
                ),
                ("is_published", models.BooleanField(default=True, verbose_name="published")),
                (
                    "override",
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
                "verbose_name": "daily result",
                "verbose_name_plural": "daily results",
                "ordering": ["-day", "instrument_id"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fixingday",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9285b9c092a8b50804ed480137f3c8e6e805e038",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_0191f",
                    table="instruments_fixingday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fixingday",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="945046fa724227d7d97e14cf72c777e48e436d9f",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_d2b4d",
                    table="instruments_fixingday",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="indexvalue",
            constraint=models.UniqueConstraint(fields=("index", "day"), name="one_value_a_day"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="7a150cb23e617be1debe20a517556a731caf75e5",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_99458",
                    table="instruments_indexvalue",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="96f65850d46108348a84f0f8888df1ab20b0645a",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_a0a47",
                    table="instruments_indexvalue",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="dailyresult",
            name="instrument",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="results",
                to="instruments.instrument",
                verbose_name="instrument",
            ),
        ),
        migrations.AddField(
            model_name="announcedprice",
            name="instrument",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="announced_prices",
                to="instruments.instrument",
                verbose_name="instrument",
            ),
        ),
        migrations.AddField(
            model_name="listingcalendar",
            name="resolution",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.resolution",
                verbose_name="resolution",
            ),
        ),
        migrations.AddField(
            model_name="instrument",
            name="calendar",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="instruments",
                to="instruments.listingcalendar",
                verbose_name="listing calendar",
            ),
        ),
        migrations.AddField(
            model_name="standard",
            name="resolution",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.resolution",
                verbose_name="resolution",
            ),
        ),
        migrations.AddField(
            model_name="listingcalendar",
            name="standard",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="calendars",
                to="instruments.standard",
                verbose_name="instrument standard",
            ),
        ),
        migrations.AddField(
            model_name="suspension",
            name="instrument",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="suspensions",
                to="instruments.instrument",
                verbose_name="instrument",
            ),
        ),
        migrations.AddField(
            model_name="suspension",
            name="resolution",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="core.resolution",
                verbose_name="resolution",
            ),
        ),
        migrations.AddConstraint(
            model_name="dailyresult",
            constraint=models.UniqueConstraint(
                fields=("instrument", "day"), name="one_result_a_day"
            ),
        ),
        migrations.AddConstraint(
            model_name="dailyresult",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("override", None), ("settlement_method", "override"), _connector="XOR"
                ),
                name="override_has_resolution",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dailyresult",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="e30753ff85213e2ff990cc6852ccc37663ca670e",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_49470",
                    table="instruments_dailyresult",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dailyresult",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="06632650e8f92f0d995642783cf778f8744853af",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_ba42d",
                    table="instruments_dailyresult",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="announcedprice",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="2b5ee74ff658083a6710148e2072ce5712c01aef",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_e8f6a",
                    table="instruments_announcedprice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="announcedprice",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="2b2fc36ad1dcb895dbb5e079ff674fd018610efa",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_ffb33",
                    table="instruments_announcedprice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="announcedprice",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="82c79f060710694406fdf4a4aa4efeaa3a159f8d",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_40975",
                    table="instruments_announcedprice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state", "historic"), ("first_trading_day__isnull", False), _connector="OR"
                ),
                name="listed_has_first_day",
            ),
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.CheckConstraint(
                condition=models.Q(("first_trading_day__lte", models.F("last_trading_day"))),
                name="trading_days_in_order",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instrument",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_at_listing",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (NOT (OLD."state" = \'historic\') AND (NOT (OLD."code" = (NEW."code")) OR NOT (OLD."contract_size" = (NEW."contract_size"))))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="8c2916adbf11007d7e3716f314a1a9783d243f42",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_at_listing_87c1b",
                    table="instruments_instrument",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instrument",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="51dd3c61ab0004cca9dae324d312251b55a1363b",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_b50de",
                    table="instruments_instrument",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instrument",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="892e3f9a5b12d743acdeefc1f539c1e848ae5464",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_c1153",
                    table="instruments_instrument",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standard",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="46d72ddf5e4e790fc1300a43840233904a628204",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_1300d",
                    table="instruments_standard",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="standard",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="af57312529c220cced5937d278733287505f668b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_37213",
                    table="instruments_standard",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listingcalendar",
            trigger=pgtrigger.compiler.Trigger(
                name="no_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="3b6c493f50a1df56f9a598d7ca9be58735a7f735",
                    operation="UPDATE",
                    pgid="pgtrigger_no_update_82fd5",
                    table="instruments_listingcalendar",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listingcalendar",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9d50ef2438a5832016c4fa86d19e562660bc33bd",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_e5eb5",
                    table="instruments_listingcalendar",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listingcalendar",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot truncate %', TG_TABLE_NAME;",
                    hash="82a6f199f24957de9dff51559ed5010bc9e4d1c7",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_bfc55",
                    table="instruments_listingcalendar",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="suspension",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_at", None)),
                fields=("instrument", "ground"),
                name="one_suspension_per_ground",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="suspension",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."ended_at" IS NOT NULL)',
                    func="\n            IF to_jsonb(OLD) - ARRAY[]::text[] <> to_jsonb(NEW) - ARRAY[]::text[] THEN\n                RAISE EXCEPTION 'pgtrigger: Cannot update a frozen row of %', TG_TABLE_NAME;\n            END IF;\n            RETURN NEW;\n        ",
                    hash="290d35d5f3768ee385b4a5268bd8217384ff946c",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_7fbb9",
                    table="instruments_suspension",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="suspension",
            trigger=pgtrigger.compiler.Trigger(
                name="no_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d04b871b952b8b03664ec3d94cf9735f710aa7a5",
                    operation="DELETE",
                    pgid="pgtrigger_no_delete_c16f7",
                    table="instruments_suspension",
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
                    hash="eaa17c8eede1e1ac6e87494f0fbdaaed027c1e97",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_70bcb",
                    table="instruments_suspension",
                    when="BEFORE",
                ),
            ),
        ),
    ]
