import ctypes
import locale
import sys
from types import SimpleNamespace

import pytest

from designer.model import currency
from designer.work.labour import money_text
from designer.work.summary import LABOUR_COST
from tests.layouts import layout


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("en_GB.UTF-8", "£"),
        ("de_DE@euro", "€"),
        ("de_CH.ISO-8859-1", "CHF"),
        ("sr-Latn-RS", "RSD"),
        ("en_US@rg=plzzzz", "PLN"),
        ("en_US@calendar=iso8601;currency=EUR", "€"),
        ("C.UTF-8", "$"),
        ("es-419", "$"),
        ("", "$"),
    ],
)
def test_a_locales_name_gives_its_currency(name, expected):
    assert currency.currency_of_locale(name) == expected


def test_money_is_in_the_designs_currency_or_else_the_systems(monkeypatch):
    before = locale.setlocale(locale.LC_ALL)
    monkeypatch.setenv("LANG", "en_GB.UTF-8")
    monkeypatch.setenv("LC_MONETARY", "sv_SE.UTF-8")
    assert money_text(1234.4, layout()) == "SEK 1,234"
    assert LABOUR_COST.heading(layout()) == "Labour cost a year (SEK)"
    assert money_text(-1234.4, layout(operations={"currency": "€"})) == "−€1,234"
    monkeypatch.delenv("LC_MONETARY")
    monkeypatch.setattr(currency, "_desktop_locale", lambda: "")
    assert money_text(35.5, layout(), 2) == "£35.50"
    monkeypatch.setattr(currency, "_desktop_locale", lambda: "fr-FR")
    assert money_text(-0.2, layout()) == "€0"
    assert locale.setlocale(locale.LC_ALL) == before


def test_windows_is_asked_for_its_regional_format(monkeypatch):
    def fill(letters, _size):
        letters.value = "en-NZ"

    system = SimpleNamespace(kernel32=SimpleNamespace(GetUserDefaultLocaleName=fill))
    with monkeypatch.context() as patch:
        patch.setattr(ctypes, "windll", system, raising=False)
        patch.setattr(sys, "platform", "win32")
        name = currency._desktop_locale.__wrapped__()
    assert name == "en-NZ"
