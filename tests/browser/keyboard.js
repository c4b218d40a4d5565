// What on this page a keyboard can't use, or uses without showing where it is.
(() => {
  const CONTROLS = "a[href], button, input, select, textarea, summary, [tabindex='0']";
  const isShown = (each) => each.checkVisibility({ visibilityProperty: true });
  const look = (control) =>
    [control, ...control.labels ?? [], control.parentElement].map((each) => {
      const { outlineStyle, boxShadow } = getComputedStyle(each);
      return outlineStyle + boxShadow;
    }).join();
  const faults = [];
  const report = (fault, each) => faults.push(`${fault}: ${each.outerHTML.slice(0, 120)}`);

  for (const each of [...document.querySelectorAll(CONTROLS)].filter(isShown)) {
    if (each.disabled || each.ariaHidden) continue;
    each.style.transition = "none";
    document.activeElement.blur();
    const before = look(each);
    each.focus({ focusVisible: true, preventScroll: true });
    if (each.tabIndex < 0 || document.activeElement !== each) report("Tab misses it", each);
    else if (look(each) === before) report("its focus does not show", each);
  }
  for (const each of [...document.querySelectorAll("body *")].filter(isShown)) {
    const isClickable = getComputedStyle(each).cursor === "pointer";
    // A map's sites are also in the list beside it.
    if (isClickable && !each.closest(`${CONTROLS}, label, .map`)) report("only a mouse", each);
  }
  return faults.slice(0, 3);
});
