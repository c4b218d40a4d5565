"""Records and files that tests of several apps need."""

import csv
import io
import subprocess

from django.core.management import call_command
from PIL import Image

from inventory.models import Membership, Person

PASSWORD = "a long pass phrase"


def make_person(role, office, username=None):
    person = Person(username=username or role, full_name=f"The {username or role}")
    person.set_password(PASSWORD)
    person.save()
    Membership.objects.create(person=person, office=office, role=role, post=f"Post of {role}")
    return person


def picture(colour="grey", size=(80, 60), format="JPEG", **options):
    buffer = io.BytesIO()
    Image.new("RGB", size, colour).save(buffer, format, **options)
    return buffer.getvalue()


def exported(kind, *flags):
    """The rows that `export KIND` prints, as dictionaries."""
    output = io.StringIO(newline="")
    call_command("export", kind, *flags, stdout=output)
    return list(csv.DictReader(io.StringIO(output.getvalue(), newline="")))


def pdf_text(content):
    """The words of a PDF, with every run of white space as one space."""
    text = subprocess.run(["pdftotext", "-", "-"], input=content, capture_output=True, check=True)
    return " ".join(text.stdout.decode().split())


def on_the_example(client, address, query=()):
    """Open a method's page at a site, and press the button of the worked example."""
    opened = client.get(address, dict(query))
    texts = opened.context["inputs"].texts | {"do": "example"}
    if "plan" in opened.context["form"].fields:
        texts["save-plan"] = opened.context["form"]["plan"].value()
    return opened if "copy" in query else client.post(address, texts)
