import { rounded } from "../format.js";

/**
 * Round values along an axis. Where the range is too short for labels to tell apart, they count from an origin that the title gives.
 * @param {string} name
 * @param {number} low
 * @param {number} high
 */
export function ticksFor(name, low, high) {
  const rough = (high - low) / 6;
  const power = Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find(multiple => multiple * 10 ** power >= rough) ?? 10) * 10 ** power;
  const middle = (low + high) / 2;
  const digits = Math.floor(Math.log10(Math.abs(middle))) - power + 1;
  const roundings = Array.from({ length: 17 }, (_, index) => Number(middle.toPrecision(index + 1)));
  const origin = digits > 3 ? roundings.find(value => low <= value && value <= high) ?? middle : 0;
  const first = Math.ceil((low - origin) / step);
  const offsets = Array.from({ length: 7 }, (_, index) => (first + index) * step).filter(offset => origin + offset <= high);
  return {
    title: origin === 0 ? name : `${name} ${origin > 0 ? "−" : "+"} ${Math.abs(origin)}`,
    ticks: offsets.map(offset => ({ value: origin + offset, label: rounded(offset, 4).replace(/^-/, "−") })),
  };
}
