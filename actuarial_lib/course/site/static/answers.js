// Checks an answer on the page. The key comes from exercises.py, whose AnswerKey.judge this mirrors.
(() => {
  function readNumber(typed, key) {
    let text = typed.replace(/[\s']/g, "").replace("−", "-");
    let scale = 1;
    if (text.endsWith("%")) {
      text = text.slice(0, -1);
      scale = key.in_percent ? 1 : 0.01;
    }
    const large = Math.abs(key.candidates[0][0]) >= 1000;
    const grouped = /^-?\d{1,3}(,\d{3})+(\.\d*)?$/.test(text);
    text = text.replaceAll(",", grouped && (large || text.includes(".")) ? "" : ".");
    return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) * scale : null;
  }

  function judge(typed, key) {
    const number = readNumber(typed, key);
    if (number === null) return [false, `Give one number (${key.prompt}).`];
    const place = key.candidates.findIndex(([value, limit]) => Math.abs(number - value) < limit);
    return place < 0 ? [false, "Not yet. Try the hint."] : [place === 0, key.candidates[place][2]];
  }

  for (const form of document.querySelectorAll("form.answer-box")) {
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const { key } = JSON.parse(atob(form.dataset.key));
      const [correct, message] = judge(form.querySelector("input").value, key);
      const output = form.querySelector("output");
      output.textContent = message;
      output.className = correct ? "right" : "wrong";
    });
  }
})();
