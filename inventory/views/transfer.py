"""Pages for loading and exporting files."""

from typing import Any

from django import forms
from django.core.exceptions import BadRequest, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from common.forms import read_upload
from common.pages import form_page, posted
from inventory.access import person_of, require_anywhere
from inventory.models import Office, Person
from inventory.transfer import running
from inventory.transfer.kinds import Kind, exportable, kinds, loadable


def files(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    context = {"kinds": list(kinds), "offices": Office.objects.visible_to(person)}
    return render(request, "inventory/files.html", context)


def _load_form(person: Person, kind: Kind, **kwargs: Any) -> forms.Form:
    form = kind.load_options(**kwargs)
    offices = [(each.name,) * 2 for each in Office.objects.visible_to(person, kind.load_role)]
    first: dict[str, forms.Field] = {"file": forms.FileField(label=_("File"))}
    if len(offices) > 1:
        first["office"] = forms.ChoiceField(label=_("Office"), choices=offices)
    form.fields = first | form.fields
    form.fields["dry_run"] = forms.BooleanField(label=_("Only check the file"), required=False)
    if kind.columns:
        label = _("Save the good rows even if some are bad")
        form.fields["skip_bad_rows"] = forms.BooleanField(label=label, required=False)
    return form


def load(request: HttpRequest, name: str) -> HttpResponse:
    person, kind = person_of(request), loadable().get(name)
    if kind is None:
        raise Http404
    require_anywhere(person, kind.load_role)

    def save(form: forms.Form) -> HttpResponse:
        file = form.cleaned_data["file"]
        report = running.load_file(person, kind, read_upload(file), file.name, request.POST)
        return render(request, "inventory/load_report.html", {"kind": kind, "report": report})

    return form_page(
        request,
        _load_form(person, kind, initial=request.GET.dict(), **posted(request)),
        save,
        template="inventory/load.html",
        kind=kind,
        title=_("Load: %(kind)s") % {"kind": kind.label},
        button=_("Load"),
        cancel=reverse("files"),
    )


def export(request: HttpRequest, name: str) -> HttpResponse:
    if (kind := exportable().get(name)) is None:
        raise Http404
    try:
        return running.export_response(person_of(request), kind, request.GET)
    except ValidationError as error:
        raise BadRequest(" ".join(error.messages)) from error
