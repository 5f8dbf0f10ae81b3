"""The site for readers who use a keyboard, a screen reader or a small screen."""

import os

import pytest
from playwright.sync_api import expect
from support import axe
from support.notebooks import PAGES, url

# One page of each kind. SPAREKIT_ALL_PAGES=1 takes them all.
SAMPLE = [
    "notebooks/13_maintenance.html",
    "labs/lab05_periodic.html",
    "book/designer.html",
    "book/formulas.html",
]
EVERY = [*map(url, PAGES), "genindex.html", "py-modindex.html", "search.html?q=Erlang"]
HINT = "box => getComputedStyle(box, '::before').content"


@pytest.mark.parametrize("name", EVERY if os.environ.get("SPAREKIT_ALL_PAGES") else SAMPLE)
def test_axe_finds_no_moderate_or_worse_fault_in_either_theme_at_either_size(visit, address, name):
    assert axe.faults(visit(address + name)) == []


def test_the_audit_sees_faults_that_are_planted(visit, address):
    page = visit(address + "book/sources.html")
    markup = '<input id="bare"><p style="color: #222">Lost in the dark</p>'
    page.locator("article").evaluate(
        "(e, text) => e.insertAdjacentHTML('afterbegin', text)", markup
    )
    found = {(theme, rule) for _, theme, rule, *_ in axe.faults(page)}
    assert found == {("light", "label"), ("dark", "label"), ("dark", "color-contrast")}


@pytest.mark.parametrize("kind", ["mjx-container", ".cell_output"])
def test_a_box_says_that_it_scrolls_only_while_it_does(visit, address, kind):
    page = visit(address + "notebooks/14_field_data.html", viewport={"width": 280, "height": 740})
    marked = page.locator(f"{kind}.sk-scrolls:visible, {kind} .sk-scrolls:visible")
    box = marked.first.element_handle()
    assert "Scroll sideways" in box.evaluate(HINT)
    box.press("ArrowRight")
    page.wait_for_function("box => box.scrollLeft > 0", arg=box)
    page.set_viewport_size({"width": 1600, "height": 900})
    expect(marked).to_have_count(0)
    assert box.evaluate(HINT) == "none"
