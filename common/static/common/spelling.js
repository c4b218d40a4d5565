// Evening out the ways in which people type the same thing, as common/tables/spelling.py does.

/** Return `text` with Western digits, and one kind of dash and space. */
export function plain(text) {
  return String(text ?? "")
    .replace(/[²³¹⁰⁴-⁹¼-¾]/g, "^$&") // Else 10² would become 102.
    .normalize("NFKC")
    .replace(/[०-९]/g, (digit) => digit.charCodeAt(0) - "०".charCodeAt(0))
    .replace(/[−–—‐]/g, "-")
    .replace(/[\u200b-\u200f\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^'/, "");
}
