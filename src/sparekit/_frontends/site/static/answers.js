// Answer boxes. Python has listed the ranges and their verdicts: this only reads the number.
(() => {
  // Every number that the text may mean, as in the library's numerals.py.
  function readings(typed) {
    const trimmed = typed.trim();
    const divisor = trimmed.endsWith("%") ? 100 : 1;
    const text = trimmed.replace(/%$/, "").trim().replace(/\s+/g, " ").toLowerCase()
      .replaceAll("−", "-").replaceAll("’", "'").replaceAll("е", "e");
    const values = [];
    for (const [mark, other] of [".,", ",."]) {
      const plain = `(\\d+([${mark}]\\d*)?|[${mark}]\\d+)(e[+-]?\\d+)?`;
      const grouped = `[1-9]\\d{0,2}([ '${other}]\\d{3})+([${mark}]\\d*)?`;
      if (new RegExp(`^[+-]?(${plain}|${grouped})$`).test(text)) {
        const digits = text.replace(new RegExp(`[ '${other}]`, "g"), "").replace(mark, ".");
        values.push(Number(digits) / divisor);
      }
    }
    return values.filter(Number.isFinite);
  }

  function verdict(key, typed) {
    if (!typed.trim()) return key.blank;
    const values = readings(typed);
    if (!values.length) return key.unreadable;
    const rule = key.rules.find(([low, high]) => values.some((x) => low <= x && x <= high));
    return rule ? rule[2] : key.otherwise;
  }

  document.addEventListener("DOMContentLoaded", () => {
    for (const form of document.querySelectorAll("form.sk-answer")) {
      const field = form.querySelector("input");
      const message = form.querySelector(".sk-verdict");
      for (const element of form.elements) element.disabled = false;
      field.addEventListener("input", () => (message.textContent = ""));
      form.addEventListener("submit", (event) => {
        event.preventDefault();
        message.textContent = verdict(JSON.parse(form.dataset.key), field.value);
        message.classList.toggle("sk-correct", message.textContent.startsWith("✓"));
      });
    }
  });
})();
