/** @import { Box, TraceRow } from "../types.js" */
/** @import { Constraint, Norm } from "./constraints.js" */
import { cut } from "./constraints.js";
import { castShadow } from "./shadow.js";
import { widthOf } from "./viewport.js";

const coarseGrid = { size: 16, effort: 16_000 };
const fineGrid = { size: 256, effort: 200_000 };
/** With few cuts a cell is cheap to judge, and the region is often a long thin wedge that only fine cells can follow. */
const fewCuts = { most: 20, grid: { size: 256, effort: 1_500_000 } };
const mostPasses = 40;
const mostPictures = 64;

/** Where the fixed point can still be after each evaluation, in two or three dimensions. */
export class Region {
  /** @type {TraceRow[]} */
  #rows = [];
  /** @type {Constraint[]} */
  #cuts = [];
  /** @type {Map<number, Box | null>} */
  #bounds = new Map();
  /** @type {Map<string, Uint8Array>} */
  #pictures = new Map();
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
    // A wall in doubt counts as the harshest constraint, so that it is never dropped and no shading spills out of the domain.
    this.#walls = walls.map(wall => /** @type {Constraint} */ (centre, half) => Math.floor(wall(centre, half)));
    this.#norm = norm;
  }

  /** @param {TraceRow[]} rows */
  setRows(rows) {
    if (this.#rows.some((row, index) => row.evaluation !== rows[index]?.evaluation)) {
      this.#bounds.clear();
      this.#pictures.clear();
    }
    this.#rows = rows;
    this.#cuts = rows.map(({ point, image }) => (image.every(value => value !== null) ? cut(point, image, this.#norm) : () => 1));
  }

  /**
   * A box around the region after so many cuts, or null if nothing is left.
   * @param {number} count
   * @returns {Box | null}
   */
  boundsAfter(count) {
    const cuts = Math.min(count, this.#cuts.length);
    let box = cuts === 0 ? this.#whole : this.#bounds.get(cuts);
    if (box === undefined) {
      // Starting from the count without its lowest bit shares the work, and gives the same box however the slider got here.
      box = this.#narrow(cuts, this.boundsAfter(cuts & (cuts - 1)));
      this.#bounds.set(cuts, box);
    }
    return box;
  }

  /**
   * The region after so many cuts, on a fine grid over two axes of a view; null if nothing is left.
   * @param {Box} view
   * @param {number[]} axes
   * @param {number} count
   * @param {boolean} [inFront] Whether the picture is worth extra work.
   */
  seenIn(view, axes, count, inFront = false) {
    const bounds = this.boundsAfter(count);
    if (!bounds) {
      return null;
    }
    const [lower, upper] = /** @type {const} */ (["lower", "upper"]).map(end =>
      bounds[end].map((value, axis) => (axes.includes(axis) ? view[end][axis] : value)));
    const grid = inFront && count <= fewCuts.most ? fewCuts.grid : fineGrid;
    const key = JSON.stringify([lower, upper, axes, Math.min(count, this.#cuts.length), grid]);
    const cells = this.#pictures.get(key) ?? castShadow(this.#constraints(count), { lower, upper }, axes, grid);
    this.#pictures = new Map([...this.#pictures.set(key, cells)].slice(-mostPictures));
    return cells;
  }

  /** @param {number} count */
  #constraints(count) {
    // The latest cuts rule out the most, so they are tried first.
    return [...this.#cuts.slice(0, count).reverse(), ...this.#walls];
  }

  /**
   * Lays a coarse grid over a box, and again over the cells that survive, for as long as that gains much.
   * @param {number} count
   * @param {Box | null} box
   */
  #narrow(count, box) {
    const constraints = this.#constraints(count);
    for (let pass = 0, gained = true; box && gained && pass < mostPasses; pass++) {
      /** @type {Box} */
      const before = box;
      const after = (box = tighten(constraints, before));
      gained = after !== null && before.lower.some((_, axis) => widthOf(after, axis) < 0.7 * widthOf(before, axis));
    }
    return box;
  }
}

/**
 * @param {Constraint[]} constraints
 * @param {Box} box
 */
function tighten(constraints, box) {
  const { size } = coarseGrid;
  const tight = { lower: box.lower.slice(), upper: box.upper.slice() };
  for (const axes of box.lower.length === 3 ? [[0, 1], [2, 0]] : [[0, 1]]) {
    const shaded = [...castShadow(constraints, tight, axes, coarseGrid)].flatMap((cell, index) => (cell ? [index] : []));
    if (shaded.length === 0) {
      return null;
    }
    axes.forEach((axis, side) => {
      const places = shaded.map(index => (side === 0 ? index % size : Math.floor(index / size)));
      const [start, step] = [tight.lower[axis], widthOf(tight, axis) / size];
      // Cells finer than a few doubles would no longer cover the box.
      if (step > 64 * Number.EPSILON * Math.abs(start)) {
        tight.lower[axis] += step * Math.min(...places);
        tight.upper[axis] -= step * (size - 1 - Math.max(...places));
      }
    });
  }
  return tight;
}
