/** @import { Box, TraceRow } from "../types.js" */
/** @import { Constraint, Norm } from "./constraints.js" */
import { cut, fails, holds } from "./constraints.js";

/** @typedef {{depth: number, open: Constraint[]}} Cell Its middle along the hidden axis, and the constraints not yet known to hold on it. */

const coarseGrid = 32;
const mostPasses = 40;

/** Where the fixed point can still be after each evaluation, in two or three dimensions. */
export class Region {
  /** @type {Constraint[]} */
  #cuts = [];
  /** @type {Map<number, Box | null>} */
  #bounds = new Map();
  #whole;
  #walls;
  #norm;

  /**
   * @param {Box} whole A box around the domain.
   * @param {Constraint[]} walls The domain.
   * @param {Norm} norm
   */
  constructor(whole, walls, norm) {
    this.#whole = whole;
    this.#walls = walls;
    this.#norm = norm;
  }

  /** @param {TraceRow[]} rows */
  setRows(rows) {
    this.#bounds.clear();
    this.#cuts = rows.map(({ point, image }) => (image.every(value => value !== null) ? cut(point, image, this.#norm) : () => holds));
  }

  /**
   * A box around the region after so many cuts, or null if nothing is left. It is found by laying a coarse grid over a box, and again
   * over the cells that survive, for as long as that gains much.
   * @param {number} count
   */
  boundsAfter(count) {
    let box = this.#bounds.get(count);
    if (box === undefined) {
      box = this.#whole;
      for (let pass = 0, gained = true; box && gained && pass < mostPasses; pass++) {
        /** @type {Box} */
        const before = box;
        const after = (box = this.#tighten(count, before));
        gained = after !== null && before.lower.some((_, axis) => widthOf(after, axis) < 0.8 * widthOf(before, axis));
      }
      this.#bounds.set(count, box);
    }
    return box;
  }

  /**
   * The region's shadow on a grid: 1 for each cell with some part, at some depth, that no constraint rules out.
   * @param {number} count How many cuts apply.
   * @param {Box} box What to search. The grid covers its two axes.
   * @param {number[]} axes
   * @param {number} size Cells along a side: a power of two.
   */
  shadow(count, box, [across, up], size) {
    const hidden = 3 - across - up;
    const deep = box.lower.length === 3 && widthOf(box, hidden) > 0;
    const cells = new Uint8Array(size * size);
    const [centre, half] = [box.lower.slice(), box.lower.map(() => 0)];

    /** @type {(column: number, row: number, span: number, stack: Cell[]) => void} */
    const visit = (column, row, span, stack) => {
      box.lower.forEach((_, axis) => (half[axis] = (widthOf(box, axis) * span) / size / 2));
      centre[across] = box.lower[across] + (widthOf(box, across) * (column + span / 2)) / size;
      centre[up] = box.lower[up] + (widthOf(box, up) * (row + span / 2)) / size;
      const left = survivors(stack, centre, half, deep ? hidden : -1);
      if (left === "all" || (span === 1 && left.length > 0)) {
        for (let line = row; line < row + span; line++) {
          cells.fill(1, line * size + column, line * size + column + span);
        }
      } else if (left.length > 0) {
        for (const quarter of [0, 1, 2, 3]) {
          visit(column + (quarter & 1) * (span / 2), row + (quarter >> 1) * (span / 2), span / 2, left);
        }
      }
    };

    // The latest cuts rule out the most, so they are tried first.
    const open = [...this.#cuts.slice(0, count).reverse(), ...this.#walls];
    visit(0, 0, size, [{ depth: deep ? box.lower[hidden] + widthOf(box, hidden) / 2 : 0, open }]);
    return cells;
  }

  /**
   * @param {number} count
   * @param {Box} box
   */
  #tighten(count, box) {
    const tight = { lower: box.lower.slice(), upper: box.upper.slice() };
    for (const axes of box.lower.length === 3 ? [[0, 1], [2, 0]] : [[0, 1]]) {
      const shaded = [...this.shadow(count, tight, axes, coarseGrid).entries()].filter(([, cell]) => cell).map(([index]) => index);
      if (shaded.length === 0) {
        return null;
      }
      axes.forEach((axis, side) => {
        const places = shaded.map(index => (side === 0 ? index % coarseGrid : Math.floor(index / coarseGrid)));
        const [start, step] = [tight.lower[axis], widthOf(tight, axis) / coarseGrid];
        // Cells finer than a few doubles would no longer cover the box.
        if (step > 64 * Number.EPSILON * Math.abs(start)) {
          tight.lower[axis] = start + step * Math.min(...places);
          tight.upper[axis] = start + step * (Math.max(...places) + 1);
        }
      });
    }
    return tight;
  }
}

/**
 * @param {Box} box
 * @param {number} axis
 */
export function widthOf({ lower, upper }, axis) {
  return upper[axis] - lower[axis];
}

/**
 * Judges the cells that lie behind one square of the grid, and halves those that stay in doubt.
 * @param {Cell[]} stack
 * @param {number[]} centre
 * @param {number[]} half
 * @param {number} hidden The axis along which they are stacked, or −1 if there is only one.
 * @returns {Cell[] | "all"} "all" if one of them is wholly in the region.
 */
function survivors(stack, centre, half, hidden) {
  const left = [];
  for (const { depth, open } of stack) {
    if (hidden >= 0) {
      centre[hidden] = depth;
    }
    const doubtful = stillOpen(open, centre, half);
    if (doubtful?.length === 0) {
      return "all";
    }
    if (doubtful) {
      left.push(...(hidden < 0 ? [depth] : [depth - half[hidden] / 2, depth + half[hidden] / 2]).map(middle => ({ depth: middle, open: doubtful })));
    }
  }
  return left;
}

/**
 * The constraints that are unsure of a cell, or null if one rules it out.
 * @param {Constraint[]} constraints
 * @param {number[]} centre
 * @param {number[]} half
 */
function stillOpen(constraints, centre, half) {
  const open = [];
  for (const constraint of constraints) {
    const verdict = constraint(centre, half);
    if (verdict === fails) {
      return null;
    }
    if (verdict !== holds) {
      open.push(constraint);
    }
  }
  return open;
}
