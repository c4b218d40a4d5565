"""Setting up, signing in, passwords and tokens."""

from typing import Any

from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse, reverse_lazy
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages import act, form_page, posted
from inventory.access import person_of
from inventory.forms import SetUpForm, TokenForm
from inventory.models import Office, Person
from inventory.services import first_run, people


@login_not_required
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    if not first_run.accepts(token):
        raise Http404

    def save(form: SetUpForm) -> str:
        given = form.cleaned_data
        office = Office.objects.filter(name__iexact=given["name"]).first() or Office()
        office.name, office.region = given["name"], given["region"]
        person = Person(username=given["username"], full_name=given["full_name"])
        person.set_password(given["password2"])
        first_run.set_up(token, office, person, given["post"])
        auth.login(request, person)
        return "home"

    loaded = Office.objects.values("name", "region").first()
    return form_page(
        request,
        SetUpForm(initial=dict(loaded or {}), **posted(request)),
        save,
        title=_("Set up your office"),
        intro=_("You become its manager, and add the other people afterwards."),
        button=_("Set up"),
    )


class SignIn(auth_views.LoginView):
    template_name = "inventory/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"is_empty": not Person.objects.exists()}


class ChoosePassword(auth_views.PasswordResetConfirmView):
    template_name = "inventory/choose_password.html"
    post_reset_login = True
    success_url = reverse_lazy("home")


def account(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    form, new_token = TokenForm(**posted(request)), None
    if form.is_valid():
        form, new_token = TokenForm(), people.issue_token(person, form.cleaned_data["name"])
    context = {
        "form": form,
        "new_token": new_token,
        "memberships": person.memberships.filter(is_active=True).select_related("office"),
    }
    return render(request, "inventory/account.html", context)


def change_password(request: HttpRequest) -> HttpResponse:
    def save(form: "PasswordChangeForm") -> str:
        auth.update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password was changed."))
        return "account"

    form = PasswordChangeForm(person_of(request), **posted(request))
    return form_page(request, form, save, title=_("Change password"), cancel=reverse("account"))


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(person_of(request).tokens, pk=pk)
    return act(request, token.delete, done=_("The token no longer works."), back="account")
