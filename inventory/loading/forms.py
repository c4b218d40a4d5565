"""The import page's two forms: the file, and the corrections to what was understood of it."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.geodesy import crs_examples, parse_crs
from common.pages.forms import lines, read_upload
from common.tables.questions import LEAVE_OUT
from inventory.loading.kinds import Kind
from inventory.models import FileImport, Office, Person


def check_crs(text: str) -> None:
    parse_crs(text)


def _crs_field(label: str) -> forms.CharField:
    return forms.CharField(
        label=label,
        required=False,
        validators=[check_crs],
        help_text=_("Only if the file does not say, or says wrong: %(examples)s…")
        % {"examples": crs_examples()},
    )


def _typed(form: forms.Form, names: list[str]) -> dict[str, Any]:
    """Return the fields as they were sent, since a load cleans its options itself."""
    return {name: value for name in names if (value := form[name].data) not in (None, "", False)}


def upload_form(person: Person, kind: Kind, **kwargs: Any) -> forms.Form:
    form = kind.load_options(**kwargs)
    offices = [(each.name,) * 2 for each in Office.objects.visible_to(person, kind.load_role)]
    first: dict[str, forms.Field] = {
        "file": forms.FileField(label=_("File"), required=not kind.takes_pasted_cells)
    }
    if kind.takes_pasted_cells:
        first["pasted"] = forms.CharField(
            label=_("Or paste cells from a spreadsheet, with their headings"),
            required=False,
            strip=False,
            widget=lines(3),
        )
    if len(offices) > 1:
        first["office"] = forms.ChoiceField(label=_("Office"), choices=offices)
    form.fields = first | form.fields
    if kind.has_positions:
        form.fields["crs"] = _crs_field(_("Coordinate system"))
    return form


def uploaded(form: forms.Form) -> tuple[str, bytes, dict[str, Any]]:
    """Return the name, the content and the options of a valid upload form."""
    file, pasted = form.cleaned_data["file"], form.cleaned_data.get("pasted", "")
    if bool(file) == bool(pasted.strip()):
        raise ValidationError({"file": _("Choose a file or paste cells, one or the other.")})
    options = _typed(form, [name for name in form.fields if name not in ("file", "pasted")])
    if file:
        return file.name, read_upload(file), options
    return _("Pasted cells"), pasted.encode(), options


class Corrections:
    """One form: the kind's options, and a field for each question, heading and unknown word."""

    def __init__(self, kind: Kind, record: FileImport, **kwargs: Any) -> None:
        self.record, found = record, record.findings
        self.form = form = kind.load_options(initial=record.given, **kwargs)
        asked = {question["key"] for question in found.get("questions", [])}
        form.fields = {name: field for name, field in form.fields.items() if name not in asked}
        if kind.has_positions and "crs" not in asked:
            form.fields["crs"] = _crs_field(_("Coordinate system"))
        self.option_names = list(form.fields)
        self.questions = [
            (question, self._question(question)) for question in found.get("questions", [])
        ]
        self.other_crs = None
        if "crs" in asked:
            self.other_crs = self._add("other_crs", _crs_field(_("Another coordinate system")), "")
        leave_out = [(LEAVE_OUT, _("Leave it out"))]
        names = [column.name for column in kind.columns]
        # The layout of an outside system has columns of its own.
        names += [each["column"] for each in found.get("headings", []) if each["column"]]
        columns = leave_out + [(name, name) for name in dict.fromkeys(names)]
        self.headings = [
            (each, self._choice(f"heading_{i}", each["text"], columns, each["column"] or LEAVE_OUT))
            for i, each in enumerate(found.get("headings", []))
        ]
        self.words = []
        for i, each in enumerate(found.get("words", [])):
            choices = [("", _("Choose…")), *each["choices"].items(), *leave_out]
            self.words.append(
                (each, self._choice(f"word_{i}", each["text"], choices, each["answer"]))
            )
        self.options = [form[name] for name in self.option_names]
        digest = (found.get("report") or {}).get("digest", "")
        self._add("preview", forms.CharField(required=False, widget=forms.HiddenInput), digest)

    def _add(self, name: str, field: forms.Field, initial: str) -> forms.BoundField:
        self.form.fields[name], self.form.initial = field, {**self.form.initial, name: initial}
        return self.form[name]

    def _choice(self, name: str, label: str, choices: Any, initial: str) -> forms.BoundField:
        widget = forms.Select(attrs={"class": "form-select form-select-sm"})
        field = forms.ChoiceField(label=label, choices=choices, required=False, widget=widget)
        return self._add(name, field, initial)

    def _question(self, question: dict[str, Any]) -> forms.BoundField:
        answer = question["answer"]
        if not question["choices"]:
            widget = forms.TextInput(attrs={"class": "form-control form-control-sm"})
            typed = forms.CharField(label=question["text"], required=False, widget=widget)
            return self._add(question["key"], typed, answer)
        choices = question["choices"] | ({answer: answer} if answer else {}) | question["choices"]
        field = forms.ChoiceField(
            label=question["text"],
            choices=list(choices.items()),
            required=False,
            widget=forms.RadioSelect,
            help_text=_("As you answered last time.") if question["is_remembered"] else "",
        )
        return self._add(question["key"], field, answer)

    def given(self) -> dict[str, Any]:
        """Return the import's options and answers, with what the valid form changes."""
        values = self.form.cleaned_data
        given = {k: v for k, v in self.record.given.items() if k not in self.option_names}
        given |= _typed(self.form, self.option_names)
        for question, field in self.questions:
            if values[field.name] and values[field.name] != question["answer"]:
                given[field.name] = values[field.name]
        if values.get("other_crs"):
            given["crs"] = values["other_crs"]
        for key, rows in (("column", self.headings), ("word", self.words)):
            pairs = {pair.rpartition("=")[0]: pair for pair in given.get(key, [])}
            for each, field in rows:
                if values[field.name] and values[field.name] != field.initial:
                    pairs[each["text"]] = f"{each['text']}={values[field.name]}"
            given[key] = list(pairs.values())
        return given
