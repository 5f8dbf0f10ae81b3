// What the theme leaves undone for keyboards, screen readers and narrow screens.
document.addEventListener("DOMContentLoaded", () => {
  const article = document.querySelector("article");
  const boxes = "div, pre, table, span.math, mjx-container[display]";
  const SLACK = 2; // pixels that rounding can add

  // A box that scrolls sideways takes the keyboard's focus, and the style sheet labels it.
  function markScrollers() {
    const overflows = [...article.querySelectorAll(boxes)].map((box) => {
      const excess = box.scrollWidth - box.clientWidth;
      return [box, excess > 0 && /auto|scroll/.test(getComputedStyle(box).overflowX) ? excess : 0];
    });
    for (const [box, excess] of overflows) {
      if (excess) box.tabIndex = 0;
      box.classList.toggle("sk-scrolls", excess > SLACK);
    }
  }

  // The theme leaves the sidebar's title and search button outside every landmark.
  const sidebar = document.querySelector(".sidebar-primary-items__start");
  sidebar?.setAttribute("role", "region");
  sidebar?.setAttribute("aria-label", "Book sidebar");
  for (const fold of document.querySelectorAll(".bd-sidebar-primary summary")) {
    const chapter = fold.closest("li").querySelector("a").textContent.trim();
    fold.setAttribute("aria-label", `Pages under ${chapter}`);
  }
  // A fold is named by its visible words, so that a voice command can find it.
  for (const control of document.querySelectorAll("article summary")) {
    control.removeAttribute("aria-label");
  }
  if (!article) return;
  const markSoon = () => requestAnimationFrame(markScrollers);
  new ResizeObserver(markSoon).observe(article);
  for (const type of ["input", "reset", "toggle"]) article.addEventListener(type, markSoon, true);
  window.addEventListener("load", () => window.MathJax?.startup?.promise.then(markSoon));
});
