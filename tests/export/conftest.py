import pytest

from designer.advice.suggestions.savings import advising


@pytest.fixture
def quick_advice(monkeypatch):
    """Reports stop at the ways of working. The searches are slow, and have their own tests."""
    monkeypatch.setattr(
        "designer.export.report_pdf.advising", lambda layout, progress: [next(advising(layout))]
    )
