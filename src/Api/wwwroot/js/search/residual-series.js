/** @import { TraceRow } from "../types.js" */
import { rounded, whole } from "../format.js";
import { sourceClass, sourceLabel } from "./sources.js";

/** @typedef {{kind: string, label: string, values: (number | null)[], isLine?: boolean}} Series */

/**
 * The chart's series, as powers of ten. A log scale has no place for a residual of zero or for none at all, so those get rows of
 * their own, below and above the rest.
 * @param {TraceRow[]} rows
 * @param {number | null} tolerance
 * @returns {{series: Series[], ticks: Map<number, string>, range: [number, number]}}
 */
export function residualSeries(rows, tolerance) {
  const powers = rows.map(({ residual }) => (residual ? Math.log10(residual) : null));
  const known = [...powers, tolerance ? Math.log10(tolerance) : null].filter(power => power !== null);
  const low = Math.floor(known.reduce((a, b) => Math.min(a, b), known[0] ?? 0));
  const high = Math.ceil(known.reduce((a, b) => Math.max(a, b), low + 1));
  const gap = Math.max(1, (high - low) / 12);

  /** @type {(kind: string, label: string, value: (row: TraceRow, index: number) => number | null) => Series[]} */
  const marks = (kind, label, value) => {
    const values = rows.map(value);
    const count = values.filter(power => power !== null).length;
    return count > 0 ? [{ kind, label: `${label} (${whole(count)})`, values }] : [];
  };
  const zeros = marks("zero", "exactly 0", row => (row.residual === 0 ? low - gap : null));
  const missing = marks("missing", "f not finite", row => (row.residual === null ? high + gap : null));

  let least = Infinity;
  const best = rows.map(({ residual }, index) => {
    least = Math.min(least, residual === 0 ? low - gap : powers[index] ?? Infinity);
    return least < Infinity ? least : null;
  });
  return {
    series: [
      { kind: "best", label: "least so far", values: best, isLine: true },
      ...(tolerance
        ? [{ kind: "tolerance", label: `tolerance ${rounded(tolerance)}`, values: rows.map(() => Math.log10(tolerance)), isLine: true }]
        : []),
      ...[...new Set(rows.map(row => row.source))].flatMap(source =>
        marks(sourceClass(source), sourceLabel(source), (row, index) => (row.source === source ? powers[index] : null))),
      ...zeros,
      ...missing,
    ],
    ticks: new Map([...zeros.map(() => tick(low - gap, "0")), ...decades(low, high), ...missing.map(() => tick(high + gap, "NaN"))]),
    range: [low - gap * (zeros.length + 0.25), high + gap * (missing.length + 0.25)],
  };
}

/**
 * At most ten round powers of ten.
 * @param {number} low
 * @param {number} high
 */
function decades(low, high) {
  const step = [1, 2, 5, 10, 20, 50].find(size => (high - low) / size < 10) ?? 100;
  return Array.from({ length: high - low + 1 }, (_, index) => low + index)
    .filter(power => power % step === 0)
    .map(power => tick(power, power === 0 ? "1" : `1e${power}`));
}

/**
 * @param {number} place
 * @param {string} label
 * @returns {[number, string]}
 */
function tick(place, label) {
  return [place, label];
}
