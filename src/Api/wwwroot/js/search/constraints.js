// Conditions on where the fixed point z can be. Each judges a whole cell at once, and rules it out only if all of it fails,
// so that a region thinner than the grid is never lost.
/** @import { NormRequest, Vector } from "../types.js" */
import { dot } from "./polytope.js";

/**
 * Judges the cell centre ± half: below 0 if all of it fails, 1 if all of it passes, and otherwise roughly the share that passes.
 * @typedef {(centre: Vector, half: Vector) => number} Constraint
 */

/** @typedef {{p: number, matrix: Vector[]}} Norm ‖Pv‖ₚ for an even p. */

const rounding = 8 * Number.EPSILON;

/**
 * The norm, if it is fully known and its p is even.
 * @param {NormRequest | undefined} request
 * @param {number} dimension
 * @returns {Norm | null}
 */
export function knownNorm(request, dimension) {
  const { p, weights = Array(dimension).fill(1), matrix } = request ?? {};
  if (typeof p !== "number" || p % 2 !== 0 || p > 32 || typeof weights === "string" || typeof matrix === "string") {
    return null;
  }
  return { p, matrix: matrix ?? weights.map((weight, row) => weights.map((_, column) => (row === column ? weight : 0))) };
}

/**
 * What one evaluation says: ⟨∇Q(x), x − f(x)⟩ ≥ 0 for Q(x) = ‖P(x − z)‖ₚᵖ. With u = P(x − z) and r = P(x − f(x)), that is
 * Σ uᵢᵖ⁻¹ rᵢ ≥ 0. The power is odd, so each term is largest and least at the ends of the range of uᵢ over the cell.
 * @param {Vector} point
 * @param {Vector} image
 * @param {Norm} norm
 * @returns {Constraint}
 */
export function cut(point, image, { p, matrix }) {
  const residual = matrix.map(row => dot(row, point.map((value, axis) => value - image[axis])));
  // Near the answer the residual is mostly rounding, and a cut that trusted it could rule out the fixed point.
  const doubt = matrix.map(row => rounding * dot(row.map(Math.abs), point.map((value, axis) => Math.abs(value) + Math.abs(image[axis]))));
  const [middles, radii] = [residual.slice(), residual.slice()];
  return (centre, half) => {
    let scale = Number.MIN_VALUE;
    for (let i = 0; i < matrix.length; i++) {
      middles[i] = radii[i] = 0;
      for (let axis = 0; axis < point.length; axis++) {
        middles[i] += matrix[i][axis] * (point[axis] - centre[axis]);
        radii[i] += Math.abs(matrix[i][axis]) * half[axis];
      }
      scale = Math.max(scale, Math.abs(middles[i]) + radii[i]);
    }
    let least = 0;
    let most = 0;
    for (let i = 0; i < matrix.length; i++) {
      // Unscaled, a 31st power would underflow.
      const low = power((middles[i] - radii[i]) / scale, p - 1);
      const high = power((middles[i] + radii[i]) / scale, p - 1);
      least += Math.min(low * residual[i], high * residual[i]);
      most += Math.max(low * residual[i] + Math.abs(low) * doubt[i], high * residual[i] + Math.abs(high) * doubt[i]);
    }
    return judge(least, most);
  };
}

/**
 * a·z ≤ b.
 * @param {Vector} a
 * @param {number} b
 * @returns {Constraint}
 */
export function halfSpace(a, b) {
  return (centre, half) => {
    let room = b;
    let spread = 0;
    for (let axis = 0; axis < a.length; axis++) {
      room += rounding * Math.abs(a[axis] * centre[axis]) - a[axis] * centre[axis];
      spread += Math.abs(a[axis]) * half[axis];
    }
    return judge(room - spread, room + spread);
  };
}

/**
 * ‖z − middle‖₂ ≤ radius.
 * @param {Vector} middle
 * @param {number} radius
 * @returns {Constraint}
 */
export function ball(middle, radius) {
  return (centre, half) => {
    const distance = (/** @type {number} */ sign) =>
      Math.hypot(...centre.map((value, axis) => Math.max(0, Math.abs(value - middle[axis]) + sign * half[axis])));
    return judge(radius - distance(1), radius * (1 + rounding) - distance(-1));
  };
}

/**
 * The verdict on "value ≥ 0", from bounds on the value.
 * @param {number} least
 * @param {number} most
 */
function judge(least, most) {
  return most < 0 ? -1 : least >= 0 ? 1 : Math.min(most / (most - least), 1 - Number.EPSILON);
}

/**
 * Several times as fast as ** for the small powers here.
 * @param {number} base
 * @param {number} exponent
 */
function power(base, exponent) {
  let result = 1;
  for (; exponent > 0; exponent >>= 1, base *= base) {
    result *= exponent & 1 ? base : 1;
  }
  return result;
}
