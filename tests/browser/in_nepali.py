"""Letting a test that names things in English find them on Nepali pages.

Words that the catalogues hold are sought in Nepali alone, so one that is left in English fails.
Other words, such as a site's code, are sought as they are.
"""

import re
from functools import cache

from django.utils import translation
from playwright.sync_api import Locator, LocatorAssertions, Page

from config.translation import catalogues
from tests.servers.processes import ROOT

BLANK = re.compile(r"%\((\w+)\)[-.\d]*[a-z]|\{(\w+)[^{}]*\}")


@cache
def _messages():
    files = (ROOT / "config/locale/ne").glob("*.po")
    return [
        (english, catalogues.forms_of(message)[0])
        for file in files
        for message in catalogues.read(file)
        for english in catalogues.key_of(message)[:2]
        if english
    ]


def _blanks(message):
    return [by_percent or by_brace for by_percent, by_brace in BLANK.findall(message)]


def _pattern(message, fill):
    """The message as a regular expression, with `fill(name)` in each blank."""
    first, *rest = (
        re.sub(r"([^\w\s\u0900-\u097f])", r"\\\1", text) for text in BLANK.split(message)[::3]
    )
    return first + "".join(
        fill(name) + text for name, text in zip(_blanks(message), rest, strict=True)
    )


def _filled(words):
    """The Nepali of each message that gives these words once its blanks are filled."""
    for english, nepali in _messages():
        names = _blanks(english)
        is_worded = names and re.search("[a-z]{2}", BLANK.sub("", english))
        if is_worded and (given := re.fullmatch(_pattern(english, lambda _name: "(.+)"), words)):
            values = dict(zip(names, given.groups(), strict=True))
            yield _pattern(nepali, lambda name, of=values: _or_itself(of[name]))


@cache
def _nepali(words, exact):
    """The Nepali of the same message, or else of those that hold the words or give them."""
    same = [ne for en, ne in _messages() if en.lower() == words.lower()]
    with translation.override("ne"):
        same = same or {translation.gettext(words)} - {words}  # One of Django's own.
    longer = [ne for en, ne in _messages() if words.lower() in en.lower() and not exact]
    found = [_pattern(each, lambda _name: ".*") for each in same or longer]
    return "|".join(found if same else [*found, *_filled(words)])


def _or_itself(words):
    return f"(?:{_nepali(words, True) or _pattern(words, str)})"


def translated(words, exact=False):
    if not isinstance(words, str) or not (nepali := _nepali(words, bool(exact))):
        return words
    return re.compile(f"^\\s*(?:{nepali})\\s*$" if exact else nepali)


def seek_in_nepali(monkeypatch):
    def by_name(find):
        def seek(self, role, name=None, exact=None):
            return find(self, role, name=translated(name, exact), exact=exact)

        return seek

    def by_words(find):
        def seek(self, words, **options):
            return find(self, translated(words, options.get("exact")), **options)

        return seek

    for owner in (Page, Locator):
        monkeypatch.setattr(owner, "get_by_role", by_name(owner.get_by_role))
        for name in ("get_by_label", "get_by_text"):
            monkeypatch.setattr(owner, name, by_words(getattr(owner, name)))
    monkeypatch.setattr(
        LocatorAssertions, "to_contain_text", by_words(LocatorAssertions.to_contain_text)
    )
