"""A report rests on one workload, and each label in it means one figure."""

import csv
import re

import pdfplumber
import pytest

from designer import evaluate
from designer.advice.suggestions.idea import IdeaKind
from designer.advice.suggestions.savings import Advice, Suggestion
from designer.cli import main
from designer.export.designs import compared_designs
from designer.export.exporting import export_report
from designer.export.inputs import inputs_of
from designer.export.report_basis import stock_text
from designer.export.report_pdf import report_pages
from designer.files.layout_file import save
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.work.measurement import measure
from designer.work.savings import saving_of
from designer.work.summary import FIGURES
from tests.histories import made_up, store, working, write_table
from tests.layouts import layout
from tests.pages import assert_text_is_clear, text_boxes

pytestmark = pytest.mark.usefixtures("qapp")
COSTLY = edits.changed(store(), {"operations.floor_cost": 40, "racks.cost": 6, "name": "Store"})
NEARER = {"blocks.0.y": 5}
CLASSES = {"storage.policy": "classes", "storage.rank": "time"}
MORE_PAIRS = {"operations.dual_share": 0.9}


@pytest.fixture
def advise(monkeypatch):
    """Makes the advice these changes, each given as its kind, its keys and its assumption."""

    def suggest(*changes):
        def advice(design, progress):
            found = []
            for kind, keys, assumption in changes:
                after = measure(edits.changed(design, keys))
                saving = saving_of(measure(design), after)
                words = f"{kind.step}.", "Good."
                found.append(
                    Suggestion(kind, *words, saving, after.layout, after.metrics, assumption)
                )
            return [Advice(tuple(found))]

        monkeypatch.setattr("designer.export.report_pdf.advising", advice)

    return suggest


def pdf_pages(path):
    with pdfplumber.open(path) as pdf:
        return [page.extract_text() for page in pdf.pages]


def texts(*designs):
    pages = report_pages(compared_designs(designs, ignore_progress), ignore_progress)
    for page in pages:
        assert_text_is_clear(page)
    return [" ".join(text for text, _, _ in text_boxes(page)) for page in pages]


def cells_by_page(path):
    with pdfplumber.open(path) as pdf:
        pages = [page.extract_words(keep_blank_chars=True) for page in pdf.pages]
    return [[word | {"text": " ".join(word["text"].split())} for word in words] for words in pages]


def stated_values(pages, label):
    """Every number that a PDF gives beside a label, or else first below it: in tiles and tables."""
    found = []
    for cells in pages:
        numbers = [c for c in cells if re.match(r"\$?[\d,.]+( [a-z²]+)?( \(|, from|$)", c["text"])]
        for cell in (each for each in cells if label.startswith(each["text"])):
            below = [c for c in cells if 0 < c["top"] - cell["top"] < 12]
            wrapped = [
                f"{cell['text']} {c['text']}" for c in below if abs(c["x1"] - cell["x1"]) < 2
            ]
            if label not in (cell["text"], *wrapped):
                continue
            beside = [c for c in numbers if abs(c["top"] - cell["top"]) < 2 < c["x0"] - cell["x1"]]
            under = [
                c
                for c in numbers
                if 0 < c["top"] - cell["top"] < 45
                and min(abs(c[side] - cell[side]) for side in ("x0", "x1")) < 2
            ]
            found += [re.match(r"\$?[\d,.]*\d", c["text"])[0] for c in (beside or under)[:1]]
    return found


@pytest.mark.parametrize("source", ["history", "entered"])
def test_the_pdf_has_one_value_for_each_figure(tmp_path, advise, source):
    advise((IdeaKind.MOVE_BLOCK, NEARER, ""))
    design = edits.changed(COSTLY, {"operations.moves_per_day": 1730})
    path = tmp_path / "report.pdf"
    if source == "history":
        save(design, tmp_path / "store.toml")
        table = write_table(made_up(design, "slotted", lines=3000), tmp_path / "picks.csv")
        assert not main(["replay", str(tmp_path / "store.toml"), str(table), "--out", str(path)])
        design = working("slotted", design, lines=3000)[0]
    else:
        export_report([design], path)
    metrics, counts, cells = evaluate(design), {}, cells_by_page(path)
    for figure in FIGURES.values():
        values = stated_values(cells, figure.label.strip())
        counts[figure.label] = len(values)
        # The simulation's rows are estimates, and a cycle's column starts with its driving.
        if not re.search("command|between|cycle$", figure.label):
            assert set(values) <= {figure.text(metrics, design).split()[0]}, figure.label
    repeated = ["Labour cost a year", "Total cost a year", "Hours a year", "Pallet positions"]
    assert all(counts[each] >= 3 for each in repeated + ["Average trip"] * (source == "history")), (
        counts
    )
    assert counts["Moves a day"] == 2
    assert metrics.total_cost_per_year > 1.5 * metrics.labour.cost_per_year
    pages = [" ".join(page.split()) for page in pdf_pages(path)]
    assert "Cost a year" not in " ".join(pages)
    if source == "history":
        assert "picks.csv: 3,000 lines in 3,000 trips on 12 days, 4 May 2026 to 15 May" in pages[0]
        assert re.search(r"In classes [\d.]+ m [\d,]+ h Hours \+[\d.]+%: adds", pages[1])
        assert "for the recorded period, not for a year" in pages[2]


