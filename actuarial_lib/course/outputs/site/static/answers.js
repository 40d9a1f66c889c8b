// The boxes under a chapter's exercises.
(() => {
  // As a formula is typed, this shows how it is being read.
  function addPreview(form, input, key) {
    const preview = form.insertBefore(document.createElement("div"), form.querySelector("output"));
    preview.className = "read-as";
    function update() {
      const { readAs } = bookJudge(input.value, key);
      bookMath.forget(preview);
      preview.textContent = readAs ? `Read as \\(\\displaystyle ${readAs}\\)` : "Type it like 2*a^2/sqrt(1 + exp(-b)). Spell out Greek letters.";
      if (readAs) bookMath.typeset(preview);
    }
    input.addEventListener("input", update);
    update();
  }

  for (const form of document.querySelectorAll("form.answer-box[data-key]")) {
    const [input, output, label] = [form.querySelector("input"), form.querySelector("output"), form.dataset.exercise];
    const { key } = JSON.parse(atob(form.dataset.key));
    function say({ correct, message }) {
      output.textContent = message;
      output.className = correct ? "right" : "wrong";
    }
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const verdict = bookJudge(input.value, key);
      say(verdict);
      // An experiment after the right answer does not undo it.
      if (input.value.trim() && (verdict.correct || !bookProgress.get(label)?.done)) {
        const miss = verdict.correct || !verdict.understood ? {} : { missed: true };
        output.append(bookProgress.record(label, { done: verdict.correct, answer: input.value, ...miss }));
      }
    });
    input.addEventListener("input", () => (output.textContent = ""));

    const saved = bookProgress.get(label);
    input.value = saved?.answer ?? "";
    if (input.value) {
      // It may have been done with other numbers, or accepted when the rounding was judged loosely.
      const verdict = bookJudge(input.value, key);
      say(saved.done && !verdict.correct ? { correct: true, message: "You have done this exercise." } : verdict);
    }
    if (key.symbols) addPreview(form, input, key);
  }

  for (const box of document.querySelectorAll(".done-box input")) {
    box.checked = bookProgress.get(box.dataset.exercise)?.done ?? false;
    box.addEventListener("change", () => {
      const fault = bookProgress.record(box.dataset.exercise, { done: box.checked });
      box.parentElement.querySelector("span").textContent = fault;
    });
  }
})();
