"""Functions for `Install.call`, which runs them with an install's own settings."""

import hashlib
import json

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import models

from config.operations.backups.snapshots import is_left_out


def _digest(content):
    return hashlib.sha256(content).hexdigest()


def contents():
    """Each table's count of rows, and a digest of their values and files, read by the ORM."""
    found = {}
    for model in apps.get_models(include_auto_created=True):
        if is_left_out(model) or model._meta.label == "config.Install":  # A backup notes its time.
            continue
        rows = list(model._base_manager.order_by("pk").values())
        for field in model._meta.fields:
            if isinstance(field, models.FileField):
                for row in filter(lambda row: row[field.name], rows):
                    with default_storage.open(row[field.name]) as file:
                        row[field.name] += _digest(file.read())
        text = json.dumps(rows, default=str, sort_keys=True)
        found[model._meta.label] = [len(rows), _digest(text.encode())]
    return found
