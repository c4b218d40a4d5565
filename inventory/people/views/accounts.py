"""Setting up, signing in, passwords and tokens."""

from contextlib import suppress
from functools import partial
from typing import Any

from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.history import credit
from common.pages.resends import mark_done
from common.pages.views import act, form_page, posted
from inventory.access import person_of
from inventory.models import Office, Person
from inventory.people.forms import CONVENTIONS, EmailForm, SetUpForm, TokenForm
from inventory.people.services import first_run, password_mail, people

BACKEND = "django.contrib.auth.backends.ModelBackend"


@login_not_required
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    """Set the install up. A second click finds that done, and signs in with what it carries."""
    with suppress(PermissionDenied):  # The first click ended meanwhile.
        if first_run.accepts(token):
            return _set_up_form(request, token)
    sent = request.POST
    person = sent.get("password2") and auth.authenticate(
        request, username=sent.get("username"), password=sent["password2"]
    )
    if not person:
        raise Http404
    auth.login(request, person)
    return redirect("home")


def _set_up_form(request: HttpRequest, token: str) -> HttpResponse:
    def save(form: SetUpForm) -> str:
        given = form.cleaned_data
        office = Office.objects.filter(name__iexact=given["name"]).first() or Office()
        office.name, office.region = given["name"], given["region"]
        for name in filter(given.get, CONVENTIONS):
            setattr(office, name, given[name])
        person = Person(username=given["username"], full_name=given["full_name"])
        person.set_password(given["password2"])
        first_run.set_up(token, office, person, given["post"])
        auth.login(request, person, BACKEND)
        return "home"

    loaded = Office.objects.values("name", "region", *CONVENTIONS).first()
    return form_page(
        request,
        SetUpForm(initial=dict(loaded or {}), **posted(request)),
        save,
        template="inventory/set_up.html",
        title=_("Set up your office"),
        intro=_("You become its manager, and add the other people afterwards."),
        button=_("Set up"),
    )


class SignIn(auth_views.LoginView):
    template_name = "inventory/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        facts = {"is_empty": not Person.objects.exists(), "mails": password_mail.is_offered()}
        return super().get_context_data(**kwargs) | facts


@login_not_required
def forgot_password(request: HttpRequest) -> HttpResponse:
    if not password_mail.is_offered():
        raise Http404

    def save(form: EmailForm) -> str:
        password_mail.ask(form.cleaned_data["email"], f"{request.scheme}://{request.get_host()}")
        messages.success(
            request,
            _("If that address is on record, a link is on its way. If none comes, ask a manager."),
        )
        return "sign-in"

    return form_page(
        request,
        EmailForm(**posted(request)),
        save,
        title=_("Forgot your password?"),
        button=_("Send me a link"),
        cancel=reverse("sign-in"),
    )


class ChoosePassword(auth_views.PasswordResetConfirmView):
    template_name = "inventory/choose_password.html"
    token_generator = people.PasswordLinks()
    post_reset_login = True
    post_reset_login_backend = BACKEND
    success_url = reverse_lazy("home")

    def form_valid(self, form: Any) -> HttpResponse:
        credit(form.user, form.user, _("New password"))
        return super().form_valid(form)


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
    page = render(request, "inventory/account.html", context)
    return mark_done(page) if new_token else page


def change_password(request: HttpRequest) -> HttpResponse:
    def save(form: "PasswordChangeForm") -> str:
        credit(form.user, form.user, _("New password"))
        auth.update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password was changed."))
        return "account"

    form = PasswordChangeForm(person_of(request), **posted(request))
    return form_page(request, form, save, title=_("Change password"), cancel=reverse("account"))


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    person = person_of(request)
    revoke = partial(people.revoke_token, person, get_object_or_404(person.tokens, pk=pk))
    return act(request, revoke, done=_("The token no longer works."), back="account")
