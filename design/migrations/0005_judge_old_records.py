"""Mark the calculations that were saved before verdicts, and the rates that a percentage made."""

from typing import Any

from django.db import migrations
from django.db.models import OuterRef, Q, Subquery


def mark(apps: Any, schema_editor: Any) -> None:
    alias = schema_editor.connection.alias
    calculations = apps.get_model("design", "Calculation").objects.using(alias)
    calculations.update(before_verdicts=True)
    calculations.filter(passes=True).update(verdict="incomplete")
    calculations.filter(passes=False).update(verdict="fails")
    revisions = apps.get_model("design", "HistoricalRate").objects.filter(
        Q(history_change_reason__startswith="Earlier rate changed by")
        | Q(history_change_reason__startswith="अघिल्लो दरमा"),
        id=OuterRef("pk"),
    )
    rates = apps.get_model("design", "Rate").objects.using(alias)
    rates.update(revised_price=Subquery(revisions.values("unit_price")[:1]))


class Migration(migrations.Migration):
    dependencies = [("design", "0004_verdicts")]
    operations = [migrations.RunPython(mark, migrations.RunPython.noop)]
