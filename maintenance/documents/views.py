"""Pages that add, rename and delete a document."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from common.pages.forms import read_upload
from common.pages.views import delete_page, form_page, posted
from design.models import Plan
from inventory.access import find, person_of, require
from inventory.choices import Role
from inventory.sites.finding import find_site
from maintenance.documents import services
from maintenance.documents.forms import TitleForm, UploadForm
from maintenance.models import Document, WorkOrder


def _add(request: HttpRequest, owner: services.Owner) -> HttpResponse:
    def save(form: UploadForm) -> services.Owner:
        file, title = form.cleaned_data["file"], form.cleaned_data["title"]
        document, is_new = services.add_document(
            person_of(request), owner, read_upload(file), file.name, title
        )
        if not is_new:
            messages.info(
                request, _("This file is here already, as “%(name)s”.") % {"name": document}
            )
        return owner

    return form_page(
        request,
        UploadForm(**posted(request)),
        save,
        title=_("Add a document to %(name)s") % {"name": owner},
        intro=_("Only the people of this office can download it."),
        cancel=owner.get_absolute_url(),
    )


def add_to_site(request: HttpRequest, code: str) -> HttpResponse:
    return _add(request, find_site(request, code, Role.INSPECTOR))


def add_to_plan(request: HttpRequest, uuid: UUID) -> HttpResponse:
    return _add(request, find(request, Plan.objects, Role.INSPECTOR, uuid=uuid))


def add_to_order(request: HttpRequest, uuid: UUID) -> HttpResponse:
    return _add(request, find(request, WorkOrder.objects, Role.INSPECTOR, uuid=uuid))


def _changeable(request: HttpRequest, uuid: UUID) -> Document:
    document, person = find(request, Document.objects, uuid=uuid), person_of(request)
    require(person, services.role_to_change(person, document), document.office)
    return document


def edit_document(request: HttpRequest, uuid: UUID) -> HttpResponse:
    document = _changeable(request, uuid)
    return form_page(
        request,
        TitleForm(instance=document, **posted(request)),
        lambda form: services.save_document(person_of(request), document, form.changes).owner,
        title=_("Edit %(name)s") % {"name": document},
        cancel=document.owner and document.owner.get_absolute_url(),
    )


def delete_document(request: HttpRequest, uuid: UUID) -> HttpResponse:
    document = _changeable(request, uuid)
    return delete_page(request, document, services.delete_document, document.owner)