def test_the_combined_saving_is_measured_on_the_sample_and_has_its_interval(advise):
    advise((IdeaKind.MOVE_BLOCK, NEARER, ""), (IdeaKind.USE_STORAGE_CLASSES, CLASSES, ""))
    design = working("skewed", COSTLY, lines=2000)[0]
    design = edits.changed(
        design, {"history": design.history.model_copy(update={"unmatched": 500})}
    )
    before, after = measure(design), measure(edits.changed(design, NEARER | CLASSES))
    saving = saving_of(before, after)
    first, work, *_ = texts(design)
    assert f"save ${saving.money:,.0f} a year ({saving.share:.1%} of the total cost)" in first
    low, high = saving.money - saving.money_margin, saving.money + saving.money_margin
    assert f"is ${low:,.0f} to ${high:,.0f}" in first
    share = saving.hours / before.metrics.labour.hours_per_year
    assert f"fall by {saving.hours:,.0f} a year ({share:.1%} of the hours)" in first
    assert "Another 500 lines (20.0%) matched nothing" in first
    assert "Still at its default: hours a day (8 h)." in first
    classes = saving_of(before, measure(edits.changed(design, CLASSES)))
    assert f"saves ${classes.money:,.0f} ± ${classes.money_margin:,.0f} a year" in work
    assert "Moves by hour" in work and "Lines in each location" in work


def test_defaults_give_percentages_and_an_assumption_stays_out_of_the_headline(advise):
    advise(
        (IdeaKind.USE_STORAGE_CLASSES, {"storage.policy": "classes"}, "A history would settle it."),
        (IdeaKind.USE_MORE_DUAL_CYCLES, MORE_PAIRS, ""),
    )
    design = layout(6, 30, operations={"minimise": "time"})
    before, after = (evaluate(d).labour for d in (design, edits.changed(design, MORE_PAIRS)))
    first, *_ = texts(design)
    share = 1 - after.hours_per_year / before.hours_per_year
    assert f"One change saves {share:.1%} of the truck hours." in first
    assert "A history would settle it." in first
    assert "own moves a day and cost an hour are not yet known" in first
    assert re.findall(r"\$[\d,]+", first) == ["$35"]
    confirmed, *_ = texts(
        edits.changed(design, {"operations.confirmed": True, "operations.minimise": None})
    )
    assert f"saves ${before.cost_per_year - after.cost_per_year:,.0f} a year" in confirmed
    assert "default" not in confirmed


def test_too_short_a_history_says_so_and_offers_nothing(advise):
    advise((IdeaKind.MOVE_BLOCK, NEARER, ""))
    pages = texts(working("skewed", lines=95)[0])
    assert "too short to advise from: it has 95 lines" in pages[0]
    assert not re.search("saves|Move Block", " ".join(pages))


def test_other_files_do_the_first_ones_work_and_one_that_is_too_small_says_so(advise, tmp_path):
    advise()
    design = working("even", COSTLY, lines=1200)[0]
    nearer = edits.changed(store(), NEARER | {"name": "Nearer", "operations.moves_per_day": 7})
    small = edits.changed(store(), {"blocks.0.aisles.count": 7, "name": "Small"})
    export_report([design, nearer, small], path := tmp_path / "report.csv")
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert [(row["Design"], float(row["Moves a day"])) for row in rows] == [
        ("Store", 100),
        ("Nearer", 100),
        ("Small", 100),
    ]
    assert ["cannot hold" in row["Layout"] for row in rows] == [False, False, True]
    first, *rest = texts(design, nearer, small)
    assert "The best of the other designs is Nearer" in first and "Leave it" not in first
    assert "Design 3: This design cannot hold today's stock" in " ".join(rest)
    assert f"{float(rows[2]['Hours a year (h)']):,.0f} h" not in " ".join(rest)


def test_a_design_with_less_work_is_not_called_cheaper(advise):
    advise()
    quiet = edits.changed(COSTLY, {"operations.moves_per_day": 10})
    first, *rest = texts(COSTLY, quiet)
    assert "different volumes or rates" in first and "costs less" not in first
    assert "Design 2 has other volumes or rates" in " ".join(rest)


def test_inputs_are_those_that_the_work_uses():
    def work(design):
        return {each.label: each.text for each in inputs_of(design) if each.group == "Work"}

    cycles, tours = work(store()), work(edits.changed(store(), {"operations.picks_per_trip": 4}))
    history = work(edits.changed(working("even", lines=600)[0], CLASSES))
    assert cycles["Moves a day"] == "1,000 (default)" and cycles["Cost an hour"] == "$31"
    assert history["Moves a day"] == "50, from the history"
    assert "80" not in history["Storage policy"]
    assert ["Share in dual cycles" in each for each in (cycles, tours, history)] == [
        True,
        False,
        False,
    ]
    assert ["Picks per trip" in each for each in (cycles, tours, history)] == [True, True, False]


def test_page_one_says_when_stock_does_not_stand_as_recorded_or_demand_is_a_guess():
    recorded = working("even", lines=600)[0]
    assert not stock_text(recorded) and not stock_text(store())
    assert "classes, not as recorded" in stock_text(edits.changed(recorded, CLASSES))
    assert "20% of the space makes 80%" in stock_text(edits.changed(store(), CLASSES))
