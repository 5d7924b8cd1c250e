// The shadow of a region on a grid, by halving cells until each is in it or out of it. Whatever stays in doubt is shaded, so the
// shadow may be too large but is never too small.
/** @import { Box } from "../types.js" */
/** @import { Constraint } from "./constraints.js" */
import { widthOf } from "./viewport.js";

/** @typedef {{depth: number, open: Constraint[]}} Cell Its middle along the hidden axis, and the constraints still unsure of it. */
/** @typedef {{column: number, row: number, stack: Cell[]}} Square A part of the grid, and the cells that lie behind it. */

/** A grid cell is searched down to this share of its width, since two cuts may empty it between them though neither does alone. */
const finestSpan = 1 / 4;
const fewestConstraints = 4;

/**
 * @param {Constraint[]} constraints
 * @param {Box} box What to search, in two or three dimensions. The grid covers its two axes.
 * @param {number[]} axes
 * @param {{size: number, effort: number}} grid Cells along a side, a power of two, and about how many verdicts one halving may cost.
 * @returns {Uint8Array} Row by row from the bottom, 1 where the region may be.
 */
export function castShadow(constraints, box, [across, up], { size, effort }) {
  const cells = new Uint8Array(size * size);
  const hidden = box.lower.length === 3 && widthOf(box, 3 - across - up) > 0 ? 3 - across - up : -1;
  const centre = box.lower.map((low, axis) => low + widthOf(box, axis) / 2);
  /** @type {Square[]} */
  let squares = [{ column: 0, row: 0, stack: [{ depth: centre[hidden] ?? 0, open: constraints }] }];

  for (let span = size; squares.length > 0; span /= 2) {
    const half = box.lower.map((_, axis) => (widthOf(box, axis) * span) / size / 2);
    const doubtful = [];
    for (const square of squares.filter(({ column, row }) => !cells[Math.floor(row) * size + Math.floor(column)])) {
      centre[across] = box.lower[across] + (widthOf(box, across) * (square.column + span / 2)) / size;
      centre[up] = box.lower[up] + (widthOf(box, up) * (square.row + span / 2)) / size;
      const stack = survivors(square.stack, centre, half, hidden);
      if (stack === "all") {
        shade(cells, size, square, span);
      } else if (stack.length > 0) {
        doubtful.push({ ...square, stack });
      }
    }
    const keep = constraintsAffordable(doubtful, effort / (hidden < 0 ? 4 : 8));
    if (span <= finestSpan || keep === 0) {
      doubtful.forEach(square => shade(cells, size, square, span));
      break;
    }
    squares = doubtful.flatMap(square => quarter(square, span / 2, hidden < 0 ? [0] : [-half[hidden] / 2, half[hidden] / 2], keep));
  }
  return cells;
}

/**
 * The cells of a stack that stay in doubt, or "all" if one is wholly in the region.
 * @param {Cell[]} stack
 * @param {number[]} centre
 * @param {number[]} half
 * @param {number} hidden The axis along which they are stacked, or −1 if there is only one.
 */
function survivors(stack, centre, half, hidden) {
  const left = [];
  for (const { depth, open } of stack) {
    if (hidden >= 0) {
      centre[hidden] = depth;
    }
    const unsure = stillOpen(open, centre, half);
    if (unsure?.length === 0) {
      return "all";
    }
    if (unsure) {
      left.push({ depth, open: unsure });
    }
  }
  return left;
}

/**
 * The constraints that are unsure of a cell, the harshest first; or null if one rules it out.
 * @param {Constraint[]} constraints
 * @param {number[]} centre
 * @param {number[]} half
 */
function stillOpen(constraints, centre, half) {
  const open = [];
  for (const constraint of constraints) {
    const share = constraint(centre, half);
    if (share < 0) {
      return null;
    }
    if (share < 1) {
      open.push({ constraint, share });
    }
  }
  return open.sort((a, b) => a.share - b.share).map(({ constraint }) => constraint);
}

/**
 * How many constraints each cell may pass on to its halves, or 0 if halving costs too much. A search that stalls leaves hundreds of
 * nearly equal cuts, of which the harshest say almost all.
 * @param {Square[]} squares
 * @param {number} allowance
 */
function constraintsAffordable(squares, allowance) {
  const counts = squares.flatMap(({ stack }) => stack.map(({ open }) => open.length));
  for (let keep = 1 << 12; keep >= fewestConstraints; keep /= 2) {
    if (counts.reduce((sum, count) => sum + Math.min(count, keep), 0) <= allowance) {
      return keep;
    }
  }
  return 0;
}

/**
 * @param {Square} square
 * @param {number} span Of the quarters.
 * @param {number[]} shifts From a cell's depth to those of its parts.
 * @param {number} keep
 */
function quarter({ column, row, stack }, span, shifts, keep) {
  const parts = stack.flatMap(({ depth, open }) => shifts.map(shift => ({ depth: depth + shift, open: open.slice(0, keep) })));
  return [0, 1, 2, 3].map(index => ({ column: column + (index & 1) * span, row: row + (index >> 1) * span, stack: parts }));
}

/**
 * @param {Uint8Array} cells
 * @param {number} size
 * @param {Square} square
 * @param {number} span
 */
function shade(cells, size, { column, row }, span) {
  for (let line = Math.floor(row); line < row + span; line++) {
    cells.fill(1, line * size + Math.floor(column), line * size + Math.ceil(column + span));
  }
}
