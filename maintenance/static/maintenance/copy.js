// Buttons that copy their `data-copy`. The Clipboard API needs HTTPS, which an office may lack.

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-copy]");
  if (!button) return;
  const box = Object.assign(document.createElement("textarea"), { value: button.dataset.copy });
  button.after(box);
  box.select();
  const isCopied = document.execCommand("copy");
  box.remove();
  button.focus();
  if (!isCopied) return;
  button.firstChild.textContent = button.dataset.done;
  button.classList.replace("btn-outline-secondary", "btn-secondary");
});
