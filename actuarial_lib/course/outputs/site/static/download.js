// A notebook links to the notebooks beside it. One that is downloaded alone has none, so the button
// points those links at this site, wherever it has been put.
(() => {
  const button = document.querySelector("a.btn-notebook-button");
  if (!button || !location.protocol.startsWith("http")) return;
  const site = new URL("..", button.href);
  const onSite = (link, name) => (Object.hasOwn(bookData.pages, name) ? `](${new URL(bookData.pages[name], site)})` : link);

  button.addEventListener("click", async (event) => {
    event.preventDefault();
    const link = Object.assign(document.createElement("a"), { href: button.href, download: decodeURIComponent(button.href.split("/").at(-1)) });
    const reply = await fetch(button.href).catch(() => null);
    if (reply?.ok) {
      const notebook = (await reply.text()).replace(/\]\(([\w.-]+)\.ipynb\)/g, onSite);
      link.href = URL.createObjectURL(new Blob([notebook], { type: "application/x-ipynb+json" }));
    }
    link.click();
  });
})();
