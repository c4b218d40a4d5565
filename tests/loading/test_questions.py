"""A question reaches its owner on the page, on the command line and through the API."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse
from django.utils import translation

from design.models import Plan
from inventory.models import FileImport
from tests.inventory.test_load_page import press

BILL = "Work,Qty,Unit price (USD),Amount (USD)\nWall,2,50,100\nTotal,,,120\n"
ANSWERS = {"site": "TR-1", "exchange_rate": "140", "totals": "ignore"}


def bill():
    return SimpleUploadedFile("bill.csv", BILL.encode())


def test_on_the_page_and_an_answer_about_one_file_is_not_kept_for_the_next(site, pages, manager):
    client = pages(manager)
    client.post(reverse("load", args=["estimates"]), {"file": bill()})
    record = FileImport.objects.get()
    assert "How many Rs is one USD?" in client.get(record.get_absolute_url()).text
    press(client, record, **ANSWERS)
    press(client, record, accept="")
    assert Plan.objects.get().works_total == 14_000
    client.post(reverse("load", args=["estimates"]), {"file": bill()})
    asked = FileImport.objects.get(state="draft").findings["questions"]
    assert {each["key"] for each in asked if each["is_needed"] and not each["answer"]} == {*ANSWERS}


def test_on_the_command_line(site, load):
    with pytest.raises(CommandError, match=r"(?s)--exchange-rate ….*--site ….*--totals ignore"):
        load("estimates", BILL)
    load("estimates", BILL, "--site=TR-1", "--exchange-rate=140", "--totals=ignore")
    assert Plan.objects.get().works_total == 14_000


def test_through_the_api_in_nepali(site, api, manager, request):
    manager.language = "ne"
    manager.save()
    request.addfinalizer(translation.deactivate)
    client, address = api(manager), "/api/v1/loads/estimates/"
    asked = client.post(address, {"file": bill()}, format="multipart").json()["questions"]
    assert {each["field"] for each in asked} == {*ANSWERS}
    assert all(re.search("[क-ह]", each["text"]) for each in asked)
    assert client.post(address, {"file": bill(), **ANSWERS}, format="multipart").status_code == 200
    assert Plan.objects.get().works_total == 14_000


def test_only_a_command_names_a_flag(road, load, pages, manager):
    with pytest.raises(CommandError, match="--column"):
        load("sites", "a,b\n1,2\n")
    client = pages(manager)
    client.post(reverse("load", args=["sites"]), {"pasted": "a,b\n1,2\n"})
    page = client.get(FileImport.objects.get().get_absolute_url()).text
    assert "say which it is." in page
    assert "--column" not in page
