"""Forms whose record holds lists, each entered as rows."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django import forms
from django.db.models import Model
from django.utils.translation import gettext as _

from common.pages.forms import ServiceForm
from inventory.choices import Role
from inventory.ground import points, shapes
from inventory.ground.data import MOST_LINE_POINTS
from inventory.ground.geometry import Line
from inventory.ground.soil_table import TABLE
from inventory.ground.soils import soil_from_table
from inventory.models import Office, Person

M = TypeVar("M", bound=Model)


class TypedLine(shapes.LineField):
    """A line, typed or pasted with one point to a row."""

    def __init__(self, most: int = MOST_LINE_POINTS, rows: int = 3, **options: Any) -> None:
        box = forms.Textarea({"rows": rows, "spellcheck": "false", "placeholder": ""})
        super().__init__(most, widget=box, **options)

    def to_python(self, value: Any) -> Line | None:
        return super().to_python(points.from_text(value or ""))

    def prepare_value(self, value: Any) -> Any:
        return points.points_text(value) if isinstance(value, list) else value


class Row(shapes.JsonForm):
    """A row on a page. One that is left empty, or emptied, is no row."""

    def __init__(self, *args: Any, soils: Sequence[Any] = (), **options: Any) -> None:
        super().__init__(*args, **options)
        self.empty_permitted = True
        for field in self.fields.values():
            field.widget.is_required = False
        if "soil" in self.fields:
            asked = self.fields["soil"]
            self.fields["soil"] = forms.ChoiceField(
                label=asked.label, required=asked.required, choices=soils
            )

    def has_changed(self) -> bool:
        return any(str(field.data or "").strip() for field in self)


class RowsForm(ServiceForm[M]):
    """Keeps a formset for each list in `rows`, by the prefix of its fields."""

    def __init__(self, person: Person, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.person = person
        self.rows: dict[str, Any] = {}

    @property
    def office(self) -> Office:
        record: Any = self.instance
        office: Office = record.site.office
        return office

    def add_rows(self, prefix: str, row: type[Row], initial: shapes.Rows, spare: int) -> None:
        most = shapes.MOST_ROWS
        formset = forms.formset_factory(
            row, extra=spare, max_num=most, absolute_max=2 * most, validate_max=True
        )
        self.rows[prefix] = formset(
            self.data if self.is_bound else None,
            prefix=prefix,
            initial=initial,
            form_kwargs={"soils": self._soil_choices() if "soil" in row.base_fields else ()},
        )

    def _soil_choices(self) -> list[Any]:
        named = [(str(soil.uuid), soil.name) for soil in self.office.soils.all()]
        if not self.person.has_role(Role.ENGINEER, self.office):
            return [("", "–"), *named]
        table = [(key, row.label) for key, row in TABLE.items()]
        return [("", "–"), *named, (_("From the guide’s table 5.4.1"), table)]

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(rows.is_valid() for rows in self.rows.values())])

    def entered(self, prefix: str) -> shapes.Rows:
        """Give the rows that are filled. A soil that was picked from the table is named now."""
        rows = [row.stored for row in self.rows[prefix] if row.cleaned_data]
        for row in rows:
            if row.get("soil") in TABLE:
                row["soil"] = str(soil_from_table(self.person, self.office, row["soil"]).uuid)
        return rows
