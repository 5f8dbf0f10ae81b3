"""How the index picks its terms, and whether the formula sheet's words fit its formulas."""

import re

import pytest

from sparekit._frontends.site.formula_sheet import chapter_equations, parts
from sparekit._frontends.site.terms import Section, Term, entries
from tools import ROOT

SHEET = re.findall(r"^- \((\S+)\) (.+)", (ROOT / "book/formulas.md").read_text("utf-8"), re.M)


def section(title, text, chapter=1):
    return Section(chapter, "page", "anchor", title, (text,))


def titles(glossary, *sections):
    index = entries([Term(name, 1) for name in glossary], sections)
    return {name: [place.title for place in places] for name, places in index.items()}


def symbols(latex):
    latex = re.sub(r"\\(text|mathrm)\{.*?\}|\\(ln|le|ge)\b", "", latex)
    return set(re.findall(r"\\[A-Za-z]+|[A-Za-z]", latex))


def test_a_term_leads_to_its_definition_and_not_to_its_first_mention():
    assert titles(
        ["hot reserve", "mode", "pooling"],
        section("Opening", "Hot reserves, modes and pooling come later."),
        section("Reserves", "A **hot** reserve runs. There are two **modes**."),
        section("Pooling", "Share one stock."),
    ) == {"hot reserve": ["Reserves"], "mode": ["Reserves"], "pooling": ["Pooling"]}


def test_a_term_that_its_chapter_lacks_is_listed_without_a_place():
    assert titles(["depot"], section("Stores", "No such word.")) == {"depot": []}


def test_bold_names_join_in_alphabetical_order_with_every_definition():
    index = titles(
        [],
        section("One", "Call it the **order rate**. This is **METRIC**. Find the **gain**."),
        section("Two", "Here the **gains** are different.", chapter=2),
    )
    assert list(index.items()) == [
        ("gain", ["One", "Two"]),
        ("METRIC", ["One"]),
        ("order rate", ["One"]),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "**Before you go on.** Why?",
        "**The record ends at a set time**, with units replaced.",
        "It has two blanks: **when** to call, and **what** to bring.",
        "This is **exact** under our assumptions.",
        "The curve is **not convex**.",
    ],
)
def test_run_in_sentences_and_stressed_words_are_no_terms(text):
    assert titles([], section("Any", text)) == {}


@pytest.mark.parametrize(("number", "condition"), SHEET, ids=[number for number, _ in SHEET])
def test_a_condition_uses_only_the_symbols_of_its_formula_and_the_books_commonest(
    number, condition
):
    used = symbols(" ".join(re.findall(r"\$(.+?)\$", condition)))
    common = symbols(r"\lambda \Lambda t T T_d R K e")
    assert used - common <= symbols(" ".join(parts(chapter_equations(ROOT)[number])))
