// Brings a calculator to life. Python has computed every result: this only looks one up.
function sparekitCalculator(name, { fragments, results }) {
  const form = document.getElementById(`calculator-${name}`);
  const controls = [...form.querySelectorAll("input, select")];
  const result = form.querySelector(".sk-result");

  function update() {
    let position = 0;
    for (const control of controls) {
      const steps = control.dataset.steps?.split(" ");
      position = position * (steps ?? control.options).length + Number(control.value);
      if (steps) {
        control.setAttribute("aria-valuetext", steps[control.value]);
        control.parentElement.querySelector(".sk-value").textContent = steps[control.value];
      }
    }
    result.innerHTML = results[position].map((index) => fragments[index]).join("");
  }

  function announce() {
    const figures = result.querySelector("tbody, .sk-message");
    form.querySelector(".sk-spoken").textContent = figures.innerText;
  }

  for (const button of form.querySelectorAll("[data-move]")) {
    button.addEventListener("click", () => {
      const slider = button.parentElement.previousElementSibling.querySelector("input");
      slider.valueAsNumber += Number(button.dataset.move); // the browser keeps it in range
      update();
      announce();
    });
  }
  form.addEventListener("input", update);
  form.addEventListener("change", announce);
  form.addEventListener("reset", () => setTimeout(update)); // the controls reset after the event
  form.addEventListener("submit", (event) => event.preventDefault());
  form.querySelector("fieldset").disabled = false;
  update();
}
