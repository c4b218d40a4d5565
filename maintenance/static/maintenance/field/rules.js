// The form's copies of this app's rules. Each takes numbers, and touches no page.

const inTenThousandths = (value) => Math.round(Math.abs(value) * 10_000); // As readings are stored.
const isWholeUpTo = (number, most) => Number.isInteger(number) && number >= 0 && number <= most;

/** Tell whether a reading is `factor` times the last or more, or as small a part of it. */
export function isFarFrom(value, last, factor) {
  const [now, before] = [value, last ?? 0].map(inTenThousandths);
  return before > 0 && (now >= before * factor || now * factor <= before);
}

export const isHeadCount = (number) => number === null || isWholeUpTo(number, 32_767);
export const isDamFill = (percent) => isWholeUpTo(percent, 100);
