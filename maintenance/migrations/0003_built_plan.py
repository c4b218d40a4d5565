import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("design", "0003_current_plan_totals_index"),
        ("maintenance", "0002_workorder_done_at_and_more"),
    ]

    operations = [
        migrations.AddField(
            model_name="workorder",
            name="built_plan",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="design.plan",
            ),
        ),
        migrations.AddField(
            model_name="workorder",
            name="was_plan_current",
            field=models.BooleanField(default=False),
        ),
    ]
