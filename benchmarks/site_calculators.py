"""How fast the site's calculators answer, and how much data each page carries.

The peer is the least that a page can do: laying out again the markup that it already shows.
"""

import gzip
import statistics
import threading

from playwright.sync_api import sync_playwright

from tools import chromium, notebooks, site

from .report import show

_TIME_MOVES = """form => {
    const result = form.querySelector(".sk-result"), sliders = form.querySelectorAll("input");
    const time = action => {
        const start = performance.now();
        action();
        result.getBoundingClientRect();
        return performance.now() - start;
    };
    return Array.from({length: 200}, (_, turn) => {
        const slider = sliders[turn % sliders.length];
        slider.value = (Number(slider.value) + 1) % (Number(slider.max) + 1);
        const ours = time(() => slider.dispatchEvent(new Event("input", {bubbles: true})));
        const markup = result.innerHTML;
        return [ours, time(() => (result.innerHTML = markup))];
    });
}"""


def main() -> None:
    site.build()
    speeds, sizes = [], []
    with site.server(site.HTML) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = chromium.launch(playwright).new_page()
        for chapter in notebooks.within(notebooks.CHAPTERS):
            page.goto(f"http://127.0.0.1:{server.server_port}/notebooks/{chapter.stem}.html")
            page.evaluate("MathJax.startup.promise")
            size = 0
            for form in page.locator("form.sk-calculator").all():
                name = str(form.get_attribute("id")).removeprefix("calculator-")
                size += len(gzip.compress((site.HTML / f"_calculators/{name}.js").read_bytes()))
                ours, peer = zip(*form.evaluate(_TIME_MOVES), strict=True)
                figures = statistics.median(ours), max(ours), sum(ours) / sum(peer)
                speeds.append([name, *(f"{figure:.1f}" for figure in figures)])
            sizes.append([chapter.stem, f"{size / 1000:.0f}"])
    show("Slider to laid-out result", ["Calculator", "Median ms", "Worst ms", "÷ peer"], speeds)
    show("Calculator data", ["Page", "kB, gzip"], sizes)


if __name__ == "__main__":
    main()
