// The corners of a polytope in two or three dimensions, and the outline of their shadow.
/** @import { Vector } from "../types.js" */

const mostRows = 120;
const slack = 1e-9;

/**
 * @param {Vector} a
 * @param {Vector} b
 */
export function dot(a, b) {
  return a.reduce((sum, value, index) => sum + value * b[index], 0);
}

/**
 * The corners of a·x ≤ b, found by trying every choice of faces. None are given where that would take too long.
 * @param {Vector[]} a
 * @param {Vector} b
 */
export function cornersOf(a, b) {
  const dimension = a[0].length;
  if (dimension > 3 || a.length > mostRows) {
    return [];
  }
  const faces = a.map((row, index) => [...row, b[index]].map(value => value / Math.hypot(...row)))
    .filter(face => face.every(Number.isFinite));
  const corners = [];
  for (const chosen of choices(faces, dimension)) {
    // Cramer's rule: each coordinate is the determinant with its column replaced by b, over the plain one.
    const replaced = (/** @type {number} */ column) =>
      determinant(chosen.map(face => face.slice(0, dimension).map((value, index) => (index === column ? face[dimension] : value))));
    const plain = replaced(-1);
    const corner = chosen.map((_, column) => replaced(column) / plain);
    if (Math.abs(plain) > 1e-14 && faces.every(face => dot(corner, face) - face[dimension] <= slack * Math.hypot(...corner))) {
      corners.push(corner);
    }
  }
  return corners;
}

/**
 * The convex hull of points in the plane, by Andrew's monotone chain.
 * @param {Vector[]} points
 */
export function hullOf(points) {
  const sorted = points.toSorted((p, q) => p[0] - q[0] || p[1] - q[1]);
  return [sorted, sorted.toReversed()].flatMap(run => {
    /** @type {Vector[]} */
    const chain = [];
    for (const point of run) {
      while (chain.length > 1 && determinant(chain.slice(-2).map(([x, y]) => [x - point[0], y - point[1]])) <= 0) {
        chain.pop();
      }
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}

/**
 * @param {Vector[]} rows At most three.
 * @returns {number}
 */
function determinant([u, v, w]) {
  if (!w) {
    return v ? u[0] * v[1] - u[1] * v[0] : u[0];
  }
  return u[0] * (v[1] * w[2] - v[2] * w[1]) - u[1] * (v[0] * w[2] - v[2] * w[0]) + u[2] * (v[0] * w[1] - v[1] * w[0]);
}

/**
 * @param {Vector[]} items
 * @param {number} count
 * @returns {Generator<Vector[]>}
 */
function* choices(items, count) {
  for (const [index, item] of items.entries()) {
    for (const rest of count > 1 ? choices(items.slice(index + 1), count - 1) : [[]]) {
      yield [item, ...rest];
    }
  }
}
