// Breaks a formula that is too wide for its place into pieces, which the browser wraps like words.
// MathJax 3 cannot break lines. So the TeX is cut at its weakest joints, and a piece that is still
// too wide is cut again. What has no joint is made smaller, and failing that it scrolls.
(() => {
  const SMALLEST = 0.72;
  const TOKEN = /\\(?:begin|end)\{[a-z*]+\}|\\(?:[bB]igg?[lr]?|left|right)(?![a-zA-Z])\s*(?:\\[a-zA-Z]+|\\?.)|\\\\(?:\[[^\]]*\])?|\\[a-zA-Z]+|\\.|&+|\s+|./gs;
  const ROWS = /^\\begin\{(aligned|gathered|split)\}(.*)\\end\{\1\}\s*([.,;]?)$/s;
  const RELATION = /^(=|<|>|\\(le|ge|leq|geq|ne|approx|to|sim|propto|leftarrow|iff|implies|Rightarrow))$/;
  const is = (pattern) => (token) => pattern.test(token);
  // From the weakest joint to the strongest. "inside" allows a cut between a pair of brackets.
  const JOINTS = [
    { at: is(/^\\\\/), drop: true, kind: "row" },
    { at: is(/^&&$/), drop: true, kind: "reason" },
    { at: is(/^\\q?quad$/), drop: true, kind: "clause" },
    { at: is(RELATION), kind: "term" },
    { at: is(/^[-+]$/), kind: "term" },
    { at: is(/^(,|;)$/), after: true, kind: "listed" },
    { at: is(/^\\(,|;| |cdot|times|sum|int|prod|text)$/), kind: "factor" },
    { at: is(RELATION), inside: true, kind: "term" },
    { at: is(/^([-+]|\\mid)$/), inside: true, kind: "term" },
    { at: is(/^\\(,|;| |cdot|times|sum|int|prod|d?frac|[bB]igg?l?\s*[([])$/), inside: true, kind: "factor" },
  ];

  // The tokens, each with how deep it lies in TeX's groups and in brackets.
  function scanned(tex) {
    let [groups, brackets] = [0, 0];
    return tex.match(TOKEN).map((text) => {
      if (/^(\}|\\end\{|\\right(?![a-z]))/.test(text)) groups--;
      if (!groups && /^(\\[bB]igg?r?\s*)?([)\]]|\\\})$/.test(text)) brackets--;
      const token = { text, groups, brackets };
      if (/^(\{|\\begin\{|\\left(?![a-z]))/.test(text)) groups++;
      if (!groups && /^(\\[bB]igg?l?\s*)?([([]|\\\{)$/.test(text)) brackets++;
      return token;
    });
  }

  function cut(tokens, { at, drop, after, inside }) {
    const pieces = [""];
    for (const { text, groups, brackets } of tokens) {
      const before = pieces.at(-1).replaceAll("&", "").trim();
      // A sign that follows another sign, or an opening, belongs to what comes after it.
      const isJoint = !groups && (inside || drop || brackets <= 0) && at(text) && !/^(\{\})?$|([-+=<>^_([]|\\le|\\ge)$/.test(drop ? "x" : before);
      if (isJoint && !drop && !after) pieces.push(/^(\\[,; ]|\\text|\\[bB]ig.*|\\d?frac|\\sum|\\int|\\prod)$/.test(text) ? "" : "{}");
      if (!isJoint || !drop) pieces[pieces.length - 1] += text;
      if (isJoint && (drop || after)) pieces.push("");
    }
    return pieces.map((piece) => piece.replace(/^\s*(\\[,; ]\s*)+|\s+$/g, "").replace(/\\$/, "")).filter((piece) => !/^[\s&]*(\{\})?[\s&]*$/.test(piece));
  }

  function split(whole) {
    const tex = whole.trim();
    const rows = tex.match(ROWS);
    if (rows) return { pieces: [rows[2] + rows[3]] };
    const tokens = scanned(tex);
    for (const joint of JOINTS) {
      const pieces = cut(tokens, joint);
      if (pieces.length > 1 || (joint.drop && tokens.some(({ text, groups }) => !groups && joint.at(text)))) return { pieces, kind: joint.kind };
    }
    return null;
  }

  // The marks of alignment mean nothing once the rows are apart, and rows cannot stand without them.
  const isLoose = (tex) => scanned(tex).some(({ text, groups }) => !groups && /^(\\\\|&&)/.test(text));
  const isMark = ({ text, groups }) => !groups && text === "&";
  const unaligned = (tex) => scanned(tex).map((token) => (isMark(token) ? "" : token.text)).join("");
  const widthOf = (container) => container.querySelector("mjx-math").getBoundingClientRect().width;

  // In a row of several equations, every second mark parts one from the next.
  function withColumnsApart(tex) {
    let marks = 0;
    return scanned(tex).map((token) => (isMark(token) && ++marks % 2 === 0 ? "\\qquad " : token.text)).join("");
  }

  function typeset({ box, tex, display, metrics }) {
    box.append(MathJax.tex2chtml((display ? "\\displaystyle " : "") + unaligned(tex), { ...metrics, display: false }));
    box.querySelector("mjx-assistive-mml")?.remove();
    box.firstChild.removeAttribute("tabindex");
  }

  // Lays out one level of pieces at a time, since each level must be drawn before it is measured.
  function layOut(jobs) {
    while (jobs.length) {
      for (const job of jobs) if (!isLoose(job.tex)) typeset(job);
      bookMath.addStyles();
      const measured = jobs.map((job) => ({ ...job, width: job.box.firstChild ? widthOf(job.box) : Infinity }));
      jobs = measured.filter(({ width, room }) => width > room).flatMap(refine);
    }
  }

  function refine(job) {
    const { box, tex, room, width } = job;
    const parts = split(tex);
    // A product over two lines is easy to misread, so it is rather made a little smaller.
    if (!parts || (parts.kind === "factor" && room / width > 0.85)) {
      box.style.fontSize = `${Math.max((0.97 * room) / width, SMALLEST)}em`;
      box.classList.add("unbroken");
      return [];
    }
    box.replaceChildren();
    box.classList.add("cut");
    return parts.pieces.map((piece) => {
      const inner = box.appendChild(Object.assign(document.createElement("span"), { className: `piece piece-${parts.kind ?? "row"}` }));
      return { ...job, box: inner, tex: parts.kind === "row" ? withColumnsApart(piece) : piece };
    });
  }

  function roomFor(container) {
    let block = container.parentElement;
    while (block.matches("span, a, strong, em")) block = block.parentElement;
    const style = getComputedStyle(block);
    const number = block.querySelector(":scope > .eqno");
    const beside = number && style.flexDirection !== "column" ? number.offsetWidth + 16 : 0;
    // A table grows with its cells, and scrolls as a whole.
    return block.closest("table") ? Infinity : block.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight) - beside;
  }

  // The whole formula stays in the page, for screen readers and for printing.
  const fitted = new WeakMap();
  function fit() {
    const items = [...MathJax.startup.document.math].filter(({ typesetRoot }) => typesetRoot?.isConnected && typesetRoot.querySelector("mjx-math"));
    const measured = items.map((item) => ({ item, room: roomFor(item.typesetRoot), width: widthOf(item.typesetRoot) }));
    const jobs = [];
    for (const { item, room, width } of measured) {
      const whole = item.typesetRoot;
      if (room <= 0 || !width || fitted.get(whole) === room) continue;
      fitted.set(whole, room);
      if (whole.classList.contains("is-broken")) whole.nextElementSibling.remove();
      whole.classList.toggle("is-broken", width > room);
      if (width <= room) continue;
      const box = Object.assign(document.createElement("span"), { className: `broken broken-${item.display ? "display" : "inline"}`, ariaHidden: "true" });
      whole.after(box);
      // Sphinx wraps a formula of several rows once more, which leaves nothing to cut at.
      const tex = item.math.trim().replace(/^\\begin\{split\}(.*)\\end\{split\}$/s, "$1").trim();
      const { em, ex, scale } = item.metrics;
      jobs.push({ box, tex, metrics: { em, ex, scale }, display: item.display || tex.startsWith("\\displaystyle"), room: room - (item.display ? 2 : 12) });
    }
    layOut(jobs);
    dispatchEvent(new Event("book-fitted"));
  }

  let waiting = false;
  function soon() {
    if (waiting) return;
    waiting = true;
    bookMath.next(() => document.fonts.ready.then(() => ((waiting = false), fit())));
  }
  const article = document.querySelector("article");
  if (article) new ResizeObserver(soon).observe(article);
  addEventListener("book-typeset", soon);
})();
