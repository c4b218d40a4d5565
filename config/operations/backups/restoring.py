"""The ways back, for an install in use: a whole day, or only the files that were damaged."""

import logging
import zipfile
from contextlib import suppress

from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.db import DatabaseError, models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from common import jobs
from common.jobs.models import Clock, Job, StepRun
from config.models import Install
from config.operations.backups import (
    archives,
    damage,
    days,
    folder,
    keeping,
    snapshots,
    stored_files,
)
from config.operations.backups.archives import FILES
from inventory.models import Person

logger = logging.getLogger(__name__)


def start_restoring(actor: Person, backup: keeping.Kept) -> Job:
    folder.require_administrator(actor)
    return jobs.enqueue(RESTORE, actor, _("Restore a backup"), {"name": backup.name})


def _restore(job: Job) -> jobs.Link:
    """Replace every record with a backup's, having kept the present ones."""
    install = Install.get()
    with keeping.in_use(install.folder, folder.WAIT_S):
        if not (kept := folder.find(job.arguments["name"])):
            raise ValidationError(_("That backup has been deleted."))
        job.report(_("Checking the backup"))
        with days.checked(kept.path) as backup:
            job.report(_("Backing up the present records"))
            _keep_the_present(job, install)
            backup.put_files(folder.reporter(job, _("Putting the photos back")))
            install.restored_at, install.restored_from = timezone.now(), kept.made_at
            install.backup_due_at, install.backup_error = None, ""
            install.mendable_files, install.lost_files = [], backup.manifest.lost()
            snapshots.put_over(backup.snapshot, [install, *_what_goes_on(job)])
    damage.clear()
    logger.warning("%s restored %s", job.owner, kept.path)
    return jobs.Link(reverse("install"))


def _keep_the_present(job: Job, install: Install) -> None:
    """Back up, so that restoring can be undone. A damaged database is set aside as it is."""
    try:
        folder.write_day(job, install, may_prune=False)
    except ValidationError as error:
        if error.code != "database_damaged":
            raise
        if snapshots.live().vendor == "sqlite":
            name = f"damaged-{timezone.now():{keeping.STAMP}}Z.sqlite3"
            snapshots.copy_pages(settings.DATA_DIR / name)


def _what_goes_on(job: Job) -> list[models.Model]:
    """List the rows about this running server that outlast a restore, if they can be read."""
    rows: list[models.Model] = [job]
    for model in (Clock, StepRun, Session):
        with suppress(DatabaseError):
            rows += list(model._base_manager.all())
    return rows


RESTORE = jobs.Kind("restore", _restore, deadline=folder.DEADLINE)


def start_mending(actor: Person) -> Job:
    folder.require_administrator(actor)
    return jobs.enqueue(MEND, actor, _("Put the files back"))


def _mend(job: Job) -> jobs.Link:
    """Put each damaged or missing file back, from the newest backup that holds it sound."""
    install, named = Install.get(), stored_files.named_in(snapshots.live())
    harmed = named.keys() & {*install.mendable_files, *install.lost_files}
    wanted = {
        name: named[name]
        for name in harmed
        if not named[name].sha256 or stored_files.digest(name) != named[name].sha256
    }
    with keeping.in_use(install.folder, folder.WAIT_S):
        for kept in keeping.kept_in(install.folder):
            if wanted and kept.summary:
                _mend_from(kept, wanted)
    lost = sorted(wanted)
    error = folder.lacking_warning(lost)
    Install.put(mendable_files=[], lost_files=lost, backup_error=error, backup_due_at=None)
    return jobs.Link(reverse("install"))


def _mend_from(kept: keeping.Kept, wanted: dict[str, stored_files.StoredFile]) -> None:
    copies = days.Copies(kept.path.parent)
    with zipfile.ZipFile(kept.path) as archive:
        try:
            manifest = archives.verified_manifest(archive, [])
        except (*archives.UNREADABLE, ValidationError):
            return
        for name in wanted.keys() & set(manifest.file_names) - set(manifest.damaged):
            sha256 = manifest.sha256[FILES + name]
            with (
                suppress(FileNotFoundError, zipfile.BadZipFile),
                copies.path(sha256).open("rb")
                if kept.is_day
                else archive.open(FILES + name) as file,
            ):
                if wanted[name].is_sound(sha256) and stored_files.digest_of(file) == sha256:
                    stored_files.put(name, file)
                    del wanted[name]


MEND = jobs.Kind("mend-files", _mend, deadline=folder.DEADLINE)


def accept_losses(actor: Person) -> None:
    """Stop warning of the files that no backup holds, so that new damage is seen."""
    folder.require_administrator(actor)
    install = Install.get()
    logger.warning("%s accepted the loss of %s", actor, ", ".join(install.lost_files))
    accepted = sorted({*install.accepted_losses, *install.lost_files})
    Install.put(accepted_losses=accepted, lost_files=[], backup_error="", backup_due_at=None)
