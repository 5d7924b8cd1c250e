// Numbers and times as a reader wants them. Downloads keep every digit and use none of this.

/**
 * @param {number | null} value
 * @param {number} [digits] How many significant digits, at most.
 */
export function rounded(value, digits = 3) {
  if (value === null) {
    return "–";
  }
  const near = Number(value.toPrecision(digits));
  const size = Math.abs(near);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? near.toExponential().replace("+", "") : String(near);
}

/**
 * Three digits of a bound, which must not be shown as less than it is.
 * @param {number} bound
 */
export function roundedUp(bound) {
  const near = Number(bound.toPrecision(3));
  return rounded(near >= bound ? near : near + 10 ** (Math.floor(Math.log10(Math.abs(near))) - 2));
}

/**
 * The digits that every number in an interval rounds to, so that each is right for a number that is known only to lie in it.
 * @param {number} lower
 * @param {number} upper
 */
export function provedDigits(lower, upper) {
  if (lower <= 0 && upper >= 0) {
    return lower === upper ? "0" : `0 ± ${roundedUp(Math.max(-lower, upper))}`;
  }
  for (let digits = 16; digits > 0; digits--) {
    if (lower.toPrecision(digits) === upper.toPrecision(digits)) {
      return lower.toPrecision(digits).replace("+", "");
    }
  }
  return `${lower} to ${upper}`;
}

/**
 * An array in its shape, or the beginning of a long one, row by row.
 * @param {string[]} head Its first entries, or all.
 * @param {number[]} shape
 * @returns {string}
 */
export function listed(head, shape) {
  const count = sizeOf(shape);
  if (head.length < count || shape.length === 1) {
    return `[${head.join(", ")}${head.length < count ? `, … ${whole(count - head.length)} more` : ""}]`;
  }
  const stride = count / shape[0];
  const rows = Array.from({ length: shape[0] }, (_, row) => listed(head.slice(row * stride, (row + 1) * stride), shape.slice(1)));
  return `[${rows.join(", ")}]`;
}

/** @param {number[]} shape */
export function sizeOf(shape) {
  return shape.reduce((product, length) => product * length, 1);
}

/** @param {number} bytes */
export function fileSize(bytes) {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${rounded(bytes / 1e6)} MB`;
}

/** @param {number} count */
export function whole(count) {
  return count.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} time */
export function moment(time) {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}

/**
 * @param {string} start
 * @param {string} end
 */
export function duration(start, end) {
  const seconds = (Date.parse(end) - Date.parse(start)) / 1000;
  if (seconds < 1) {
    return `${Math.round(seconds * 1000)} ms`;
  }
  return seconds < 120 ? `${rounded(seconds)} s` : seconds < 7200 ? `${rounded(seconds / 60)} min` : `${rounded(seconds / 3600)} h`;
}

/** @param {number} index */
export function coordinate(index) {
  return `x[${index}]`;
}
