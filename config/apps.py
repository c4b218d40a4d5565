from importlib import import_module
from pathlib import Path

from django.apps import AppConfig
from django.conf import settings

from config.translation.compiling import compile_stale


class ProjectConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        compile_stale(Path(settings.LOCALE_PATHS[0]))
        import_module("common.long_lists").allow()
        import_module(settings.WIRING)  # It connects the signals.
