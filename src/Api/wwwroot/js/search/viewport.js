/** @import { Box } from "../types.js" */

const padding = 1.08;
const mostDoublings = 60;

/**
 * The view of a part of the domain. It zooms in steps of √2 and moves in eighths of its width, so that it holds still for several
 * evaluations at a time, and is the same for an evaluation however the slider got there.
 * @param {Box} whole
 * @param {Box} part
 * @param {number[]} axes
 * @param {number[]} units The length of the unzoomed view along each axis.
 * @returns {{view: Box, zoom: number}} Along a hidden axis the view is flat, through about the middle of the part.
 */
export function viewOf(whole, part, axes, units) {
  const room = axes.map((axis, side) =>
    units[side] / Math.max(1.1 * widthOf(part, axis), 2 ** 12 * Number.EPSILON * Math.abs(part.lower[axis])));
  const zoom = 2 ** Math.max(0, Math.min(mostDoublings, Math.floor(2 * Math.log2(Math.min(...room))) / 2));
  const middles = whole.lower.map((low, axis) => {
    const origin = low + widthOf(whole, axis) / 2;
    const step = (units[axes.indexOf(axis)] ?? widthOf(whole, axis)) / zoom / 8;
    const steps = Math.round((part.lower[axis] + widthOf(part, axis) / 2 - origin) / step);
    return zoom > 1 && step > 0 ? origin + steps * step : origin;
  });
  const [lower, upper] = [-1, 1].map(sign =>
    middles.map((middle, axis) => middle + (sign * padding * (units[axes.indexOf(axis)] ?? 0)) / zoom / 2));
  return { view: { lower, upper }, zoom };
}

/**
 * The least box around some points.
 * @param {number[][]} points At least one.
 * @returns {Box}
 */
export function boxAround(points) {
  const [lower, upper] = [Math.min, Math.max].map(pick =>
    points.reduce((found, point) => found.map((value, axis) => pick(value, point[axis]))));
  return { lower, upper };
}

/**
 * @param {Box} box
 * @param {number} axis
 */
export function widthOf({ lower, upper }, axis) {
  return upper[axis] - lower[axis];
}
