"""schemathesis against our own schema, on an install that holds the demo.

python -m tests.trials.schema --set-up small|large [--examples 20] [schemathesis's options]
"""

import argparse
import subprocess
import sys
from pathlib import Path

from tests.servers.installs import SET_UPS, set_up

# They would write backups into folders of this machine, or send the feeds to the real services.
SPARED = ["install_partial_update", "feeds_create"]
NOWHERE = {
    "SLOPEKEEPER_BIPAD_URL": "",
    "SLOPEKEEPER_USGS_URL": "",
    "SLOPEKEEPER_OPEN_METEO_URL": "",
}


def seed():
    """The manager's token, and for each route with a parameter the value that finds a record."""
    from django.urls import get_resolver

    from config import demo
    from inventory.models import Person
    from inventory.people.services import people

    demo.add_office()
    known = {}
    for patterns in get_resolver().namespace_dict["api"][1].url_patterns:
        for pattern in getattr(patterns, "url_patterns", [patterns]):
            view = pattern.callback.cls
            if pattern.name.endswith("-list") and hasattr(view, "lookup_field"):
                record = getattr(view, "queryset", None) is not None and view.queryset.last()
                if record:
                    key = "id" if view.lookup_field == "pk" else view.lookup_field
                    value = str(getattr(record, view.lookup_field))
                    known[str(pattern.pattern).strip("^$/")] = [key, value]
    return people.issue_token(Person.objects.get(username="manager"), "Trial"), known


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set-up", choices=SET_UPS, default="small")
    parser.add_argument("--examples", default="20", help="for each operation")
    given, more = parser.parse_known_args()
    with set_up(given.set_up) as install:
        install.environment |= NOWHERE
        install.run("migrate")
        token, known = install.call("tests.trials.schema:seed")
        (install.folder / "schemathesis.toml").write_text(
            "".join(
                f'[[operations]]\ninclude-path-regex = "^/api/v1/{path}/[{{]{key}"\n'
                f'parameters = {{ "path.{key}" = "{value}" }}\n'
                for path, (key, value) in known.items()
            )
        )
        install.start()
        command = [Path(sys.executable).with_name("schemathesis"), "run"]
        command += [f"{install.url}/api/schema/", f"--header=Authorization: Token {token}"]
        command += ["--checks=not_a_server_error", f"--max-examples={given.examples}"]
        command += ["--phases=fuzzing", "--suppress-health-check=all", "--request-timeout=120"]
        command += ["--workers=2", "--no-shrink", "--max-redirects=0"]
        command += [f"--exclude-operation-id={name}" for name in SPARED]
        command += [f"--tls-verify={install.verify}"] if given.set_up == "large" else []
        failed = subprocess.call([*command, *more], cwd=install.folder)
        print(install.logs()[-60_000:] if failed else "")
        sys.exit(failed)


if __name__ == "__main__":
    main()
