"""Auditing a page of the site with axe-core."""

from axe_playwright_python.base import AXE_SCRIPT

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
COLOUR_RULES = ["color-contrast", "link-in-text-block"]
# Only colours change with the theme, so the other rules run once at each size.
VIEWS = (
    (DESKTOP, "light", None),
    (DESKTOP, "dark", COLOUR_RULES),
    (PHONE, "dark", None),
    (PHONE, "light", COLOUR_RULES),
)
SETTLED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done())))"

# axe's time grows with the elements, and most are glyphs of formulas or tokens of code. So each
# formula becomes an empty box of its size, and one token of each kind stands for the others.
_PREPARE = """() => {
  for (const fold of document.querySelectorAll("details")) fold.open = true;
  const formulas = [...document.querySelectorAll("mjx-math")].map((formula) => [
    formula, formula.offsetWidth / parseFloat(getComputedStyle(formula).fontSize),
  ]);
  for (const [formula, width] of formulas) {
    formula.replaceChildren();
    formula.style.cssText = `width: ${width}em; height: 1em`;
  }
  for (const copy of document.querySelectorAll("mjx-assistive-mml")) copy.remove();
  const seen = new Set();
  for (const token of document.querySelectorAll("pre > span")) {
    const kind = [token.className, token.closest(".cell_input, .cell_output")?.className].join();
    if (seen.has(kind)) token.replaceWith(token.textContent);
    seen.add(kind);
  }
  document.body.normalize();
}"""
_RUN = """async (only) => {
  const grave = axe._audit.rules
    .filter((rule) => rule.enabled && /moderate|serious|critical/.test(rule.impact))
    .filter((rule) => !rule.tags.some((tag) => ["experimental", "deprecated"].includes(tag)))
    .map((rule) => rule.id);
  const quick = { resultTypes: ["violations"], selectors: false, preload: false };
  const { violations } = await axe.run({ runOnly: only ?? grave, ...quick });
  return violations.flatMap(({ id, nodes }) => nodes.map((n) => [id, n.html, n.failureSummary]));
}"""


def faults(page):
    """List all but the minor faults, as (width, theme, rule, markup, explanation)."""
    page.evaluate("window.MathJax?.startup?.promise")
    page.add_style_tag(content="* { transition: none !important; }")
    page.evaluate(_PREPARE)
    page.evaluate(AXE_SCRIPT)
    found = []
    for size, theme, rules in VIEWS:
        page.set_viewport_size(size)
        page.emulate_media(color_scheme=theme)
        page.wait_for_selector(f"html[data-theme={theme}]")
        page.evaluate(SETTLED)
        found += [(size["width"], theme, *fault) for fault in page.evaluate(_RUN, rules)]
    return found
