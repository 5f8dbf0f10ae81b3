"""The index and the formula sheet, as built."""

import re

from playwright.sync_api import expect

from tools import ROOT, site

LINKS = """items => items.map((item) => [
  item.querySelector("strong").textContent,
  [...item.querySelectorAll("a")].map((link) => link.getAttribute("href")),
])"""


def test_the_index_holds_the_glossary_and_leads_to_sections_that_exist(visit, address):
    page = visit(address + "book/term_index.html")
    index = dict(page.locator(".sk-index li").evaluate_all(LINKS))
    glossary = (ROOT / "book/glossary.md").read_text("utf-8").replace("'", "’")
    terms = re.findall(r"^\| (.+?)(?:, \$.*?)? \|.*\| (\d+) \|$", glossary, re.M)
    assert len(terms) > 100
    unplaced = [term for term, _ in terms if index[term] == ["glossary.html"]]
    assert len(unplaced) < 0.05 * len(terms), unplaced
    for term, chapter in terms:
        assert term in unplaced or index[term][0].startswith(f"../notebooks/{int(chapter):02}_")
    for term, links in index.items():
        assert len(term.split()) <= 5
        assert not term.endswith((".", "?"))
        for name, _, anchor in (link.partition("#") for link in links):
            assert f'id="{anchor}"' in (site.HTML / "book" / name).read_text("utf-8") or not anchor

    page.locator(".sk-index li", has_text="Palm’s theorem").get_by_role("link").first.click()
    expect(page.locator("section:target strong", has_text="Palm’s theorem")).to_be_visible()


def test_the_formula_sheet_prints_on_one_a4_page_and_leads_to_the_derivations(visit, address):
    page = visit(address + "book/formulas.html")
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => {})")
    assert page.locator(".sk-formula:has(.sk-parts mjx-container)").count() >= 30
    boxes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(format="A4"))
    assert len(boxes) == 1
    assert abs(int(boxes[0][0]) - 595) + abs(int(boxes[0][1]) - 842) <= 2  # A4, in points

    page.get_by_role("link", name="(5.3)").click()
    expect(page.locator("#equation-5-3")).to_be_in_viewport()
