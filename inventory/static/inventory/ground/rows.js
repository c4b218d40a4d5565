// Adds and removes the rows of a formset. The server takes a row that is not sent as no row.

document.addEventListener("click", ({ target }) => {
  const rows = target.closest("[data-rows]");
  if (target.matches("[data-add-row]")) {
    const total = rows.querySelector("[name$=TOTAL_FORMS]");
    const list = rows.querySelector("ol");
    const html = rows.querySelector("template").innerHTML.replaceAll("__prefix__", total.value++);
    list.insertAdjacentHTML("beforeend", html);
    list.lastElementChild.dispatchEvent(new Event("rowadded", { bubbles: true }));
    list.lastElementChild.querySelector("input, select").focus();
  } else if (target.matches("[data-remove-row]")) {
    target.closest("li").remove();
    rows.querySelector("[data-add-row]").focus();
    rows.dispatchEvent(new Event("input", { bubbles: true }));
  }
});
