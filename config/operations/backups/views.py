"""The page that fills a new install from a backup. Only the one-time set-up link opens it."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.calendars import western_text
from common.pages.views import form_page, posted
from config.operations.backups import uploads
from inventory.people.services import first_run


class PartForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("Backup"),
        help_text=gettext_lazy("A file with a name like slopekeeper-20261225-031500Z.zip."),
        widget=forms.FileInput(attrs={"accept": ".zip", "data-part-bytes": uploads.PART_BYTES}),
    )
    offset = forms.IntegerField(min_value=0, required=False, widget=forms.HiddenInput)
    more = forms.BooleanField(required=False, widget=forms.HiddenInput)


@login_not_required
def restore_page(request: HttpRequest, token: str) -> HttpResponse:
    if not first_run.accepts(token):
        raise Http404
    set_up = reverse("set-up", args=[token])

    def save(form: PartForm) -> HttpResponse | str:
        uploads.add_part(form.cleaned_data["file"], form.cleaned_data["offset"] or 0)
        if form.cleaned_data["more"]:
            return HttpResponse(status=204)
        manifest = uploads.restore()
        done = _("The backup of %(date)s is restored. Passwords are as they were then.")
        messages.success(request, done % {"date": western_text(manifest.made_at.date())})
        if warning := manifest.loss_warning():
            messages.warning(request, warning)
        return set_up if first_run.is_open() else "sign-in"

    return form_page(
        request,
        PartForm(**posted(request)),
        save,
        template="config/restore.html",
        title=_("Restore a backup"),
        intro=_("It is checked first. A large one takes some minutes, so keep this page open."),
        button=_("Restore"),
        cancel=set_up,
    )
