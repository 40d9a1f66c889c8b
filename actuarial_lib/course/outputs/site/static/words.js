// How the search compares words.
window.bookWords = (() => {
  const COMMON = new Set("a an and are as at by for from how in is it of on or the to what why with".split(" "));

  // Without case or accents, and with "Buehlmann" as "Buhlmann".
  const folded = (word) => word.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/([ou])e(?=[hr])/g, "$1").replace("ø", "o");

  // So that "reserves" finds "reserving", and "optimization" finds "optimisation".
  function stem(word) {
    const plain = folded(word).replace(/([iy])z(?=[aei])/, "$1s").replace(/(..)ies$/, "$1y").replace(/(..[^s])s$/, "$1");
    return plain.replace(/(.{3,}?)(ing|ed|e)$/, "$1").replace(/(..l)l$/, "$1");
  }

  const pattern = /[\p{L}\p{M}\p{N}]+/gu;
  const stems = (text) => (text.match(pattern) ?? []).map(stem);
  function wanted(query) {
    const words = query.match(pattern) ?? [];
    const telling = words.filter((word) => !COMMON.has(word.toLowerCase()));
    return [...new Set((telling.length ? telling : words).map(stem))];
  }
  const matches = (found, sought) => found === sought || (sought.length >= 5 && found.startsWith(sought));

  return { pattern, stem, stems, wanted, matches };
})();
