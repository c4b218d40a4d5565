// Whose store this browser opens when it has no network to ask.

const HOLDER = "slopekeeper.person";
const LEAVING = "slopekeeper.signing-out"; // Signed out here, while the server was out of reach.

export const holder = () => localStorage.getItem(HOLDER);
export const leaver = () => localStorage.getItem(LEAVING);

export function remember(person) {
  localStorage.setItem(HOLDER, person);
  localStorage.removeItem(LEAVING);
}

export function forget({ isServerTold }) {
  if (isServerTold) localStorage.removeItem(LEAVING);
  else localStorage.setItem(LEAVING, holder());
  localStorage.removeItem(HOLDER);
}

/** Another tab signed out, or someone else signed in. */
export function onHolderChange(listener) {
  addEventListener("storage", (event) => event.key === HOLDER && listener());
}

export function unsentWarning(count) {
  const warning = ngettext(
    "%(count)s record on this device has not been sent. It stays here, hidden from others, until you sign in again. Sign out?",
    "%(count)s records on this device have not been sent. They stay here, hidden from others, until you sign in again. Sign out?",
    count,
  );
  return interpolate(warning, { count }, true);
}
