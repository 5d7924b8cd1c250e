// What the plots need to know of each kind of domain.
/** @import { Box, DomainRequest, Side, Vector } from "../types.js" */
/** @import { Constraint } from "./constraints.js" */
import { ball, halfSpace } from "./constraints.js";
import { cornersOf, hullOf } from "./polytope.js";
import { boxAround, widthOf } from "./viewport.js";

/**
 * @typedef {object} Domain
 * @property {number} dimension
 * @property {Box | null} bounds Null if a side is open, or they are not known here.
 * @property {Box} [sides] Those of a box, infinite where it is open.
 * @property {() => Constraint[]} constraints For an oracle, only the ball that holds its set.
 * @property {(axes: number[], view?: Box) => Vector[] | null} outline Its shadow on two coordinates, or a band of height 1 over the only
 *   one. An open box has one only for a view of those axes, and it closes out of sight.
 */

/**
 * @param {DomainRequest} request
 * @returns {Domain}
 */
export function describeDomain(request) {
  const shape = describeShape(request);
  const { bounds } = shape;
  /** @param {number[]} axes */
  const outline = axes => (axes.length > 1 || !bounds ? shape.outline(axes) : rectangle(bounds.lower[0], bounds.upper[0], 0, 1));
  return request.type === "oracle" || request.type === "box" ? shape : { ...shape, outline };
}

/**
 * @param {DomainRequest} request
 * @returns {Domain}
 */
function describeShape(request) {
  switch (request.type) {
    case "box":
      return describeBox(request.lower, request.upper, request.dimension);
    case "ball":
      return describeBall(request.center, request.radius);
    case "simplex":
      return describeSimplex(request.dimension);
    case "polytope":
      return describePolytope(request.a, request.b);
    case "oracle":
      return { ...describeBall(Array(request.dimension).fill(0), request.radius), outline: () => null };
  }
}

/**
 * @param {Side} [low]
 * @param {Side} [high]
 * @param {number} [dimension]
 * @returns {Domain}
 */
function describeBox(low = "-inf", high = "inf", dimension = [low, high].find(Array.isArray)?.length ?? 1) {
  const read = (/** @type {number | string} */ bound) => (typeof bound === "number" ? bound : bound === "inf" ? Infinity : -Infinity);
  /** @type {Vector[]} */
  const [lower, upper] = [low, high].map(side => (Array.isArray(side) ? side.map(read) : Array(dimension).fill(read(side))));
  const isBounded = lower.every(Number.isFinite) && upper.every(Number.isFinite);

  /** @type {(axis: number, sign: number, bound: number) => Constraint[]} */
  const wall = (axis, sign, bound) =>
    (Number.isFinite(bound) ? [halfSpace(lower.map((_, index) => (index === axis ? sign : 0)), sign * bound)] : []);

  /** @type {Domain["outline"]} */
  function outline(axes, view) {
    const [[left, right], [bottom, top] = [0, 1]] = axes.map((axis, side) => {
      if (isBounded || !view) {
        return [lower[axis], upper[axis]];
      }
      const margin = widthOf(view, side);
      return [Math.max(lower[axis], view.lower[side] - margin), Math.min(upper[axis], view.upper[side] + margin)];
    });
    return [left, right, bottom, top].every(Number.isFinite) ? rectangle(left, right, bottom, top) : null;
  }

  return {
    dimension,
    bounds: isBounded ? { lower, upper } : null,
    sides: { lower, upper },
    constraints: () => lower.flatMap((_, axis) => [...wall(axis, -1, lower[axis]), ...wall(axis, 1, upper[axis])]),
    outline,
  };
}

/**
 * @param {Vector} centre
 * @param {number} radius
 * @returns {Domain}
 */
function describeBall(centre, radius) {
  const angles = Array.from({ length: 360 }, (_, degrees) => (degrees * Math.PI) / 180);
  return {
    dimension: centre.length,
    bounds: { lower: centre.map(value => value - radius), upper: centre.map(value => value + radius) },
    constraints: () => [ball(centre, radius)],
    outline: ([i, j]) => angles.map(angle => [centre[i] + radius * Math.cos(angle), centre[j] + radius * Math.sin(angle)]),
  };
}

/**
 * @param {number} dimension
 * @returns {Domain}
 */
function describeSimplex(dimension) {
  const cube = describeBox(dimension === 1 ? 1 : 0, 1, dimension);
  return {
    ...cube,
    constraints: () => [...cube.constraints(), ...[-1, 1].map(sign => halfSpace(Array(dimension).fill(sign), sign))],
    outline: () => [[1, 0], [0, 1], ...(dimension > 2 ? [[0, 0]] : [])],
  };
}

/**
 * @param {Vector[]} a
 * @param {Vector} b
 * @returns {Domain}
 */
function describePolytope(a, b) {
  const corners = cornersOf(a, b);
  return {
    dimension: a[0].length,
    bounds: corners.length > 0 ? boxAround(corners) : null,
    constraints: () => a.map((row, index) => halfSpace(row, b[index])),
    outline: axes => (corners.length > 0 ? hullOf(corners.map(corner => axes.map(axis => corner[axis]))) : null),
  };
}

/**
 * @param {number} left
 * @param {number} right
 * @param {number} bottom
 * @param {number} top
 */
function rectangle(left, right, bottom, top) {
  return [[left, bottom], [right, bottom], [right, top], [left, top]];
}
