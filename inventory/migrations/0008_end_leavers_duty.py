from django.db import migrations


def end_leavers_duty(apps, schema_editor):
    at_work = apps.get_model("inventory", "Membership").objects.filter(is_active=True)
    people = apps.get_model("inventory", "Person").objects
    people.exclude(pk__in=at_work.values("person")).update(is_administrator=False)


class Migration(migrations.Migration):
    dependencies = [("inventory", "0007_shared_codes")]

    operations = [migrations.RunPython(end_leavers_duty, migrations.RunPython.noop)]
