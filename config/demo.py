"""`start --demo`. Each app's `demo` module adds its part, the lowest app first."""

import random
from collections.abc import Callable
from importlib import import_module

from django.db import transaction
from django.utils.module_loading import module_has_submodule

from config.operations import data_folder
from config.urls import APPS
from inventory import demo as register
from inventory.choices import Role
from inventory.models import Office


def _password() -> str:
    return data_folder.secret("demo-password", length=12)


def build(progress: Callable[[str], None]) -> None:
    if not Office.objects.exists():
        progress("Making up the demo's records…")
        add_office()


def add_office() -> None:
    with transaction.atomic():
        demo = register.build(random.Random(2083), _password())
        for app in reversed(APPS[:-1]):
            if module_has_submodule(import_module(app), "demo"):
                import_module(f"{app}.demo").build(demo)


def sign_in_lines() -> list[str]:
    return [f"Sign in as {', '.join(Role.values)}. Password of each: {_password()}"]
