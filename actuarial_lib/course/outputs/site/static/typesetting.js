// MathJax for what scripts add to a page. It takes one job at a time.
window.bookMath = (() => {
  const loaded = new Promise((done) => addEventListener("load", done));
  let queue = loaded.then(() => window.MathJax?.startup?.promise);
  const next = (job) => (queue = queue.then(() => window.MathJax?.tex2chtml && job()).catch(console.error));

  function addStyles() {
    MathJax.startup.document.reset();
    MathJax.startup.document.addStyleSheet();
  }

  return {
    next,
    addStyles,
    typeset: (element) => next(() => MathJax.typesetPromise([element]).then(() => dispatchEvent(new Event("book-typeset")))),
    forget: (element) => window.MathJax?.typesetClear?.([element]),
  };
})();
