import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("design", "0003_current_plan_totals_index"),
        ("inventory", "0005_load_footprint"),
        ("reports", "0002_rated_year"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="programme",
            name="funded_plans",
        ),
        migrations.AddField(
            model_name="programme",
            name="last_order",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.CreateModel(
            name="Allocation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("fiscal_year", models.PositiveSmallIntegerField()),
                ("share", models.DecimalField(decimal_places=4, max_digits=5)),
                ("amount", models.DecimalField(decimal_places=2, max_digits=15)),
                ("is_withdrawn", models.BooleanField(default=False)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="design.plan",
                    ),
                ),
                (
                    "programme",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="allocations",
                        to="reports.programme",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
