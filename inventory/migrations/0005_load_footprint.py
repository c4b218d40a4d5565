from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("inventory", "0004_site_standing_index")]

    operations = [migrations.RenameField("fileimport", "journal", "footprint")]
