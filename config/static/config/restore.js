// Sends a backup in parts, since the server limits the size of a request. The last part goes as
// the form itself, so that the browser shows the server's answer.

const input = document.querySelector("[data-part-bytes]");
const { form } = input;
const [sending, stage] = ["sending", "stage"].map((id) => document.getElementById(id));
const [progress, button] = [sending.querySelector("progress"), form.querySelector("button")];

async function sendPart(part, offset) {
  const body = new FormData(form);
  body.set("file", part, "part");
  body.set("offset", offset);
  body.set("more", "true");
  const reply = await fetch(location.href, { method: "POST", body }).catch(() => null);
  return reply?.status === 204;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const [[file], size] = [input.files, Number(input.dataset.partBytes)];
  [sending.hidden, button.disabled] = [false, true];
  stage.textContent = gettext("Sending the file…");
  let offset = 0;
  for (; offset + size < file.size; offset += size) {
    progress.value = offset / file.size;
    if (!await sendPart(file.slice(offset, offset + size), offset)) {
      stage.textContent = gettext(
        "The server did not take the file, and nothing was changed. Check that it runs and has room, and try again.",
      );
      button.disabled = false;
      return;
    }
  }
  const last = new DataTransfer();
  last.items.add(new File([file.slice(offset)], file.name));
  input.files = last.files;
  form.elements.offset.value = offset;
  progress.removeAttribute("value");
  stage.textContent = gettext("Checking and restoring…");
  form.submit();
});
