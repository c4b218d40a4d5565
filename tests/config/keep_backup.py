"""Write this version's backup, which every later version must restore.

    python -m tests.config.keep_backup

It is the demo with its pictures shrunk. Beside it go the counts of its rows.
"""

import json
import tomllib
from pathlib import Path

from tests.servers.installs import set_up

FOLDER = Path(__file__).parent / "backups"


def build_small_demo():
    from django.apps import apps
    from django.core.files.base import ContentFile
    from django.core.files.storage import default_storage
    from django.db import connection

    from common.pictures.decoding import digest
    from common.pictures.models import Picture
    from config import demo
    from tests.builders import picture

    demo.add_office()
    small = picture()
    name = default_storage.save("pictures/small.jpg", ContentFile(small))
    for model in apps.get_models():
        if issubclass(model, Picture):
            files = {"file": name, "preview": name, "thumbnail": name}
            model.objects.update(**files, sha256=digest(small), width=80, height=60)
    connection.cursor().execute("VACUUM")


def main():
    project = tomllib.loads((FOLDER.parents[2] / "pyproject.toml").read_text())["project"]
    file = FOLDER / f"{project['version']}.zip"
    with set_up("small") as install:
        install.run("migrate")
        install.call("tests.config.keep_backup:build_small_demo")
        install.run("backup", file)
        rows = install.call("tests.servers.inside:contents")
    counts = {label: count for label, (count, _digest) in sorted(rows.items()) if count}
    file.with_suffix(".json").write_text(json.dumps(counts, indent=2) + "\n")
    file.chmod(0o644)
    print(f"Wrote {file}, {file.stat().st_size // 1024} KB")


if __name__ == "__main__":
    main()
