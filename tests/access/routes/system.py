from django.conf import settings

from tests.access.route import ANYONE, Route

BACKUP = "slopekeeper-20261020-020000Z.zip"


def as_administrator(f):
    """The manager also runs the install."""
    f("administrator")
    return {}


def backup(f):
    settings.BACKUP_DIR.mkdir(exist_ok=True)
    (settings.BACKUP_DIR / BACKUP).write_text("Bharatpur")
    return [BACKUP]


def today(f):
    return {"today": f("office").regional.today().isoformat()}


def office(f):
    return [f("office").pk]


def member(f):
    return [f("inspector").memberships.get().pk]


def successor(f):
    return {"to": f("engineer").memberships.get().pk}


A_BACKUP = {"args": backup, "data": as_administrator, "names_a_record": False}
ROUTES = [
    Route("health", ANYONE),
    Route("js-messages", ANYONE),
    Route("language", ANYONE, "POST", data=lambda f: {"language": "en"}),
    Route("manual", ANYONE, args=lambda f: ["README.md"]),
    Route("api-schema", ANYONE),
    Route("api-docs", ANYONE),
    Route("forgot-password", ANYONE, "GET POST"),
    Route("install", "manager", "GET POST", data=as_administrator),
    Route("back-up-now", "manager", "POST", data=as_administrator),
    Route("backup", "manager", **A_BACKUP),
    Route("api:install", "manager", "GET PATCH", data=as_administrator),
    Route("api:backups", "manager", "GET POST", data=as_administrator),
    Route("api:backup", "manager", "GET DELETE", **A_BACKUP),
    Route("delete-backup", "manager", "GET POST", **A_BACKUP),
    Route("restore-backup", "manager", "GET POST", **A_BACKUP),
    Route("api:restore-backup", "manager", "POST", **A_BACKUP),
    Route("mend-files", "manager", "POST", data=as_administrator),
    Route("api:mend-files", "manager", "POST", data=as_administrator),
    Route("accept-losses", "manager", "POST", data=as_administrator),
    Route("api:accept-losses", "manager", "POST", data=as_administrator),
    Route("clock", "manager", "GET POST", data=today),
    Route("api:clock", "manager", "GET POST", data=today, is_of_the_install=True),
    Route("audit-log", "manager", "GET", office),
    Route("api:office-audit-log", "manager", "GET", office),
    Route("hand-over", "manager", "GET POST", member, successor),
    Route("api:membership-hand-over", "manager", "POST", member, successor),
    Route("revoke-tokens", "manager", "POST", member),
]
