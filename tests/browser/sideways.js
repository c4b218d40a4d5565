// What must be scrolled sideways to be read, once the page has followed its new width.
(async () => {
  await document.fonts.ready;
  for (const _frame of [1, 2]) await new Promise(requestAnimationFrame);
  // A page for paper names its own width, which a phone shrinks to fit.
  const paper = document.querySelector("meta[name=viewport]")?.content.match(/width=(\d+)/)?.[1];
  if (document.documentElement.scrollWidth > (paper ?? innerWidth)) return ["wider than a phone"];
  const scrolls = (each) =>
    each.scrollWidth > each.clientWidth + 1 && /auto|scroll/.test(getComputedStyle(each).overflowX);
  const wrappers = new Set();
  for (let each of document.querySelectorAll("main :is(table, nav, ul, ol, dl)")) {
    for (; each; each = each.parentElement) wrappers.add(each);
  }
  return [...wrappers].filter(scrolls).map((each) =>
    `scrolls sideways: ${each.className} ${each.innerText.replace(/\s+/g, " ").slice(0, 60)}`
  );
});
