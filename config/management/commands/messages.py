from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from config.translation import catalogues, extracting
from config.translation.compiling import SOURCES


class Command(BaseCommand):
    help = "Bring the translation catalogues up to date, and list what is left to translate."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--check", action="store_true", help="Change no file.")

    def handle(self, *args: Any, check: bool, **options: Any) -> None:
        problems: list[str] = []
        for language in sorted(dict(settings.LANGUAGES).keys() - {settings.LANGUAGE_CODE}):
            for domain, found in extracting.messages(language).items():
                file = SOURCES / language / f"{domain}.po"
                if not check:
                    file.parent.mkdir(exist_ok=True)
                    catalogues.update(file, found)
                problems += catalogues.problems(file, found)
        if problems:
            lines = [*problems, f"{len(problems)} to mend in {SOURCES}. See docs/nepali.md."]
            raise CommandError("\n".join(lines))
        self.stdout.write("Every message is translated.")
