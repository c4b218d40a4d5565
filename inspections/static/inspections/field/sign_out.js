// On the ordinary pages: note who holds this browser, and warn before unsent work is left behind.

import { forget, leaver, remember, unsentWarning } from "./person.js";

const form = document.querySelector("form[data-person]");

function signOut() {
  forget({ isServerTold: true });
  form.submit();
}

async function unsentCount() {
  const store = await import("./store.js");
  await store.open(form.dataset.person);
  return (await store.unsentRecords()).length;
}

if (form && leaver() === form.dataset.person) signOut();
else if (form) {
  remember(form.dataset.person);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const count = await unsentCount().catch(() => 0);
    if (!count || confirm(unsentWarning(count))) signOut();
  });
}
