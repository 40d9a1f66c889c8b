// On a phone the contents open as a drawer. A tap beside it, or on one of its links, closes it.
for (const drawer of document.querySelectorAll("#pst-primary-sidebar-modal, #pst-secondary-sidebar-modal")) {
  drawer.addEventListener("click", ({ target }) => {
    if (target === drawer || target.closest("a[href]")) drawer.close();
  });
}
